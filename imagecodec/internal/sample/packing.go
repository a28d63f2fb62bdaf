package sample

import "encoding/binary"

// PackedSize returns the bytes that count samples of the given depth fill.
func PackedSize(count, bits int) int64 { return (int64(count)*int64(bits) + 7) / 8 }

// Unpack fills dst with the samples of 1, 2, 4 or 8 bits that are packed into
// src, high bits first.
func Unpack(dst, src []byte, bits int) {
	switch bits {
	case 8:
		copy(dst, src)
		return
	case 1:
		zeroAndOne.Unpack(dst, src)
		return
	}
	mask := byte(Full(bits))
	for x := range dst {
		at := uint64(x) * uint64(bits)
		dst[x] = src[at/8] >> ((8 - uint64(bits) - at%8) & 7) & mask
	}
}

// Pack is the inverse of Unpack. It fills the last byte up with zeros.
func Pack(dst, src []byte, bits int) {
	switch bits {
	case 8:
		copy(dst, src)
		return
	case 1:
		PackBit(dst, src, 0)
		return
	}
	clear(dst[:PackedSize(len(src), bits)])
	mask := byte(Full(bits))
	for x, v := range src {
		at := uint64(x) * uint64(bits)
		dst[at/8] |= v & mask << ((8 - uint64(bits) - at%8) & 7)
	}
}

// Invert flips every bit of a packed row.
func Invert(row []byte) {
	for ; len(row) >= 8; row = row[8:] {
		binary.LittleEndian.PutUint64(row, ^binary.LittleEndian.Uint64(row))
	}
	for i := range row {
		row[i] ^= 0xFF
	}
}

const eachByte = 0x0101010101010101

// PackBit packs one bit of each byte of src into dst, high bits first, and
// fills the last byte up with zeros. Bit 0 is the lowest.
func PackBit(dst, src []byte, bit uint) {
	// The product is a sum of shifted copies of the word, in which no two bits
	// meet. Its top byte has the low bit of each byte, the first one highest.
	gather := func(eight []byte) byte {
		return byte(binary.LittleEndian.Uint64(eight) >> (bit & 7) & eachByte * 0x8040201008040201 >> 56)
	}
	for ; len(src) >= 64; dst, src = dst[8:], src[64:] {
		d, s := (*[8]byte)(dst), (*[64]byte)(src)
		d[0], d[1], d[2], d[3] = gather(s[0:]), gather(s[8:]), gather(s[16:]), gather(s[24:])
		d[4], d[5], d[6], d[7] = gather(s[32:]), gather(s[40:]), gather(s[48:]), gather(s[56:])
	}
	for ; len(src) >= 8; dst, src = dst[1:], src[8:] {
		dst[0] = gather(src)
	}
	if len(src) > 0 {
		var last [8]byte
		copy(last[:], src)
		dst[0] = gather(last[:])
	}
}

// A BitUnpacker holds the eight samples that each byte of a packed row stands for.
type BitUnpacker [256][8]byte

var zeroAndOne = new(BitUnpacker).Reset(0, 1)

// Reset sets the samples that a zero and a one stand for, and returns u.
func (u *BitUnpacker) Reset(zero, one byte) *BitUnpacker {
	for packed := range u {
		// The same product as in PackBit, which also spreads a byte over a word.
		ones := uint64(packed) * 0x8040201008040201 >> 7 & eachByte
		binary.LittleEndian.PutUint64(u[packed][:], uint64(zero)*eachByte^uint64(zero^one)*ones)
	}
	return u
}

// Unpack fills dst with a sample for each bit of src, high bits first.
func (u *BitUnpacker) Unpack(dst, src []byte) {
	put := func(eight []byte, packed byte) { *(*[8]byte)(eight) = u[packed] }
	for ; len(dst) >= 64; dst, src = dst[64:], src[8:] {
		d, s := (*[64]byte)(dst), (*[8]byte)(src)
		put(d[0:], s[0])
		put(d[8:], s[1])
		put(d[16:], s[2])
		put(d[24:], s[3])
		put(d[32:], s[4])
		put(d[40:], s[5])
		put(d[48:], s[6])
		put(d[56:], s[7])
	}
	for ; len(dst) >= 8; dst, src = dst[8:], src[1:] {
		put(dst, src[0])
	}
	if len(dst) > 0 {
		copy(dst, u[src[0]][:])
	}
}
