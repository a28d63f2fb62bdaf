package png

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/source"
)

const crcSize = 4

// A chunkReader walks the chunks of a file and checks their CRCs.
type chunkReader struct {
	file   *source.File
	in     *bufio.Reader
	name   string
	unread int64 // bytes left in the current chunk
	start  int64 // offset of the current chunk
	end    int64 // offset of the next chunk
	crc    uint32
}

func newChunkReader(f *source.File) *chunkReader {
	start := int64(len(Signature))
	return &chunkReader{file: f, in: f.Stream(start), end: start}
}

// next starts the next chunk.
func (c *chunkReader) next() error {
	var head [8]byte
	if _, err := io.ReadFull(c.in, head[:]); err != nil {
		return c.file.ReadError(err)
	}
	c.name, c.unread = string(head[4:]), int64(binary.BigEndian.Uint32(head[:]))
	if !validName(c.name) || c.unread > math.MaxInt32 {
		return c.file.Damaged("no chunk starts at byte %d", c.end)
	}
	c.start = c.end
	if c.end += int64(len(head)) + c.unread + crcSize; c.end > c.file.Size {
		return c.file.Truncated()
	}
	c.crc = crc32.ChecksumIEEE(head[4:])
	return nil
}

// read fills p, which must not be longer than what is left of the chunk.
func (c *chunkReader) read(p []byte) error {
	_, err := io.ReadFull(c.in, p)
	c.unread -= int64(len(p))
	c.crc = crc32.Update(c.crc, crc32.IEEETable, p)
	return c.file.ReadError(err)
}

func (c *chunkReader) checkCRC() error {
	var stored [crcSize]byte
	if _, err := io.ReadFull(c.in, stored[:]); err != nil {
		return c.file.ReadError(err)
	}
	if binary.BigEndian.Uint32(stored[:]) != c.crc {
		return c.file.Damaged("wrong checksum in chunk %s", c.name)
	}
	return nil
}

// dataEnd returns the offset after the current chunk's data.
func (c *chunkReader) dataEnd() int64 { return c.end - crcSize }

// data returns the whole of the current chunk.
func (c *chunkReader) data() ([]byte, error) {
	if err := source.Reserve(c.unread); err != nil {
		return nil, err
	}
	data := make([]byte, c.unread)
	if err := c.read(data); err != nil {
		return nil, err
	}
	return data, c.checkCRC()
}

// imageData reads consecutive IDAT chunks as one stream. At its end the chunk
// after them is the current one.
type imageData struct {
	chunks *chunkReader
	err    error // a fault in the chunks, as opposed to one in their contents
}

func (d *imageData) Read(p []byte) (int, error) {
	c := d.chunks
	for d.err == nil && c.name == "IDAT" && c.unread == 0 {
		if d.err = c.checkCRC(); d.err == nil {
			d.err = c.next()
		}
	}
	if d.err != nil {
		return 0, d.err
	}
	if c.name != "IDAT" {
		return 0, io.EOF
	}
	p = p[:min(int64(len(p)), c.unread)]
	if d.err = c.read(p); d.err != nil {
		return 0, d.err
	}
	return len(p), nil
}

func validName(name string) bool {
	for _, b := range []byte(name) {
		if lower := b | 0x20; lower < 'a' || lower > 'z' {
			return false
		}
	}
	return len(name) == 4
}

func isCritical(name string) bool { return name[0] <= 'Z' }

func appendChunk(dst []byte, name string, data []byte) []byte {
	dst = binary.BigEndian.AppendUint32(dst, uint32(len(data)))
	start := len(dst)
	dst = append(append(dst, name...), data...)
	return binary.BigEndian.AppendUint32(dst, crc32.ChecksumIEEE(dst[start:]))
}
