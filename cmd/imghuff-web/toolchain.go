package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	module     = "github.com/imghuff/imghuff"
	wasmSource = module + "/internal/viewer/wasm"
)

// goCommand runs the go command for the browser, and returns what it prints.
func goCommand(args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0"), &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, strings.TrimSpace(stderr.String()))
	}
	return strings.TrimSpace(string(out)), nil
}

func compileWasm() ([]byte, error) {
	scratch, err := os.MkdirTemp("", "imghuff-web-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // the page does not depend on it
	wasm := filepath.Join(scratch, "viewer.wasm")
	if _, err := goCommand("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", wasm, wasmSource); err != nil {
		return nil, err
	}
	return os.ReadFile(wasm)
}

// licences returns the terms of all that is compiled in, as the page travels alone.
func licences(goRoot string) (string, error) {
	list, err := goCommand("list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Dir}}{{end}}", wasmSource)
	if err != nil {
		return "", err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n")))
	var text strings.Builder
	for _, line := range append(modules, "Go "+goRoot) {
		name, folder, _ := strings.Cut(line, " ")
		for _, file := range []string{"LICENSE", "LICENSE.txt"} {
			terms, err := os.ReadFile(filepath.Join(folder, file))
			if errors.Is(err, fs.ErrNotExist) {
				continue
			} else if err != nil {
				return "", err
			}
			fmt.Fprintf(&text, "== %s ==\n\n%s\n", name, terms)
		}
	}
	return text.String(), nil
}
