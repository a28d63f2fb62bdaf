package main

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/arrays"
	"github.com/imghuff/imghuff/internal/byteorder"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/terminal"
)

// A part is an array in the input: little-endian, in C order. If its picture has
// several planes, those are its last axis.
type part struct {
	Shape   []int64
	Type    raster.SampleType
	Bool    bool
	Picture picture
}

// write makes a .hfi file of the request's parts. A single part keeps its shape.
func write(l *link, r *request) error {
	options := imagecodec.Options{Effort: r.Effort, Threads: r.Threads, MaxPixels: r.MaxPixels}
	if len(r.Parts) == 1 {
		p := r.Parts[0]
		options.Original = &raster.Original{Array: &raster.Array{Shape: p.Shape, Type: p.Type, Bits: p.Picture.Bits, Bool: p.Bool}}
	}
	if err := options.Validate(); err != nil {
		return misuse{"value", err.Error()}
	}
	encode := func(out io.Writer) error {
		w, err := imagecodec.NewWriter(out, &options)
		for i := 0; i < len(r.Parts) && err == nil; i++ {
			err = r.Parts[i].write(w, l, r.MaxPixels)
		}
		if err != nil {
			return err
		}
		return w.Close()
	}
	if r.Path == nil {
		return encode(l)
	}
	return writeFile(files.Target{Name: string(r.Path), Force: true}, encode)
}

func writeFile(t files.Target, write func(io.Writer) error) error {
	t.Console = &terminal.Console{}
	return files.WriteTo(t, write)
}

func (p *part) write(w *imagecodec.Writer, l *link, maxPixels int64) error {
	page, shape := p.Picture.page(), p.Shape
	if page.Type = p.Type; page.PlaneCount() > 1 {
		shape = shape[:len(shape)-1]
	} else {
		var planes int
		shape, planes = arrays.SplitChannels(shape)
		page.Extras = make([]raster.Extra, planes-1)
	}
	for _, run := range arrays.Cut(shape) {
		page.Width, page.Height = run.Width, run.Height
		if err := page.CheckSize(maxPixels); err != nil {
			return err
		}
		for range run.Count {
			if err := takePlanes(l, &page, maxPixels); err != nil {
				return err
			}
			if err := w.WritePage(&page); err != nil {
				return err
			}
		}
	}
	return nil
}

// takePlanes gives a page the next samples of the input.
func takePlanes(l *link, p *raster.Page, maxPixels int64) error {
	size, planes, pixels := p.BytesPerSample(), p.PlaneCount(), p.Width*p.Height
	samples, err := l.take(int64(pixels) * int64(planes*size))
	if err != nil {
		return err
	}
	byteorder.Swap(samples, size) // NumPy takes three times as long for it
	if planes == 1 {
		p.Planes = []raster.Plane{{Width: p.Width, Height: p.Height, BytesPerSample: size, Stride: p.Width * size, Pix: samples}}
		return nil
	}
	if err := p.Allocate(maxPixels); err != nil {
		return err
	}
	for i, plane := range p.Planes {
		copySamples(plane.Pix, size, samples[i*size:], planes*size, size, pixels)
	}
	return nil
}

// restore writes the file that a .hfi file was made from.
func restore(l *link, r *request) error {
	return withFile(l, r, func(data *io.SectionReader) error {
		u, err := wholefile.NewUnpacker(data, &wholefile.UnpackOptions{Threads: r.Threads, MaxPixels: r.MaxPixels, Warn: l.warn})
		if err != nil {
			return err
		}
		switch u.Original().Grade {
		case raster.PixelsOnly:
			l.warn("the file has the original's pixels and metadata, not its bytes; it is written anew")
		case raster.ExactContent:
			l.warn("the file has the original's content, which is gzipped anew")
		}
		return writeFile(files.Target{Name: string(r.Output), Force: r.Overwrite}, func(w io.Writer) error {
			_, err := u.WriteTo(w)
			return err
		})
	})
}
