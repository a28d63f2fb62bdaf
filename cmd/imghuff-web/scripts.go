package main

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"
)

var (
	importLine = regexp.MustCompile(`(?m)^import (?:\{[\w, ]+\} from )?"\./([\w.]+)";\n`)
	exportLine = regexp.MustCompile(`(?m)^export ((?:async function|function|class|const) (\w+))`)
)

// joinModules makes one script of a module and all that it imports, since a
// page on disk may not load others. Each keeps a scope of its own. Only the
// forms above are understood, and exported names must differ.
func joinModules(folder fs.FS, entry string) (string, error) {
	var script strings.Builder
	joined := map[string]bool{}
	var add func(name string) error
	add = func(name string) error {
		if joined[name] {
			return nil
		}
		joined[name] = true
		source, err := readText(folder, name)
		if err != nil {
			return err
		}
		for _, match := range importLine.FindAllStringSubmatch(source, -1) {
			if err := add(match[1]); err != nil {
				return err
			}
		}
		var exports []string
		for _, match := range exportLine.FindAllStringSubmatch(source, -1) {
			exports = append(exports, match[2])
		}
		body := exportLine.ReplaceAllString(importLine.ReplaceAllString(source, ""), "$1")
		fmt.Fprintf(&script, "// %s\nconst { %s } = (() => {\n%s\nreturn { %[2]s };\n})();\n", name, strings.Join(exports, ", "), body)
		return nil
	}
	err := add(entry)
	return script.String(), err
}

// readText ends lines as a browser does before it checks a script against the policy's hash.
func readText(folder fs.FS, name string) (string, error) {
	data, err := fs.ReadFile(folder, name)
	return strings.ReplaceAll(string(data), "\r\n", "\n"), err
}
