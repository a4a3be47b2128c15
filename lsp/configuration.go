package lsp

import (
	"reflect"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"github.com/cnfls/cnfls/analysis"
)

// configuration layers the client's current settings over those it started us with.
type configuration struct {
	launch, current analysis.Settings
	complaint       string // about the latest settings
	generation      int    // tells the answer to the latest pull from older ones
}

func newConfiguration(options []byte, external []string) configuration {
	settings, err := analysis.DefaultSettings().With(options)
	if len(external) > 0 {
		settings.External = external
	}
	return configuration{launch: settings, current: settings, complaint: complaintAbout(err)}
}

func complaintAbout(err error) string {
	if err == nil {
		return ""
	}
	return "Some settings keep their defaults: " + strings.ReplaceAll(err.Error(), "\n", "; ")
}

func (s *server) initialized([]byte) error {
	s.warn(s.config.complaint)
	if s.client.registerConfiguration {
		s.workers.Go(func() {
			s.ask(s.ctx, protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: []protocol.Registration{{
				ID: "settings", Method: protocol.MethodWorkspaceDidChangeConfiguration, RegisterOptions: protocol.LSPAny(`{"section":"cnfls"}`),
			}}}, nil)
		})
	}
	s.pullSettings()
	return nil
}

func (s *server) didChangeConfiguration(raw []byte) error {
	var params struct {
		Settings protocol.LSPAny `json:"settings"`
	}
	if err := protocol.Unmarshal(raw, &params); err != nil {
		return err
	}
	// Settings of other programs may come along, and are none of our business.
	var all map[string]protocol.LSPAny
	_ = protocol.Unmarshal(params.Settings, &all)
	for key := range all {
		if key != "cnfls" && !strings.HasPrefix(key, "cnfls.") {
			delete(all, key)
		}
	}
	if len(all) == 0 {
		s.pullSettings()
		return nil
	}
	ours, err := protocol.Marshal(all)
	s.config.generation++
	s.applySettings(ours)
	return err
}

func (s *server) pullSettings() {
	if !s.client.configuration {
		return
	}
	s.config.generation++
	generation := s.config.generation
	s.workers.Go(func() {
		var sections []protocol.LSPAny
		params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new("cnfls")}}}
		if !s.ask(s.ctx, protocol.MethodWorkspaceConfiguration, params, &sections) || len(sections) != 1 {
			return
		}
		s.order.Lock()
		defer s.order.Unlock()
		if generation == s.config.generation && !s.stopped {
			s.applySettings(sections[0])
		}
	})
}

func (s *server) applySettings(object []byte) {
	settings, err := s.config.launch.With(object)
	complaint := complaintAbout(err)
	// These settings may come from a workspace's own files, and opening a
	// folder must not be enough to run a program.
	if len(settings.External) > 0 && !slices.Equal(settings.External, s.config.launch.External) {
		complaint = strings.TrimSpace("cnfls.external.command counts only in the options that the server is started with. " + complaint)
	}
	settings.External = s.config.launch.External
	if complaint != s.config.complaint {
		s.warn(complaint)
	}
	s.config.complaint = complaint
	if reflect.DeepEqual(settings, s.config.current) {
		return
	}
	if settings.ValueHints != s.config.current.ValueHints {
		s.toggled.Store(false)
	}
	s.config.current = settings
	for _, doc := range s.documents {
		doc.Configure(settings)
	}
	s.outbox.refresh()
}

// warn shows a warning, if there is one, without waiting for the client.
func (s *server) warn(message string) {
	if message != "" {
		s.Log.Warn("told the user", zap.String("message", message))
		s.workers.Go(func() { s.show(protocol.MessageTypeWarning, message) })
	}
}
