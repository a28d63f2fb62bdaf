package rebuild

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

const (
	chunkType     = "IDAT"
	chunkOverhead = 12 // length, type and CRC
)

func unpackChunks(l *lesson) (candidates, error) {
	var lengths choice.Runs
	var empty bool
	for lengths.Size() < choice.MaxSize {
		head, _ := l.in.Peek(8)
		if len(head) < 8 || string(head[4:]) != chunkType {
			break
		}
		length := int64(binary.BigEndian.Uint32(head))
		if length > min(maxCount, l.source.Size()-l.position()-chunkOverhead) {
			break
		}
		if err := errors.Join(l.copyN(io.Discard, 8), l.copyN(l, length), l.copyN(io.Discard, 4)); err != nil {
			return nil, err
		}
		if length == 0 && empty { // each needs a pair of its own
			lengths.Break()
		}
		lengths.Add(int(length))
		empty = length == 0
	}
	if l.position() == 0 {
		return nil, errors.New("there is no whole IDAT chunk")
	}
	return only(lengths.AppendTo(nil)), nil
}

type chunkWriter struct {
	w       io.Writer
	lengths choice.RunReader
	left    int // bytes of the open chunk
	crc     uint32
	out     []byte
}

func packChunks(w io.Writer, c *choice.Reader) io.WriteCloser {
	return &chunkWriter{w: w, lengths: choice.RunReader{Reader: c}}
}

func (c *chunkWriter) Write(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		if c.left == 0 {
			err = c.open()
			continue
		}
		part := p[n:min(len(p), n+min(c.left, len(p)))]
		c.add(part)
		n += len(part)
	}
	if err != nil {
		return n, err
	}
	return n, drain(c.w, &c.out)
}

func (c *chunkWriter) open() error {
	length, ok := c.lengths.Next(0, maxCount)
	if !ok || length == 0 && c.lengths.Repeats() { // or a few bytes of choices could ask for gigabytes
		return choice.ErrMisfit
	}
	c.out, c.left, c.crc = binary.BigEndian.AppendUint32(c.out, uint32(length)), length, crc32.ChecksumIEEE([]byte(chunkType))
	c.out = append(c.out, chunkType...)
	if c.add(nil); len(c.out) > 2*pieceSize {
		return drain(c.w, &c.out)
	}
	return nil
}

func (c *chunkWriter) add(data []byte) {
	c.out, c.crc = append(c.out, data...), crc32.Update(c.crc, crc32.IEEETable, data)
	if c.left -= len(data); c.left == 0 {
		c.out = binary.BigEndian.AppendUint32(c.out, c.crc)
	}
}

func (c *chunkWriter) Close() error {
	for c.left == 0 && c.lengths.More() {
		if err := c.open(); err != nil {
			return err
		}
	}
	if c.left > 0 {
		return choice.ErrMisfit
	}
	return drain(c.w, &c.out)
}
