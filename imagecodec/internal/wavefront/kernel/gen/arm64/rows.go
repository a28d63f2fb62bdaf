package main

import "github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"

const rowChunk = 2 * registerLanes

// eachChunk runs code on every 16 samples of a row of at least 16, with their
// addresses as samples and as bytes. The last chunk overlaps the one before it.
func eachChunk(wideName, packedName string, bytesPerSample int, code func(wide, packed address)) {
	wide, packed := param(wideName+"_base"), param(packedName+"_base")
	x, last := compute("MOVD $0"), compute("SUB $%d, %v", rowChunk, param(wideName+"_len"))
	chunk := func(x scalar) {
		code(compute("ADD %v<<1, %v", x, wide).at(0), compute("ADD %v<<%d, %v", x, bytesPerSample-1, packed).at(0))
	}
	repeat("chunk", func() branch {
		chunk(x)
		x.advance(rowChunk)
		return ifLess(x, last)
	})
	chunk(last)
}

func swapBytes(v vector) vector { return rev16(v.as(lanes8)).as(lanes16) }

func widen(name string, bytesPerSample int) {
	function(name, func() {
		hoistConstants()
		low, high := movi(1, lanes8, 0xFF).as(lanes16), movi(1, lanes16, 0)
		eachChunk("dst", "src", bytesPerSample, func(wide, packed address) {
			v := load(packed, bytesPerSample)
			if bytesPerSample == 1 {
				v = ushll(v.as(lanes8), 0)
			} else {
				v = swapBytes(v)
			}
			set(low, umin(low, umin(v.part(0), v.part(1))))
			set(high, umax(high, umax(v.part(0), v.part(1))))
			store(wide, eor(v, each16(kernel.Bias)))
		})
		setResult("low", uminv(low))
		setResult("high", umaxv(high))
		end()
	})
}

func narrow(name string, bytesPerSample int) {
	function(name, func() {
		hoistConstants()
		eachChunk("src", "dst", bytesPerSample, func(wide, packed address) {
			if v := load(wide, 2); bytesPerSample == 1 {
				store(packed, lowBytes(v))
			} else {
				store(packed, swapBytes(eor(v, each16(kernel.Bias))))
			}
		})
		end()
	})
}
