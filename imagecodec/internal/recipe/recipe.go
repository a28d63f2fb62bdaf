// Package recipe turns a file into its pages plus a list of operations that
// make the same bytes from them, and runs such lists. docs/format-recipe.md
// specifies the operations; what they write must never change.
//
// The operations are a stream, cut into records that stand among the pages of
// a .hfi file, each after the pages that it uses.
package recipe

import (
	"hash/crc32"

	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// The operations. The numbers are stored in files.
const (
	opEnd         = iota // the file's checksum
	opLiteral            // bytes as they are
	opNextPage           // the present page is finished
	opLayout             // how the following samples are stored
	opSamples            // a rectangle of the present page
	opOpenSamples        // the same, to be written by opTake and opCorrect
	opTake               // some of the open samples' bytes
	opCorrect            // some of them, with differences
	opBeginStep          // what follows is packed
	opEndStep
	opQuote       // a piece of a page's metadata
	opProgression // evenly spaced numbers, such as the offsets of equal strips
	opExtents     // the offsets or lengths of a page's packed strips
	opMoveTo      // what follows belongs at another offset
)

// Limits, since recipes come from strangers.
const (
	// MaxFileSize is the length of the longest file that can be restored.
	MaxFileSize = 1 << 44

	maxSteps = 8 // within one another

	// maxWaiting bounds the weight of the pages that wait for their operations, less the newest.
	maxWaiting = 16 << 20
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// weight stands for the memory that a page takes.
func weight(p *raster.Page) int64 {
	const perPage, perColour = 1024, 8
	samples := int64(p.Width) * int64(p.Height) * int64(p.PlaneCount()) * int64(p.BytesPerSample())
	return perPage + samples + perColour*int64(len(p.Palette)) + metadataSize(&p.Metadata)
}

func metadataSize(m *raster.Metadata) int64 {
	size := int64(len(m.ICCProfile))
	for _, e := range m.Entries {
		size += int64(len(e.Name) + len(e.Data))
	}
	return size
}

// An allowance bounds the work that a recipe can ask for by the size of its
// pages. The file's length cannot do that, as a step may pack much into little.
type allowance struct{ granted, spent int64 }

const (
	firstAllowance     = 64 << 20
	allowancePerWeight = 16
	setupCost          = 64 // of a step or a rectangle
)

func (a *allowance) grant(p *raster.Page) { a.granted += allowancePerWeight * weight(p) }

func (a *allowance) left() int64 { return firstAllowance + a.granted - a.spent }

// spend takes cost, if that much is left.
func (a *allowance) spend(cost int64) bool {
	if cost > a.left() {
		return false
	}
	a.spent += cost
	return true
}

func samplesCost(s *locate.Samples, p *raster.Page) int64 {
	cost := setupCost + s.Size() + int64(len(s.Fields))
	if s.Palette {
		cost += 8 * int64(len(p.Palette))
	}
	return cost
}
