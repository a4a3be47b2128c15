package main

import (
	"runtime/debug"
	"strings"
)

// sourceVersion is the version in editors/vscode/package.json, and a test holds it to that.
const sourceVersion = "0.1.0"

// version is set by the release build.
var version string

func versionString() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return versionOfBuild(info.Main.Version)
	}
	return versionOfBuild("")
}

// versionOfBuild names a build from source, given the module's version as Go stamped it.
func versionOfBuild(stamped string) string {
	if stamped == "" || stamped == "(devel)" {
		return sourceVersion + "+source"
	}
	// Where it sees no tag, Go stamps only the commit's time and hash.
	if commit, ok := strings.CutPrefix(stamped, "v0.0.0-"); ok {
		return sourceVersion + "+source." + strings.NewReplacer("-", ".", "+", ".").Replace(commit)
	}
	return stamped
}
