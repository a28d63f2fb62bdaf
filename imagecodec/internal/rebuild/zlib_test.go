package rebuild

import (
	"bytes"
	"compress/flate"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"testing"
)

func deflateInputs() map[string][]byte {
	inputs := map[string][]byte{
		"empty": nil, "one": {7}, "short": mixture(1, 300), "zeros": make([]byte, 70000),
		"noisy": slices.Concat(mixture(2, 9000), noise(80000), mixture(2, 20000), make([]byte, 100)),
	}
	if !testing.Short() {
		inputs["long"] = mixture(3, 520000)
	}
	return inputs
}

func TestZlibStreamsAreRebuilt(t *testing.T) {
	for name, data := range deflateInputs() {
		folder := t.TempDir()
		run(t, "python3", "testdata/zlibstreams.py", folder, writeFile(t, filepath.Join(t.TempDir(), name), data))
		paths, _ := filepath.Glob(filepath.Join(folder, "*"))
		if len(paths) < 40 {
			t.Fatalf("only %d streams", len(paths))
		}
		for _, path := range paths {
			packed := readFile(t, path)
			if _, plain := rebuilt(t, new(Student), filepath.Base(path), Stage{Kind: Zlib}, packed); !bytes.Equal(plain, data) {
				t.Errorf("%s: unpacked to other bytes", path)
			}
		}
	}
}

func TestGzipFilesAreRebuilt(t *testing.T) {
	inputs := deflateInputs()
	inputs["ends in the margin"] = mixture(4, 1<<16-20)
	for name, data := range inputs {
		path := writeFile(t, filepath.Join(t.TempDir(), name), data)
		for _, level := range []string{"-1", "-3", "-4", "-6", "-9"} {
			packed := run(t, "gzip", "-c", level, path)
			rebuilt(t, new(Student), name+level, Stage{Kind: Gzip}, packed)
			if level != "-6" {
				continue
			}
			if _, plain := rebuilt(t, new(Student), name+" thrice", Stage{Kind: Gzip}, bytes.Repeat(packed, 3)); !bytes.Equal(plain, bytes.Repeat(data, 3)) {
				t.Errorf("%s: three members unpacked to other bytes", name)
			}
		}
	}
}

func TestCompressIsReadByAnotherInflater(t *testing.T) {
	for name, data := range deflateInputs() {
		for _, dictionary := range [][]byte{nil, mixture(1, 200), mixture(2, 50000)} {
			packed := Compress([]byte("x"), data, dictionary)[1:]
			plain, err := io.ReadAll(flate.NewReaderDict(bytes.NewReader(packed), dictionary))
			if err != nil || !bytes.Equal(plain, data) || len(packed) > len(data)+5*(1+len(data)/65535) {
				t.Errorf("%s with a dictionary of %d: %d bytes, %v", name, len(dictionary), len(packed), err)
			}
		}
	}
	if packed := Compress(nil, noise(200), noise(200)); len(packed) > 6 {
		t.Errorf("a copy of the dictionary takes %d bytes", len(packed))
	}
}

func BenchmarkCompress(b *testing.B) {
	var text, out []byte
	for i := 0; len(text) < 700; i++ {
		text = fmt.Appendf(text, "%x=%d\x00", i*i*977, i)
	}
	for b.Loop() {
		out = Compress(out[:0], text[:200], text[200:])
	}
}
