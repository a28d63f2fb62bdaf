package imagefile_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

// A sharedFile is a row of ../shared/formats/MANIFEST.tsv, and what becomes of the file in a .hfi.
type sharedFile struct {
	path, kind, special string
	pixels              string // as testenv.PixelHashes gives them
	pages               []*raster.Page
}

func (f sharedFile) name() string          { return filepath.Base(f.path) }
func (f sharedFile) format() raster.Format { return f.pages[0].Metadata.Source }

// mayBeRefused holds causes that must stand in both the manifest's row and the refusal.
var mayBeRefused = []string{"animated", "LZMA", "JPEG"}

// sharedFiles takes every file that is not rightly refused through a .hfi.
func sharedFiles(t *testing.T) (files []sharedFile) {
	manifest := testenv.Shared(t, "formats", "MANIFEST.tsv")
	for _, line := range strings.Split(strings.TrimSpace(string(must(os.ReadFile(manifest)))), "\n")[1:] {
		row := strings.Split(line, "\t")
		f := sharedFile{path: filepath.Join(filepath.Dir(manifest), row[0]), kind: row[1], special: row[2], pixels: strings.Join(row[3:7], " ")}
		pages, _, err := readFile(must(os.ReadFile(f.path)), 0)
		if err == nil {
			f.pages, err = throughHFI(pages)
		}
		if err == nil {
			files = append(files, f)
		} else if !rightlyRefused(f, err) {
			t.Errorf("%s: %v", f.name(), err)
		}
	}
	return files
}

func rightlyRefused(f sharedFile, err error) bool {
	for _, cause := range mayBeRefused {
		if strings.Contains(strings.ToLower(f.name()+f.special), strings.ToLower(cause)) && strings.Contains(err.Error(), cause) {
			return isError[raster.UnsupportedError](err) && !strings.HasSuffix(f.path, ".jpg")
		}
	}
	return false
}

func throughHFI(pages []*raster.Page) ([]*raster.Page, error) {
	var hfi bytes.Buffer
	if err := writeAll(must(imagecodec.NewWriter(&hfi, nil)), pages); err != nil {
		return nil, err
	}
	r, err := imagecodec.NewReader(&hfi, nil)
	if err != nil {
		return nil, err
	}
	return allPages(r)
}

// decodeTo writes the file's pages into dir, and returns the path.
func (f sharedFile) decodeTo(t *testing.T, dir, extension string) string {
	file, _, err := writeFile(extension, f.pages...)
	if err != nil {
		t.Fatalf("%s to %s: %v", f.name(), extension, err)
	}
	return save(t, dir, f.name()+extension, file)
}

func (f sharedFile) ownExtension() string {
	_, extension := imagefile.OriginalFormat(f.pages[0])
	return extension
}

// exactTargets returns the other formats that must show a file's pixels exactly.
func (f sharedFile) exactTargets() []string {
	p := f.pages[0]
	if len(f.pages) > 1 || p.Type != raster.Unsigned || p.Bits > 16 || slices.Contains(p.Extras, raster.Unspecified) {
		return nil
	}
	// pixels.py takes a colour map of 8-bit values for a dark one of 16.
	const eightBitMap = 128 | 256
	if entries := p.Metadata.Entries; f.format() == raster.TIFF {
		if flags, _ := binary.Uvarint(entries[0].Data); flags&eightBitMap != 0 {
			return nil
		}
	}
	targets := []string{".png", ".tif"}
	if f.kind == "gray" {
		targets = append(targets, ".pgm")
	}
	if p.MaxValue == 0 && 8%p.Bits == 0 && (p.Model != raster.Indexed || f.format() != raster.TIFF) {
		targets = append(targets, ".bmp")
	}
	return slices.DeleteFunc(targets, func(extension string) bool { return extension == f.ownExtension() })
}

func TestManifestPixels(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	var paths, want []string
	for _, f := range sharedFiles(t) {
		if f.format() == raster.JPEG { // decoders may round differently
			continue
		}
		if p := f.pages[0]; f.kind != "colour" && p.Model == raster.RGB {
			t.Errorf("%s: gray is held as three planes", f.name())
		}
		for _, extension := range append(f.exactTargets(), f.ownExtension()) {
			paths, want = append(paths, f.decodeTo(t, dir, extension)), append(want, f.pixels)
		}
	}
	got := testenv.PixelHashes(t, paths...)
	checkEqual(t, "number of hashes", len(got), len(want))
	for i := range got {
		checkEqual(t, filepath.Base(paths[i]), got[i], want[i])
	}
	t.Logf("compared %d files", len(got))
}
