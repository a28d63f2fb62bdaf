package imagecodec

import (
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
	"github.com/imghuff/imghuff/internal/memory"
)

// ReadOptions say what a [Reader] decodes, and how. The zero value means the defaults.
type ReadOptions struct {
	// Threads is the most tiles decoded at once. Zero means all cores,
	// or fewer where their memory would outweigh the page's.
	Threads int
	// MaxPixels is the limit on the pixels of a page, or of Region if there is
	// one. Zero means [raster.DefaultMaxPixels].
	MaxPixels int64

	// Page selects one page, counted from 1. Zero means all pages.
	Page int
	// Region selects a rectangle, which must lie within each page as it is
	// stored. The zero value means the whole page.
	//
	// What Page and Region leave out is neither decoded nor checked and, if the
	// input is an [io.Seeker], not read.
	Region image.Rectangle

	// Salvage, if not nil, makes the Reader go on after damage and tell it of
	// each piece. Lost samples are zero. The input must be an [io.Seeker].
	Salvage func(Damage)
}

func (o *ReadOptions) checked() (ReadOptions, error) {
	switch {
	case o == nil:
		return ReadOptions{}, nil
	case o.Threads < 0 || o.MaxPixels < 0 || o.Page < 0:
		return *o, errNegativeOption
	case o.Region.Empty() && o.Region != (image.Rectangle{}):
		return *o, errEmptyRegion
	}
	return *o, nil
}

var errEmptyRegion = errors.New("the region is empty")

// A Reader reads the pages of a .hfi file in order. It is a [raster.PageReader].
type Reader struct {
	reading
	decoder
	options ReadOptions
	ready   []finished // not yet handed out
	err     error      // follows what is ready

	recipes    *container.Reader // nil unless they are wanted
	takeRecipe func([]byte) error
}

type reading = access.Reading

// finished is a recipe, or else the pages of a decoding from next up to end.
type finished struct {
	recipe    *recipe
	pages     *decoding
	next, end int
}

// NewReader returns a Reader for the .hfi file that makes up the rest of r.
// Nil options mean the defaults.
func NewReader(r io.Reader, o *ReadOptions) (*Reader, error) {
	options, err := o.checked()
	if err != nil {
		return nil, err
	}
	reader := &Reader{options: options, decoder: decoder{pipeline: newPipeline(options.Threads), salvaging: options.Salvage != nil}}
	reader.reading = access.NewReading(reader.onRecipe)
	if reader.salvaging {
		reader.file, err = newSalvager(r, options.Salvage)
	} else {
		var file *container.Reader
		if file, err = container.NewReader(r); err == nil && options.Page == 0 && options.Region.Empty() {
			file.CheckAll()
		}
		reader.file = file
	}
	if err != nil {
		return nil, err
	}
	return reader, nil
}

// Original returns what the file says about what it was made from.
func (r *Reader) Original() raster.Original { return r.file.Original() }

// ReadPage returns the next page, or io.EOF after the last. A page is returned
// only when its checksums have passed, and io.EOF only when the file has ended
// where it should. A file without pages gives [ErrNoPages].
func (r *Reader) ReadPage() (*raster.Page, error) {
	for {
		for len(r.ready) == 0 && r.err == nil {
			r.advance()
		}
		if len(r.ready) == 0 {
			return nil, r.err
		}
		page, err := r.takeReady()
		if err != nil {
			r.ready, r.err = nil, err
		} else if page != nil {
			return page, nil
		}
	}
}

// advance starts on the next recipe or page, and finishes as much as must be.
func (r *Reader) advance() {
	found, ahead, err := r.startRecipe()
	if !found && err == nil {
		ahead, err = r.startPage()
	}
	if err == nil && r.options.Page != 0 {
		err = io.EOF
	}
	if err != nil {
		ahead = 0
	}
	if r.err = r.pipeline.settle(ahead); r.err == nil {
		r.err = err
	}
}

// takeReady returns the first page that is ready, or hands over the recipe that is before it.
func (r *Reader) takeReady() (*raster.Page, error) {
	first := r.ready[0]
	r.ready[0].next++
	if first.next+1 >= first.end {
		r.ready[0], r.ready = finished{}, r.ready[1:]
	}
	if first.recipe != nil {
		return nil, r.handOver(first.recipe)
	}
	first.pages.reportLost(first.next, r.options.Region, r.options.Salvage)
	return first.pages.page(first.next, r.options.Region, r.allocate)
}

// startPage reads the next page or run and has it decoded. It returns how many pieces may be left in progress.
func (r *Reader) startPage() (ahead int, err error) {
	header, err := r.nextHeader()
	if err != nil {
		return 0, err
	}
	d, err := newDecoding(header, r.options.Region, r.allocate)
	if err != nil {
		return 0, err
	}
	pages := finished{pages: d, end: header.Count()}
	if r.options.Page != 0 {
		pages.next = r.options.Page - 1 - header.Number
		pages.end = pages.next + 1
	} else if !r.salvaging {
		ahead = piecesAheadOfReader(header, r.pipeline.threads)
	}
	// A small first page is most often the only one, and a goroutine would cost it more than it gains.
	if err := r.start(d, r.options.Threads, ahead > 0 && header.Number > 0); err != nil {
		return 0, err
	}
	if r.options.Page == 0 || d.isWhole() {
		if err := r.file.EndPage(); err != nil {
			return 0, err
		}
	}
	r.pipeline.then(func() error {
		r.ready = append(r.ready, pages)
		return nil
	})
	return ahead, nil
}

func (r *Reader) nextHeader() (*container.Header, error) {
	if r.options.Page != 0 {
		return findPage(r.file, r.options.Page)
	}
	header, err := r.file.NextPage(0)
	if errors.Is(err, io.EOF) && r.file.Pages() == 0 && r.recipes == nil {
		err = errNoPagesIn(r.file)
	}
	return header, err
}

// findPage returns the header of a page, counted from 1.
func findPage(file container.Source, page int) (*container.Header, error) {
	if page < 1 {
		return nil, fmt.Errorf("there is no page %d: the first is page 1", page)
	}
	header, err := file.NextPage(page - 1)
	switch {
	case errors.Is(err, io.EOF) && file.Pages() == 0:
		return nil, errNoPagesIn(file)
	case errors.Is(err, io.EOF):
		return nil, fmt.Errorf("there is no page %d: the last is page %d", page, file.Pages())
	case err == nil && !header.Has(page-1):
		return nil, raster.FormatError(fmt.Sprintf("nothing of page %d can be salvaged", page))
	}
	return header, err
}

// allocate gives a page planes. As every sample gets written, a single one need not be cleared.
func (r *Reader) allocate(page *raster.Page) error {
	if page.PlaneCount() == 1 && page.CheckSize(r.options.MaxPixels) == nil {
		if pix := memory.Unzeroed(page.Width * page.Height * page.BytesPerSample()); pix != nil {
			page.Planes = []raster.Plane{packedPlane(pix, page.Width, page.Height, page.BytesPerSample())}
			return nil
		}
	}
	return page.Allocate(r.options.MaxPixels)
}
