package tiff

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/codec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// A page this large, from data this many times smaller, is decoded once
	// without keeping it, so that a false size fails before it is allocated.
	trialBytes = 128 << 20
	trialRatio = 16

	bytesPerBlock = 256 // of memory, for its extent and its place

	bytesPerDecompressor = 256 << 10 // of compressed data; less is not worth a goroutine
	maxDecompressors     = 4         // each may hold a ZSTD window
)

// A decompressor decodes a range of a page's blocks.
type decompressor struct {
	decoder codec.Decoder
	rows    rowCoder
	surplus bool // a block holds more than its rows
	err     error
}

// readSamples allocates the planes, once the file is seen to back them, and fills them.
func (r *Reader) readSamples(page *raster.Page, places []extent) error {
	d, threads := r.current, 1
	if d.compression != codec.None {
		var stored int64
		for _, place := range places {
			stored = min(stored+int64(place.length), r.file.Size)
		}
		threads = min(int(min(stored/bytesPerDecompressor+1, maxDecompressors)), runtime.GOMAXPROCS(0), len(places))
		if size := d.memory(d.width, d.height, d.samples); size > trialBytes && size/trialRatio > stored {
			if err := r.readBlocks(nil, places, threads); err != nil {
				return err
			}
		}
	}
	if err := page.Allocate(r.source.MaxPixels); err != nil {
		return err
	}
	for i, place := range places {
		if place.absent() {
			r.fillAbsent(page, d.block(i))
		}
	}
	return r.readBlocks(page.Planes, places, threads)
}

// memory returns the bytes that planes need for so many of the page's samples.
func (d *directory) memory(width, height, samples int) int64 {
	return product(int64(width)*int64(height), int64(samples*d.page.BytesPerSample()))
}

// decompressorMemory returns the bytes of a stored and a wide row, and of a fax row's changes of colour or a ZSTD window.
func (d *directory) decompressorMemory() int64 {
	size := d.rowBytes() + d.memory(d.rowPixels(), 1, d.blockSamples())
	switch {
	case d.compression.IsFax():
		size += 2 * 8 * int64(d.rowPixels())
	case d.compression == codec.ZSTD:
		size += min(2*product(d.rowBytes(), int64(d.blockHeight)), 2*codec.MaxZSTDWindow)
	}
	return size
}

// rowsBefore returns the rows of earlier slices that start a tile of a volume.
func (r *Reader) rowsBefore() int64 {
	return int64(r.slice%r.current.tileDepth) * int64(r.current.blockHeight)
}

// findBlocks returns the places of the page's blocks.
func (r *Reader) findBlocks() (places []extent, err error) {
	d := r.current
	if err := source.Reserve(int64(d.blockCount()) * bytesPerBlock); err != nil {
		return nil, err
	}
	places = make([]extent, d.blockCount())
	for i := range places {
		b := d.block(i)
		if places[i], err = r.findBlock(i, product(r.rowsBefore()+int64(b.area.Dy()), d.rowBytes())); err != nil {
			return nil, err
		}
		memory := d.memory(d.rowPixels(), b.storedRows, d.blockSamples())
		least := int64(b.storedRows) * d.rowBytes() / d.codecParams().MaxRatio()
		if places[i].absent() {
			least = memory / absentRatio
		}
		if err := r.backing.claim(least, memory); err != nil {
			return nil, err
		}
	}
	return places, nil
}

// readBlocks decodes the page's blocks into the planes, or into nothing if they are nil.
func (r *Reader) readBlocks(planes []raster.Plane, places []extent, threads int) (err error) {
	if err := source.Reserve(int64(threads) * r.current.decompressorMemory()); err != nil {
		return err
	}
	var running sync.WaitGroup
	share := divideUp(len(places), threads)
	for n := threads - 1; n >= 0; n-- {
		c := &r.decompressors[n]
		work := func() {
			c.decoder.StartPage(r.current.codecParams())
			defer c.decoder.EndPage()
			c.rows.reset(&r.current.layout, &r.current.page)
			c.surplus, c.err = false, nil
			for i := n * share; i < min((n+1)*share, len(places)) && c.err == nil; i++ {
				c.err = r.readBlock(c, planes, r.current.block(i), places[i])
			}
		}
		if n > 0 {
			running.Go(work)
		} else {
			work()
		}
	}
	running.Wait()
	damagedRows := 0
	for n := range threads {
		c := &r.decompressors[n]
		err, damagedRows = cmp.Or(err, c.err), damagedRows+c.decoder.DamagedRows()
		if c.surplus {
			r.lose("a strip or tile of the TIFF file goes on after its last row; the surplus is not kept")
		}
	}
	if err == nil && damagedRows > 0 {
		r.warn(fmt.Sprintf("%d fax rows of a page are damaged or missing; they are completed with blank pixels", damagedRows))
	}
	return err
}

func (r *Reader) readBlock(c *decompressor, planes []raster.Plane, b block, place extent) error {
	if place.absent() {
		return nil
	}
	err := c.decoder.StartBlock(io.NewSectionReader(r.file, int64(place.offset), int64(place.length)))
	for y := -r.rowsBefore(); y < int64(b.area.Dy()) && err == nil; y++ {
		if y < 0 || planes == nil {
			err = c.decoder.ReadRow(c.rows.stored)
		} else {
			err = c.rows.decode(planes, b, b.area.Min.Y+int(y), c.decoder.ReadRow)
		}
	}
	if err != nil {
		return err
	}
	padding := int64(b.storedRows-b.area.Dy()) * r.current.rowBytes()
	if err = c.decoder.FinishBlock(padding); err == nil && r.source.Packing && r.current.tileDepth == 1 {
		c.surplus = c.surplus || c.decoder.HoldsMore(min(padding, maxBlockBytes))
	}
	return err
}
