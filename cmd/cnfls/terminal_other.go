//go:build !windows

package main

import "os"

// enableEscapes reports whether a terminal acts on escape sequences. Only Windows needs to be asked.
func enableEscapes(*os.File) bool { return true }
