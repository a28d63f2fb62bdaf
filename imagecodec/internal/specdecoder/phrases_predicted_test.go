package specdecoder

type place struct{ v, m, wideV, wideM int }

type predictedModel struct {
	quiet, across, down int
	weights             [][13]int
	width               int
	places              []place // those decoded so far
}

// near returns the place so far from the current sample.
func (m *predictedModel) near(dx, dy int) place {
	x, y := len(m.places)%m.width, len(m.places)/m.width
	switch {
	case y == 0 && dy < 0:
		return m.near(-1, 0)
	case y == 0 && x+dx < 0:
		return place{}
	case dy == 0 && x+dx < 0:
		return m.places[(y-1)*m.width]
	}
	return m.places[max(y+dy, 0)*m.width+min(max(x+dx, 0), m.width-1)]
}

func readPredictor(r *bitReader, width int) *predictedModel {
	m := &predictedModel{quiet: r.gamma(), across: 2, down: 2, width: width}
	if m.quiet == 0 {
		m.across, m.down = r.bits(3)+1, r.bits(3)+1
	}
	m.weights = make([][13]int, m.across*m.down)
	for set := range m.weights {
		for i := range 13 {
			high := r.gamma()
			require(high <= 63, "weight too large")
			m.weights[set][i] = unfold(high*8 + r.bits(3))
		}
	}
	return m
}

func (m *predictedModel) predict(x, y int) (p, activity int) {
	w, n, nw, ne, ww, nn := m.near(-1, 0), m.near(0, -1), m.near(-1, -1), m.near(1, -1), m.near(-2, 0), m.near(0, -2)
	along := abs(n.v-nw.v) + abs(n.v-ne.v) + abs(w.v-ww.v)
	down := abs(w.v-nw.v) + abs(n.v-nn.v) + abs(ne.v-m.near(1, -2).v)
	set := 3
	switch {
	case m.quiet == 0:
		set = y%m.down*m.across + x%m.across
	case along+down < m.quiet:
		set = 0
	case down > 2*along:
		set = 1
	case along > 2*down:
		set = 2
	}
	weights := m.weights[set]
	p = 64*n.v + weights[11]*(median(w.v, n.v, w.v+n.v-nw.v)-n.v) + weights[12]*((w.wideV+ne.wideV)>>1-64*n.v)>>6
	for i, d := range [][2]int{{-1, 0}, {-1, -1}, {1, -1}, {-2, 0}, {0, -2}, {1, -2}, {-1, -2}, {2, -1}, {-2, -1}, {2, -2}, {-2, -2}} {
		p += weights[i] * (m.near(d[0], d[1]).v - n.v)
	}
	return p, 2*(w.m+n.m+w.wideM+ne.wideM) + nw.m + ne.m + ww.m + nn.m + iverson(m.quiet > 0)*8*(along+down)
}

func (t *phrasesTile) readPredicted() {
	m := readPredictor(t.r, t.width)
	dark := t.r.bits(5)
	t.readGroups()
	for x, y := range t.rasterOrder {
		p, activity := m.predict(x, y)
		p = min(max(p, 0), 64*t.high)
		v, w, ne := (p+32)>>6, m.near(-1, 0), m.near(1, -1)
		miss := (w.wideM + ne.wideM + 1) >> 1
		if !t.isHole(x, y) {
			if p < 64*dark {
				v = takeFirst(t.lists[tokenOf(2, p)])
			} else {
				v += unfold(takeFirst(t.lists[40+tokenOf(2, activity>>2)])) * (2*iverson(p%64 >= 32) - 1)
			}
			miss = abs(64*v-p) >> 2
		}
		require(v >= 0 && v <= t.high, "value out of range")
		t.set(x, y, v)
		m.places = append(m.places, place{v, miss, (7*(w.wideV+ne.wideV) + 128*v + 8) >> 4, (3*(w.wideM+ne.wideM) + 2*miss + 3) >> 3})
	}
}
