// Package packbits has the run-length code of TIFF and DICOM.
package packbits

import "bufio"

const (
	// Longest is the most bytes that a packet stands for.
	Longest = 128
	noOp    = 0x80
)

// A Reader lets packets span rows, which some writers do against the specification.
type Reader struct {
	Src *bufio.Reader
	// OnPacket, if set, is given each header.
	OnPacket func(header byte)

	left    int // bytes of the current packet
	literal bool
	value   byte
}

func (r *Reader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		if r.left == 0 {
			err = r.nextPacket()
			continue
		}
		part := p[n:min(len(p), n+r.left)]
		count := len(part)
		if r.literal {
			count, err = r.Src.Read(part)
		} else {
			for i := range part {
				part[i] = r.value
			}
		}
		n, r.left = n+count, r.left-count
	}
	return n, err
}

func (r *Reader) nextPacket() error {
	b, err := r.Src.ReadByte()
	if err != nil {
		return err
	}
	if r.OnPacket != nil {
		r.OnPacket(b)
	}
	if r.literal = b <= noOp; !r.literal {
		if r.value, err = r.Src.ReadByte(); err != nil {
			return err
		}
	}
	r.left = Length(b)
	return nil
}

// Length returns how many bytes a packet with this header stands for.
func Length(header byte) int {
	if header == noOp {
		return 0
	}
	return max(int(int8(header)), -int(int8(header))) + 1
}

// AppendPacket appends the packet for the first Length(header) bytes of data.
func AppendPacket(dst []byte, header byte, data []byte) []byte {
	n := Length(header)
	if header > noOp {
		n = 1
	}
	return append(append(dst, header), data[:n]...)
}

// Append appends the packets for a row.
func Append(dst, row []byte) []byte {
	for len(row) > 0 {
		header := PairsInLiterals.Header(row, Longest)
		dst, row = AppendPacket(dst, header, row), row[Length(header):]
	}
	return dst
}
