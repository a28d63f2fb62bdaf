package wavefront

import (
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

type decoder struct {
	line   kernel.Line // first, so that its vectors are aligned
	parser kernel.Parser
	model
	weights bandWeights
	ring    kernel.Ring
	vectors []kernel.Vec
	padded  []byte
	unmap   lookup
}

var decoders reuse.Pool[decoder]

// Decode fills the tile from a payload.
func Decode(tile raster.Plane, payload []byte) error {
	d := decoders.Get()
	defer decoders.Put(d)
	words, err := d.start(tile, payload)
	if err != nil {
		return err
	}
	for rank, level := range d.levels {
		d.unmap[rank^kernel.Bias] = level ^ kernel.Bias
	}
	// A damaged tile must not show the levels of an earlier one.
	defer func() {
		for rank := range d.levels {
			d.unmap[rank^kernel.Bias] = 0
		}
	}()
	return d.decodeLines(words, func(r int) {
		d.ring.Store(r, d.line.Pix)
		if y := r - d.lanes + 1; y >= 0 {
			row := d.ring.Row(y)[:d.width]
			if len(d.levels) > 0 {
				d.unmap.apply(row)
			}
			kernel.Narrow(tile.Row(y), row, tile.BytesPerSample)
		}
	})
}

// decodeLines calls use as each line is complete.
func (d *decoder) decodeLines(words []byte, use func(r int)) error {
	room, padding := kernel.StreamRoom(d.steps), 0
	for r := range d.lines {
		if len(words) < room {
			words, padding = d.pad(words, room), room
		}
		words = words[d.decodeLine(r, words):]
		if len(words) < padding {
			return raster.FormatError("wavefront tile ends early")
		}
		use(r)
	}
	if len(words) != padding || d.parser.States != emptyStates {
		return damaged("word stream")
	}
	return nil
}

var emptyStates = func() (states kernel.States) {
	for n := range states {
		states[n] = kernel.EmptyState
	}
	return states
}()

// pad returns a copy of the last words with room after them, since the kernels read ahead.
func (d *decoder) pad(words []byte, room int) []byte {
	d.padded = reuse.Resized(d.padded, len(words)+room)
	clear(d.padded[copy(d.padded, words):])
	return d.padded
}

// start reads the model, prepares for line 0 and returns the words.
func (d *decoder) start(tile raster.Plane, payload []byte) ([]byte, error) {
	d.line = kernel.Line{}
	p, l := &d.parser, &d.line
	d.layout = newLayout(tile.Width, tile.Height)
	words, err := d.read(payload, tile.BytesPerSample, &p.States)
	if err != nil {
		return nil, err
	}
	p.HasRuns, p.Countdowns = false, [kernel.Lanes]uint32{}
	for context := range d.codes {
		if d.codes[context].fillDecodeTable(p.Table(context)) {
			p.HasRuns = true
		}
	}
	d.ring.Reset(d.steps)
	pitch := d.pitch() + kernel.TransposeSteps
	d.vectors = reuse.Resized(d.vectors, 6*pitch)
	pix, res := d.vectors[:3*pitch], d.vectors[3*pitch:]
	clearAbove(pix, res)
	l.Pix, l.PixAbove, l.PixAbove2 = pix[:pitch], pix[pitch:2*pitch], pix[2*pitch:]
	l.Res, l.ResAbove, l.ResAbove2 = res[:pitch], res[pitch:2*pitch], res[2*pitch:]
	l.Low, l.High = d.bounds()
	return words, nil
}

// decodeLine returns how many bytes line r took.
func (d *decoder) decodeLine(r int, words []byte) int {
	l := &d.line
	l.Pix, l.PixAbove, l.PixAbove2 = l.PixAbove2, l.Pix, l.PixAbove
	l.Res, l.ResAbove, l.ResAbove2 = l.ResAbove2, l.Res, l.ResAbove
	d.advanceMasks(l, r)
	if r%d.bandLines == 0 {
		d.weights.load(&d.model, r/d.bandLines)
	}
	return d.parser.DecodeLine(l, d.weights.steps, words)
}
