// Package setting has the kinds of setting. One call declares a setting: its key,
// default, range and description, and where its value goes in a struct S.
package setting

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Schema describes a setting in JSON Schema, as VS Code's manifest does.
type Schema struct {
	Key              string   `json:"-"` // without "cnfls."
	Type             string   `json:"type"`
	Default          any      `json:"default,omitzero"`
	Minimum          any      `json:"minimum,omitzero"`
	Maximum          any      `json:"maximum,omitzero"`
	UniqueItems      bool     `json:"uniqueItems,omitzero"`
	Items            *Schema  `json:"items,omitzero"`
	Enum             []string `json:"enum,omitzero"`
	EnumDescriptions []string `json:"enumDescriptions,omitzero"`
	Scope            string   `json:"scope,omitzero"`
	// Description is Markdown. Its links are relative to the manual's folder.
	Description string `json:"markdownDescription,omitzero"`
}

// Setting is a setting whose value goes into an S.
type Setting[S any] struct {
	Schema
	// Reset stores the default.
	Reset func(*S)
	// Set stores a value. For a bad one it changes nothing, and says what the value must be.
	Set func(*S, json.RawMessage) error
}

// Option is a value that a setting may have.
type Option struct{ Value, Description string }

// declare makes a setting that takes the values of type T that are valid. want describes them.
func declare[S, T any](schema Schema, initial T, want string, valid func(T) bool, store func(*S, T)) Setting[S] {
	schema.Default = initial
	set := func(s *S, raw json.RawMessage) error {
		var value T
		if err := json.Unmarshal(raw, &value); err != nil || valid != nil && !valid(value) {
			return fmt.Errorf("must be %s, not %.80s", want, raw)
		}
		store(s, value)
		return nil
	}
	return Setting[S]{schema, func(s *S) { store(s, initial) }, set}
}

// Seconds declares a time.
func Seconds[S any](key string, initial float64, store func(*S, time.Duration), description string) Setting[S] {
	const least, most = 0.001, 86400
	return declare(Schema{Key: key, Type: "number", Minimum: least, Maximum: most, Description: description}, initial,
		fmt.Sprintf("a number of seconds from %v to %v", least, most),
		func(n float64) bool { return n >= least && n <= most },
		func(s *S, n float64) { store(s, time.Duration(n*float64(time.Second))) })
}

// Whole declares a whole number from least to most.
func Whole[S any](key string, initial, least, most int64, store func(*S, int64), description string) Setting[S] {
	return declare(Schema{Key: key, Type: "integer", Minimum: least, Maximum: most, Description: description}, initial,
		fmt.Sprintf("a whole number from %d to %d", least, most),
		func(n int64) bool { return n >= least && n <= most }, store)
}

// Flag declares a switch.
func Flag[S any](key string, initial bool, store func(*S, bool), description string) Setting[S] {
	return declare(Schema{Key: key, Type: "boolean", Description: description}, initial, "true or false", nil, store)
}

// OneOf declares a choice. The first option is the default.
func OneOf[S any](key string, options []Option, store func(*S, string), description string) Setting[S] {
	schema := enum(options)
	schema.Key, schema.Description = key, description
	var quoted []string
	for _, value := range schema.Enum {
		quoted = append(quoted, strconv.Quote(value))
	}
	return declare(schema, options[0].Value, strings.Join(quoted, " or "), schema.allows, store)
}

// SomeOf declares a list of options. An error calls them by the plural noun.
func SomeOf[S any](key string, initial []string, noun string, options []Option, store func(*S, []string), description string) Setting[S] {
	items := enum(options)
	return declare(Schema{Key: key, Type: "array", UniqueItems: true, Items: &items, Description: description}, initial, "a list of "+noun,
		func(values []string) bool {
			return !slices.ContainsFunc(values, func(value string) bool { return !items.allows(value) })
		},
		func(s *S, values []string) { store(s, slices.Clone(values)) })
}

// Program declares a command line, which is empty by default. VS Code does not offer it in a workspace's settings.
func Program[S any](key string, store func(*S, []string), description string) Setting[S] {
	s := declare(Schema{Key: key, Type: "array", Items: &Schema{Type: "string"}, Scope: "machine", Description: description}, nil,
		"a list of strings: the program, then its arguments", nil, store)
	s.Default = []string{} // in JSON, nil would be null
	return s
}

func enum(options []Option) Schema {
	schema := Schema{Type: "string"}
	for _, o := range options {
		schema.Enum = append(schema.Enum, o.Value)
		schema.EnumDescriptions = append(schema.EnumDescriptions, o.Description)
	}
	return schema
}

func (s Schema) allows(value string) bool { return slices.Contains(s.Enum, value) }
