package specdecoder

import (
	"math"
	"math/bits"
	"slices"
)

// A stepRunner stands in for docs/format-steps.md.
type stepRunner func(kind int, choices, plain []byte) []byte

type openStep struct {
	kind           int
	choices, plain []byte
}

// A restorer follows docs/format-recipe.md.
type restorer struct {
	pages         []*page
	present       int
	layout        layout
	lastRectangle [4]int
	openSamples   []byte
	steps         []openStep
	extents       [][2]int
	pageChanged   bool

	file     []byte
	position int
}

func (f *file) restore(runStep stepRunner, used map[int]bool) []byte {
	s := &restorer{present: -1}
	for _, p := range f.pages {
		s.pages = append(s.pages, p.asStored())
	}
	s.nextPage()
	r := &byteReader{data: slices.Concat(f.recipes...)}
	for op := r.byte(); op != 0; op = r.byte() {
		used[op] = true
		s.operate(op, r, runStep)
	}
	require(r.u32() == crc(0, s.file) && uint64(len(s.file)) == *f.original.Length && r.atEnd(), "the end of the recipe")
	return s.file
}

func (s *restorer) operate(op int, r *byteReader, runStep stepRunner) {
	number := func() int { return r.varint(math.MaxInt32) }
	switch op {
	case 1:
		s.write(r.counted())
	case 2:
		s.nextPage()
	case 3:
		s.layout = readLayout(r)
	case 4:
		s.write(s.rectangle(r))
	case 5:
		s.openSamples = s.rectangle(r)
	case 6:
		s.correct(make([]byte, number()))
	case 7:
		s.correct(r.counted())
	case 8:
		s.steps = append(s.steps, openStep{kind: number(), choices: r.counted()})
	case 9:
		step := s.steps[len(s.steps)-1]
		packed := runStep(step.kind, step.choices, step.plain)
		if s.steps = s.steps[:len(s.steps)-1]; len(s.steps) == 0 {
			if s.pageChanged {
				s.extents, s.pageChanged = nil, false
			}
			s.extents = append(s.extents, [2]int{s.position, len(packed)})
		}
		s.write(packed)
	case 10:
		p := s.pages[[]int{s.present, s.present - 1, 0}[number()]]
		data := p.profile
		if item := number(); item > 0 {
			data = p.entries[item-1].data
		}
		data = data[number():]
		s.write(reverseGroups(data, number()))
	case 11:
		form, count, first, step := number(), number(), r.varint64(math.MaxUint64), r.varint64(math.MaxUint64)
		for i := range uint64(count) {
			s.writeNumber(form, first+i*step)
		}
	case 12:
		column, form := number(), number()
		for _, extent := range s.extents {
			s.writeNumber(form, uint64(extent[column]))
		}
	case 13:
		s.position = number()
	default:
		require(false, "unknown operation")
	}
}

func (s *restorer) write(data []byte) {
	if last := len(s.steps) - 1; last >= 0 {
		s.steps[last].plain = append(s.steps[last].plain, data...)
		return
	}
	s.file = append(s.file, make([]byte, max(s.position+len(data)-len(s.file), 0))...)
	s.position += copy(s.file[s.position:], data)
}

func (s *restorer) writeNumber(form int, value uint64) {
	var data []byte
	for range form % 16 {
		data, value = append(data, byte(value)), value>>8
	}
	if form < 16 {
		slices.Reverse(data)
	}
	s.write(data)
}

func (s *restorer) correct(operand []byte) {
	for i, b := range operand {
		s.openSamples[i] ^= b
	}
	s.write(s.openSamples[:len(operand)])
	s.openSamples = s.openSamples[len(operand):]
}

func (s *restorer) nextPage() {
	if s.present, s.pageChanged = s.present+1, true; s.present < len(s.pages) {
		s.lastRectangle = [4]int{0, 0, s.pages[s.present].width, s.pages[s.present].height}
	}
}

func reverseGroups(data []byte, size int) []byte {
	data = slices.Clone(data)
	for i := 0; size > 1 && i+size <= len(data); i += size {
		slices.Reverse(data[i : i+size])
	}
	return data
}

func sparseList(r *byteReader) (numbers [7]uint64) {
	for i, present := 0, r.byte(); present != 0; i, present = i+1, present>>1 {
		if present&1 == 1 {
			numbers[i] = r.varint64(math.MaxUint64)
		}
	}
	return numbers
}

type layout struct {
	flags, rowPadding, lead, swap, skipX, skipY int
	fields                                      []layoutField
}

type layoutField struct{ w, plane, shift, zeros, xor uint64 }

func readLayout(r *byteReader) layout {
	n := sparseList(r)
	l := layout{int(n[1]), int(n[2]), int(n[3]), int(n[4]), int(n[5]), int(n[6]), nil}
	for range n[0] + 1 {
		w, f := r.varint64(64), sparseList(r)
		l.fields = append(l.fields, layoutField{w, f[0], f[1], f[2], f[3]})
	}
	return l
}

func (s *restorer) rectangle(r *byteReader) []byte {
	picture, edges := s.pages[s.present], &s.lastRectangle
	if s.layout.flags&4 != 0 {
		colours := picture.palette
		picture, edges = &page{width: len(colours), height: 1, planes: make([][]uint64, 4)}, &[4]int{0, 0, len(colours), 1}
		for i := range 4 * len(colours) {
			picture.planes[i%4] = append(picture.planes[i%4], uint64(colours[i/4][i%4]))
		}
	}
	differences := sparseList(r)
	for i := range edges {
		edges[i] += unfold(int(differences[i]))
	}
	return s.layout.bytes(picture, *edges)
}

func (l layout) bytes(p *page, edges [4]int) (data []byte) {
	var rows [][]byte // of bits
	for y := edges[1]; y < edges[3]; y += l.skipY + 1 {
		var row []byte
		for x := edges[0]; x < edges[2]; x += l.skipX + 1 {
			row = append(row, l.pixel(p, x, y)...)
		}
		rows = append(rows, append(row, make([]byte, l.rowPadding)...))
	}
	if l.flags&1 != 0 {
		slices.Reverse(rows)
	}
	for eight := range slices.Chunk(append(make([]byte, l.lead), slices.Concat(rows...)...), 8) {
		var b byte
		for i, bit := range eight {
			b |= bit << (7 - i)
		}
		if l.flags&2 != 0 {
			b = bits.Reverse8(b)
		}
		data = append(data, b)
	}
	if l.flags&8 != 0 {
		return reverseGroups(data, 2)
	}
	return data
}

func (l layout) pixel(p *page, x, y int) (pixel []byte) {
	for _, f := range l.fields {
		var value uint64
		if x < p.width && y < p.height {
			value = p.planes[f.plane][y*p.width+x]>>f.shift&(1<<(f.w-f.zeros)-1) ^ f.xor
		}
		for bit := range f.w {
			pixel = append(pixel, byte(value>>(f.w-1-bit)&1))
		}
	}
	if l.swap > 1 { // reversing the bits of a group and then of each byte reverses its bytes
		return reverseGroups(reverseGroups(pixel, 8*l.swap), 8)
	}
	return pixel
}

// asStored undoes the entries of "Gray stored as colour" in docs/format-metadata.md.
func (p page) asStored() *page {
	for _, e := range slices.Backward(p.entries) {
		switch string(e.name) {
		case "layout:opaque-alpha":
			p.planes = append(slices.Clone(p.planes), slices.Repeat([]uint64{1<<p.bits - 1}, p.width*p.height))
		case "layout:rgb":
			p.planes = slices.Concat(p.planes[:1], p.planes[:1], p.planes)
		case "layout:palette":
			p.restorePalette(&byteReader{data: e.data})
		}
	}
	return &p
}

func (p *page) restorePalette(r *byteReader) {
	full := 1<<p.bits - 1
	scaled := func(level int) int { return (level*65535 + full/2) / full }
	if r.atEnd() {
		for level := range full + 1 {
			p.palette = append(p.palette, [4]int{scaled(level), scaled(level), scaled(level), 65535})
		}
		return
	}
	_, flags, n := r.byte(), r.byte(), r.highFirst(2)+1
	channel := func(present bool, otherwise int) int {
		switch {
		case !present:
			return otherwise
		case flags&1 != 0:
			return r.highFirst(2)
		}
		return 257 * r.byte()
	}
	for range n {
		red := channel(true, 0)
		p.palette = append(p.palette, [4]int{red, channel(flags&2 != 0, red), channel(flags&2 != 0, red), channel(flags&4 != 0, 65535)})
	}
	inUse, indexOf := r.take((n+7)/8), map[int]uint64{}
	for i, colour := range p.palette {
		if inUse[i/8]>>(7-i%8)&1 == 1 {
			indexOf[colour[0]] = uint64(i)
		}
	}
	indices := slices.Clone(p.planes[0])
	for i, level := range indices {
		indices[i] = indexOf[scaled(int(level))]
	}
	p.planes = [][]uint64{indices}
}
