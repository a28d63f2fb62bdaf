package container

import (
	"errors"
	"io"
	"math"
)

// nearRecords are skipped one by one, as the index would save no reads.
const nearRecords = 3

// lookUp returns the last point that is not after a place. It moves the input,
// unless that cannot seek.
func (r *Reader) lookUp(to place) (point, bool) {
	saved := r.chain
	defer func() { r.chain = saved }()
	if r.index == nil && !r.noIndex {
		r.index = r.readIndex()
		r.noIndex = r.index == nil
	}
	if r.noIndex {
		return point{}, false
	}
	return r.find(r.index, to)
}

// jumpToPage moves on to a page record that is not after the given page, if the index has one.
func (r *Reader) jumpToPage(page int) error {
	if page <= r.pages || r.ended {
		return nil
	}
	here := r.in.offset
	p, ok := r.lookUp(place{page: page})
	if r.index != nil && page >= r.index.pages {
		r.pages, r.ended = r.index.pages, true
		return nil
	}
	if !ok || p.slot != 0 || p.offset < here {
		return r.in.seek(here)
	}
	if err := r.land(p, p.page == page); err != nil {
		return err
	}
	r.pages, r.recipes, r.jumped = p.page, -1, true
	return r.passMark()
}

// jumpToTile moves on to a tile of the current page that is not after the given one, if the index has one.
func (r *Reader) jumpToTile(tile int) error {
	if tile-r.tiles <= nearRecords {
		return nil
	}
	here, to := r.in.offset, place{r.page.Number, min(tile+1, r.page.Tiles())}
	p, ok := r.lookUp(to)
	if !ok || p.page != to.page || p.slot-1 <= r.tiles || p.slot > to.slot {
		return r.in.seek(here)
	}
	r.tiles, r.jumped = p.slot-1, true
	return r.land(p, p.place == to)
}

// land goes to a point and, unless that is the goal, gets all up to the next in one read.
func (r *Reader) land(p point, atGoal bool) error {
	err := r.in.seek(p.offset)
	if err == nil && !atGoal {
		_, err = r.in.peek(pointSpacing + inputBufferBytes)
	}
	return err
}

// A File makes Readers that start anywhere in a file. It is safe for concurrent use.
type File struct {
	source io.ReaderAt
	size   int64
	start  Reader // after the file record, with the index
}

// Open reads a file's index. Where it has none, Open makes one from the heads of all records.
func Open(source io.ReaderAt, size int64) (*File, error) {
	r, err := NewReader(io.NewSectionReader(source, 0, size))
	if err != nil {
		return nil, err
	}
	f := &File{source, size, *r}
	if f.start.index = r.readIndex(); f.start.index == nil {
		f.start.index, err = f.Reader().scan()
	}
	return f, err
}

// scan goes through the file and lists pages as the index would.
func (r *Reader) scan() (*index, error) {
	x := &index{}
	r.noIndex = true
	for {
		offset, err := r.beginPage(math.MaxInt)
		if errors.Is(err, io.EOF) {
			x.pages = r.pages
			return x, nil
		}
		if err != nil {
			return nil, err
		}
		p := point{place{page: r.page.Number}, offset - markBytes}
		if p.offset == r.markOffset && x.wants(p, pointSpacing) {
			x.add(p)
		}
		if err := r.EndPage(); err != nil {
			return nil, err
		}
	}
}

// Pages returns the number of pages.
func (f *File) Pages() int { return f.start.index.pages }

// Reader returns a Reader at the start of the file.
func (f *File) Reader() *Reader {
	r := f.start
	section := io.NewSectionReader(f.source, 0, f.size)
	_, _ = section.Seek(r.in.offset, io.SeekStart) // fails only before the start
	r.in = input{source: section, seeker: section, offset: r.in.offset}
	return &r
}
