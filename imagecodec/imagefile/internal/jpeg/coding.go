package jpeg

import (
	"encoding/binary"
	"errors"
	"fmt"
	stdjpeg "image/jpeg"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// coding is what the segments say about how the pixels are coded.
type coding struct {
	progressive bool
	components  []component

	hasHuffmanTables, hasQuantisation bool
	restarts                          bool // an interval is in force
	restartsInPartialScan             bool
}

// A component is one channel, with the number of its blocks in a unit of an interleaved scan.
type component struct {
	id           byte
	across, down int
}

func (s *segments) readFrame(marker byte, data []byte) error {
	switch {
	case marker >= firstArithmetic:
		return raster.UnsupportedError("arithmetic-coded JPEG is not supported")
	case marker > progressive:
		return raster.UnsupportedError("lossless and hierarchical JPEG are not supported")
	case len(data) < 6 || s.page.Bits != 0:
		return s.file.Damaged("the frame header is too short or repeated")
	case data[0] != 8:
		return raster.UnsupportedError(fmt.Sprintf("%d-bit JPEG is not supported", data[0]))
	case data[5] == 4:
		return raster.UnsupportedError("JPEG in the CMYK colour space is not supported")
	}
	s.page.Bits, s.coding.progressive = 8, marker == progressive
	for c := data[6:]; len(c) >= 3; c = c[3:] {
		s.coding.components = append(s.coding.components, component{id: c[0], across: int(c[1] >> 4), down: int(c[1] & 15)})
	}
	s.page.Height, s.page.Width = int(binary.BigEndian.Uint16(data[1:])), int(binary.BigEndian.Uint16(data[3:]))
	return nil
}

// readScan checks the header of a scan, which says how many components it has, and which.
func (s *segments) readScan(header []byte) error {
	c := &s.coding
	switch {
	case !c.hasHuffmanTables:
		return raster.UnsupportedError("JPEG that leaves out its Huffman tables, as Motion JPEG frames do, is not supported")
	case !c.hasQuantisation:
		return raster.UnsupportedError("JPEG that leaves out its quantisation tables is not supported")
	}
	if c.restarts && len(header) > 1 && header[0] == 1 && len(c.components) > 1 {
		hasSeveralBlocks := func(part component) bool { return part.id == header[1] && part.across*part.down > 1 }
		c.restartsInPartialScan = c.restartsInPartialScan || slices.ContainsFunc(c.components, hasSeveralBlocks)
	}
	return nil
}

// explain turns a failure of image/jpeg into ours.
func (s *segments) explain(err error) error {
	if unsupported, ok := errors.AsType[stdjpeg.UnsupportedError](err); ok {
		return raster.UnsupportedError("this kind of JPEG is not supported: " + string(unsupported))
	}
	// In a scan of one component it counts the restart interval as if the scan were interleaved.
	if s.coding.restartsInPartialScan {
		return raster.UnsupportedError("JPEG with subsampled colour and restart markers in progressive or separate scans is not supported")
	}
	return s.file.Damaged("%v", err)
}

// memory returns the bytes that Decode allocates, at most.
func (s *segments) memory() int64 {
	const unitSide, coefficientSize, colourCopies = 32, 4, 4 + 4 // as NRGBA, and as its planes
	pixels := int64(s.page.Width+unitSide) * int64(s.page.Height+unitSide)
	blocks, mostBlocks := 0, 1
	for _, c := range s.coding.components {
		blocks, mostBlocks = blocks+c.across*c.down, max(mostBlocks, c.across*c.down)
	}
	size := pixels * int64(blocks) / int64(mostBlocks)
	if s.coding.progressive {
		size += size * coefficientSize
	}
	if len(s.coding.components) > 1 {
		size += pixels * colourCopies
	}
	return size
}
