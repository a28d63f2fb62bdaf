package frames

import (
	"io"
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/byteorder"
)

// pieceSize is how many bytes are read and converted at a time, within the processor's cache.
const pieceSize = 128 << 10

// readSamples fills a fresh page from one pass over it, in a layout that Stack allows.
func readSamples(p *raster.Page, s *locate.Samples, r io.Reader) error {
	if s.Fields[0].Bits == 1 {
		return readBits(p.Planes[0].Pix, s, r)
	}
	size, pixelSize := p.BytesPerSample(), int(s.PixelBits()/8)
	direct := len(s.Fields) == 1 && pixelSize == size && !s.SwapPairs
	pixels, run := p.Width*p.Height, max(pieceSize/pixelSize&^1, 2)
	var buffer []byte
	if !direct {
		buffer = make([]byte, min(pixels, run)*pixelSize+1)
	}
	for done := 0; done < pixels; done += run {
		count := min(pixels-done, run)
		piece := p.Planes[s.Fields[0].Plane].Pix[done*size:][:count*size]
		if length := count * pixelSize; s.SwapPairs {
			piece = buffer[:length+length%2]
		} else if !direct {
			piece = buffer[:length]
		}
		if _, err := io.ReadFull(r, piece); err != nil {
			return err
		}
		if s.SwapPairs {
			byteorder.Swap(piece, 2)
		}
		byteorder.Swap(piece, max(s.Swap, 1))
		for _, f := range s.Fields {
			width := f.Bits / 8
			if flip := byte(f.Xor >> (f.Bits - 8)); flip != 0 {
				for i := 0; i < len(piece); i += pixelSize {
					piece[i] ^= flip
				}
			}
			if !direct {
				sample.Copy(p.Planes[f.Plane].Pix[(done+1)*size-f.Shift/8-width:], size, piece, pixelSize, width, count)
			}
			piece = piece[width:]
		}
	}
	return nil
}

func readBits(samples []byte, s *locate.Samples, r io.Reader) error {
	packed := make([]byte, s.Size())
	if _, err := io.ReadFull(r, packed); err != nil {
		return err
	}
	if s.LowBitFirst {
		for i, b := range packed {
			packed[i] = bits.Reverse8(b)
		}
	}
	var first [8]byte
	sample.Unpack(first[:], packed, 1)
	sample.Unpack(samples[copy(samples, first[s.Lead:]):], packed[1:], 1)
	return nil
}
