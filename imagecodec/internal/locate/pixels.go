package locate

import (
	"encoding/binary"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/sample"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/byteorder"
)

// writePixels writes count pixels of row y, from column x on. The last loop is
// the definition; the cases before it are the common layouts, done faster.
func (l *Layout) writePixels(out *bitWriter, planes []raster.Plane, x, y, count int) {
	start, first := len(out.bytes), l.Fields[0]
	size, step := planes[0].BytesPerSample, l.SkipX+1
	row := planes[first.Plane].Row(y)[x*size:]
	onePlane := len(l.Fields) == 1 && first.Shift == 0 && step == 1
	switch {
	case out.count != 0:
	case onePlane && first == Field{Plane: first.Plane, Bits: 8 * size} && size > 1 && l.Swap == size:
		byteorder.CopySwapped(out.extend(count*size), row, size)
		return
	case onePlane && first.Bits == 8*size:
		pixels := out.extend(count * size)
		copy(pixels, row)
		maskAndXor(pixels, first)
		count = 0
	case onePlane && size == 1 && 8%first.Bits == 0 && first.Zeros == 0:
		packed := count &^ 7
		pixels := out.extend(packed * first.Bits / 8)
		sample.Pack(pixels, row[:packed], first.Bits)
		maskAndXor(pixels, first)
		x, count = x+packed, count-packed
	case !slices.ContainsFunc(l.Fields, func(f Field) bool { return f.Bits%8 != 0 || f.Shift%8 != 0 }):
		l.writeBytes(out.extend(count*int(l.PixelBits()/8)), planes, x, y)
		count = 0
	}
	for i := range count {
		for _, f := range l.Fields {
			out.write(planes[f.Plane].At(x+i*step, y)>>f.Shift&f.mask()^f.Xor, f.Bits)
		}
	}
	if l.Swap > 1 {
		byteorder.Swap(out.bytes[start:], l.Swap)
	}
}

// mask returns the bits of the field that come from the sample.
func (f Field) mask() uint64 { return 1<<(f.Bits-f.Zeros) - 1 }

// maskAndXor applies a field whose width divides 64 to a run of such fields.
func maskAndXor(fields []byte, f Field) {
	if f.Zeros == 0 && f.Xor == 0 {
		return
	}
	var mask, xor uint64
	for shift := 0; shift < 64; shift += f.Bits {
		mask, xor = mask|f.mask()<<shift, xor|f.Xor<<shift
	}
	for ; len(fields) >= 8; fields = fields[8:] {
		binary.BigEndian.PutUint64(fields, binary.BigEndian.Uint64(fields)&mask^xor)
	}
	for i := range fields {
		fields[i] = fields[i]&byte(mask>>(56-8*i)) ^ byte(xor>>(56-8*i))
	}
}

// writeBytes fills pixels whose fields are whole bytes, one byte of the pixel at a time.
func (l *Layout) writeBytes(pixels []byte, planes []raster.Plane, x, y int) {
	size, pixelSize, position := planes[0].BytesPerSample, int(l.PixelBits()/8), 0
	step := size * (l.SkipX + 1)
	for _, f := range l.Fields {
		row := planes[f.Plane].Row(y)[x*size:]
		for low := f.Bits - 8; low >= 0; low -= 8 {
			mask, xor := byte(f.mask()>>low), byte(f.Xor>>low)
			from := size - 1 - (f.Shift+low)/8
			if from < 0 { // above the sample's top byte
				from, mask = 0, 0
			}
			for to := position; to < len(pixels); to, from = to+pixelSize, from+step {
				pixels[to] = row[from]&mask ^ xor
			}
			position++
		}
	}
}

// A bitWriter collects bits, the high one of each byte first.
type bitWriter struct {
	bytes   []byte
	waiting uint64 // in its low count bits
	count   int    // below 8
}

func (w *bitWriter) write(value uint64, bits int) {
	if bits > 32 {
		w.write(value>>32, bits-32)
		value, bits = value&(1<<32-1), 32
	}
	w.waiting = w.waiting<<bits | value
	for w.count += bits; w.count >= 8; {
		w.count -= 8
		w.bytes = append(w.bytes, byte(w.waiting>>w.count))
	}
}

func (w *bitWriter) zeros(bits int64) {
	toByte := min(bits, int64(-w.count&7))
	w.write(0, int(toByte))
	clear(w.extend(int((bits - toByte) / 8)))
	w.write(0, int((bits-toByte)%8))
}

// extend adds n bytes for the caller to fill. No bits may be waiting.
func (w *bitWriter) extend(n int) []byte {
	start := len(w.bytes)
	w.bytes = slices.Grow(w.bytes, n)[:start+n]
	return w.bytes[start:]
}
