package pattern

// The recall model remembers which rank followed each arrangement of
// neighbours. Once a glyph or a texture has been seen, its first samples call
// up all the others.

const (
	slotBits    = 16
	maxStrength = 4
	noGuess     = -1
)

// A slot holds the rank that last followed the neighbours that hash to it.
type slot struct {
	rank     uint16
	check    uint8 // more bits of the hash
	strength uint8 // zero while the slot is empty
}

type memory struct {
	byTen, byTwo [1 << slotBits]slot // by ten neighbours, and by W and N alone
	tenIsRight   [maxStrength][8][4]estimate
	twoIsRight   [maxStrength][wrongGuesses]estimate
}

const (
	multiplier  = 0x9E3779B97F4A7C15
	threeRounds = multiplier * multiplier * multiplier % (1 << 64)
)

func mix(hash uint64, a, b, c, d uint16) uint64 {
	return (hash + (uint64(a) | uint64(b)<<16 | uint64(c)<<32 | uint64(d)<<48)) * multiplier
}

func find(table *[1 << slotBits]slot, hash uint64) (s *slot, check uint8) {
	return &table[hash>>(64-slotBits)], uint8(hash >> (56 - slotBits))
}

func (s *slot) holds(check uint8) bool { return s.check == check && s.strength > 0 }

func (s *slot) remember(check uint8, rank uint16) {
	switch {
	case !s.holds(check):
		*s = slot{rank, check, 2}
	case s.rank != rank:
		*s = slot{rank, check, 1}
	case s.strength < maxStrength:
		s.strength++
	}
}

const wrongGuesses = 3

// wrongGuess is 0 if no guess was made, 2 if it was W or N, and otherwise 1.
func wrongGuess(guess int, near neighbourhood) uint32 {
	if guess == noGuess {
		return 0
	}
	return 1 + bit(guess == int(near.w) || guess == int(near.n))
}

// codeRecalled codes the samples from x on until their surroundings are flat, and returns where that is.
func (c *coder) codeRecalled(x, end int) int {
	e := &c.edges
	marks, west := e.marksAround(x), e.row[x-1]
	for ; x < end && !marks.flat(); x++ {
		row, up, own := (*[3]uint16)(e.row[x-2:x+1]), (*[5]uint16)(e.up[x-2:x+3]), (*[3]byte)(e.marks[x-2:x+1])
		up2 := (*[3]uint16)(e.up2[x-1 : x+2])
		// W belongs in the first round, but has only just been decoded. Mixing is linear, so its share comes last.
		hash := mix(0, 0, up[2], up[1], up[3])
		hash = mix(hash, row[0], up[0], up[4], up2[1])
		hash = mix(hash, up2[0], up2[2], 0, 0) + uint64(west)*threeRounds
		s, check := find(&c.memory.byTen, hash)
		v, guess, answer := s.rank, noGuess, uint32(0)
		mark := edgeMark(v, west, up[2])
		if s.holds(check) {
			isRight := &c.memory.tenIsRight[(s.strength-1)%maxStrength][marks.recentMisses(own[0])][mark&edgeMarks]
			guess, answer = int(v), isRight.likely()
			if !c.expects(isRight, bit(row[2] == v)) {
				c.surprise(isRight.class)
				answer ^= 1
			}
			isRight.learn(answer)
		}
		if answer == 1 {
			s.strength = uint8(min(uint32(s.strength)+1, maxStrength))
		} else {
			v = c.codeUnrecalled(x, marks, guess)
			s.remember(check, v)
			mark = notRecalled | edgeMark(v, west, up[2])
		}
		row[2], own[2], west = v, mark, v
		if c.decoding {
			c.setSample(x, v)
		}
		marks = marks>>8&^0xFF | nearMarks(mark) | nearMarks(e.upMarks[x+2])<<24
	}
	return x
}

// recentMisses has a bit for W, for N, and for any of WW, NW and NE not being recalled.
func (m nearMarks) recentMisses(westWest byte) uint32 {
	w, nw, n, ne := uint32(m), uint32(m>>8), uint32(m>>16), uint32(m>>24)
	return w&notRecalled>>2 | n&notRecalled>>1 | (uint32(westWest)|nw|ne)&notRecalled
}

// codeUnrecalled codes a sample for which there was no guess, or a wrong one.
func (c *coder) codeUnrecalled(x int, marks nearMarks, guess int) uint16 {
	v, near := c.edges.row[x], c.edges.neighbours(x)
	if rank, ok := c.askNeighbours(v, near, marks, guess); ok {
		return rank
	}
	return c.codeUnlike(v, near, guess)
}

// codeUnlike codes a sample that is neither the guess nor like any of its neighbours.
func (c *coder) codeUnlike(v uint16, near neighbourhood, guess int) uint16 {
	s, check := find(&c.memory.byTwo, mix(0, near.w, near.n, 0, 0))
	r := s.rank
	isNew := s.holds(check) && r != near.w && r != near.n && r != near.ne && r != near.nw && int(r) != guess
	if !isNew || c.ask(&c.memory.twoIsRight[s.strength-1][wrongGuess(guess, near)], bit(v == r)) == 0 {
		r = c.codeEscape(v, near)
	}
	s.remember(check, r)
	return r
}
