package wavefront

import (
	"math/bits"

	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
)

// A lookup takes biased levels to biased ranks, or back.
type lookup [1 << 16]uint16

func (t *lookup) apply(row []uint16) {
	for ; len(row) >= 8; row = row[8:] {
		r := (*[8]uint16)(row)
		r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = t[r[0]], t[r[1]], t[r[2]], t[r[3]], t[r[4]], t[r[5]], t[r[6]], t[r[7]]
	}
	for x, v := range row {
		row[x] = t[v]
	}
}

// writeLevels codes the gaps between levels, or, if those are regular, their differences.
func (m *model) writeLevels(w *bitio.Writer) {
	w.WriteGamma(uint32(len(m.levels) - 1))
	w.WriteGamma(uint32(m.levels[0]))
	gaps := reuse.Resized(m.numbers, len(m.levels)-1)
	plainCost, differenceCost, previous := 0, 0, uint16(0)
	for i := range gaps {
		gaps[i] = m.levels[i+1] - m.levels[i] - 1
		plainCost += bits.Len16(gaps[i])
		differenceCost += bits.Len16(fold(int16(gaps[i] - previous)))
		previous = gaps[i]
	}
	w.WriteFlag(differenceCost < plainCost)
	if differenceCost < plainCost {
		previous = 0
		for i, gap := range gaps {
			gaps[i], previous = fold(int16(gap-previous)), gap
		}
	}
	writeNumbers(w, gaps)
	m.numbers = gaps
}

func (m *model) readLevels(r *bitio.Reader, maxSample uint32) bool {
	high, level, differences := r.ReadGamma(), r.ReadGamma(), r.ReadFlag()
	if high > maxSample || level > maxSample {
		return false
	}
	m.low, m.high = 0, uint16(high)
	m.numbers = reuse.Resized(m.numbers, int(high))
	if !readNumbers(r, m.numbers) {
		return false
	}
	m.levels = append(m.levels, uint16(level))
	gap := uint16(0)
	for _, number := range m.numbers {
		if differences {
			gap += uint16(unfold(number))
		} else {
			gap = number
		}
		level += uint32(gap) + 1
		if level > maxSample {
			return false
		}
		m.levels = append(m.levels, uint16(level))
	}
	return true
}
