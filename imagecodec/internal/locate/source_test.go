package locate

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func bytesOf(t *testing.T, s Samples, p *raster.Page, limit int64) (made []byte) {
	t.Helper()
	var src Source
	if err := src.Open(s, p); err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	for src.Left() > 0 {
		made = append(made, src.Next(limit)...)
	}
	return made
}

// bitByBit follows the wording of Samples.
func bitByBit(s Samples, p *raster.Page) (made []byte) {
	stream := make([]byte, s.Lead)
	for row := range s.Rows() {
		y := s.pageRow(row)
		for x := s.Rect.Min.X; x < s.Rect.Max.X; x += s.SkipX + 1 {
			var pixel []byte
			for _, f := range s.Fields {
				var v uint64
				if x < p.Width && y < p.Height {
					v = p.Planes[f.Plane].At(x, y)>>f.Shift<<(64-f.Bits+f.Zeros)>>(64-f.Bits+f.Zeros) ^ f.Xor
				}
				for bit := f.Bits - 1; bit >= 0; bit-- {
					pixel = append(pixel, byte(v>>bit&1))
				}
			}
			for group := range slices.Chunk(pixel, 8*max(s.Swap, 1)) {
				for _, octet := range slices.Backward(slices.Collect(slices.Chunk(group, 8))) {
					stream = append(stream, octet...)
				}
			}
		}
		stream = append(stream, make([]byte, s.RowPadding)...)
	}
	for octet := range slices.Chunk(stream, 8) {
		var b byte
		for i, bit := range octet {
			b |= bit << (7 - i)
		}
		if s.LowBitFirst {
			b = bits.Reverse8(b)
		}
		made = append(made, b)
	}
	for i := 1; s.SwapPairs && i < len(made); i += 2 {
		made[i-1], made[i] = made[i], made[i-1]
	}
	return made
}

func TestEveryShortcutGivesTheDefinedBytes(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	rarely := func(n int) int { return r.IntN(n) * (r.IntN(4) / 3) }
	for round := range 3000 {
		p := &raster.Page{Width: 1 + r.IntN(40), Height: 1 + r.IntN(4), Bits: 8 << r.IntN(4), Model: raster.RGB}
		if round%500 == 0 {
			p.Width = 70000
		}
		if err := p.Allocate(0); err != nil {
			t.Fatal(err)
		}
		for _, plane := range p.Planes {
			for i := range plane.Pix {
				plane.Pix[i] = byte(r.Uint32())
			}
		}
		s := Samples{image.Rect(0, 0, p.Width+rarely(9), p.Height+rarely(3)).Add(image.Pt(rarely(5), rarely(3))), Layout{
			SkipX: rarely(4), SkipY: rarely(3), BottomUp: rarely(2) == 1, LowBitFirst: rarely(2) == 1, SwapPairs: round%1000 == 0 || rarely(2) == 1}}
		for range 1 + rarely(4) {
			width := []int{p.Bits, p.Bits, 1 << r.IntN(3), 8 * (1 + r.IntN(8)), 1 + r.IntN(64)}[r.IntN(5)]
			s.Fields = append(s.Fields, Field{r.IntN(3), width, rarely(3) * (1 + 7*r.IntN(2)), rarely(width + 1), r.Uint64() >> (64 - width) * uint64(rarely(2))})
		}
		if swap := 1 + r.IntN(8); s.PixelBits()%int64(8*swap) == 0 {
			s.Swap, s.RowPadding = swap, 8*rarely(4)
		} else {
			s.Lead, s.RowPadding = rarely(8), rarely(30)
		}
		if got, want := bytesOf(t, s, p, 1+r.Int64N(1000)), bitByBit(s, p); !bytes.Equal(got, want) {
			t.Fatalf("%d×%d of %d bits as %+v", p.Width, p.Height, p.Bits, s)
		}
	}
}

func TestAPaletteIsStoredAsBMPDoes(t *testing.T) {
	p := &raster.Page{Palette: []color.NRGBA64{{0x0101, 0x0202, 0x0303, 0xffff}, {0x0404, 0x0505, 0x0606, 0xffff}}}
	fields := []Field{{Plane: 2, Bits: 8}, {Plane: 1, Bits: 8}, {Plane: 0, Bits: 8}, Constant(8, 0)}
	got := bytesOf(t, Samples{image.Rect(0, 0, 2, 1), Layout{Fields: fields, Palette: true}}, p, 100)
	if want := []byte{3, 2, 1, 0, 6, 5, 4, 0}; !bytes.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLayoutsThatDoNotFitAreRefused(t *testing.T) {
	p := &raster.Page{Width: 2, Height: 2, Bits: 8, Planes: []raster.Plane{raster.NewPlane(2, 2, 1)}}
	for _, l := range []Layout{{}, {Fields: Interleaved(1, 1, 8)}, {Fields: Interleaved(0, 1, 65)}, {Fields: Interleaved(0, 1, 8), Swap: 2}} {
		if err := new(Source).Open(Samples{Whole(p), l}, p); !errors.Is(err, ErrMisfit) {
			t.Errorf("%+v: %v", l, err)
		}
	}
}
