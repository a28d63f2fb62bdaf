package codec

import (
	"bufio"
	"errors"
	"io"
	"sync"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/imghuff/imghuff/imagecodec/internal/fax"
	"github.com/imghuff/imghuff/imagecodec/internal/lzw"
	"github.com/imghuff/imghuff/imagecodec/internal/packbits"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	bufferSize = 64 << 10
	// MaxZSTDWindow is what zstd's highest level uses.
	MaxZSTDWindow = 128 << 20
)

// A Decoder reads one block after another, a row at a time, so that a block
// needs no memory of its own. Its zero value is ready.
type Decoder struct {
	params Params
	source source
	in     *bufio.Reader
	out    io.Reader

	fax      fax.Decoder
	packBits packbits.Reader
	lzw      *lzw.Reader
	zlib     io.Reader
	zstd     *zstd.Decoder
}

// source undoes FillOrder 2, and remembers a failure that is not the data's fault.
type source struct {
	io.Reader
	params  Params
	failure error
}

func (s *source) Read(p []byte) (int, error) {
	n, err := s.Reader.Read(p)
	s.params.OrderBits(p[:n])
	if err != nil && !errors.Is(err, io.EOF) {
		s.failure = err
	}
	return n, err
}

// StartPage sets the parameters for the blocks that follow.
func (d *Decoder) StartPage(p Params) {
	d.params, d.fax.DamagedRows = p, 0
}

// A new buffer would cost a small file more than reading it.
var buffers = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, bufferSize) }}

// EndPage lets other decoders have the buffer until the next block.
func (d *Decoder) EndPage() {
	if d.in != nil {
		d.in.Reset(nil)
		buffers.Put(d.in)
		d.in = nil
	}
}

// DamagedRows returns how many fax rows of the page were completed with white.
func (d *Decoder) DamagedRows() int { return d.fax.DamagedRows }

// StartBlock starts on the compressed bytes of a strip or tile.
func (d *Decoder) StartBlock(block io.Reader) (err error) {
	if d.in == nil {
		d.in = buffers.Get().(*bufio.Reader)
	}
	d.source = source{Reader: block, params: d.params}
	d.in.Reset(&d.source)
	switch d.params.Scheme {
	case None:
		d.out = d.in
	case PackBits:
		d.packBits = packbits.Reader{Src: d.in}
		d.out = &d.packBits
	case LZW:
		d.startLZW()
	case Deflate, OldDeflate:
		err = d.startDeflate()
	case ZSTD:
		err = d.startZSTD()
	default:
		d.fax.Reset(d.in, d.params.faxForm(), d.params.Width)
	}
	return d.explain(err)
}

func (d *Decoder) startLZW() {
	if d.lzw == nil {
		d.lzw = new(lzw.Reader)
	}
	d.lzw.Reset(d.in)
	d.out = d.lzw
}

func (d *Decoder) startDeflate() error {
	if resetter, ok := d.zlib.(zlib.Resetter); ok {
		d.out = d.zlib
		return resetter.Reset(d.in, nil)
	}
	reader, err := zlib.NewReader(d.in)
	if err == nil {
		d.zlib, d.out = reader, reader
	}
	return err
}

func (d *Decoder) startZSTD() (err error) {
	if d.zstd == nil {
		// With one thread the decoder starts no goroutine, and so needs no Close.
		d.zstd, err = zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(MaxZSTDWindow))
		if err != nil {
			return err
		}
	}
	d.out = d.zstd
	return d.zstd.Reset(d.in)
}

// ReadRow fills dst, which has RowBytes bytes, with the block's next row.
func (d *Decoder) ReadRow(dst []byte) error {
	if d.params.Scheme.IsFax() {
		return d.explain(d.fax.ReadRow(dst))
	}
	_, err := io.ReadFull(d.out, dst)
	return d.explain(err)
}

// FinishBlock verifies the block's checksum, if it has one within the next
// padding bytes. A stream that just stops is accepted, as libtiff does.
func (d *Decoder) FinishBlock(padding int64) error {
	if s := d.params.Scheme; s != Deflate && s != OldDeflate && s != ZSTD {
		return nil
	}
	_, err := io.CopyN(io.Discard, d.out, padding+1)
	if endsEarly(err) || errors.Is(err, zstd.ErrMagicMismatch) {
		return nil
	}
	return d.explain(err)
}

// HoldsMore reports, after FinishBlock, whether anything but zeros follows the
// block's rows and padding, inside its compressed data or after that.
func (d *Decoder) HoldsMore(padding int64) bool {
	const faxEnd, lzwEnd = 16, 2 // bytes that closing marks may take
	closing := 0
	switch d.params.Scheme {
	case None:
		return false
	case LZW:
		closing = lzwEnd
		fallthrough
	case PackBits:
		_, _ = io.CopyN(io.Discard, d.out, padding) // it may be missing
		fallthrough
	case Deflate, OldDeflate, ZSTD:
		if !onlyZeros(d.out) {
			return true
		}
	default:
		if padding > 0 { // its rows come next, and reading them could count them as damaged
			return false
		}
		closing = faxEnd
	}
	_, _ = d.in.Discard(closing) // they may be missing
	return !onlyZeros(d.in)
}

// onlyZeros reads up to r's end or first fault. It gives up on more zeros than a writer would pad with.
func onlyZeros(r io.Reader) bool {
	var piece [64]byte
	for range 1 << 14 {
		n, err := r.Read(piece[:])
		if piece != [len(piece)]byte{} {
			return false
		}
		if n == 0 || err != nil {
			return true
		}
	}
	return false
}

func endsEarly(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func (d *Decoder) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case d.source.failure != nil:
		return d.source.failure
	case endsEarly(err):
		return raster.FormatError("truncated or damaged TIFF: a strip or tile ends early")
	}
	return raster.FormatError("damaged TIFF data: " + err.Error())
}
