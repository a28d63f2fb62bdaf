package imagefile_test

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/placetest"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
)

func located(t *testing.T, file []byte) placetest.Result {
	t.Helper()
	r, _, err := locate.Open(bytes.NewReader(file), int64(len(file)), 0, func(warning string) {
		if strings.Contains(warning, "not kept") {
			t.Errorf("a loss is given as a warning: %s", warning)
		}
	})
	mustSucceed(err)
	return placetest.Read(t, file, r, locate.StoredForm)
}

func TestBMPIsLocated(t *testing.T) {
	for name, c := range bmpCases {
		t.Run(name, func(t *testing.T) {
			b := c.file
			b.pixels = strings.ReplaceAll(b.pixels, ".", "\x00")
			got, wrong := located(t, b.build()), 0
			if name == "varying padding" {
				wrong = 2
			}
			if want := len(b.pixels); name == "OS/2 RLE24" {
				checkEqual(t, "located bytes", got.Located, 0)
			} else if b.bits > 8 {
				checkEqual(t, "located bytes", got.Located, want)
			} else {
				checkEqual(t, "located bytes", got.Located, want+len(b.palette))
			}
			// A run may cover a row's padding.
			if runs := b.compression%3 != 0; runs == got.Survey.Uncompressed || got.Wrong != wrong && (!runs || got.Wrong > 1) {
				t.Errorf("%d wrong bytes, survey %+v", got.Wrong, got.Survey)
			}
		})
	}
}

func TestPNGIsLocated(t *testing.T) {
	for _, form := range pngForms {
		for _, size := range []image.Point{{1, 1}, {3, 9}, {24, 5}} {
			for interlace := range byte(2) {
				t.Run(fmt.Sprint(form, size, interlace), func(t *testing.T) {
					file := deflateImageData(randomPNG(form, size.X, size.Y, interlace))
					got, want := located(t, file), 0
					for _, c := range splitChunks(file) {
						want += map[chunk]int{"IDAT": len(c) + 8, "PLTE": len(c) - 4}[c[:4]]
					}
					checkEqual(t, "located bytes", got.Located, want)
					checkEqual(t, "survey", got.Survey, locate.Survey{})
					// The last byte of a row may have random bits after its pixels.
					if p := locate.StoredForm(got.Pages[0]); got.Wrong > 0 && (p.Bits >= 8 || size.X == 24 && interlace == 0) {
						t.Errorf("%d wrong bytes", got.Wrong)
					}
				})
			}
		}
	}
}

func TestPNMIsLocated(t *testing.T) {
	for file, want := range map[string]int{
		severalImages: 4, "P2 1 1 9 4": 0, "P5 2 1 300 \x01\x02\x00\x03": 4, "P6 1 2 255\r\naaaaab": 6, "P4 9 2 a\x80b\x00": 4,
	} {
		got := located(t, []byte(file))
		checkEqual(t, file, []any{got.Located, got.Wrong, got.Survey.Uncompressed}, []any{want, 0, want > 0})
	}
}

func TestWhatAFileHoldsMoreIsKnownAfterItsFirstPage(t *testing.T) {
	chunks := splitChunks(deflateImageData(randomPNG(pngForms[0], 8, 1, 0)))
	with := func(extra ...chunk) []byte { return joinChunks(slices.Concat(chunks[:1], extra, chunks[1:])...) }
	runs := bmpCases["RLE4"].file
	gap := runs
	gap.colours, gap.palette = 3, runs.palette+"note"
	for name, c := range map[string]struct {
		file []byte
		loss string
	}{
		"PNG":                {with("tEXta\x00b"), ""},
		"PNG with a tail":    {append(with(), "tail"...), "4 bytes after"},
		"a repeated chunk":   {with("gAMA1234", "gAMA5678"), "repeated"},
		"a signature":        {with("dSIGx"), "dSIG"},
		"an unfit chunk":     {with("sBITxyz"), "sBIT"},
		"a wide key":         {with("tRNS\x01\x00"), "tRNS"},
		"data in IEND":       {joinChunks(append(slices.Clone(chunks[:len(chunks)-1]), "IENDx")...), "IEND"},
		"runs":               {runs.build(), ""},
		"runs with a tail":   {append(runs.build(), 'x'), "no part of the BMP"},
		"runs after a gap":   {gap.build(), "no part of the BMP"},
		"plain images":       {[]byte("P2 1 1 9 4 P2 1 1 9 5\n"), ""},
		"plain, then a tail": {[]byte("P2 1 1 9 4 P2 1 1 9 5 6 7"), "3 bytes after"},
		"GIF with a tail":    {append(buildGIF(1), 'x'), "1 byte after"},
	} {
		if losses := strings.Join(located(t, c.file).Survey.Losses, "\n"); !strings.Contains(losses, c.loss) || c.loss == "" && losses != "" {
			t.Errorf("%s: the losses are %q, want %q", name, losses, c.loss)
		}
	}
}
