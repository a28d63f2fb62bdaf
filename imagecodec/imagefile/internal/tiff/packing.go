package tiff

import (
	"encoding/binary"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// storableDepth reports whether samples of this depth can be packed: a 64-bit
// window must hold one and the rest of a byte.
func storableDepth(bits int) bool { return bits >= 1 && bits <= 56 || bits == 64 }

// unpack fills wide with the samples that are packed into src, high bits first.
func unpack(wide, src []byte, size, bits int) {
	if 8%bits == 0 {
		sample.Unpack(wide, src, bits)
		return
	}
	var window uint64
	for i, count := 0, 0; i < len(wide); i += size {
		for ; count < bits; count += 8 {
			window, src = window<<8|uint64(src[0]), src[1:]
		}
		count -= bits
		sample.StoreOne(wide[i:], size, window>>count&(1<<bits-1))
	}
}

// pack is the inverse of unpack. It fills the last byte up with zeros.
func pack(dst, wide []byte, size, bits int) {
	if 8%bits == 0 {
		sample.Pack(dst, wide, bits)
		return
	}
	window, count := uint64(0), 0
	for i := 0; i < len(wide); i += size {
		window = window<<bits | sample.LoadOne(wide[i:], size)&(1<<bits-1)
		for count += bits; count >= 8; dst = dst[1:] {
			count -= 8
			dst[0] = byte(window >> count)
		}
	}
	if count > 0 {
		dst[0] = byte(window << (8 - count))
	}
}

// wrap cuts each sample to its low bits, and extends their sign if asked.
func wrap(wide []byte, size, bits int, signed bool) {
	for i := 0; i < len(wide); i += size {
		sample.StoreOne(wide[i:], size, wrapped(sample.LoadOne(wide[i:], size), bits, signed))
	}
}

func wrapped(v uint64, bits int, signed bool) uint64 {
	if signed {
		return uint64(int64(v) << (64 - bits) >> (64 - bits))
	}
	return v << (64 - bits) >> (64 - bits)
}

// fitsDepth reports whether packing the page's samples to its depth loses nothing.
func fitsDepth(p *raster.Page) bool {
	size := p.BytesPerSample()
	if p.Bits == 8*size {
		return true
	}
	// Adding half the range turns a signed sample that fits into an unsigned one that does.
	var bias uint64
	if p.Type == raster.Signed {
		bias = 1 << (p.Bits - 1)
	}
	var used uint64
	for _, plane := range p.Planes {
		for y := range plane.Height {
			used |= usedBits(plane.Row(y), size, bias)
		}
	}
	return wrapped(used, 8*size, false)>>p.Bits == 0
}

func usedBits(row []byte, size int, bias uint64) (used uint64) {
	if bias == 0 {
		for ; len(row) >= 8; row = row[8:] {
			used |= binary.BigEndian.Uint64(row)
		}
		for half := 32; half >= 8*size; half /= 2 {
			used |= used >> half
		}
	}
	for ; len(row) > 0; row = row[size:] {
		used |= sample.LoadOne(row, size) + bias
	}
	return used
}
