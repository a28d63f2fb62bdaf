package study

import (
	"slices"
	"sort"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/window"
)

// A Pixel is what a code makes of one pixel of a picture.
type Pixel struct {
	Value float64 // what the histogram counts
	Table *Table  // nil if the pixel has no codeword
	Row   int     // of the pixel, or of the block or word that it is part of
}

// PixelAt looks up a pixel, which must lie within the picture as it is stored.
func (a *Analysis) PixelAt(x, y int) Pixel {
	if a.Binned != nil {
		return Pixel{Value: window.Number(&a.gray, a.gray.Planes[0].At(x, y))}
	}
	at := y*a.Width + x
	p := Pixel{Value: float64(a.source.value(a.source.symbols[at]))}
	if a.Code != nil {
		p.Table, p.Row = a.rowAt(at)
	}
	return p
}

func (a *Analysis) rowAt(at int) (*Table, int) {
	if a.Code.wordAt != nil {
		return a.Code.wordAt(at)
	}
	symbols, block := a.source.symbols, max(a.Block, 1)
	at -= at % block
	previous := symbols[:at]
	if _, isAdaptive := a.Code.messages.(adaptiveCoder); isAdaptive && at < a.Order {
		previous = append(make([]uint16, a.Order), previous...)
	}
	if len(previous) < a.Order || at+block > len(symbols) {
		return nil, 0
	}
	return a.Code.lookUp(a.Order, block).find(previous, symbols[at:at+block])
}

// wordFinder returns a function that finds the word that covers a place in a parsed message.
func wordFinder(t *Table, words []int) func(at int) (*Table, int) {
	ends := sync.OnceValue(func() []int {
		ends, end := make([]int, len(words)), 0
		for i, word := range words {
			end += t.wordLength(word)
			ends[i] = end
		}
		return ends
	})
	return func(at int) (*Table, int) {
		if i, _ := slices.BinarySearch(ends(), at+1); i < len(words) {
			return t, words[i]
		}
		return nil, 0
	}
}

// find returns the table and row for symbols that follow others, or nil.
func (c tableCoder) find(previous, symbols []uint16) (*Table, int) {
	if t := c.after(previous); t != nil {
		if row, found := sort.Find(len(t.Counts), func(row int) int { return slices.Compare(symbols, t.symbols(row)) }); found {
			return t, row
		}
	}
	return nil, 0
}

// Residuals returns what a predictor leaves of a picture, as signed samples. It is nil if there is no predictor.
func (a *Analysis) Residuals() (*raster.Page, error) {
	if a.Quantity != Residual || a.source == nil {
		return nil, nil
	}
	page := &raster.Page{Width: a.Width, Height: a.Height, Type: raster.Signed, Bits: 16}
	if err := page.Allocate(int64(a.Pixels)); err != nil {
		return nil, err
	}
	samples := page.Planes[0].Pix
	for i, symbol := range a.source.symbols {
		residual := a.source.value(symbol)
		samples[2*i], samples[2*i+1] = byte(residual>>8), byte(residual)
	}
	return page, nil
}
