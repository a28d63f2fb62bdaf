package imagecodec_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// The README in this folder defines the manifest and its hashes.
const goldenFolder = "testdata/golden"

type goldenFile struct {
	File, SHA256, Pixels, Description string

	Recipe   string
	Original *goldenOriginal
}

type goldenOriginal struct {
	Source    raster.Format
	Grade     raster.Grade
	Extension *string
	Length    *int64
	Note      string
	Array     *raster.Array
}

func readGolden(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(goldenFolder, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func goldenManifest(t *testing.T) (files []goldenFile) {
	t.Helper()
	if err := json.Unmarshal(readGolden(t, "manifest.json"), &files); err != nil {
		t.Fatal(err)
	}
	if len(files) == 0 {
		t.Fatal("the manifest is empty")
	}
	return files
}

func TestGoldenFilesAreAllListed(t *testing.T) {
	unseen := map[string]bool{"README.md": true, "manifest.json": true}
	for _, g := range goldenManifest(t) {
		unseen[g.File] = true
	}
	present, err := os.ReadDir(goldenFolder)
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range present {
		if !unseen[file.Name()] && !strings.HasPrefix(file.Name(), ".") {
			t.Errorf("%s is not in the manifest", file.Name())
		}
		delete(unseen, file.Name())
	}
	for name := range unseen {
		t.Errorf("%s is missing", name)
	}
}

func TestGoldenFilesDecode(t *testing.T) {
	for _, g := range goldenManifest(t) {
		t.Run(g.File, func(t *testing.T) {
			if got := hexHash(readGolden(t, g.File)); got != g.SHA256 {
				t.Fatalf("the file has changed: it hashes to %s, want %s", got, g.SHA256)
			}
			g.check(t, g.decode(t))
		})
	}
}

// An entry's bytes are of no use unless its format's writer still understands them.
func TestGoldenFilesReturnToTheirSourceFormat(t *testing.T) {
	untried := []raster.Format{raster.PNG, raster.BMP, raster.TIFF, raster.PNM}
	for _, g := range goldenManifest(t) {
		if !strings.HasPrefix(g.File, "source-") {
			continue
		}
		pages := g.decode(t)
		format, extension := imagefile.OriginalFormat(pages[0])
		if format != pages[0].Metadata.Source {
			continue // JPEG and GIF are not written
		}
		untried = slices.DeleteFunc(untried, func(f raster.Format) bool { return f == format })
		t.Run(g.File, func(t *testing.T) {
			again := throughImageFile(t, pages, format, extension)
			sortEntries(pages)
			sortEntries(again)
			var want goldenFile
			want.Pixels, want.Description = hashesOf(pages)
			want.check(t, again)
		})
	}
	if len(untried) > 0 {
		t.Errorf("no golden file comes from %v", untried)
	}
}

// sortEntries hides the order of different entries, which a writer may choose.
func sortEntries(pages []*raster.Page) {
	for _, p := range pages {
		slices.SortStableFunc(p.Metadata.Entries, func(a, b raster.Entry) int { return strings.Compare(a.Name, b.Name) })
	}
}

func throughImageFile(t *testing.T, pages []*raster.Page, format raster.Format, extension string) []*raster.Page {
	warn := func(message string) { t.Errorf("warning: %s", message) }
	var file bytes.Buffer
	w, err := imagefile.NewWriter(&file, format, &imagefile.WriteOptions{Warn: warn, Extension: extension})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range pages {
		if err := w.WritePage(p); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	r, err := imagefile.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()), &imagefile.ReadOptions{Warn: warn})
	if err != nil {
		t.Fatal(err)
	}
	return remainingPages(t, r)
}

func (g goldenFile) decode(t *testing.T) []*raster.Page {
	t.Helper()
	r, err := imagecodec.NewReader(bytes.NewReader(readGolden(t, g.File)), nil)
	if err != nil {
		t.Fatal(err)
	}
	var recipe []byte
	access.OnRecipe(r, func(content []byte) error {
		recipe = append(recipe, content...)
		return nil
	})
	pages := remainingPages(t, r)
	if g.Recipe != "" && hexHash(recipe) != g.Recipe {
		t.Errorf("the recipe hashes to %s, want %s", hexHash(recipe), g.Recipe)
	}
	if got := goldenFormOf(r.Original()); g.Original != nil && !reflect.DeepEqual(got, g.Original) {
		t.Errorf("the original is %+v, want %+v", got, g.Original)
	}
	return pages
}

func goldenFormOf(o raster.Original) *goldenOriginal {
	form := &goldenOriginal{Source: o.Source, Grade: o.Grade, Note: o.Note, Array: o.Array}
	if o.ExtensionKnown {
		form.Extension = &o.Extension
	}
	if o.LengthKnown {
		form.Length = &o.Length
	}
	return form
}

func remainingPages(t *testing.T, r raster.PageReader) (pages []*raster.Page) {
	t.Helper()
	for {
		p, err := r.ReadPage()
		if errors.Is(err, io.EOF) {
			return pages
		}
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, p)
	}
}

func (g goldenFile) check(t *testing.T, pages []*raster.Page) {
	t.Helper()
	pixels, description := hashesOf(pages)
	if pixels != g.Pixels {
		t.Errorf("pixels hash to %s, want %s", pixels, g.Pixels)
	}
	if description != g.Description {
		t.Errorf("description hashes to %s, want %s", description, g.Description)
	}
}

func hashesOf(pages []*raster.Page) (pixels, description string) {
	var samples, descriptions []byte
	for _, p := range pages {
		for _, plane := range p.Planes {
			for y := range plane.Height {
				samples = append(samples, plane.Row(y)...)
			}
		}
		descriptions = append(descriptions, descriptionOf(p)...)
	}
	return hexHash(samples), hexHash(descriptions)
}

func hexHash(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func descriptionOf(p *raster.Page) []byte {
	m, resolution := p.Metadata, p.Metadata.Resolution
	d := appendNumbers(nil, p.Width, p.Height, int(p.Model), int(p.Type), int(m.Source), p.Bits)
	d = appendNumbers(d, int(p.MaxValue), int(m.Orientation), int(resolution.Unit))
	d = appendNumbers(d, resolution.X.Numerator, resolution.X.Denominator, resolution.Y.Numerator, resolution.Y.Denominator)
	d = appendNumbers(d, len(p.Extras))
	for _, extra := range p.Extras {
		d = append(d, byte(extra))
	}
	d = appendNumbers(d, len(p.TransparentKey))
	d = appendNumbers(d, p.TransparentKey...)
	d = appendNumbers(d, len(p.Palette))
	for _, c := range p.Palette {
		d = appendNumbers(d, c.R, c.G, c.B, c.A)
	}
	d = append(appendNumbers(d, len(m.ICCProfile)), m.ICCProfile...)
	d = appendNumbers(d, len(m.Entries))
	for _, e := range m.Entries {
		d = append(appendNumbers(d, len(e.Name)), e.Name...)
		d = append(appendNumbers(d, len(e.Data)), e.Data...)
	}
	return d
}

func appendNumbers[T int | uint16 | uint32](dst []byte, numbers ...T) []byte {
	for _, n := range numbers {
		dst = binary.BigEndian.AppendUint32(dst, uint32(n))
	}
	return dst
}
