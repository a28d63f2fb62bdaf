package tiff

import (
	"errors"
	"io"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	batchBytes    = 512 << 10 // of blocks that a compressor takes at once
	workingMemory = 16 << 20  // for all compressors together
	encoderMemory = 1 << 20   // roughly, for the tables of one
)

// A compressor encodes a batch of consecutive blocks.
type compressor struct {
	rows     rowCoder
	encoder  codec.Encoder
	raw, out []byte
	err      error
}

// measure sets the lengths of uncompressed blocks.
func (p *plan) measure() {
	p.lengths = make([]int64, p.blockCount())
	for i := range p.lengths {
		p.lengths[i] = int64(p.block(i).storedRows) * p.rowBytes()
	}
}

func (p *plan) dataBytes() (sum int64) {
	for _, length := range p.lengths {
		sum += length
	}
	return sum
}

// encodeSamples writes the page's blocks to dst and sets their lengths.
func (w *Writer) encodeSamples(dst io.Writer, p *plan, page *raster.Page) error {
	p.measure()
	if p.compression == codec.None {
		return w.compressor(0, p).copyRows(dst, p, page.Planes)
	}
	batch := int(max(batchBytes/p.blockBytes(), 1))
	threads := max(min(w.threads, int(workingMemory/(encoderMemory+2*int64(batch)*p.blockBytes()))), 1)
	for first := 0; first < len(p.lengths); {
		var running sync.WaitGroup
		used := 0
		for ; used < threads && first < len(p.lengths); used, first = used+1, first+batch {
			c, from, to := w.compressor(used, p), first, min(first+batch, len(p.lengths))
			running.Go(func() { c.compress(p, page.Planes, from, to) })
		}
		running.Wait()
		for _, c := range w.compressors[:used] {
			if _, err := dst.Write(c.out); err != nil || c.err != nil {
				return errors.Join(c.err, err)
			}
		}
	}
	return nil
}

// compressor returns the writer's compressor i, prepared for the page.
func (w *Writer) compressor(i int, p *plan) *compressor {
	if i == len(w.compressors) {
		w.compressors = append(w.compressors, new(compressor))
	}
	w.compressors[i].rows.reset(&p.layout, &p.page)
	return w.compressors[i]
}

// copyRows writes uncompressed blocks, which may be as large as the page, row by row.
func (c *compressor) copyRows(dst io.Writer, p *plan, planes []raster.Plane) error {
	row, params := c.rows.stored, p.codecParams()
	for i := range p.lengths {
		b := p.block(i)
		for y := range b.storedRows {
			c.rows.encode(row, planes, b, b.area.Min.Y+y)
			params.OrderBits(row)
			if _, err := dst.Write(row); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *compressor) compress(p *plan, planes []raster.Plane, from, to int) {
	params := p.codecParams()
	c.out, c.err = c.out[:0], nil
	for i := from; i < to && c.err == nil; i++ {
		b, start := p.block(i), len(c.out)
		c.raw = reuse.Resized(c.raw, b.storedRows*params.RowBytes)
		for y := range b.storedRows {
			c.rows.encode(c.raw[y*params.RowBytes:][:params.RowBytes], planes, b, b.area.Min.Y+y)
		}
		c.out, c.err = c.encoder.Append(c.out, c.raw, params)
		p.lengths[i] = int64(len(c.out) - start)
	}
}
