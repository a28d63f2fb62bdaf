package pattern

import (
	"github.com/imghuff/imghuff/imagecodec/internal/bitio"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	maxCodes = classes + escapeCodes
	// runSlots is a power of two, so that taking a class modulo it spares a bounds check.
	runSlots = 16
)

// A stream is the numbers of a payload: run lengths and escapes, each in its own
// code. A class's run stands where it begins, which is where the decoder needs it.
type stream struct {
	decoding bool
	// run holds each class's likely answers: those given since its last surprise
	// when encoding, and those left before its next when decoding.
	run   [runSlots]uint32
	codes [maxCodes]code

	// The encoder holds the numbers back until it knows their codes.
	numbers []uint32
	codeOf  []uint8
	open    [classes]int // where in numbers each class's current run belongs

	in      bitio.Reader
	damaged bool
}

func (s *stream) startEncoding() {
	s.decoding, s.damaged = false, false
	s.numbers, s.codeOf = s.numbers[:0], s.codeOf[:0]
	for class := range uint8(classes) {
		s.openRun(class)
	}
}

func (s *stream) openRun(class uint8) {
	s.run[class], s.open[class] = 0, len(s.numbers)
	s.put(class, 0)
}

func (s *stream) put(code uint8, value uint32) {
	s.numbers, s.codeOf = append(s.numbers, value), append(s.codeOf, code)
}

// writeTo ends the open runs and writes the first n codes and all the numbers.
func (s *stream) writeTo(w *bitio.Writer, n int) {
	for class, at := range s.open {
		s.numbers[at] = s.run[class]
	}
	var counts [maxCodes][symbols]uint64
	for i, v := range s.numbers {
		symbol, _ := split(v)
		counts[s.codeOf[i]][symbol]++
	}
	for i := range n {
		s.codes[i].fit(counts[i][:])
		s.codes[i].writeLengths(w)
	}
	for i, v := range s.numbers {
		s.codes[s.codeOf[i]].write(w, v)
	}
}

func (s *stream) startDecoding(in bitio.Reader, n int) error {
	for i := range n {
		if !s.codes[i].readLengths(&in) {
			return raster.FormatError("pattern tile has a damaged Huffman code")
		}
	}
	s.decoding, s.damaged, s.in = true, false, in
	for class := range uint8(classes) {
		s.run[class] = s.get(class)
	}
	return nil
}

func (s *stream) get(code uint8) uint32 {
	next := s.in.Peek()
	e := s.codes[code].table[next%(1<<maxLength)]
	if e.length == 0 {
		s.damaged = true
	}
	s.in.Skip(uint(e.length + e.rawBits))
	return uint32(e.head)<<(e.rawBits&31) | uint32(next>>(e.length&63))&(1<<(e.rawBits&31)-1)
}

// failed lets a walk give up early. Until then it works on harmless values.
func (s *stream) failed() bool { return s.damaged || s.in.Overrun() }

func (s *stream) finishDecoding() error {
	ok := !s.failed() && len(s.in.Rest()) == 0 && s.run == [runSlots]uint32{}
	s.in = bitio.Reader{} // the pool must not keep the payload alive
	if !ok {
		return raster.FormatError("pattern tile's runs do not fit its size")
	}
	return nil
}

// ask codes one answer, 1 or 0, and returns it. The decoder ignores the one passed in.
func (s *stream) ask(e *estimate, answer uint32) uint32 {
	known := *e
	class, likely := known.class(), known.likely()
	if !s.expects(class, answer == likely) {
		s.surprise(class)
		likely ^= 1
	}
	*e = known.taught(likely)
	return likely
}

// expects reports whether the next answer of a class is the likely one, and if
// so counts it. The decoder ignores what it is told.
func (s *stream) expects(class uint8, isLikely bool) bool {
	switch run := &s.run[class%runSlots]; {
	case s.decoding && *run > 0:
		*run--
	case !s.decoding && isLikely:
		*run++
	default:
		return false
	}
	return true
}

// surprise ends the class's run and begins its next.
func (s *stream) surprise(class uint8) {
	if s.decoding {
		s.run[class] = s.get(class)
		return
	}
	s.numbers[s.open[class]] = s.run[class]
	s.openRun(class)
}

// askMany codes up to n answers of one class and returns how many were as
// expected. If that is less than n, a surprise followed them. The decoder
// ignores the count passed in.
func (s *stream) askMany(class uint8, n, expected int) int {
	if s.decoding {
		expected = int(min(s.run[class], uint32(n)))
		s.run[class] -= uint32(expected)
	} else {
		s.run[class] += uint32(expected)
	}
	if expected < n {
		s.surprise(class)
	}
	return expected
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
