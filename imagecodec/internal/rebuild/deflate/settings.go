package deflate

import "github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"

// A parser is a way to choose matches. The numbers are stored in files.
type parser int

const (
	literalsOnly parser = iota // zlib's Huffman-only strategy, and its level 0
	runsOnly                   // zlib's RLE strategy
	standard                   // zlib's default and fixed strategies, and gzip
	filtered
	libdeflate
)

// Settings describe a compressor, apart from where its blocks end.
type Settings struct {
	parser               parser
	level                int
	memLevel, windowBits int  // of zlib
	fullFlush            bool // zlib forgets the input before a flush
	neverEmpty           bool // a newer libdeflate sends a distance code even for no matches
	spareShort           bool // a newer libdeflate takes any match in a block of few bytes
}

func (s Settings) appendTo(dst []byte) []byte {
	switch dst = choice.Append(dst, int(s.parser)); s.parser {
	case literalsOnly:
		return dst
	case libdeflate:
		return choice.Append(dst, s.level, choice.Flag(s.neverEmpty), choice.Flag(s.spareShort))
	case standard, filtered:
		dst = choice.Append(dst, s.level, s.memLevel, s.windowBits)
	}
	return choice.Append(dst, choice.Flag(s.fullFlush))
}

func readSettings(c *choice.Reader) (s Settings) {
	switch s.parser = parser(c.Int(0, int(libdeflate))); s.parser {
	case literalsOnly:
		return s
	case libdeflate:
		s.level, s.neverEmpty, s.spareShort = c.Int(1, 9), c.Flag(), c.Flag()
		return s
	case standard, filtered:
		s.level, s.memLevel, s.windowBits = c.Int(1, 9), c.Int(1, 9), c.Int(9, 15)
		c.Require(s.parser == standard || s.level >= firstLazyLevel)
	}
	s.fullFlush = c.Flag()
	return s
}

// heedsFlushes reports whether the parser's matches depend on where the stream was flushed.
func (s Settings) heedsFlushes() bool { return s.parser != literalsOnly && s.parser != libdeflate }
