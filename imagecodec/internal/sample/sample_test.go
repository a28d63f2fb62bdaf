package sample

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestPackPutsHighBitsFirstAndUnpackUndoesIt(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, bits := range []int{1, 2, 4, 8} {
		for count := 1; count < 150; count++ {
			values, want := make([]byte, count), make([]byte, PackedSize(count, bits))
			for x := range values {
				values[x] = byte(rng.IntN(1 << bits))
				want[x*bits/8] |= values[x] << (8 - bits - x*bits%8)
			}
			packed, unpacked := bytes.Repeat([]byte{0xff}, len(want)), make([]byte, count)
			Pack(packed, values, bits)
			Unpack(unpacked, want, bits)
			if !bytes.Equal(packed, want) || !bytes.Equal(unpacked, values) {
				t.Fatalf("%d bits, %v: packed to %x, unpacked to %v", bits, values, packed, unpacked)
			}
		}
	}
}

func TestAnyTwoLevelsPackAndUnpack(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const zero, one, tellingBit = 0x9F, 0xA3, 5
	unpacker := new(BitUnpacker).Reset(zero, one)
	for count := range 150 {
		values, opposites := make([]byte, count), make([]byte, count)
		for x := range values {
			values[x] = []byte{zero, one}[rng.IntN(2)]
			opposites[x] = values[x] ^ zero ^ one
		}
		packed, unpacked := make([]byte, PackedSize(count, 1)), make([]byte, count)
		PackBit(packed, values, tellingBit)
		Invert(packed)
		unpacker.Unpack(unpacked, packed)
		if !bytes.Equal(unpacked, opposites) {
			t.Fatalf("%x, inverted, came back as %x", values, unpacked)
		}
	}
}

func TestScalingUpCanBeUndone(t *testing.T) {
	for _, from := range []uint32{1, 2, 31, 100, 255, 256, 1000, 65534} {
		for _, to := range []uint32{Full(16), Full(32)} {
			for v := range from + 1 {
				if back := Scale(Scale(v, from, to), to, from); back != v {
					t.Fatalf("%d of %d came back from %d as %d", v, from, to, back)
				}
			}
		}
	}
}
