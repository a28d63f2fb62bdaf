package convert

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// An Encoding says how to store a file. The zero value means the defaults.
type Encoding struct {
	Coder       imagecodec.Options // without what a Task sets
	Gray, Strip bool
	// ReadBack, if not nil, returns what has been written, to be verified.
	ReadBack func() (*io.SectionReader, error)
}

// Encode writes an image file, or a .hfi file, as a .hfi file.
func (t *Task) Encode(w io.Writer, in Input, e Encoding) error {
	input, err := Pages(in, t.readOptions(), t.Warn)
	if err != nil {
		return err
	}
	pages := &preparedPages{Encoding: e, task: t, input: input}
	if e.ReadBack != nil {
		pages.digest = newDigest()
	}
	options, out := e.Coder, &countingWriter{Writer: w}
	options.Threads, options.MaxPixels, options.Progress = t.Threads, t.MaxPixels, t.Progress
	err = t.copyPages(pages, func(*raster.Page) (raster.PageWriter, error) { return imagecodec.NewWriter(out, &options) })
	if err == nil && e.ReadBack != nil {
		var written *io.SectionReader
		if written, err = e.ReadBack(); err == nil {
			err = pages.digest.check(written, t.readOptions())
		}
	}
	if err != nil {
		return err
	}
	t.BitsPerPixel = 8 * float64(out.size) / float64(t.Pixels)
	if pages.source == raster.JPEG && out.size > in.Size() {
		t.Note("the .hfi is larger than the JPEG was: JPEG discards detail, and this keeps every decoded pixel")
	}
	return nil
}

type countingWriter struct {
	io.Writer
	size int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.size += int64(n)
	return n, err
}

// preparedPages reads the input's pages as they are to be stored.
type preparedPages struct {
	Encoding
	task   *Task
	input  raster.PageReader
	digest *digest // nil if nothing is verified
	source raster.Format
}

func (p *preparedPages) ReadPage() (*raster.Page, error) {
	page, err := p.input.ReadPage()
	if err != nil {
		return nil, err
	}
	p.source = page.Metadata.Source
	if colour := page.IsColour(); colour && p.Gray {
		p.task.Note("converted to gray; the colour was discarded")
	} else if colour {
		p.task.Note("this is a colour picture, and is stored without loss; --gray would convert it")
	}
	// Gray that was stored as colour is converted too, so that it decodes to a gray file.
	if p.Gray && page.Model != raster.WhiteIsZero {
		if page, err = page.Luma(); err != nil {
			return nil, err
		}
	}
	if p.Strip {
		page.StripMetadata()
	}
	if p.digest != nil {
		p.digest.add(page)
	}
	return page, nil
}
