package container

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zstd"

	"github.com/imghuff/imghuff/imagecodec/internal/effort"
	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/deflate"
	"github.com/imghuff/imghuff/imagecodec/internal/reuse"
	"github.com/imghuff/imghuff/internal/access"
)

// The first byte of packed content says how the rest is stored.
const (
	methodStored = iota
	methodDeflate
	methodPrimedDeflate // with the dictionary
	methodZstd

	methodBytes = 1
)

const (
	// Up to maxDeflateBytes, the dictionary and Deflate's short headers outweigh Zstandard's better codes and speed.
	maxDeflateBytes = 8 << 10

	zstdWindowBytes = 1 << 21
	// maxZstdWindowBytes is the limit that RFC 8878 asks all decoders to reach.
	maxZstdWindowBytes = 1 << 23
	// maxZstdRatio is that of a block of 128 KiB of one value, which takes 4 bytes.
	maxZstdRatio = 1 << 15
	// maxDeflateRatio is that of matches of 258 bytes in 2 bits.
	maxDeflateRatio = 1032
)

var (
	errMalformedPacking = errors.New("malformed")
	errUnpackLimit      = errors.New("too long")
)

// A packer makes its parts when they are first needed.
type packer struct {
	encoders [zstd.SpeedBestCompression]*zstd.Encoder
}

type unpacker struct {
	source   bytes.Reader
	inflater io.ReadCloser
	first    [4 << 10]byte
	decoder  *zstd.Decoder
}

var (
	packers   reuse.Pool[packer]
	unpackers reuse.Pool[unpacker]
)

// must is for constructors that fail only on invalid options.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Pack appends content to dst in the form that metadata and recipes are stored in.
func Pack(dst, content []byte, effortLevel int) []byte {
	start := len(dst)
	if len(content) <= maxDeflateBytes {
		dst = deflate.Compress(append(dst, methodPrimedDeflate), content, dictionaryFor(len(content)))
	} else {
		p := packers.Get()
		defer packers.Put(p)
		dst = slices.Grow(dst, len(content)+len(content)>>10+32)
		dst = p.encoder(effort.Of(effortLevel).Packing).EncodeAll(content, appendUints(append(dst, methodZstd), len(content)))
	}
	if len(dst)-start < methodBytes+len(content) {
		return dst
	}
	return append(append(dst[:start], methodStored), content...)
}

func (p *packer) encoder(level zstd.EncoderLevel) *zstd.Encoder {
	if p.encoders[level] == nil {
		p.encoders[level] = must(zstd.NewWriter(nil, zstd.WithEncoderLevel(level), zstd.WithWindowSize(zstdWindowBytes),
			zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithAllLitEntropyCompression(true),
			zstd.WithSingleSegment(false), zstd.WithLowerEncoderMem(true)))
	}
	return p.encoders[level]
}

// MaxUnpackedSize returns a bound on the length of a recipe record's content.
func MaxUnpackedSize(packed []byte) int {
	f := fields{data: packed}
	switch f.byte() {
	case methodStored:
		return len(packed)
	case methodZstd:
		return f.int(access.MaxRecipeBytes)
	}
	return min(len(packed), access.MaxRecipeBytes/maxDeflateRatio) * maxDeflateRatio
}

// UnpackRecipe returns the content of a recipe record, which lies in packed or in the memory of *buffer.
func UnpackRecipe(buffer *[]byte, packed []byte) ([]byte, error) {
	content, err := unpack(*buffer, packed, access.MaxRecipeBytes)
	if errors.Is(err, errMalformedPacking) || errors.Is(err, errUnpackLimit) {
		return nil, damaged("a part of the recipe for the original file is %v", err)
	}
	if err == nil && packed[0] != methodStored {
		*buffer = content
	}
	return content, err
}

// unpack returns content of at most limit bytes. Stored content stays where it is; any other goes to buffer's memory.
func unpack(buffer, packed []byte, limit int) ([]byte, error) {
	if len(packed) == 0 {
		return nil, errMalformedPacking
	}
	method, data := packed[0], packed[methodBytes:]
	if method == methodStored {
		return data, nil
	}
	u := unpackers.Get()
	defer unpackers.Put(u)
	switch method {
	case methodDeflate:
		return u.inflate(buffer[:0], data, nil, limit)
	case methodPrimedDeflate:
		return u.inflate(buffer[:0], data, dictionary, limit)
	case methodZstd:
		return u.expand(buffer[:0], data, limit)
	}
	return nil, TooNew("unknown packing method %d: the file needs a newer imghuff", method)
}

func (u *unpacker) startInflating(data, primer []byte) io.Reader {
	u.source.Reset(data)
	if u.inflater == nil {
		u.inflater = flate.NewReaderDict(&u.source, primer)
	} else {
		_ = u.inflater.(flate.Resetter).Reset(&u.source, primer) // reads nothing, so cannot fail
	}
	return u.inflater
}

func (u *unpacker) inflate(dst, data, primer []byte, limit int) ([]byte, error) {
	defer u.source.Reset(nil)
	// Measuring first refuses a stream that inflates past the limit without holding it.
	stream, size := u.startInflating(data, primer), 0
	var err error
	for n := 0; err == nil && size <= limit; size += n {
		n, err = stream.Read(u.first[size%len(u.first):])
	}
	switch {
	case size > limit:
		return nil, errUnpackLimit
	case err != io.EOF || u.source.Len() > 0:
		return nil, errMalformedPacking
	case size <= len(u.first):
		return append(dst, u.first[:size]...), nil
	}
	dst = slices.Grow(dst, size)[:size]
	_, err = io.ReadFull(u.startInflating(data, primer), dst)
	return dst, err
}

func (u *unpacker) expand(dst, data []byte, limit int) ([]byte, error) {
	f := fields{data: data}
	size := f.uint(uint64(len(data)) * maxZstdRatio)
	if f.bad {
		return nil, errMalformedPacking
	}
	if size > uint64(limit) {
		return nil, errUnpackLimit
	}
	if u.decoder == nil {
		u.decoder = must(zstd.NewReader(nil, zstd.WithDecoderConcurrency(1),
			zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderMaxWindow(maxZstdWindowBytes)))
	}
	// The library copies in whole words only where it has room to overshoot.
	const overshoot = 64
	content, err := u.decoder.DecodeAll(f.data, slices.Grow(dst, int(size)+overshoot))
	if err != nil || len(content) != int(size) {
		return nil, errMalformedPacking
	}
	return content, nil
}
