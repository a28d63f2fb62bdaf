package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"
)

func smallPlot(title string) *Plot {
	return &Plot{
		Title: title, ValueLabel: "intensity", CountLabel: "pixels", LengthLabel: "codeword",
		Bins:      []Bin{{-3, 2, 2}, {0, 7, 1}, {9, 4, 2}},
		Thumbnail: image.NewGray(image.Rect(0, 0, 5000, 1)),
		Notes:     []string{strings.Repeat("long ", 50)},
	}
}

func TestSVGKeepsTheTitleAsText(t *testing.T) {
	var file bytes.Buffer
	if err := smallPlot("<b>&\"日本\x1b\n\xff.png").WriteSVG(&file); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(bytes.NewReader(file.Bytes())); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			texts = append(texts, string(data))
		}
	}
	for _, want := range []string{`<b>&"日本\x1b\n` + "\ufffd.png", "intensity", "pixels", "code length in bits"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no text %q in the plot", want)
		}
	}
	if !bytes.Contains(file.Bytes(), []byte("data:image/png;base64,iVBOR")) {
		t.Error("the thumbnail is not embedded as a PNG")
	}
}

func TestLongTextLeavesTheMarginEmpty(t *testing.T) {
	var file bytes.Buffer
	if err := smallPlot(strings.Repeat("W日", 200)).WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	for y := range size.Y {
		for x := size.X - 16; x < size.X; x++ {
			if color.GrayModel.Convert(picture.At(x, y)) != (color.Gray{255}) {
				t.Fatalf("ink at %d, %d", x, y)
			}
		}
	}
}

func TestEmptyHistogramCannotBePlotted(t *testing.T) {
	if err := new(Plot).WriteSVG(io.Discard); err == nil {
		t.Error("no error")
	}
}
