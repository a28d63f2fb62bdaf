package imagefile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/gif"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/jpeg"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/meta"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/png"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/pnm"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// losses collects the names of what a file cannot carry, each once.
type losses struct {
	names []string
	more  bool
}

func (l *losses) add(name string) {
	const maxNames = 50
	// Names can come from a file, and must not bring control characters to a terminal.
	quoted := strconv.QuoteToGraphic(name)
	switch name = quoted[1 : len(quoted)-1]; {
	case name == "" || slices.Contains(l.names, name):
	case len(l.names) == maxNames:
		l.more = true
	default:
		l.names = append(l.names, name)
	}
}

func (l *losses) String() string {
	if l.more {
		return strings.Join(l.names, ", ") + " and more"
	}
	return strings.Join(l.names, ", ")
}

// carryEntries leaves the page with the entries that the writer's format can use.
func (w *writer) carryEntries(p *raster.Page) {
	ownPrefix := strings.ToLower(w.format.String()) + ":"
	if source := p.Metadata.Source; holdsArrays(source) && source != raster.NPY {
		w.lost.add(source.String() + " header")
	}
	var kept []raster.Entry
	for _, e := range p.Metadata.Entries {
		if w.format == raster.PNG {
			e = translateForPNG(e)
		}
		if strings.HasPrefix(e.Name, ownPrefix) || strings.HasPrefix(e.Name, "layout:") {
			kept = append(kept, e)
		} else {
			w.lost.add(describe(e))
		}
	}
	p.Metadata.Entries = kept
}

// translateForPNG returns the PNG chunk that says the same as e, or e if there is none.
func translateForPNG(e raster.Entry) raster.Entry {
	switch e.Name {
	case jpeg.EntryComment, gif.EntryComment, pnm.EntryComment:
		return png.Text("Comment", e.Data)
	case jpeg.EntryXMP:
		return png.InternationalText("XML:com.adobe.xmp", e.Data)
	case jpeg.EntryExif:
		return raster.Entry{Name: png.EntryExif, Data: e.Data}
	}
	return e
}

// describe names an entry for a warning. It returns "" if nothing is lost with it.
func describe(e raster.Entry) string {
	prefix, name, _ := strings.Cut(e.Name, ":")
	switch d := findFormat(func(d *descriptor) bool { return strings.EqualFold(d.format.String(), prefix) }); {
	case d == nil:
		return e.Name
	case d.describe == nil:
		return d.format.String() + " " + name
	default:
		return d.describe(e)
	}
}

// setEntry replaces the first entry of the same name, or adds e at the start.
func setEntry(p *raster.Page, e raster.Entry) {
	entries := p.Metadata.Entries
	at := slices.IndexFunc(entries, func(old raster.Entry) bool { return old.Name == e.Name })
	p.Metadata.Entries = slices.Replace(slices.Clone(entries), max(at, 0), at+1, e)
}

// fitProfile drops a profile that is for another colour type than the page's.
func (w *writer) fitProfile(p *raster.Page) {
	if p.Model == raster.RGB || p.Model == raster.Indexed {
		w.keepProfileOf(p, meta.RGBProfile)
	} else {
		w.keepProfileOf(p, meta.GrayProfile)
	}
}

func (w *writer) keepProfileOf(p *raster.Page, wanted string) {
	if space := meta.ProfileSpace(p.Metadata.ICCProfile); space != "" && space != wanted {
		w.lost.add(fmt.Sprintf("ICC profile (its colour space, %s, does not fit the pixels)", strings.TrimSpace(space)))
		p.Metadata.ICCProfile = nil
	}
}
