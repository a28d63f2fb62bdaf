package png

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"io"
	"runtime"
	"slices"
	"sync"

	"github.com/klauspost/compress/flate"

	"github.com/imghuff/imghuff/imagecodec/internal/pngfilter"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// bandSize is about how many filtered bytes are deflated on their own. It
	// is fixed so that the file does not depend on the number of threads.
	bandSize = 512 << 10

	zlibHeader   = "\x78\x9c"
	maxChunkSize = 1 << 20
)

// A band is a run of rows, deflated so that it can follow the band before it.
type band struct {
	deflated []byte
	size     int    // of the filtered rows
	adler    uint32 // of the filtered rows
	err      error
}

// writePixels writes the IDAT chunks: one zlib stream, made of bands that are
// compressed side by side.
func writePixels(w io.Writer, p *raster.Page, threads int) error {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	rows := max(bandSize/(1+rowSize(p, p.Width)), 1)
	count := (p.Height-1)/rows + 1
	threads = min(threads, count)

	// Worker i takes every band whose number is i modulo threads, which keeps them in order.
	results, abandoned := make([]chan band, threads), make(chan struct{})
	var workers sync.WaitGroup
	defer workers.Wait()
	defer close(abandoned)
	for i := range results {
		results[i] = make(chan band, 2)
		workers.Go(func() {
			encoder := newBandEncoder(p)
			for n := i; n < count; n += threads {
				select {
				case results[i] <- encoder.encode(n*rows, min(rows, p.Height-n*rows)):
				case <-abandoned:
					return
				}
			}
		})
	}
	return joinBands(w, count, func(n int) band { return <-results[n%threads] })
}

func joinBands(w io.Writer, count int, next func(n int) band) error {
	adler := adler32.Checksum(nil)
	var chunk []byte
	for n := range count {
		b := next(n)
		if b.err != nil {
			return b.err
		}
		adler = joinAdler(adler, b.adler, b.size)
		if n == count-1 {
			b.deflated = binary.BigEndian.AppendUint32(b.deflated, adler)
		}
		for data := range slices.Chunk(b.deflated, maxChunkSize) {
			chunk = appendChunk(chunk[:0], "IDAT", data)
			if _, err := w.Write(chunk); err != nil {
				return err
			}
		}
	}
	return nil
}

// joinAdler returns the Adler-32 of two pieces of data, from their own and the second one's length.
func joinAdler(first, second uint32, secondSize int) uint32 {
	const modulus = 65521
	carried := uint64(first&0xffff) + modulus - 1 // the first piece's bytes, without the initial 1
	sum := (carried + uint64(second&0xffff)) % modulus
	sumOfSums := (uint64(first>>16) + uint64(second>>16) + carried*uint64(secondSize%modulus)) % modulus
	return uint32(sumOfSums<<16 | sum)
}

// A bandEncoder holds one worker's buffers.
type bandEncoder struct {
	page      *raster.Page
	packed    [2][]byte // rows as the file stores them, by the parity of y
	filtered  []byte
	deflaters map[int]*flate.Writer // by level
}

func newBandEncoder(p *raster.Page) *bandEncoder {
	size := rowSize(p, p.Width)
	return &bandEncoder{page: p, packed: [2][]byte{make([]byte, size), make([]byte, size)}, deflaters: map[int]*flate.Writer{}}
}

func (e *bandEncoder) encode(top, rows int) band {
	filtered := e.filterRows(top, rows)
	var out bytes.Buffer
	if top == 0 {
		out.WriteString(zlibHeader)
	}
	level, err := e.chooseLevel(filtered)
	if err == nil {
		err = e.deflate(&out, filtered, level, top+rows == e.page.Height)
	}
	return band{out.Bytes(), len(filtered), adler32.Checksum(filtered), err}
}

// storedRow returns row y as the file stores it, valid until row y+2 is asked for.
func (e *bandEncoder) storedRow(y int) []byte {
	p, row := e.page, e.packed[y&1]
	switch {
	case y < 0:
		clear(row)
	case rowsAreStoredAsPlane(p):
		return p.Planes[0].Row(y)
	case p.Bits < 8:
		sample.Pack(row, p.Planes[0].Row(y), p.Bits)
	default:
		size := p.BytesPerSample()
		for i, plane := range p.Planes {
			sample.Copy(row[i*size:], len(p.Planes)*size, plane.Row(y), size, size, p.Width)
		}
	}
	return row
}

func (e *bandEncoder) filterRows(top, rows int) []byte {
	p := e.page
	above := e.storedRow(top - 1)
	lineSize, step := 1+len(above), filterStep(p)
	e.filtered = slices.Grow(e.filtered[:0], rows*lineSize)[:rows*lineSize]
	for i := range rows {
		row, line := e.storedRow(top+i), e.filtered[i*lineSize:]
		line[0] = pngfilter.None // differences of indices or of packed samples mean little
		if p.Model != raster.Indexed && p.Bits >= 8 {
			line[0] = pngfilter.Choose(row, above, step)
		}
		pngfilter.Apply(line[0], line[1:], row, above, step)
		above = row
	}
	return e.filtered
}

// chooseLevel tries a part of the band with and without the search for repeats.
// In a photo's residuals that search takes most of the time and finds only
// chance matches. A thorough one pays where repeats are long, as in pages and screenshots.
func (e *bandEncoder) chooseLevel(filtered []byte) (int, error) {
	const probeSize, quick, thorough = 32 << 10, 5, 7
	if len(filtered) <= probeSize {
		return thorough, nil
	}
	probe := filtered[(len(filtered)-probeSize)/2:][:probeSize]
	var plain, matched bytes.Buffer
	if err := e.deflate(&plain, probe, flate.HuffmanOnly, false); err != nil {
		return 0, err
	}
	if err := e.deflate(&matched, probe, quick, false); err != nil {
		return 0, err
	}
	switch {
	case matched.Len() >= plain.Len()-plain.Len()/100 && matched.Len() > len(probe)/6:
		return flate.HuffmanOnly, nil
	case matched.Len() > len(probe)/3:
		return quick, nil
	}
	return thorough, nil
}

// deflate ends on a byte boundary, with the stream's final block if last is set.
func (e *bandEncoder) deflate(out *bytes.Buffer, data []byte, level int, last bool) (err error) {
	deflater := e.deflaters[level]
	if deflater == nil {
		if deflater, err = flate.NewWriter(out, level); err != nil {
			return err
		}
		e.deflaters[level] = deflater
	}
	deflater.Reset(out)
	if _, err := deflater.Write(data); err != nil {
		return err
	}
	if last {
		return deflater.Close()
	}
	return deflater.Flush()
}
