package phrases

import (
	"github.com/imghuff/imghuff/imagecodec/internal/levels"
	"github.com/imghuff/imghuff/imagecodec/internal/lists"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

const (
	// The taps are differences from N: of eleven more neighbours, of their median predictor, and of the wide average.
	taps       = 13
	medianTap  = 11
	averageTap = 12

	// Weights, predictions and averages are in 64ths.
	fractionBits  = 6
	one           = 1 << fractionBits
	maxWeight     = 4*one - 1
	rawWeightBits = 3

	// MaxPeriod is the longest period, across or down, that can have weights for each phase.
	MaxPeriod  = 1 << periodBits
	periodBits = 3
	// Without a period, weights can depend on the slope: quiet, along the rows, along the columns, or any other.
	slopes = 4

	pad = 2 // places before and after each row

	// Contexts are tokens of activities, or of dark predictions: four to an octave.
	contextPrecision lists.Precision = 2
	activityContexts                 = 88
	darkContexts                     = 40
	contexts                         = darkContexts + activityContexts
	darkBits                         = 5
)

// A predictor walks over a tile in raster order, in the same way to encode and to decode it.
type predictor struct {
	weights [][taps]int32 // one set, or one for each phase or slope
	period  Period
	quiet   int32 // the spread below which a place has no slope; 0 if slopes are not told apart
	dark    int32 // a sample that is predicted below this value is coded as it is

	places       []place
	row, up, up2 []place
	y            int     // counted from where the walk began
	phases       []uint8 // of each column
	rowPhase     int     // the set for the row's first phase
}

// A Period is that of a mosaic. Each side is from 1 to [MaxPeriod].
type Period struct{ Across, Down int }

func (p *predictor) sets() int {
	if p.quiet > 0 {
		return slopes
	}
	return p.period.Across * p.period.Down
}

// A place is what is kept of a sample.
type place struct {
	value, miss          int32 // the miss is the prediction's error, in 16ths
	wideValue, wideError int32 // their averages over some forty places to the left and above
}

// A forecast is what is known of a sample before it is coded.
type forecast struct {
	prediction int32
	activity   uint8 // as a context
}

// begin starts a walk at the given row.
func (p *predictor) begin(width, top int) {
	p.phases, p.rowPhase = reuse.Resized(p.phases, width), top%p.period.Down*p.period.Across
	for x := range p.phases {
		p.phases[x] = uint8(x % p.period.Across)
	}
	n := width + 2*pad
	p.places = reuse.Resized(p.places, 3*n)
	clear(p.places)
	p.row, p.up, p.up2, p.y = p.places[:n], p.places[n:2*n], p.places[2*n:], 0
}

// endRow gives the places beside the rows their values.
func (p *predictor) endRow() {
	end := len(p.row) - pad
	first, last := p.row[pad], p.row[end-1]
	p.row[0], p.row[1], p.row[end], p.row[end+1] = first, first, last, last
	if p.y == 0 {
		copy(p.up, p.row)
	}
	p.row, p.up, p.up2 = p.up2, p.row, p.up
	p.row[0], p.row[1] = first, first
	p.y++
	p.rowPhase = (p.rowPhase + p.period.Across) % (p.period.Across * p.period.Down)
}

// A neighbourhood is the places around the current one, from two columns to its left on.
type neighbourhood struct {
	row     *[3]place
	up, up2 *[5]place
	x       int
}

func (p *predictor) around(x int) neighbourhood {
	n := neighbourhood{(*[3]place)(p.row[x:]), (*[5]place)(p.up[x:]), (*[5]place)(p.up2[x:]), x}
	if p.y == 0 {
		w := n.row[1]
		*n.up = [5]place{w, w, w, w, w}
		*n.up2 = *n.up
	}
	return n
}

// taps stores the taps, all in whole values but the average.
func (n neighbourhood) taps(t *[taps]int32) {
	north, west, corner := n.up[2].value, n.row[1].value, n.up[1].value
	t[0], t[1], t[2], t[3] = west-north, corner-north, n.up[3].value-north, n.row[0].value-north
	t[4], t[5], t[6] = n.up2[2].value-north, n.up2[3].value-north, n.up2[1].value-north
	t[7], t[8], t[9], t[10] = n.up[4].value-north, n.up[0].value-north, n.up2[4].value-north, n.up2[0].value-north
	t[medianTap] = min(max(west+north-corner, min(west, north)), max(west, north)) - north
	t[averageTap] = (n.row[1].wideValue+n.up[3].wideValue)>>1 - north<<fractionBits
}

// steps returns how much the values change along the row above, and down the column to the left.
func steps(t *[taps]int32) (along, down int32) {
	return abs(t[1]) + abs(t[2]) + abs(t[0]-t[3]), abs(t[0]-t[1]) + abs(t[4]) + abs(t[2]-t[5])
}

func abs(v int32) int32 { return max(v, -v) }

// set returns which weights a place takes.
func (p *predictor) set(x int, along, down int32) int {
	switch {
	case p.quiet == 0:
		return p.rowPhase + int(p.phases[x])
	case along+down < p.quiet:
		return 0
	case down > 2*along:
		return 1
	case along > 2*down:
		return 2
	}
	return 3
}

// forecast cannot overflow: with the greatest weights and taps, each sum is below 2^31.
func (p *predictor) forecast(n neighbourhood, high int32) forecast {
	var t [taps]int32
	n.taps(&t)
	along, down := steps(&t)
	w := &p.weights[p.set(n.x, along, down)]
	sum := n.up[2].value<<fractionBits + w[averageTap]*t[averageTap]>>fractionBits +
		w[0]*t[0] + w[1]*t[1] + w[2]*t[2] + w[3]*t[3] + w[4]*t[4] + w[5]*t[5] +
		w[6]*t[6] + w[7]*t[7] + w[8]*t[8] + w[9]*t[9] + w[10]*t[10] + w[11]*t[11]
	activity := 2*(n.row[1].miss+n.up[2].miss+n.row[1].wideError+n.up[3].wideError) +
		n.up[1].miss + n.up[3].miss + n.row[0].miss + n.up2[2].miss
	if p.quiet > 0 {
		activity += (along + down) << 3
	}
	return forecast{min(max(sum, 0), high<<fractionBits), uint8(contextPrecision.Token(uint32(activity) >> 2))}
}

// learn fills in the current place.
func (n neighbourhood) learn(value int32, f forecast) {
	n.keep(value, abs(value<<fractionBits-f.prediction)>>2)
}

// skip fills in a hole with its prediction, which is taken to miss as the places around it do.
func (n neighbourhood) skip(f forecast) {
	value, _ := f.nearest()
	n.keep(value, (n.row[1].wideError+n.up[3].wideError+1)>>1)
}

func (n neighbourhood) keep(value, miss int32) {
	west, northEast := &n.row[1], &n.up[3]
	n.row[2] = place{
		value, miss,
		(7*(west.wideValue+northEast.wideValue) + 2*value<<fractionBits + 8) >> 4,
		(3*(west.wideError+northEast.wideError) + 2*miss + 3) >> 3,
	}
}

func (f forecast) context(dark int32) int {
	if f.prediction < dark<<fractionBits {
		return int(contextPrecision.Token(uint32(f.prediction)))
	}
	return darkContexts + int(f.activity)
}

// nearest returns the value nearest to the prediction, and the direction of the next nearest.
func (f forecast) nearest() (value, side int32) {
	return (f.prediction + one/2) >> fractionBits, 1 - f.prediction>>(fractionBits-2)&2
}

// number returns what a list holds for a value.
func (f forecast) number(value, dark int32) uint32 {
	if f.prediction < dark<<fractionBits {
		return uint32(value)
	}
	nearest, side := f.nearest()
	return levels.Fold(int((nearest - value) * side))
}

// value undoes number.
func (f forecast) value(number uint32, dark int32) int32 {
	if f.prediction < dark<<fractionBits {
		return int32(number)
	}
	nearest, side := f.nearest()
	return nearest - int32(levels.Unfold(number))*side
}
