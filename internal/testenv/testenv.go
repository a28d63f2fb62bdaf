// Package testenv finds what some tests need beyond Go: the shared images
// beside the checkout, and outside tools. A test skips when they are absent,
// unless IMGHUFF_REQUIRE_TOOLS is set, as it is in CI.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Root returns the directory of the module.
func Root() string { return root }

// root is found before any test changes folder. The source's own path would be lost under -trimpath.
var root = func() string {
	folder, _ := os.Getwd()
	for ; folder != filepath.Dir(folder); folder = filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
	}
	return folder
}()

// Shared returns the path of a file or folder under ../shared.
func Shared(t testing.TB, elem ...string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", filepath.Join(elem...))
	if _, err := os.Stat(path); err != nil {
		missing(t, "../shared/"+filepath.ToSlash(filepath.Join(elem...)))
	}
	return path
}

// Tool returns the path of an outside program, preferring the system's own copy.
func Tool(t testing.TB, name string) string {
	t.Helper()
	for _, candidate := range []string{"/usr/bin/" + name, name} {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	missing(t, name)
	return ""
}

// Python returns the path of a Python that has the modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	python, list := Tool(t, "python3"), strings.Join(modules, ", ")
	if exec.Command(python, "-c", "import "+list).Run() != nil {
		missing(t, "Python's "+list)
	}
	return python
}

// PixelHashes returns what ../shared/tools/pixels.py says of each file:
// "pages width height sha256".
func PixelHashes(t testing.TB, files ...string) []string {
	t.Helper()
	script, python := Shared(t, "tools", "pixels.py"), Python(t, "numpy", "tifffile", "PIL")
	Tool(t, "pngtopam")
	var stderr strings.Builder
	cmd := exec.Command(python, append([]string{script}, files...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("pixels.py: %v\n%s", err, stderr.String())
	}
	var hashes []string
	for line := range strings.Lines(string(out)) {
		hashes = append(hashes, strings.Join(strings.Fields(line)[:4], " "))
	}
	return hashes
}

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("IMGHUFF_REQUIRE_TOOLS") != "" {
		t.Fatalf("needs %s, which is absent", what)
	}
	t.Skipf("needs %s, which is absent", what)
}
