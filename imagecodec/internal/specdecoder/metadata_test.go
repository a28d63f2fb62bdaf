package specdecoder

import (
	"bytes"
	"compress/flate"
	"io"

	"github.com/klauspost/compress/zstd"

	"github.com/imghuff/imghuff/imagecodec/internal/container"
)

type metadata struct {
	profile []byte
	entries []entry
}

type entry struct{ name, data []byte }

func readMetadata(content []byte) metadata {
	r := &byteReader{data: content}
	m := metadata{profile: r.counted()}
	for !r.atEnd() {
		m.entries = append(m.entries, entry{name: r.counted(), data: r.counted()})
	}
	return m
}

func unpack(packed []byte, version, longest int) []byte {
	r := &byteReader{data: packed}
	method := r.byte()
	require(method <= 1 || method <= 3 && version == 2, "packing method")
	switch method {
	case 0:
		return packed[1:]
	case 3:
		length := r.varint(longest)
		decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1))
		defer decoder.Close()
		content, err := decoder.DecodeAll(packed[r.at:], nil)
		require(err == nil && len(content) == length, "Zstandard data")
		return content
	}
	var dictionary []byte
	if method == 2 {
		dictionary = []byte(container.Dictionary)
	}
	stream := bytes.NewReader(packed[1:])
	content, err := io.ReadAll(flate.NewReaderDict(stream, dictionary))
	require(err == nil && stream.Len() == 0 && len(content) <= longest, "Deflate stream")
	return content
}
