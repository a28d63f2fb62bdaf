package imagecodec

import (
	"slices"

	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A buffer is reusable memory, with whatever its last user left in it.
type buffer struct{ bytes []byte }

// Each pool has buffers of one use, and so of similar sizes.
var payloadBuffers, sampleBuffers, runBuffers, recipeBuffers bufferPool

type bufferPool struct{ pool reuse.Pool[buffer] }

func (p *bufferPool) get() *buffer {
	b := p.pool.Get()
	b.bytes = b.bytes[:0]
	return b
}

func (p *bufferPool) put(b *buffer) { p.pool.Put(b) }

// reserve makes room for n more bytes. Unlike slices.Grow it leaves fresh memory
// untouched, and the payload of a flat tile needs next to none of it.
func (b *buffer) reserve(n int) {
	if cap(b.bytes)-len(b.bytes) < n {
		b.bytes = append(make([]byte, 0, len(b.bytes)+n+n/16), b.bytes...)
	}
}

// planes lays n planes of undefined samples over the buffer.
func (b *buffer) planes(n, width, height, bytesPerSample int) []raster.Plane {
	size := width * bytesPerSample * height
	b.bytes = slices.Grow(b.bytes[:0], n*size)
	planes := make([]raster.Plane, n)
	for i := range planes {
		planes[i] = packedPlane(b.bytes[i*size:(i+1)*size], width, height, bytesPerSample)
	}
	return planes
}

// copies returns copies of equally shaped planes, held in the buffer.
func (b *buffer) copies(planes []raster.Plane) []raster.Plane {
	copies := b.planes(len(planes), planes[0].Width, planes[0].Height, planes[0].BytesPerSample)
	for i, plane := range planes {
		copyPlane(copies[i], plane)
	}
	return copies
}

// packedPlane lays a plane over the start of pix, with no gaps between its rows.
func packedPlane(pix []byte, width, height, bytesPerSample int) raster.Plane {
	stride := width * bytesPerSample
	return raster.Plane{Width: width, Height: height, BytesPerSample: bytesPerSample, Stride: stride, Pix: pix[: stride*height : stride*height]}
}

func copyPlane(dst, src raster.Plane) {
	for y := range src.Height {
		copy(dst.Row(y), src.Row(y))
	}
}

func clearPlane(p raster.Plane) {
	for y := range p.Height {
		clear(p.Row(y))
	}
}
