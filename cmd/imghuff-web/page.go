package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// policy allows the page's own script and style, and nothing that has an address.
// Workers inherit it.
const policy = "default-src 'none'; script-src '%s' 'wasm-unsafe-eval'; style-src '%s'; " +
	"worker-src blob:; img-src blob: data:; base-uri 'none'; form-action 'none'"

// samples are those that index.html offers.
var samples = []string{"photo.png", "cells16.tif", "page.bmp", "teaching.pgm"}

func buildPage() ([]byte, error) {
	root, err := goCommand("list", "-m", "-f", "{{.Dir}}", module)
	if err != nil {
		return nil, fmt.Errorf("this must run in a checkout of imghuff: %w", err)
	}
	goRoot, err := goCommand("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	web := os.DirFS(filepath.Join(root, "internal", "viewer", "web"))
	frame, frameErr := readText(web, "index.html")
	style, styleErr := readText(web, "style.css")
	script, scriptErr := joinModules(web, "main.js")
	data, dataErr := packedData(web, root, goRoot)
	terms, termsErr := licences(goRoot)
	if err := errors.Join(frameErr, styleErr, scriptErr, dataErr, termsErr); err != nil {
		return nil, err
	}
	return []byte(strings.NewReplacer(
		"<!-- policy -->", `<meta http-equiv="Content-Security-Policy" content="`+fmt.Sprintf(policy, hashOf(script), hashOf(style))+`">`,
		"<!-- style -->", "<style>"+style+"</style>",
		"<!-- licences -->", html.EscapeString(terms),
		"<!-- data -->", data,
		"<!-- script -->", `<script type="module">`+script+"</script>",
	).Replace(frame)), nil
}

func hashOf(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}

// packedData returns the elements that packed.js unpacks.
func packedData(web fs.FS, root, goRoot string) (string, error) {
	var elements strings.Builder
	wasm, wasmErr := compileWasm()
	runtime, runtimeErr := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	worker, workerErr := fs.ReadFile(web, "worker.js")
	err := errors.Join(wasmErr, runtimeErr, workerErr, pack(&elements, "viewer.wasm", wasm), pack(&elements, "worker.js", append(runtime, worker...)))
	for _, name := range samples {
		picture, readErr := os.ReadFile(filepath.Join(root, "samples", name))
		err = errors.Join(err, readErr, pack(&elements, name, picture))
	}
	return elements.String(), err
}

func pack(elements *strings.Builder, name string, content []byte) error {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(content)
	err = errors.Join(err, w.Close())
	fmt.Fprintf(elements, "<script type=\"application/gzip\" id=%q>%s</script>\n", name, base64.StdEncoding.EncodeToString(packed.Bytes()))
	return err
}
