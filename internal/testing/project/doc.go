// Package project has only tests. They hold the parts of the project to each
// other: the layers of packages, the clients' settings, and the manual.
package project
