package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// operands returns the files that a command's operands name. The shells of
// Windows leave wildcards to the program, and no file there has one in its name.
func operands(args []string) []string {
	if runtime.GOOS == "windows" {
		return expandWildcards(args)
	}
	return args
}

// expandWildcards replaces each pattern by the files that it matches, in order.
// One that matches nothing stays, so that the error names it.
func expandWildcards(args []string) (paths []string) {
	for _, arg := range args {
		if found := matching(arg, false); len(found) > 0 {
			paths = append(paths, found...)
		} else {
			paths = append(paths, arg)
		}
	}
	return paths
}

// matching returns the files, or else the folders, that a pattern matches as on
// Windows: only * and ? are special, and case does not count.
func matching(pattern string, folders bool) (paths []string) {
	// The ? of a volume such as \\?\C: is no wildcard.
	if !strings.ContainsAny(pattern[len(filepath.VolumeName(pattern)):], "*?") {
		return []string{pattern}
	}
	parent, name := filepath.Split(pattern)
	parents := []string{parent}
	if trimmed := strings.TrimRight(filepath.FromSlash(parent), string(filepath.Separator)); len(trimmed) > len(filepath.VolumeName(parent)) {
		parents = matching(trimmed, true)
	}
	name = strings.ReplaceAll(strings.ToLower(name), "[", "[[]")
	for _, folder := range parents {
		entries, _ := os.ReadDir(filepath.Clean(folder)) // As in a shell, a folder that cannot be read has no matches.
		for _, entry := range entries {
			if ok, _ := filepath.Match(name, strings.ToLower(entry.Name())); !ok {
				continue
			}
			path := filepath.Join(folder, entry.Name())
			if info, err := os.Stat(path); folders == (err == nil && info.IsDir()) {
				paths = append(paths, path)
			}
		}
	}
	return paths
}
