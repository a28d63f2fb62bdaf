// Package rebuild holds the reversible steps between a file's bytes and its
// plain samples: framing, compression, filters and predictors.
//
// A Student unpacks a stream and finds the choices that its writer made.
// NewWriter packs the plain bytes again by those choices, to the same stream.
// What NewWriter writes for given choices is part of the .hfi format and must
// never change, so it calls no library's compressor. docs/format-steps.md
// specifies it. A Student is free to find better choices.
package rebuild

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// A Kind is a way of packing. The numbers are stored in files.
type Kind uint8

// The kinds, with the fields of Stage that each one needs.
const (
	Chunks          Kind = 1  // consecutive PNG IDAT chunks, from the first one's length field on
	Zlib            Kind = 2  // RFC 1950
	Deflate         Kind = 3  // RFC 1951
	Gzip            Kind = 4  // RFC 1952, one member or more
	LZW             Kind = 5  // TIFF's, old style too; Width, Height, Samples, Bits
	PackBits        Kind = 6  // Width, Height, Samples, Bits
	FaxRLE          Kind = 7  // Width, Height, WordAligned; a plain 0 bit is what the standards call white
	Group3          Kind = 8  // Width, Height, T4Options
	Group4          Kind = 9  // Width, Height
	ReverseBits     Kind = 10 // TIFF's FillOrder 2
	Difference      Kind = 11 // TIFF's predictor 2; Width, Samples, Bits, BigEndian
	FloatDifference Kind = 12 // TIFF's predictor 3; the same, and plain samples are in that byte order
	PNGFilter       Kind = 13 // Width, Height, Samples, Bits, Interlaced; plain is the passes' rows without filter bytes
	BMPRLE          Kind = 14 // Width, Height, Bits; plain is the rows as an uncompressed BMP has them, padded to 4 bytes
	DICOMRLE        Kind = 15 // one frame; Width, Height; plain is the segments' byte planes, one after another
)

// A Stage is what a locator knows about one layer of packing.
type Stage struct {
	Kind          Kind
	Width, Height int // of the strip, tile or picture, in pixels
	Samples       int // interleaved in a pixel; 0 counts as 1
	Bits          int // in a sample
	BigEndian     bool
	Interlaced    bool   // Adam7
	WordAligned   bool   // TIFF's compression 32771
	T4Options     uint32 // TIFF's tag
}

// A Step is all that is needed to pack plain bytes again, geometry included.
type Step struct {
	Kind    Kind
	Choices []byte
}

// Causes of failure, for errors.Is.
var (
	// ErrLimit means that there are more plain bytes than the caller allows.
	ErrLimit = errors.New("the data unpacks to more than is allowed")
	// ErrUnknownWriter means that the stream was unpacked completely, but cannot be packed to the same bytes.
	ErrUnknownWriter = errors.New("the program that packed the data cannot be imitated")
	// ErrUnknownKind means that this version has no such Kind.
	ErrUnknownKind = errors.New("unknown kind of packing")
)

// candidates yields the choices that may reproduce a stream, likeliest first.
type candidates = iter.Seq[[]byte]

type method struct {
	name   string
	unpack func(*lesson) (candidates, error)
	pack   func(io.Writer, *choice.Reader) io.WriteCloser // faults in the choices stay in the Reader
}

var methods = map[Kind]method{
	Chunks:          {"PNG chunks", unpackChunks, packChunks},
	Zlib:            {"zlib", unpackZlib, packZlib},
	Deflate:         {"Deflate", unpackDeflate, packDeflate},
	Gzip:            {"gzip", unpackGzip, packGzip},
	LZW:             {"LZW", unpackLZW, packLZW},
	PackBits:        {"PackBits", unpackPackBits, packPackBits},
	FaxRLE:          {"CCITT RLE", unpackFax, packFaxRLE},
	Group3:          {"CCITT Group 3", unpackFax, packGroup3},
	Group4:          {"CCITT Group 4", unpackFax, packGroup4},
	ReverseBits:     {"reversed bits", unpackReversed, packReversed},
	Difference:      {"horizontal predictor", differences.unpack, differences.pack},
	FloatDifference: {"floating-point predictor", floatDifferences.unpack, floatDifferences.pack},
	PNGFilter:       {"PNG filters", unpackFiltered, packFiltered},
	BMPRLE:          {"BMP RLE", unpackBMP, packBMP},
	DICOMRLE:        {"DICOM RLE", unpackFrame, packFrame},
}

// Known reports whether this version can pack the kind.
func (k Kind) Known() bool { return methods[k].pack != nil }

func (k Kind) String() string {
	if !k.Known() {
		return fmt.Sprintf("packing number %d", uint8(k))
	}
	return methods[k].name
}

func (k Kind) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%v: %w", k, err)
}

// NewWriter returns a writer that packs what is written to it, in pieces of any
// size, and passes it to w. Close finishes the stream, and does not close w.
// The step may come from a stranger. Its Choices must not change before Close.
func NewWriter(w io.Writer, step Step) (io.WriteCloser, error) {
	if !step.Kind.Known() {
		return nil, step.Kind.explain(ErrUnknownKind)
	}
	if len(step.Choices) > choice.MaxSize {
		return nil, step.Kind.explain(choice.ErrTooMany)
	}
	choices := choice.NewReader(step.Choices)
	packer := methods[step.Kind].pack(w, choices)
	if err := choices.Err(); err != nil {
		return nil, step.Kind.explain(err)
	}
	return &writer{packer: packer, choices: choices}, nil
}

// A writer shields a packer from calls after a failure or after Close, and from large pieces.
type writer struct {
	packer  io.WriteCloser
	choices *choice.Reader
	err     error
}

var errClosed = errors.New("the writer is closed")

func (w *writer) Write(p []byte) (n int, err error) {
	for n < len(p) && w.err == nil {
		piece := p[n:min(len(p), n+pieceSize)]
		if _, w.err = w.packer.Write(piece); w.err == nil {
			n += len(piece)
		}
	}
	return n, w.err
}

func (w *writer) Close() error {
	err := w.err
	if err == nil {
		err = w.packer.Close()
	}
	if pooled, ok := w.packer.(interface{ Release() }); ok {
		pooled.Release()
	}
	if err == nil {
		err = w.choices.Finish()
	}
	w.packer, w.err = nil, errClosed
	return err
}
