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

// holds returns 1 if the slot is in use with that check, and otherwise 0. These
// tests are too hard to predict, so they are combined as numbers, not by branches.
func (s *slot) holds(check uint8) uint32 { return bit(s.check == check) & bit(s.strength > 0) }

// nextStrength is indexed by whether a slot holds the check, whether it holds the rank, and its strength.
var nextStrength = [2][2][8]uint8{{{2, 2, 2, 2, 2}, {2, 2, 2, 2, 2}}, {{1, 1, 1, 1, 1}, {1, 2, 3, maxStrength, maxStrength}}}

func (s *slot) remember(check uint8, rank uint16) {
	*s = slot{rank, check, nextStrength[s.holds(check)&1][bit(s.rank == rank)&1][s.strength%8]}
}

const wrongGuesses = 3

// wrongGuess is 0 if no guess was made, 2 if it was W or N, and otherwise 1.
func wrongGuess(guess int, near neighbourhood) uint32 {
	return bit(guess != noGuess) + (bit(guess == int(near.w)) | bit(guess == int(near.n)))
}

// codeRecalled codes the samples from x on until their surroundings are flat, and returns where that is.
func (c *coder) codeRecalled(x, end int) int {
	e := &c.edges
	marks, west := e.marksAround(x), e.row[x-1]
	// One length for all spares bounds checks.
	row := e.row[:end+pad]
	up, up2, own, upMarks := e.up[:len(row)], e.up2[:len(row)], e.marks[:len(row)], e.upMarks[:len(row)]
	for ; x >= pad && x < len(row)-pad && !marks.flat(); x++ {
		// W belongs in the first round, but has only just been decoded. Mixing is linear, so its share comes last.
		hash := mix(0, 0, up[x], up[x-1], up[x+1])
		hash = mix(hash, row[x-2], up[x-2], up[x+2], up2[x])
		hash = mix(hash, up2[x-1], up2[x+1], 0, 0) + uint64(west)*threeRounds
		s, check := find(&c.memory.byTen, hash)
		v, guess, answer := s.rank, noGuess, uint32(0)
		mark := edgeMark(v, west, up[x])
		if s.holds(check) != 0 {
			isRight := &c.memory.tenIsRight[(s.strength-1)%maxStrength][marks.recentMisses(own[x-2])][mark&edgeMarks]
			// This is ask, which is too long to be inlined.
			known := *isRight
			guess, answer = int(v), known.likely()
			if !c.expects(known.class(), bit(row[x] == v) == answer) {
				c.surprise(known.class())
				answer ^= 1
			}
			*isRight = known.taught(answer)
		}
		if answer == 1 {
			s.strength = nextStrength[1][1][s.strength%8]
		} else {
			v = c.codeUnrecalled(row[x], neighbourhood{west, up[x-1], up[x], up[x+1]}, marks, guess)
			s.remember(check, v)
			mark = notRecalled | edgeMark(v, west, up[x])
		}
		row[x], own[x], west = v, mark, v
		marks = marks>>8&^0xFF | nearMarks(mark) | nearMarks(upMarks[x+2])<<24
	}
	return x
}

// recentMisses has a bit for W, for N, and for any of WW, NW and NE not being recalled.
func (m nearMarks) recentMisses(westWest byte) uint32 {
	w, nw, n, ne := uint32(m), uint32(m>>8), uint32(m>>16), uint32(m>>24)
	return w&notRecalled>>2 | n&notRecalled>>1 | (uint32(westWest)|nw|ne)&notRecalled
}

// codeUnrecalled codes a sample for which there was no guess, or a wrong one.
func (c *coder) codeUnrecalled(v uint16, near neighbourhood, marks nearMarks, guess int) uint16 {
	if rank, ok := c.askNeighbours(v, near, marks, guess); ok {
		return rank
	}
	return c.codeUnlike(v, near, guess)
}

// codeUnlike codes a sample that is neither the guess nor like any of its neighbours.
func (c *coder) codeUnlike(v uint16, near neighbourhood, guess int) uint16 {
	s, check := find(&c.memory.byTwo, mix(0, near.w, near.n, 0, 0))
	r := s.rank
	isKnown := bit(r == near.w) | bit(r == near.n) | bit(r == near.ne) | bit(r == near.nw) | bit(int(r) == guess)
	if s.holds(check)&^isKnown == 0 || c.ask(&c.memory.twoIsRight[s.strength-1][wrongGuess(guess, near)], bit(v == r)) == 0 {
		r = c.codeEscape(v, near)
	}
	s.remember(check, r)
	return r
}
