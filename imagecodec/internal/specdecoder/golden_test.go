package specdecoder

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
)

const goldenFolder = "../../testdata/golden"

func readGolden(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(goldenFolder, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestGoldenFiles(t *testing.T) {
	var manifest []struct {
		File, Coder, Pixels, Description, Recipe string
		Original                                 *original
	}
	if err := json.Unmarshal(readGolden(t, "manifest.json"), &manifest); err != nil {
		t.Fatal(err)
	}
	tried := 0
	for _, want := range manifest {
		if want.Coder != "auto" {
			continue
		}
		tried++
		t.Run(want.File, func(t *testing.T) {
			f, err := readFile(readGolden(t, want.File))
			if err != nil {
				t.Fatal(err)
			}
			if want.Original != nil && !reflect.DeepEqual(f.original, want.Original) {
				t.Errorf("the original is %+v, want %+v", f.original, want.Original)
			}
			if got := hashOf(f.recipes, slices.Clone); want.Recipe != "" && got != want.Recipe {
				t.Errorf("the recipe hashes to %s, want %s", got, want.Recipe)
			}
			if want.File == "version2-index.hfi" && (len(f.leaves) == 0 || f.points <= 512) {
				t.Errorf("only %d points of the index were checked", f.points)
			}
			pages := f.pages
			if got := hashOf(pages, (*page).pixelBytes); got != want.Pixels {
				t.Errorf("pixels hash to %s, want %s", got, want.Pixels)
			}
			if got := hashOf(pages, (*page).descriptionBytes); got != want.Description {
				t.Errorf("description hashes to %s, want %s", got, want.Description)
			}
		})
	}
	if tried == 0 {
		t.Error("the manifest lists no file of the default coder")
	}
}

func TestChecksCoverEveryByte(t *testing.T) {
	for _, name := range []string{"pages-tiny.hfi", "version2-recipes.hfi"} {
		data := readGolden(t, name)
		for i := range data {
			data[i] ^= 0x10
			if _, err := decodeFile(data); err == nil {
				t.Errorf("a change to byte %d of %s went unnoticed", i, name)
			}
			data[i] ^= 0x10
		}
	}
}

func TestTheDictionaryIsTheSpecifiedOne(t *testing.T) {
	const want = "cd96f9db931b70ac3497c54f0e2eefc13ec9573bd27cc2fa77cc7daff2d7459e"
	if got := hashOf([][]byte{[]byte(container.Dictionary)}, slices.Clone); got != want {
		t.Errorf("the dictionary hashes to %s, want %s", got, want)
	}
}

// hashOf and the two methods that it takes follow the golden folder's README.
func hashOf[T *page | []byte](parts []T, bytesOf func(T) []byte) string {
	h := sha256.New()
	for _, p := range parts {
		h.Write(bytesOf(p))
	}
	return hex.EncodeToString(h.Sum(nil))
}

func (p *page) pixelBytes() []byte {
	var out []byte
	for _, plane := range p.planes {
		for _, sample := range plane {
			for shift := p.storedBits() - 8; shift >= 0; shift -= 8 {
				out = append(out, byte(sample>>shift))
			}
		}
	}
	return out
}

func (p *page) descriptionBytes() []byte {
	var out []byte
	numbers := func(list ...int) {
		for _, n := range list {
			out = binary.BigEndian.AppendUint32(out, uint32(n))
		}
	}
	counted := func(data []byte) {
		numbers(len(data))
		out = append(out, data...)
	}
	numbers(p.width, p.height, p.model, p.sampleType, p.source, p.bits, p.maxValue, p.orientation, p.unit)
	for _, n := range p.resolution {
		numbers(int(n))
	}
	counted(p.extras)
	numbers(len(p.key))
	numbers(p.key...)
	numbers(len(p.palette))
	for _, colour := range p.palette {
		numbers(colour[:]...)
	}
	counted(p.profile)
	numbers(len(p.entries))
	for _, e := range p.entries {
		counted(e.name)
		counted(e.data)
	}
	return out
}
