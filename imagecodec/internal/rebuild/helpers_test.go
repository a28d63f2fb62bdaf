package rebuild

import (
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/internal/testenv"
)

type memory struct{ bytes.Buffer }

func (m *memory) ReadAt(p []byte, offset int64) (int, error) {
	return bytes.NewReader(m.Bytes()).ReadAt(p, offset)
}

func section(data []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

func pack(step Step, plain []byte, pieceSize int) ([]byte, error) {
	var out bytes.Buffer
	w, err := NewWriter(&out, step)
	if err != nil {
		return nil, err
	}
	for piece := range slices.Chunk(plain, pieceSize) {
		_, _ = w.Write(piece) // Close repeats the error
	}
	err = w.Close()
	return out.Bytes(), err
}

// rebuilt studies a stream that has other data after it if it can tell its own end, and packs it again in odd pieces.
func rebuilt(t *testing.T, s *Student, name string, stage Stage, packed []byte) (Step, []byte) {
	t.Helper()
	input := packed
	if !slices.Contains([]Kind{ReverseBits, Difference, FloatDifference}, stage.Kind) {
		input = slices.Concat(packed, []byte("\x00after"))
	}
	var plain memory
	step, used, err := s.Study(stage, section(input), &plain, 1<<30)
	if err != nil || used != int64(len(packed)) {
		t.Errorf("%s: used %d of %d bytes: %v", name, used, len(packed), err)
		return step, plain.Bytes()
	}
	if again, err := pack(step, plain.Bytes(), 1+len(packed)%997); err != nil || !bytes.Equal(again, packed) {
		t.Errorf("%s: packed again to other bytes: %v", name, err)
	}
	return step, plain.Bytes()
}

// mixture has stretches of noise, of small residuals, of runs, of skewed bytes and of copies.
func mixture(seed uint64, size int) []byte {
	random := rand.NewPCG(seed, 1)
	next := func(n int) int { return int(random.Uint64() % uint64(n)) }
	data := make([]byte, 0, size)
	for len(data) < size {
		kind, value, from := next(6), byte(next(3)), max(len(data)-1-next(40000), 0)
		for i := range 1 + next(1<<(1+next(14))) {
			switch {
			case kind == 0:
				value = byte(next(256))
			case kind == 1:
				value = byte(next(7) + next(7) - 6)
			case kind == 2 && next(40) == 0:
				value = ^value
			case kind == 3:
				for value = 0; next(5) < 3; {
					value++
				}
			case kind == 4 && from+i < len(data):
				value = data[from+i] + byte(next(200)/199)
			}
			data = append(data, value)
		}
	}
	return data[:size]
}

func noise(size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}

func run(t testing.TB, tool string, args ...string) []byte {
	t.Helper()
	command := exec.Command(testenv.Tool(t, tool), args...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", tool, args, err, &complaints)
	}
	return out
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writeFile(t testing.TB, path string, data []byte) string {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
