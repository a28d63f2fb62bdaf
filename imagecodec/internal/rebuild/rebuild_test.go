package rebuild

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

type example struct {
	name  string
	stage Stage
	step  Step
	plain []byte
}

// examples has a step for each branch of the format, with rows of 120 bytes.
func examples(height int) (all []example) {
	const rowBytes = 120
	plain := picture(rowBytes, height)
	add := func(stage Stage, choices ...int) {
		stage.Height = height
		if stage.Width == 0 {
			stage.Width, stage.Bits = rowBytes, 8
		}
		all = append(all, example{fmt.Sprint(stage.Kind, choices), stage, Step{stage.Kind, choice.Append(nil, choices...)}, plain})
	}
	const restDynamic, restFixed = 2, 1
	blocks := []int{1, 10*3 + 2, 2, 5*3 + 1, 1, restDynamic}
	for level := 1; level <= 9; level++ {
		add(Stage{Kind: Deflate}, append([]int{2, level, 8, 15, 0, 0, 0}, blocks...)...)
		add(Stage{Kind: Deflate}, 2+level/4-level/8, level, level, max(level+5, 9), 0, 0, 0, 1, restDynamic)
		add(Stage{Kind: Deflate}, 4, level, level%2, level/5, 0, 0, 1, restDynamic)
	}
	add(Stage{Kind: Deflate}, 0, 0, 0, 1, 101*3, 1, 3, 1, restFixed)
	add(Stage{Kind: Zlib}, 2, 0x78, 0x01, 1, 0, 0, 0, 1, restDynamic)
	add(Stage{Kind: Gzip}, 10, 0x1f, 0x0b, 8, 0, 0, 0, 0, 0, 0, 3, 9, 2, 6, 8, 15, 0, 0, 0, 1, restDynamic)
	all[len(all)-1].step.Choices[2] = 0x8b
	add(Stage{Kind: Chunks}, 1, 0, height/2, rowBytes, 1, rowBytes*(height-height/2))
	add(Stage{Kind: LZW}, 0, 0, 1, 0, 3836)
	add(Stage{Kind: LZW}, 1, 0, 0, 0, 3838, 2, 9)
	add(Stage{Kind: LZW}, 0, 1, 0, 0, 0)
	for rule := range 4 {
		add(Stage{Kind: PackBits}, rule, rule/3, rule%2*rowBytes, 1, 0x80, 2, 0)
	}
	bilevel := func(kind Kind, options uint32) Stage {
		return Stage{Kind: kind, Width: 8 * rowBytes, Bits: 1, T4Options: options}
	}
	add(bilevel(FaxRLE, 0), 8*rowBytes, 0)
	add(bilevel(Group4, 0), 8*rowBytes, 1)
	add(bilevel(Group3, 0), 8*rowBytes, 0, 1, 1, 1)
	add(bilevel(Group3, 1), 8*rowBytes, 1, 1, 0, 4, 1, 0, 1, 2*13+1)
	add(Stage{Kind: ReverseBits})
	for _, size := range []int{1, 2, 4} {
		add(Stage{Kind: Difference, Width: rowBytes / size / 3, Samples: 3, Bits: 8 * size}, rowBytes/size/3, 3, size, 0)
		add(Stage{Kind: FloatDifference, Width: rowBytes / size, Bits: 8 * size, BigEndian: size == 2}, rowBytes/size, 1, size, choice.Flag(size == 2))
	}
	add(Stage{Kind: PNGFilter}, rowBytes, height, 8, 0, 3, 0, 2, 1, 3, 4, (height-3)*filterSymbols+byRule)
	for rule := range int(bmpRules) {
		add(Stage{Kind: BMPRLE, Width: 2 * rowBytes, Bits: 4}, 2*rowBytes, height, 4, rule)
	}
	add(Stage{Kind: BMPRLE}, rowBytes, height, 8, 1)
	add(Stage{Kind: DICOMRLE}, len(plain), 1, 5, 1, 0, 0, 0, 64, 0, 3, 2, 0, rowBytes, 0)
	return all
}

// What a step packs to is part of the format: these sums must never change.
func TestKnownAnswers(t *testing.T) {
	want := map[Kind]string{
		Chunks:          "ab8f7d8bef41eb14",
		Zlib:            "072cf5f6fac113e1",
		Deflate:         "d77d8db37453a403",
		Gzip:            "cfe135b07d3ab8d2",
		LZW:             "6e08c99170b1dc6f",
		PackBits:        "e019653d3850ab9e",
		FaxRLE:          "302a94bf1aa8ab18",
		Group3:          "0d7ca1fb1e98d0d1",
		Group4:          "c2491c02368f5ca7",
		ReverseBits:     "733585f71e67a03a",
		Difference:      "99dc3afd5e341117",
		FloatDifference: "4da19b88cce9fa57",
		PNGFilter:       "1bd69fc4590d43bf",
		BMPRLE:          "e4162070d7baaaf5",
		DICOMRLE:        "e994aa2a1de3e49f",
	}
	packed := map[Kind][]byte{}
	for _, e := range examples(4000) {
		out, err := pack(e.step, e.plain, 1<<30)
		if err != nil {
			t.Errorf("%s: %v", e.name, err)
		}
		packed[e.step.Kind] = append(packed[e.step.Kind], out...)
	}
	for kind := range methods {
		if sum := fmt.Sprintf("%.8x", sha256.Sum256(packed[kind])); sum != want[kind] {
			t.Errorf("%v packs to %s, want %s", kind, sum, want[kind])
		}
	}
}

func TestStudyFindsWhatNewWriterDid(t *testing.T) {
	for _, e := range examples(60) {
		packed, err := pack(e.step, e.plain, 1)
		if whole, _ := pack(e.step, e.plain, 1<<30); err != nil || !bytes.Equal(whole, packed) {
			t.Errorf("%s: the size of the pieces matters: %v", e.name, err)
		}
		if c := e.step.Choices; e.step.Kind == Deflate && c[0] == 2 && c[2] < 4 {
			continue // zlib makes no such long block with so little memory, and Study relies on that
		}
		var plain memory
		_, used, err := new(Student).Study(e.stage, section(packed), &plain, int64(len(e.plain)))
		if err != nil || used != int64(len(packed)) || !bytes.Equal(plain.Bytes(), e.plain) {
			t.Errorf("%s: used %d of %d bytes: %v", e.name, used, len(packed), err)
		}
		if _, err := Unpack(e.stage, section(packed), io.Discard, int64(len(e.plain)-1)); !errors.Is(err, ErrLimit) {
			t.Errorf("%s: over the limit: %v", e.name, err)
		}
	}
}

func TestTruncatedStreamsAreErrors(t *testing.T) {
	for _, e := range examples(20) {
		if slices.Contains([]Kind{Chunks, ReverseBits, Difference, FloatDifference}, e.step.Kind) {
			continue // these end anywhere
		}
		packed, _ := pack(e.step, e.plain, 1<<30)
		for _, size := range []int{0, 1, len(packed) / 2, len(packed) - 9} {
			if _, err := Unpack(e.stage, section(packed[:size]), io.Discard, 1<<20); err == nil {
				t.Errorf("%s: no error for %d of %d bytes", e.name, size, len(packed))
			}
		}
	}
}

func TestIrregularRunLengthCodes(t *testing.T) {
	for _, c := range []struct {
		stage         Stage
		packed, plain string
	}{
		{Stage{Kind: PackBits, Width: 3, Height: 2, Bits: 8}, "\x80\x01aa\x80\xfeb\x00b", "aabbbb"},
		{Stage{Kind: BMPRLE, Width: 4, Height: 4, Bits: 8}, "\x01a\x00\x02\x01\x01\x01b\x00\x00\x00\x03xyz\x00\x00\x01", "a\x00\x00\x00\x00\x00b\x00xyz\x00\x00\x00\x00\x00"},
	} {
		if _, plain := rebuilt(t, new(Student), c.stage.Kind.String(), c.stage, []byte(c.packed)); string(plain) != c.plain {
			t.Errorf("%v: %q", c.stage.Kind, plain)
		}
	}
}

func TestChoicesCannotAskForEndlessOutput(t *testing.T) {
	for _, step := range []Step{
		{Chunks, choice.Append(nil, maxCount, 0)},
		{Deflate, choice.Append(nil, 0, 0, 0, maxCount, 3)},
		{Deflate, choice.Append(nil, 0, 0, 0, maxCount, 2)},
		{99, nil},
	} {
		if out, err := pack(step, []byte("x"), 1); err == nil || len(out) > 100 {
			t.Errorf("%v: %d bytes, %v", step, len(out), err)
		}
	}
}

func FuzzNewWriter(f *testing.F) {
	for _, e := range examples(4) {
		f.Add(uint8(e.step.Kind), e.step.Choices, e.plain, uint8(0))
	}
	f.Fuzz(func(t *testing.T, kind uint8, choices, plain []byte, repeats uint8) {
		step := Step{Kind(kind), choices}
		plain = bytes.Repeat(plain, 1+int(repeats))
		whole, err := pack(step, plain, 1<<30)
		if len(whole) > 600*(len(plain)+len(choices)+1) {
			t.Errorf("%d bytes of output", len(whole))
		}
		if pieces, other := pack(step, plain, 61); (err == nil) != (other == nil) || err == nil && !bytes.Equal(pieces, whole) {
			t.Errorf("the size of the pieces matters: %v, %v", err, other)
		}
	})
}

func FuzzStudy(f *testing.F) {
	for _, e := range examples(4) {
		packed, _ := pack(e.step, e.plain, 1<<30)
		s := e.stage
		f.Add(uint8(s.Kind), s.Width, s.Height, s.Samples, s.Bits, s.T4Options != 0, packed)
	}
	var student Student
	f.Fuzz(func(t *testing.T, kind uint8, width, height, samples, bits int, option bool, packed []byte) {
		stage := Stage{Kind(kind), width, height, samples, bits, option, option, option, uint32(choice.Flag(option))}
		var plain memory
		step, used, err := student.Study(stage, section(packed), &plain, 1<<16)
		if err != nil {
			return
		}
		if again, err := pack(step, plain.Bytes(), 13); err != nil || !bytes.Equal(again, packed[:used]) {
			t.Errorf("the step gives other bytes: %v", err)
		}
	})
}
