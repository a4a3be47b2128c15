package main

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/spf13/cobra"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"github.com/cnfls/cnfls/internal/process"
	"github.com/cnfls/cnfls/lsp"
)

type serveOptions struct {
	logFile  string
	external []string
	client   int // its process ID
}

func (o *serveOptions) addFlags(cmd *cobra.Command) {
	cmd.Flags().Bool("stdio", false, "serve on standard input and output, which is the only transport")
	cmd.Flags().StringVar(&o.logFile, "log-file", "", "append the log to this `file` instead of standard error")
	cmd.Flags().IntVar(&o.client, "clientProcessId", 0, "exit when the editor, the process with this `ID`, has died")
	addExternalFlag(cmd, &o.external)
}

func serveCommand() *cobra.Command {
	var o serveOptions
	cmd := &cobra.Command{
		Use:     "serve",
		Short:   "Run the language server",
		Example: "  cnfls serve --log-file cnfls.log\n  cnfls serve --external kissat --external=-q",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return o.run(cmd.Context()) },
	}
	o.addFlags(cmd)
	return cmd
}

func newLogger(file *os.File) *zap.Logger {
	config := zap.NewProductionEncoderConfig()
	config.EncodeTime = zapcore.ISO8601TimeEncoder
	return zap.New(zapcore.NewCore(zapcore.NewConsoleEncoder(config), zapcore.Lock(file), zap.InfoLevel))
}

func (o *serveOptions) run(ctx context.Context) error {
	file := os.Stderr
	if o.logFile != "" {
		var err error
		if file, err = os.OpenFile(o.logFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
			return fmt.Errorf("cannot open the log: %w", err)
		}
		defer file.Close()
	}
	// Go makes a goroutine that wakes up wait up to 10 ms behind a busy one. With
	// spare threads the kernel schedules instead, and favours the one that slept.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + 6)

	log := newLogger(file)
	log.Info("serving", zap.String("version", versionString()))
	options := lsp.Options{Log: log, Version: versionString(), External: o.external}
	serving, stop := context.WithCancel(ctx)
	defer stop()
	go func() {
		if process.Dies(serving, o.client) {
			stop()
		}
	}()
	if err := untilStopped(ctx, func() error { return lsp.Serve(serving, os.Stdin, os.Stdout, options) }); err != nil {
		log.Warn(err.Error())
		return exitStatus(1)
	}
	return nil
}
