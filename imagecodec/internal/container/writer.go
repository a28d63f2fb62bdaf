package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

// gatherBytes is the size up to which records are gathered into one write.
const gatherBytes = 4096

// A Writer writes a file in one pass: for each page a header and all its tiles,
// in order, and recipes anywhere between pages.
type Writer struct {
	// Spacing is the distance between the points of the index.
	Spacing int64

	framing
	w        io.Writer
	gathered []byte
	flushed  int64
	chain    chain
	index    index

	page    int // the number of the current one
	inRun   bool
	tiles   int // written of the current page
	recipes int
	// sincePage counts the recipes after the current page. The page's mark may wait for one, which saves a small file a mark.
	sincePage int
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer {
	return &Writer{Spacing: pointSpacing, framing: newFraming(Version), w: w, gathered: append(make([]byte, 0, 512), signature(Version)...)}
}

// WriteOriginal writes the file record, which must come first.
func (w *Writer) WriteOriginal(o raster.Original) error {
	if w.offset() > int64(signatureBytes) {
		return errors.New("the file record must come first")
	}
	body, err := marshalOriginal(o)
	if err != nil || body == nil {
		return err
	}
	return w.writeRecord(typeFile, 0, body)
}

// A PreparedPage is a header in its stored form. It shares no memory with the page.
type PreparedPage struct {
	header, metadata []byte
	count            int
}

// Prepare validates a header and puts it in its stored form.
func Prepare(h *Header, effort int) (PreparedPage, error) {
	if err := h.Validate(); err != nil {
		return PreparedPage{}, err
	}
	content, err := h.metadataContent()
	if err != nil {
		return PreparedPage{}, err
	}
	var packed []byte
	if content != nil {
		packed = Pack(nil, content, effort)
	}
	h.hasMetadataRecord = len(packed) > maxInlineBytes
	if h.hasMetadataRecord {
		return PreparedPage{h.marshal(), packed, h.Count()}, nil
	}
	return PreparedPage{append(h.marshal(), packed...), nil, h.Count()}, nil
}

// BeginPage ends the page before, if any, and starts a new one.
func (w *Writer) BeginPage(page PreparedPage) error {
	if w.index.pages > raster.MaxPages-page.count {
		return errPageLimit
	}
	if err := w.writeLeaves(); err != nil {
		return err
	}
	w.page, w.inRun, w.tiles, w.sincePage = w.index.pages, page.count > 1, 0, 0
	w.index.pages += page.count
	if listed := w.list(0); listed || w.page > 0 {
		w.gatherMark(innerMark)
	}
	err := w.writeRecord(typePage, w.page, page.header)
	if err == nil && page.metadata != nil {
		err = w.writeRecord(typeMetadata, 0, page.metadata)
	}
	return err
}

var errPageLimit = raster.LimitError(fmt.Sprintf("the file is over the limit of %d pages", raster.MaxPages))

// WriteTile writes the page's next tile.
func (w *Writer) WriteTile(tile Tile) error {
	if len(tile.Payload) > MaxTileBytes {
		return raster.LimitError(fmt.Sprintf("the coder makes %d bytes of one tile, over the limit of %d", len(tile.Payload), MaxTileBytes))
	}
	w.tiles++
	if w.tiles > 1 && !w.inRun {
		w.list(w.tiles)
	}
	return w.writeRecord(tile.Coder, w.tiles-1, tile.Payload)
}

// WriteRecipe writes a recipe record, whose body [Pack] has made.
func (w *Writer) WriteRecipe(packed []byte) error {
	w.sincePage++
	if w.sincePage == 2 && w.index.pages > 0 {
		w.gatherMark(innerMark)
	}
	w.recipes++
	return w.writeRecord(typeRecipe, w.recipes-1, packed)
}

// Close ends the last page and the file.
func (w *Writer) Close() error {
	err := w.writeLeaves()
	if err == nil && (len(w.index.leaves) > 0 || len(w.index.points) >= minPoints) {
		err = w.writeRecord(typeIndexRoot, 0, w.index.marshal(w.offset()))
	}
	if err != nil {
		return err
	}
	w.gatherMark(lastMark)
	return w.flush()
}

func (w *Writer) offset() int64 { return w.flushed + int64(len(w.gathered)) }

// list makes what is written next a point of the index, if one is due.
func (w *Writer) list(slot int) bool {
	p := point{place{w.page, slot}, w.offset()}
	due := w.index.wants(p, w.Spacing)
	if due {
		w.index.add(p)
	}
	return due
}

func (w *Writer) writeLeaves() error {
	for x := &w.index; len(x.points) >= leafPoints; x.points = x.points[leafPoints:] {
		x.leaves = append(x.leaves, point{x.points[0].place, w.offset()})
		if err := w.writeRecord(typeIndexLeaf, 0, appendPoints(nil, x.points[:leafPoints])); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) writeRecord(typ byte, number int, body []byte) (err error) {
	h, start := head{typ, number, len(body)}, len(w.gathered)
	w.gathered = w.appendHead(w.gathered, h)
	sum := checksum(checksum(w.seed(h), w.gathered[start:]), body)
	if len(w.gathered)+len(body) <= gatherBytes {
		w.gathered = append(w.gathered, body...)
	} else if err = w.flush(); err == nil {
		_, err = w.w.Write(body)
		w.flushed += int64(len(body))
	}
	w.gathered = binary.LittleEndian.AppendUint32(w.gathered, sum)
	w.chain.add(w.gathered[len(w.gathered)-checksumBytes:])
	if typ == typePage {
		w.pageSum = sum
	}
	return err
}

func (w *Writer) gatherMark(first byte) {
	w.gathered = append(w.gathered, first)
	w.chain.add(w.gathered[len(w.gathered)-1:])
	w.gathered = binary.LittleEndian.AppendUint32(w.gathered, uint32(w.chain))
}

func (w *Writer) flush() error {
	_, err := w.w.Write(w.gathered)
	w.gathered, w.flushed = w.gathered[:0], w.offset()
	return err
}
