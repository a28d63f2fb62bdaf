package viewer

import (
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/formats"
	"github.com/imghuff/imghuff/internal/wording"
)

// A File is one that the user has chosen.
type File struct {
	Name string
	Size int64
	Data io.ReaderAt
}

// keptBytes bounds the pages that are kept beside the last one read. A format
// without an index has to be read from its start for any other earlier page.
const keptBytes = 256 << 20

// A document is a file with what has been read of it.
type document struct {
	*File
	data  *readAhead
	in    convert.Input
	isHFI bool

	index *imagecodec.File // nil unless it is a .hfi file with pages that can be found

	stream   raster.PageReader // for every other file
	streamed int               // the pages that stream has yielded
	warnings []string

	kept      []numberedPage // the oldest first
	keptBytes int

	lesson *lesson
}

type numberedPage struct {
	*raster.Page
	number int
}

func newDocument(f *File) *document {
	d := &document{File: f, data: &readAhead{source: f.Data}}
	d.in = convert.InputAt(d.data, f.Size)
	if d.isHFI = convert.IsHFI(d.in); d.isHFI {
		// Reading in order meets any fault again, and gives the pages before it.
		if index, err := imagecodec.Open(d.data, f.Size, nil); err == nil && index.Pages() > 0 {
			d.index = index
		}
	}
	return d
}

type opened struct {
	Name  string `json:"name"` // printable
	IsHFI bool   `json:"isHFI"`
	Exact bool   `json:"exact"` // decoding gives the original's bytes or content
	Pages int    `json:"pages"` // zero if they must be counted
}

// open refuses a file of which nothing can be shown or saved.
func (j *job) open() (opened, error) {
	o := opened{Name: wording.Printable(j.Name), IsHFI: j.isHFI}
	if j.index != nil {
		o.Pages = j.index.Pages()
	}
	if j.isHFI || strings.EqualFold(convert.Extension(j.Name), ".hfi") && !convert.IsImage(j.in) {
		original, err := convert.OriginalOf(j.in)
		o.Exact = original.Grade != raster.PixelsOnly
		return o, wording.SuggestSalvage(err)
	}
	if _, err := imagefile.NewReader(j.data, j.Size, nil); errors.Is(err, formats.ErrNotImage) {
		return o, err
	}
	return o, nil
}

type counted struct {
	Pages    int      `json:"pages"`
	More     bool     `json:"more"`     // there may be more
	Warnings []string `json:"warnings"` // the last may say why there are no more pages
}

// count reads a file without an index to its end, or up to the request's page if it has one.
func (j *job) count() (counted, error) {
	j.followReading()
	var err error
	for err == nil && (j.Page == 0 || j.streamed < j.Page) {
		var page *raster.Page
		if page, err = j.next(); err == nil && j.Page > 0 {
			j.keep(page, j.streamed)
		}
	}
	c := counted{Pages: j.streamed, More: err == nil, Warnings: slices.Clone(j.warnings)}
	if err != nil && !errors.Is(err, io.EOF) {
		c.Warnings = append(c.Warnings, wording.InFile(j.Name, wording.SuggestSalvage(err)).Error())
	}
	c.Warnings = printable(c.Warnings)
	return c, nil
}

// page returns the page that the request names.
func (j *job) page() (page *raster.Page, err error) {
	if i := slices.IndexFunc(j.kept, func(p numberedPage) bool { return p.number == j.Page }); i >= 0 {
		return j.kept[i].Page, nil
	}
	if j.index != nil {
		if j.index.Pages() == 1 {
			j.followReading()
		}
		if page, err = j.index.ReadPage(j.Page, image.Rectangle{}, nil); err == nil {
			j.keep(page, j.Page)
		}
		return page, wording.SuggestSalvage(err)
	}
	if j.Page <= j.streamed {
		j.stream = nil
	}
	for j.stream == nil || j.streamed < j.Page {
		if page, err = j.next(); errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("there is no page %d: the file has %s", j.Page, wording.Counted(j.streamed, "page"))
		} else if err != nil {
			return nil, wording.SuggestSalvage(err)
		}
		if j.keep(page, j.streamed); j.streamed < j.Page {
			j.progress(float64(j.streamed) / float64(j.Page))
		}
	}
	return page, nil
}

// next reads on in a file without an index. After an error it starts again.
func (d *document) next() (page *raster.Page, err error) {
	if d.stream == nil {
		d.streamed = 0
		d.stream, err = convert.Pages(d.in, imagecodec.ReadOptions{}, func(warning string) {
			if !slices.Contains(d.warnings, warning) {
				d.warnings = append(d.warnings, warning)
			}
		})
	}
	if err == nil {
		page, err = d.stream.ReadPage()
	}
	if err != nil {
		d.stream = nil
		return nil, err
	}
	d.streamed++
	return page, nil
}

func (d *document) keep(page *raster.Page, number int) {
	for len(d.kept) > 0 && d.keptBytes+sizeOf(page) > keptBytes {
		d.keptBytes -= sizeOf(d.kept[0].Page)
		d.kept[0], d.kept = numberedPage{}, d.kept[1:]
	}
	d.kept, d.keptBytes = append(d.kept, numberedPage{page, number}), d.keptBytes+sizeOf(page)
}

func sizeOf(p *raster.Page) int {
	const besideSamples = 4 << 10
	return p.Width*p.Height*len(p.Planes)*p.BytesPerSample() + besideSamples
}

func printable(texts []string) []string {
	safe := make([]string, len(texts))
	for i, text := range texts {
		safe[i] = wording.Printable(text)
	}
	return safe
}
