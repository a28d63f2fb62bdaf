package deflate

import (
	"encoding/binary"
	"slices"
)

// A blockWriter appends blocks to out.
type blockWriter struct {
	out     []byte
	pending uint64 // bits that make no whole byte
	count   uint

	lengths   codeLengths
	literals  [1 << 9]uint32 // counts; sized so that no index needs a check
	distances [32]uint32
}

func (b *blockWriter) put(bits uint64, n uint) {
	b.pending |= bits << b.count
	for b.count += n; b.count >= 8; b.count -= 8 {
		b.out, b.pending = append(b.out, byte(b.pending)), b.pending>>8
	}
}

func (b *blockWriter) align() { b.put(0, -b.count%8) }

func (b *blockWriter) begin(blockType int, last bool) {
	if blockType *= 2; last {
		blockType++
	}
	b.put(uint64(blockType), 3)
}

func (b *blockWriter) putStored(data []byte, last bool) {
	b.begin(stored, last)
	b.align()
	b.put(uint64(len(data))|uint64(^uint16(len(data)))<<16, 32)
	b.out = append(b.out, data...)
}

func (b *blockWriter) putFixed(tokens []token, last bool) {
	b.begin(fixed, last)
	b.lengths.setFixed()
	b.putTokens(tokens)
}

func (b *blockWriter) putDynamic(tokens []token, last bool, s Settings) {
	b.begin(dynamic, last)
	b.chooseCodes(tokens, s)
	b.putCodes(s)
	b.putTokens(tokens)
}

func (s Settings) findLengths(lengths []uint8, counts []uint32, limit int) {
	if s.parser == libdeflate {
		libdeflateLengths(lengths, counts, limit, s.neverEmpty)
	} else {
		zlibLengths(lengths, counts, limit)
	}
}

func (b *blockWriter) chooseCodes(tokens []token, s Settings) {
	clear(b.literals[:])
	clear(b.distances[:])
	b.literals[endOfBlock] = 1
	for _, t := range tokens {
		if t.isLiteral() {
			b.literals[t]++
			continue
		}
		length, _ := lengthSymbol(t.length())
		distance, _ := distanceSymbol(t.distance())
		b.literals[length&511]++
		b.distances[distance&31]++
	}
	limit := maxCodeLength
	if s.parser == libdeflate {
		limit--
	}
	s.findLengths(b.lengths.literals[:], b.literals[:literalSymbols], limit)
	s.findLengths(b.lengths.distances[:], b.distances[:distanceSymbols], maxCodeLength)
}

// A headerItem is a symbol of a block's header and the value of its extra bits.
type headerItem struct{ symbol, extra uint8 }

func appendHeaderItems(items []headerItem, lengths []uint8) []headerItem {
	for len(lengths) > 0 {
		length, run := lengths[0], 1
		for run < len(lengths) && lengths[run] == length {
			run++
		}
		lengths = lengths[run:]
		if length > 0 {
			items, run = append(items, headerItem{length, 0}), run-1
		}
		for run >= 3 {
			symbol := uint8(repeatLast)
			if length == 0 {
				if symbol = fewZeros; run >= shortestRun[manyZeros] {
					symbol = manyZeros
				}
			}
			extra := min(run-shortestRun[symbol], 1<<headerExtraBits[symbol]-1)
			items, run = append(items, headerItem{symbol, uint8(extra)}), run-shortestRun[symbol]-extra
		}
		for range run {
			items = append(items, headerItem{length, 0})
		}
	}
	return items
}

func trimZeros(lengths []uint8, least int) []uint8 {
	for len(lengths) > least && lengths[len(lengths)-1] == 0 {
		lengths = lengths[:len(lengths)-1]
	}
	return lengths
}

func (b *blockWriter) putCodes(s Settings) {
	literals, distances := trimZeros(b.lengths.literals[:], endOfBlock+1), trimZeros(b.lengths.distances[:], 1)
	items := make([]headerItem, 0, literalSymbols+distanceSymbols)
	if s.parser == libdeflate { // its runs go on from one code into the other
		items = appendHeaderItems(items, slices.Concat(literals, distances))
	} else {
		items = appendHeaderItems(appendHeaderItems(items, literals), distances)
	}
	var counts [headerSymbols]uint32
	for _, item := range items {
		counts[item.symbol]++
	}
	var lengths, ordered [headerSymbols]uint8
	var words [headerSymbols]codeword
	s.findLengths(lengths[:], counts[:], 7)
	assignCodewords(words[:], lengths[:])
	for i, symbol := range headerOrder {
		ordered[i] = lengths[symbol]
	}
	sent := trimZeros(ordered[:], 4)
	b.put(uint64(len(literals)-endOfBlock-1|(len(distances)-1)<<5|(len(sent)-4)<<10), 14)
	for _, length := range sent {
		b.put(uint64(length), 3)
	}
	for _, item := range items {
		word := words[item.symbol]
		b.put(word.bits()|uint64(item.extra)<<word.length(), word.length()+headerExtraBits[item.symbol])
	}
}

func (b *blockWriter) putTokens(tokens []token) {
	const maxTokenSize = 6
	var literals [1 << 9]codeword
	var distances [32]codeword
	assignCodewords(literals[:], b.lengths.literals[:])
	assignCodewords(distances[:], b.lengths.distances[:])
	n, pending, count := len(b.out), b.pending, b.count
	out := slices.Grow(b.out, maxTokenSize*len(tokens)+16)
	out = out[:cap(out)]
	for _, t := range tokens {
		if t.isLiteral() {
			pending |= literals[t].bits() << (count & 63)
			count += literals[t].length()
		} else {
			symbol, extra := lengthSymbol(t.length())
			word := literals[symbol&511]
			pending |= (word.bits() | uint64(t.length()-minMatch)&(1<<(extra&63)-1)<<word.length()) << (count & 63)
			count += word.length() + extra
			symbol, extra = distanceSymbol(t.distance())
			word = distances[symbol&31]
			pending |= (word.bits() | uint64(t.distance()-1)&(1<<(extra&63)-1)<<word.length()) << (count & 63)
			count += word.length() + extra
		}
		binary.LittleEndian.PutUint64(out[n:n+8], pending)
		n, pending, count = n+int(count/8), pending>>(count&56), count%8
	}
	b.out, b.pending, b.count = out[:n], pending, count
	b.put(literals[endOfBlock].bits(), literals[endOfBlock].length())
}
