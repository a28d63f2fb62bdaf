package deflate

import (
	"encoding/binary"
	"errors"
	"io"
)

const (
	inputSize  = 32 << 10
	inputSlack = 32 // bytes that may be taken between two calls of supply
	outputSize = 4 * windowSize
	tableBits  = 11
)

var errDamaged = errors.New("the compressed data is damaged")

// An Inflater unpacks streams and outlines them. The zero value is ready.
type Inflater struct {
	src        io.ReaderAt
	offset     int64 // of input[0]
	input      [inputSize + 2*inputSlack]byte
	next, held int // indices in input
	drained    bool
	bits       uint64
	count      uint

	dst           io.Writer
	output        [outputSize + maxMatch + 8]byte
	written, size int   // indices in output
	dropped       int64 // bytes before output[0]

	literals, distances decoder
	outline             *Outline
}

// A decoder looks codewords of up to tableBits up, and finds longer ones by counting.
type decoder struct {
	table   [1 << tableBits]uint16 // symbol<<4 | length, or 0
	counts  [maxCodeLength + 1]int
	symbols [literalSymbols + 2]uint16 // in the order of their codewords
}

func (d *decoder) build(lengths []uint8) error {
	var words [literalSymbols + 2]codeword
	d.counts = assignCodewords(words[:], lengths)
	var starts [maxCodeLength + 2]int
	free := 1
	for n := 1; n <= maxCodeLength; n++ {
		if starts[n+1], free = starts[n]+d.counts[n], 2*free-d.counts[n]; free < 0 {
			return errDamaged
		}
	}
	clear(d.table[:])
	for symbol, n := range lengths {
		if n == 0 {
			continue
		}
		d.symbols[starts[n]] = uint16(symbol)
		starts[n]++
		for i := words[symbol].bits(); n <= tableBits && i < 1<<tableBits; i += 1 << n {
			d.table[i] = uint16(symbol)<<4 | uint16(n)
		}
	}
	return nil
}

// decode returns the symbol that bits start with and its codeword's length. Where there is none, the symbol is too large for any code.
func (d *decoder) decode(bits uint64) (symbol, length uint) {
	entry := d.table[bits%(1<<tableBits)]
	if entry == 0 {
		entry = d.search(bits)
	}
	return uint(entry >> 4), uint(entry % 16)
}

func (d *decoder) search(bits uint64) uint16 {
	rank, skipped := 0, 0
	for n := 1; n <= maxCodeLength; n, bits = n+1, bits>>1 {
		if rank = 2*rank + int(bits&1); rank < d.counts[n] {
			return d.symbols[skipped+rank]<<4 | uint16(n)
		}
		rank, skipped = rank-d.counts[n], skipped+d.counts[n]
	}
	return 511 << 4
}

// Inflate unpacks the stream at offset into dst, describes it in o, and returns where it ends.
func (f *Inflater) Inflate(dst io.Writer, src io.ReaderAt, offset int64, o *Outline) (end int64, err error) {
	f.src, f.offset, f.next, f.held, f.drained, f.bits, f.count = src, offset, 0, 0, false, 0, 0
	f.dst, f.written, f.size, f.dropped, f.outline = dst, 0, 0, 0, o
	for last := false; !last && err == nil; {
		last, err = f.readBlock()
	}
	f.align()
	switch {
	case f.next > f.held:
		err = io.ErrUnexpectedEOF
	case err == nil:
		err = f.flush()
	}
	o.finish(f.position())
	return f.offset + int64(f.next), err
}

func (f *Inflater) position() int64 { return f.dropped + int64(f.size) }

// supply makes sure of inputSlack bytes of input, which are zeros beyond its end.
func (f *Inflater) supply() error {
	if f.next+inputSlack <= f.held {
		return nil
	}
	if f.drained {
		if f.next-int(f.count/8) > f.held {
			return io.ErrUnexpectedEOF
		}
		return nil
	}
	from := max(f.next-8, 0) // align gives bytes back
	f.offset, f.next = f.offset+int64(from), f.next-from
	n, err := f.src.ReadAt(f.input[:inputSize], f.offset)
	f.held, f.drained = n, n < inputSize
	clear(f.input[n:][:2*inputSlack])
	if f.drained && !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (f *Inflater) peek() uint64 {
	f.bits |= binary.LittleEndian.Uint64(f.input[f.next:]) << f.count
	f.next, f.count = f.next+int(63-f.count)/8, f.count|56
	return f.bits
}

func (f *Inflater) take(n uint) int {
	v := f.peek() & (1<<n - 1)
	f.bits, f.count = f.bits>>n, f.count-n
	return int(v)
}

func (f *Inflater) align() { f.next, f.bits, f.count = f.next-int(f.count/8), 0, 0 }

// flush passes the output on, and makes room if it is short.
func (f *Inflater) flush() error {
	_, err := f.dst.Write(f.output[f.written:f.size])
	if f.size >= outputSize {
		f.dropped += int64(f.size - windowSize)
		f.size = copy(f.output[:], f.output[f.size-windowSize:f.size])
	}
	f.written = f.size
	return err
}

// prepare makes sure of input, and of room for output.
func (f *Inflater) prepare() error {
	if f.size >= outputSize {
		if err := f.flush(); err != nil {
			return err
		}
	}
	return f.supply()
}

func (f *Inflater) readBlock() (last bool, err error) {
	if err := f.supply(); err != nil {
		return false, err
	}
	last = f.take(1) == 1
	kind, size := f.take(2), 0
	switch kind {
	case stored:
		size, err = f.readStored()
	case fixed, dynamic:
		if err = f.readCodes(kind); err == nil {
			size, err = f.readTokens()
		}
	default:
		err = errDamaged
	}
	f.outline.addBlock(kind, size, last, f.position())
	return last, err
}

func (f *Inflater) readStored() (int, error) {
	f.align()
	size := f.take(16)
	if f.take(16) != size^maxStored {
		return 0, errDamaged
	}
	f.align()
	for left := size; left > 0; {
		if err := f.prepare(); err != nil {
			return 0, err
		}
		if f.next >= f.held {
			return 0, io.ErrUnexpectedEOF
		}
		n := copy(f.output[f.size:outputSize], f.input[f.next:min(f.held, f.next+left)])
		f.size, f.next, left = f.size+n, f.next+n, left-n
	}
	return size, nil
}

func (f *Inflater) readCodes(kind int) error {
	if kind == fixed {
		var c codeLengths
		c.setFixed()
		return errors.Join(f.literals.build(c.literals[:]), f.distances.build(c.distances[:]))
	}
	literals, distances, sent := endOfBlock+1+f.take(5), 1+f.take(5), 4+f.take(4)
	var header [headerSymbols]uint8
	for _, symbol := range headerOrder[:sent] {
		header[symbol] = uint8(f.take(3))
	}
	if err := f.literals.build(header[:]); err != nil {
		return err
	}
	lengths := make([]uint8, 0, 512)
	for len(lengths) < literals+distances {
		if err := f.supply(); err != nil {
			return err
		}
		symbol, n := f.literals.decode(f.peek())
		f.take(n)
		var length uint8
		switch {
		case symbol < repeatLast:
			lengths = append(lengths, uint8(symbol))
			continue
		case symbol == repeatLast && len(lengths) > 0:
			length = lengths[len(lengths)-1]
		case symbol != fewZeros && symbol != manyZeros:
			return errDamaged
		}
		for range shortestRun[symbol] + f.take(headerExtraBits[symbol]) {
			lengths = append(lengths, length)
		}
	}
	if len(lengths) > literals+distances {
		return errDamaged
	}
	return errors.Join(f.literals.build(lengths[:literals]), f.distances.build(lengths[literals:]))
}

// readTokens reads up to the end of a block, and counts its tokens.
func (f *Inflater) readTokens() (total int, err error) {
	for ended := false; !ended && err == nil; {
		if err = f.prepare(); err == nil {
			var n int
			n, ended, err = f.readSomeTokens()
			total = min(total+n, maxTokens+1)
		}
	}
	return total, err
}

// readSomeTokens reads one token or more, until input or room is short.
func (f *Inflater) readSomeTokens() (n int, ended bool, err error) {
	bits, count, next, size := f.bits, f.count, f.next, f.size
	o, lastNext := f.outline, max(f.held-inputSlack, next)
	for ; next <= lastNext && size < outputSize; n++ {
		bits |= binary.LittleEndian.Uint64(f.input[next:next+8]) << (count & 63)
		next, count = next+int((63-count)/8), count|56
		symbol, used := f.literals.decode(bits)
		bits, count = bits>>(used&63), count-used
		if symbol < endOfBlock {
			f.output[size] = byte(symbol)
			size++
			o.addToken(token(symbol))
			continue
		}
		if ended = symbol == endOfBlock; ended {
			break
		}
		length, extra := rangeOf(symbol-endOfBlock-1, 2, bits)
		if length += minMatch; symbol == literalSymbols-1 {
			length, extra = maxMatch, 0
		}
		bits, count = bits>>(extra&63), count-extra
		far, used := f.distances.decode(bits)
		distance, extra := rangeOf(far, 1, bits>>(used&63))
		if distance++; symbol >= literalSymbols || far >= distanceSymbols || distance > size {
			err = errDamaged
			break
		}
		bits, count = bits>>((used+extra)&63), count-used-extra
		o.addMatch(match(length, distance), f.dropped+int64(size))
		from, end := size-distance, size+length
		if distance >= 8 {
			for ; size < end; from, size = from+8, size+8 {
				binary.LittleEndian.PutUint64(f.output[size:size+8], binary.LittleEndian.Uint64(f.output[from:from+8]))
			}
		}
		for size < end {
			size += copy(f.output[size:end], f.output[from:size])
		}
		size = end
	}
	f.bits, f.count, f.next, f.size = bits, count, next, size
	return n, ended, err
}

// rangeOf returns the value of a length or distance symbol with the extra bits
// that follow it. There are 1<<log symbols for each number of extra bits.
func rangeOf(symbol, log uint, bits uint64) (value int, extra uint) {
	extra = (max(symbol>>log, 1) - 1) & 15
	return int((symbol-extra<<log)<<extra) + int(bits&(1<<extra-1)), extra
}
