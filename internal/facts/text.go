package facts

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Section is what is said of a file or of some pages. Its words are not yet printable.
type Section struct {
	Title, Summary string
	Details        []Detail
}

// A Detail is one fact.
type Detail struct{ Label, Value string }

// Text lays the information out for a terminal.
func (f *File) Text() string {
	var b strings.Builder
	head, detail := "%s: %s", "  %s: %s"
	for _, section := range f.Sections() {
		fmt.Fprintln(&b, wording.Printable(fmt.Sprintf(head, section.Title, section.Summary)))
		for _, d := range section.Details {
			fmt.Fprintln(&b, wording.Printable(fmt.Sprintf(detail, d.Label, d.Value)))
		}
		head, detail = "  %s: %s", "    %-12s %s" // for the pages
	}
	return b.String()
}

// Sections words the information: first of the file, then of its pages. Like pages in a row are shown as one.
func (f *File) Sections() []Section {
	head := fmt.Sprintf(".hfi format version %d, %s, %d bytes", f.FormatVersion, wording.Counted(f.Pages, "page"), f.Bytes)
	if f.Pages > 0 {
		head += fmt.Sprintf(", %.2f bits/pixel", f.BitsPerPixel)
	}
	sections := []Section{{wording.InputName(f.Input), head + ", " + f.GradeText(), f.originalDetails()}}
	for start, end := 0, 0; start < f.Pages; start = end {
		for end < f.Pages && f.PageList[end].isLike(&f.PageList[start]) {
			end++
		}
		title := fmt.Sprintf("page %d", end)
		if end > start+1 {
			title = fmt.Sprintf("pages %d to %d", start+1, end)
		}
		sections = append(sections, Section{title, f.PageList[start].samples(), details(f.PageList[start:end])})
	}
	return sections
}

// PageSection words a page of any format, without how it is coded.
func PageSection(number int, page *raster.Page) Section {
	info := infoOf(&imagecodec.PageInfo{Page: *page})
	return Section{fmt.Sprintf("page %d", number), info.samples(), details([]Page{info})}
}

func (o *Original) originalDetails() (lines []Detail) {
	var parts []string
	if o.Source != raster.NoFormat.String() {
		parts = append(parts, o.Source)
	}
	if o.Length != nil {
		parts = append(parts, wording.Counted(*o.Length, "byte"))
	}
	if o.Extension != nil {
		parts = append(parts, "extension "+cmp.Or(*o.Extension, "none"))
	}
	if len(parts) > 0 {
		lines = append(lines, Detail{"original", strings.Join(parts, ", ")})
	}
	if o.Axes != nil {
		lines = append(lines, Detail{"shape", cmp.Or(strings.ReplaceAll(strings.Trim(fmt.Sprint(o.Axes), "[]"), " ", " x "), "a single value")})
	}
	if o.Note != "" {
		lines = append(lines, Detail{"note", o.Note})
	}
	return lines
}

func (p *Page) isLike(other *Page) bool {
	return p.Shape == other.Shape &&
		slices.EqualFunc(p.Metadata, other.Metadata, func(a, b Entry) bool { return a.Name == b.Name })
}

func (p *Shape) samples() string {
	text := fmt.Sprintf("%dx%d, %d-bit %s, %s", p.Width, p.Height, p.Bits, p.SampleType, p.Model)
	if p.PaletteColours > 0 {
		text += " of " + wording.Counted(p.PaletteColours, "colour")
	}
	if p.MaxValue > 0 {
		text += fmt.Sprintf(", maxval %d", p.MaxValue)
	}
	if p.Transparent {
		text += ", with transparency"
	}
	return text + ", " + wording.Counted(p.Planes, "plane")
}

// details describes like pages by the tiles of all and the metadata of the first.
func details(pages []Page) (lines []Detail) {
	add := func(label, value string) { lines = append(lines, Detail{label, value}) }
	p := &pages[0]
	if p.TileWidth > 0 {
		add("tile size", fmt.Sprintf("%dx%d", p.TileWidth, p.TileHeight))
	}
	for _, use := range totalCoders(pages) {
		add("coder", fmt.Sprintf("%s: %s, %s", strings.TrimSpace(use.Coder+" "+use.Kind), wording.Counted(use.Tiles, "tile"), wording.Counted(use.Bytes, "byte")))
	}
	if p.Source != raster.NoFormat.String() {
		add("source", p.Source)
	}
	if p.Orientation != 0 {
		add("orientation", fmt.Sprint(p.Orientation))
	}
	if r := p.Resolution; r.Unit == unitNames[raster.AspectOnly] {
		add("resolution", fmt.Sprintf("%g to %g, without a unit", r.X, r.Y))
	} else if r.Unit != "" {
		add("resolution", fmt.Sprintf("%g x %g pixels per %s", r.X, r.Y, r.Unit))
	}
	if p.ICCProfileBytes > 0 {
		add("ICC profile", wording.Counted(p.ICCProfileBytes, "byte"))
	}
	for _, entry := range p.Metadata {
		add("metadata", strings.TrimSuffix(fmt.Sprintf("%s, %s: %s", entry.Name, wording.Counted(entry.Bytes, "byte"), entry.Text), ": "))
	}
	return lines
}

func totalCoders(pages []Page) (totals []Coder) {
	for _, page := range pages {
		for _, use := range page.Coders {
			i := slices.IndexFunc(totals, func(t Coder) bool { return t.Coder == use.Coder && t.Kind == use.Kind })
			if i < 0 {
				totals = append(totals, use)
			} else {
				totals[i].Tiles, totals[i].Bytes = totals[i].Tiles+use.Tiles, totals[i].Bytes+use.Bytes
			}
		}
	}
	return totals
}

// textPreview returns the first words of metadata that is mostly text, or else nothing.
func textPreview(data []byte) string {
	const sampleBytes, previewRunes, minText = 256, 48, 4
	sample := string(data[:min(len(data), sampleBytes)])
	words := strings.FieldsFunc(sample, func(r rune) bool { return r == utf8.RuneError || r == ' ' || !unicode.IsGraphic(r) })
	text := strings.Join(words, " ")
	if !slices.ContainsFunc(words, func(w string) bool { return len(w) >= minText }) || 10*len(text) < 6*len(sample) ||
		strings.Count(strings.ToValidUTF8(sample, "\x00"), "\x00") > 8 {
		return ""
	}
	if runes := []rune(text); len(runes) > previewRunes {
		return string(runes[:previewRunes]) + "..."
	}
	return text
}
