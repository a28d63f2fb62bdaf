package kernel

import "slices"

// TransposeSteps is the number of steps that move between a [Ring] and a line
// at once. A line's slice must have room for its steps rounded up to this.
const TransposeSteps = 8

// A Ring holds the last 32 rows of a tile, which are the rows that one line
// crosses, and turns rows into lines and back.
type Ring struct {
	samples []uint16
	steps   int
	pitch   int
	starts  [Lanes][Lanes]uint32 // of each lane's strip, by line; the pattern repeats
}

// Reset sizes the ring for strips of the given width. Its samples are undefined.
func (r *Ring) Reset(steps int) {
	if steps == r.steps {
		return
	}
	r.steps, r.pitch = steps, Lanes*steps+Lanes
	r.samples = slices.Grow(r.samples[:0], Lanes*r.pitch)[:Lanes*r.pitch]
	for line := range r.starts {
		for lane := range r.starts[line] {
			r.starts[line][lane] = uint32((line-lane)&(Lanes-1)*r.pitch + lane*steps)
		}
	}
}

// Row returns the place of row y, which it shares with rows y±32.
func (r *Ring) Row(y int) []uint16 {
	start := y & (Lanes - 1) * r.pitch
	return r.samples[start : start+Lanes*r.steps]
}

// seek returns where the strips of a line start, and the steps of pix that a transpose covers.
func (r *Ring) seek(line int, pix []Vec) (*[Lanes]uint32, []Vec) {
	return &r.starts[line&(Lanes-1)], pix[Halo : Halo+(r.steps+TransposeSteps-1)&-TransposeSteps]
}

// Load fills pix with a line, in which lane i is in row line−i. It may spoil
// the steps that follow.
func (r *Ring) Load(line int, pix []Vec) {
	starts, pix := r.seek(line, pix)
	active.loadLine(pix, r.samples, starts)
}

func loadLinePortable(pix []Vec, samples []uint16, starts *[Lanes]uint32) {
	for lane, start := range starts {
		for j := 0; j+TransposeSteps <= len(pix); j += TransposeSteps {
			s, p := (*[TransposeSteps]uint16)(samples[int(start)+j:]), (*[TransposeSteps]Vec)(pix[j:])
			p[0][lane], p[1][lane], p[2][lane], p[3][lane] = s[0], s[1], s[2], s[3]
			p[4][lane], p[5][lane], p[6][lane], p[7][lane] = s[4], s[5], s[6], s[7]
		}
	}
}

// Store undoes [Ring.Load]. What it writes past a strip's end is replaced by
// the next line, since the next strip is one row behind.
func (r *Ring) Store(line int, pix []Vec) {
	starts, pix := r.seek(line, pix)
	active.storeLine(pix, r.samples, starts)
}

func storeLinePortable(pix []Vec, samples []uint16, starts *[Lanes]uint32) {
	for lane, start := range starts {
		for j := 0; j+TransposeSteps <= len(pix); j += TransposeSteps {
			s, p := (*[TransposeSteps]uint16)(samples[int(start)+j:]), (*[TransposeSteps]Vec)(pix[j:])
			s[0], s[1], s[2], s[3] = p[0][lane], p[1][lane], p[2][lane], p[3][lane]
			s[4], s[5], s[6], s[7] = p[4][lane], p[5][lane], p[6][lane], p[7][lane]
		}
	}
}
