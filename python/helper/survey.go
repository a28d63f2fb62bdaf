package main

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/arrays"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/facts"
)

// A form is what NumPy must know of a page.
type form struct {
	Height int               `json:"height"`
	Width  int               `json:"width"`
	Planes int               `json:"planes"`
	Type   raster.SampleType `json:"type"`
	Bits   int               `json:"bits"`
	Size   int               `json:"size"` // of a sample
}

func formOf(p *raster.Page) form {
	return form{p.Height, p.Width, p.PlaneCount(), p.Type, p.Bits, p.BytesPerSample()}
}

func (f form) samples() int64 { return int64(f.Height) * int64(f.Width) * int64(f.Planes) }

// A run is pages of one form.
type run struct {
	form
	Count int `json:"count"`
}

// content says what the output, or the whole file, holds.
type content struct {
	Runs    []run         `json:"runs"`
	Pages   int           `json:"pages"` // in the file
	Array   *raster.Array `json:"array,omitempty"`
	Picture *picture      `json:"picture,omitempty"` // of a single page that was asked for
}

func (c *content) add(f form) {
	if n := len(c.Runs); n > 0 && c.Runs[n-1].form == f {
		c.Runs[n-1].Count++
	} else {
		c.Runs = append(c.Runs, run{f, 1})
	}
}

// checkArray holds the array to the pages, as Python sizes its memory by the one and fills it from the other.
func (c *content) checkArray() error {
	if c.Array == nil {
		return nil
	}
	elements, ok := arrays.Elements(c.Array.Shape)
	element := formOf(&raster.Page{Type: c.Array.Type, Bits: c.Array.Bits})
	for _, r := range c.Runs {
		samples, fits := arrays.Elements([]int64{int64(r.Count), int64(r.Height), int64(r.Width), int64(r.Planes)})
		elements -= samples
		ok = ok && fits && elements >= 0 && r.Type == element.Type && r.Size == element.Size
	}
	if !ok || elements != 0 {
		return raster.FormatError("damaged: the pages do not make up the file's array")
	}
	return nil
}

// withFile hands the request's .hfi file to use.
func withFile(l *link, r *request, use func(*io.SectionReader) error) error {
	if r.Path == nil {
		data, err := l.take(r.Length)
		if err != nil {
			return err
		}
		return use(io.NewSectionReader(bytes.NewReader(data), 0, r.Length))
	}
	file, err := os.Open(string(r.Path))
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it has only been read
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	return use(io.NewSectionReader(file, 0, size))
}

func open(data *io.SectionReader, r *request) (*imagecodec.File, error) {
	return imagecodec.Open(data, data.Size(), &imagecodec.ReadOptions{Threads: r.Threads, MaxPixels: r.MaxPixels})
}

// survey tells what a file or the requested pages hold, without decoding it.
func survey(l *link, r *request) error {
	return withFile(l, r, func(data *io.SectionReader) (err error) {
		file, err := open(data, r)
		if err != nil {
			return err
		}
		if r.Pages != nil {
			l.reply.Content, err = describe(file, r.Pages)
		} else if l.reply.Content = regular(file); l.reply.Content == nil {
			l.reply.Content, err = inspect(data)
		}
		return err
	})
}

// regular describes a file by its first and last pages, if those and its array leave no doubt.
func regular(file *imagecodec.File) *content {
	c := &content{Pages: file.Pages(), Array: file.Original().Array}
	for _, number := range []int{1, c.Pages} {
		page, err := file.Describe(number)
		if err != nil {
			return nil
		}
		c.add(formOf(page))
	}
	if c.Runs[0].Count = c.Pages; c.Array == nil || len(c.Runs) > 1 || c.checkArray() != nil {
		return nil
	}
	return c
}

// inspect checks all of a file but its tiles. Its runs are the main pages.
func inspect(data *io.SectionReader) (*content, error) {
	c := &content{Runs: []run{}}
	for info, err := range imagecodec.Inspect(io.NewSectionReader(data, 0, data.Size())) {
		c.Array = info.Original.Array
		if errors.Is(err, imagecodec.ErrNoPages) && c.Array != nil && slices.Contains(c.Array.Shape, 0) {
			break
		}
		if err != nil {
			return nil, err
		}
		if c.Pages++; c.Pages <= cmp.Or(info.Original.MainPages, c.Pages) {
			c.add(formOf(&info.Page))
		}
	}
	return c, c.checkArray()
}

func tellFacts(l *link, r *request) error {
	return withFile(l, r, func(data *io.SectionReader) (err error) {
		l.reply.Facts, err = facts.Read(string(r.Path), convert.InputAt(data, data.Size()))
		return err
	})
}
