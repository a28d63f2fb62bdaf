package convert

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/window"
	"github.com/imghuff/imghuff/internal/wording"
)

// Decode writes a .hfi file as the file it came from, or as an image file of its pages.
func (t *Task) Decode(w io.Writer, in Input, r Route) (err error) {
	if r.Restores {
		_, err = wholefile.Unpack(w, in.Stream(), t.unpackOptions(t.countDone))
		if t.setGrade(r.Original.Grade); r.misnamesGzip() {
			t.Warn(fmt.Sprintf("the output is a %s file like the original, whatever its name says", r.Original.Extension))
		}
		return wording.SuggestSalvage(err)
	}
	if t.setGrade(raster.PixelsOnly); r.Window != nil {
		t.Grade = &Grade{Name: "view", text: "a picture to look at"}
	} else if r.Original.Grade != raster.PixelsOnly || r.selects() {
		t.Grade = &Grade{Name: t.Name, text: "pixels"}
	}
	if err = t.decodePages(w, in, r); !r.Salvage {
		return wording.SuggestSalvage(err)
	}
	if r.unrestorable {
		t.Damage = append(t.Damage, Damage{Cause: "the original file cannot be restored, only its pages"})
	}
	return err
}

func (t *Task) decodePages(w io.Writer, in Input, r Route) error {
	options := t.readOptions()
	options.Page, options.Region = r.Page, r.Region
	if r.Salvage {
		options.Salvage = func(found imagecodec.Damage) { t.Damage = append(t.Damage, damageOf(found)) }
	}
	pages, err := hfiPages(in, options)
	if err != nil {
		return err
	}
	if r.Page == 0 && r.Original.MainPages > 0 && !r.Salvage {
		pages = &firstPages{pages, r.Original.MainPages}
	}
	if r.Window != nil {
		pages = changedPages{pages, func(page *raster.Page) (*raster.Page, error) { return t.ApplyWindow(*r.Window, page) }}
	}
	var deep bool // the first page has more than 8 bits, or a sign
	err = t.copyPages(pages, func(first *raster.Page) (raster.PageWriter, error) {
		deep = first.Bits > 8 || first.Type != raster.Unsigned
		format, extension := imagefile.OriginalFormat(first)
		if chosen, ok := imagefile.FormatOf(r.Format); ok {
			format, extension = chosen, strings.ToLower(r.Format)
		}
		o := &imagefile.WriteOptions{Threads: t.Threads, Warn: t.Warn, Extension: extension}
		if !r.Partial() {
			o.Array = r.Original.Array
		}
		return imagefile.NewWriter(w, format, o)
	})
	if deep && t.Pages == 1 && errors.As(err, new(raster.UnsupportedError)) {
		return fmt.Errorf("%w; --window auto writes an 8-bit picture to look at", err)
	}
	if err == nil {
		t.warnOfRest(r)
	}
	if err == nil && r.Original.Grade != raster.PixelsOnly && formatNamed(r.Format) == r.Original.Source && !r.Partial() {
		t.Note("these are the file's pages; a plain decode gives the file itself back")
	}
	return err
}

// warnOfRest names what the original holds besides the pages that were asked for.
func (t *Task) warnOfRest(r Route) {
	if main := r.Original.MainPages; main > 0 && r.Page == 0 && !r.Salvage {
		t.Warn(fmt.Sprintf("not carried: the pictures that hang from the main pages, such as previews or raw data; --page %d takes the first", main+1))
	} else if r.Original.HoldsMore && !r.selects() {
		t.Warn("not carried: what the original holds besides its pages and metadata; a plain decode gives it all back")
	}
}

// ApplyWindow makes an 8-bit picture of a page, and warns of the loss. The zero range is chosen for the page.
func (t *Task) ApplyWindow(given window.Range, page *raster.Page) (*raster.Page, error) {
	used, auto := given, given == window.Range{}
	if auto {
		used = window.Auto(page)
	}
	if t.Pages == 0 {
		t.Warn(fmt.Sprintf("not lossless: this is an 8-bit picture to look at, with the window %v", used))
	} else if auto {
		t.Note("each page has its own window; the warning gives the first")
	}
	return used.Apply(page)
}
