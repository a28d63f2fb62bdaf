package source

import (
	"fmt"
	"image"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// Lose announces something in the file that its pages and their metadata do not hold.
func (f *File) Lose(message string) {
	if f.HasLost = true; f.Packing {
		f.Unkept(message)
	} else {
		f.Warn(message)
	}
}

// Unkept is Lose for what only a survey looks for: others are not told of it.
func (f *File) Unkept(message string) {
	const maxLosses = 100
	if losses := f.Survey.Losses; f.Packing && len(losses) < maxLosses && !slices.Contains(losses, message) {
		f.Survey.Losses = append(losses, message)
	}
}

// LoseTrailing announces bytes after the end of the picture, if there are any.
func (f *File) LoseTrailing(count int64) {
	switch {
	case count == 1:
		f.Lose(fmt.Sprintf("1 byte after the end of the %v data is not kept", f.Format))
	case count > 1:
		f.Lose(fmt.Sprintf("%d bytes after the end of the %v data are not kept", count, f.Format))
	}
}

// Locate adds a place of the page that is being read.
func (f *File) Locate(place locate.Place) {
	if f.Packing {
		f.Places = append(f.Places, place)
	}
}

// LocatePlain adds a place where samples lie uncompressed.
func (f *File) LocatePlain(offset int64, s locate.Samples) {
	f.Locate(locate.Place{Offset: offset, Length: s.Size(), Samples: []locate.Samples{s}})
}

// PaletteSamples describes a page's palette, each of whose colours is stored as the given fields.
func PaletteSamples(p *raster.Page, fields ...locate.Field) locate.Samples {
	return locate.Samples{Rect: image.Rect(0, 0, len(p.Palette), 1), Layout: locate.Layout{Fields: fields, Palette: true}}
}

// PaletteByte returns the field of an 8-bit palette's red (0), green (1), blue (2) or alpha (3).
func PaletteByte(channel int) locate.Field { return locate.Field{Plane: channel, Bits: 8, Shift: 8} }

// PagePlaces returns the places of the page that was read last.
func (f *File) PagePlaces() []locate.Place {
	if find := f.FindPlaces; find != nil {
		f.FindPlaces = nil
		find()
	}
	return f.Places
}
