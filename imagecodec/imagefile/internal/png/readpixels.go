package png

import (
	"bufio"
	"errors"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/internal/pngfilter"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// maxDeflateRatio is the best that deflate can do: 258 bytes in two bits.
const maxDeflateRatio = 1032

// readPixels reads all IDAT chunks, from the current one on, into the page.
func (d *decoder) readPixels() error {
	p := d.page
	if p.Model == raster.Indexed && len(p.Palette) == 0 {
		return d.file.Damaged("the palette is missing")
	}
	if sample.PackedSize(p.Width, bitsPerPixel(p)) >= math.MaxInt {
		return raster.LimitError("a row is too long for this computer's address space")
	}
	available := d.file.Size - d.chunks.end + d.chunks.unread
	if err := d.file.Allocate(p, available, maxDeflateRatio*8/float64(bitsPerPixel(p))); err != nil {
		return err
	}
	// readPass holds three stored rows and an unpacked one.
	if err := source.Reserve(3*int64(rowSize(p, p.Width)) + int64(p.Width)); err != nil {
		return err
	}
	data := &imageData{chunks: d.chunks}
	compressed := bufio.NewReaderSize(data, int(min(available, 64<<10)))
	inflateErr := d.inflatePasses(compressed)
	// Reading on after a fault finds a wrong checksum, which is the better explanation.
	surplus, err := io.Copy(io.Discard, compressed)
	switch {
	case err != nil:
		return err
	case errors.Is(inflateErr, io.EOF) || errors.Is(inflateErr, io.ErrUnexpectedEOF):
		return d.file.Damaged("the image data ends too early")
	case inflateErr != nil:
		return d.file.Damaged("in the image data: %v", inflateErr)
	case surplus > 0:
		d.dropSurplus()
	}
	return d.checkIndices()
}

func (d *decoder) dropSurplus() { d.drop("IDAT", "goes on after the last row; the surplus is") }

func (d *decoder) inflatePasses(compressed io.Reader) error {
	inflater, err := zlib.NewReader(compressed)
	if err != nil {
		return err
	}
	filtered := newReadAhead(inflater, d.page.Height*rowSize(d.page, d.page.Width))
	defer filtered.stop()
	for _, pass := range pngfilter.Passes(d.interlaced) {
		if err := readPass(filtered, d.page, pass); err != nil {
			return err
		}
	}
	surplus, err := io.Copy(io.Discard, filtered)
	if surplus > 0 && err == nil {
		d.dropSurplus()
	}
	return err
}

func readPass(filtered io.Reader, p *raster.Page, s pngfilter.Pass) error {
	if s.X >= p.Width {
		return nil
	}
	width := (p.Width-s.X-1)/s.DX + 1
	size := rowSize(p, width)
	direct := s.DX == 1 && rowsAreStoredAsPlane(p)
	line, above := make([]byte, 1+size), make([]byte, size)
	var row, unpacked []byte
	if !direct {
		row, unpacked = make([]byte, size), make([]byte, width)
	}
	for y := s.Y; y < p.Height; y += s.DY {
		if _, err := io.ReadFull(filtered, line); err != nil {
			return err
		}
		if direct {
			row = p.Planes[0].Row(y)
		}
		if err := pngfilter.Undo(line[0], row, line[1:], above, filterStep(p)); err != nil {
			return err
		}
		switch {
		case p.Bits < 8:
			sample.Unpack(unpacked, row, p.Bits)
			scatter(p, unpacked, s, y, width)
		case !direct:
			scatter(p, row, s, y, width)
		}
		row, above = above, row
	}
	return nil
}

// scatter puts a pass's row of interleaved samples in their places in the planes.
func scatter(p *raster.Page, row []byte, s pngfilter.Pass, y, width int) {
	size := p.BytesPerSample()
	for i, plane := range p.Planes {
		sample.Copy(plane.Row(y)[s.X*size:], s.DX*size, row[i*size:], len(p.Planes)*size, size, width)
	}
}

func (d *decoder) checkIndices() error {
	p := d.page
	if p.Model == raster.Indexed && len(p.Palette) < 1<<p.Bits {
		if index := int(sample.Largest(sample.Grid(p.Planes[0]))); index >= len(p.Palette) {
			return d.file.Damaged("a pixel uses colour %d, but the palette has only %d", index, len(p.Palette))
		}
	}
	return nil
}
