package imagecodec

import (
	"image"
	"math"

	"github.com/imghuff/imghuff/imagecodec/internal/auto"
	"github.com/imghuff/imghuff/imagecodec/internal/container"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The rules here keep the memory for a page under one and a half times its
// samples and a fixed amount, whatever their type and however many cores there are.

const (
	// maxCellBytes bounds a plane's samples in one cell, which matters for wide samples only.
	maxCellBytes = 3 << 20
	// aheadBytes is the size of the small pages that may be in progress together.
	aheadBytes = 8 << 20
	// A page of up to readAheadBytes is decoded while the caller still has the one before.
	readAheadBytes = 20 << 20
	// recipeAheadBytes is the content of the recipes that may be in progress together.
	recipeAheadBytes = 8 << 20
	// spareBytes is the fixed part of what pieces in progress may use.
	spareBytes = 28 << 20
	// minThreads are allowed whatever they need.
	minThreads = 2
)

func shrinkWideCells(h *container.Header) {
	for h.TileWidth*h.TileHeight*h.Page.BytesPerSample() > maxCellBytes {
		h.TileHeight = (h.TileHeight + 1) / 2
	}
}

func sampleBytes(h *container.Header) float64 {
	p := &h.Page
	return float64(p.Width) * float64(p.Height) * float64(p.PlaneCount()*p.BytesPerSample())
}

// piecesAhead returns how many pieces may be left in progress when a page is
// handed over. That keeps the cores busy on a stack of small pages.
func piecesAhead(h *container.Header, threads int) int {
	pages := int(aheadBytes / sampleBytes(h))
	if threads == 1 || pages < 2 {
		return 0
	}
	return min(pages, 2*threads) * pieceCount(h)
}

// piecesAheadOfReader is more generous, as decoding copies nothing and needs little scratch memory.
func piecesAheadOfReader(h *container.Header, threads int) int {
	if threads == 1 || sampleBytes(h) > readAheadBytes {
		return 0
	}
	return max(piecesAhead(h, threads), pieceCount(h))
}

// recipesAhead returns how many tasks may be left in progress after a recipe of the given size.
func recipesAhead(size int) int { return max(recipeAheadBytes/(size+1), 1) }

// affordableThreads returns how many threads may work on a page if each needs
// scratch memory beside its two payloads. Of the half that the rule allows, they
// get two thirds, and garbage the rest.
func affordableThreads(h *container.Header, scratchBytesPerPixel int) int {
	perThread := h.TileWidth * h.TileHeight * (scratchBytesPerPixel + 2*h.Page.BytesPerSample())
	return int(min(max((sampleBytes(h)/3+spareBytes)/float64(perThread), minThreads), math.MaxInt32))
}

// affordableEncoders judges the page's content by a cell near its middle.
func affordableEncoders(h *container.Header, p *raster.Page) int {
	middle := image.Rect(0, 0, h.TileWidth, h.TileHeight).Add(image.Pt((p.Width-h.TileWidth)/2, (p.Height-h.TileHeight)/2))
	return affordableThreads(h, auto.ScratchBytesPerPixel(p.Planes[0].Sub(middle)))
}
