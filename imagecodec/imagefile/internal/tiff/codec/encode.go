package codec

import (
	"bytes"
	"slices"

	"github.com/klauspost/compress/zlib"
	"github.com/klauspost/compress/zstd"

	"github.com/imghuff/imghuff/imagecodec/internal/fax"
	"github.com/imghuff/imghuff/imagecodec/internal/lzw"
	"github.com/imghuff/imghuff/imagecodec/internal/packbits"
)

const zstdWindow = 1 << 20

// An Encoder compresses one block after another. Its zero value is ready.
type Encoder struct {
	fax  fax.Encoder
	lzw  *lzw.Encoder
	zlib *zlib.Writer
	zstd *zstd.Encoder
}

// Append appends the compressed form of a block's rows.
func (e *Encoder) Append(dst, rows []byte, p Params) (out []byte, err error) {
	switch p.Scheme {
	case None:
		out = append(dst, rows...)
	case PackBits:
		out = dst
		for row := range slices.Chunk(rows, p.RowBytes) {
			out = packbits.Append(out, row)
		}
	case LZW:
		if e.lzw == nil {
			e.lzw = new(lzw.Encoder)
		}
		e.lzw.Start(dst, lzw.Style{})
		e.lzw.Add(rows)
		e.lzw.Finish()
		out = e.lzw.Out
	case Deflate, OldDeflate:
		out, err = e.appendDeflate(dst, rows)
	case ZSTD:
		out, err = e.appendZSTD(dst, rows)
	default:
		out = e.fax.Append(dst, rows, p.faxForm(), p.Width, p.T4Options&FillBits != 0)
	}
	if err == nil {
		p.OrderBits(out[len(dst):])
	}
	return out, err
}

func (e *Encoder) appendDeflate(dst, rows []byte) ([]byte, error) {
	out := bytes.NewBuffer(dst)
	if e.zlib == nil {
		e.zlib = zlib.NewWriter(out)
	}
	e.zlib.Reset(out)
	if _, err := e.zlib.Write(rows); err != nil {
		return nil, err
	}
	err := e.zlib.Close()
	return out.Bytes(), err
}

func (e *Encoder) appendZSTD(dst, rows []byte) (out []byte, err error) {
	if e.zstd == nil {
		e.zstd, err = zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(zstdWindow))
		if err != nil {
			return nil, err
		}
	}
	return e.zstd.EncodeAll(rows, dst), nil
}
