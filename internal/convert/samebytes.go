package convert

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/klauspost/compress/gzip"

	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

// restoresTo reports whether an exact .hfi file unpacks to the given file or,
// if its grade is ExactContent, to the same content. It checks the whole of the
// .hfi file either way.
func restoresTo(file *io.SectionReader, hfi io.Reader, grade raster.Grade, o *wholefile.UnpackOptions) (bool, error) {
	c := &comparer{want: io.NewSectionReader(file, 0, file.Size())}
	unpack := func(w io.Writer) error {
		_, err := wholefile.Unpack(w, hfi, o)
		return err
	}
	var err error
	if grade == raster.ExactBytes {
		err = unpack(c)
	} else if c.want, err = gzip.NewReader(c.want); err != nil {
		return false, unpack(io.Discard) // the file is no gzip file
	} else {
		err = gunzip(c, unpack)
	}
	if err != nil || c.differs {
		return false, err
	}
	n, err := c.read(1)
	return n == 0, err
}

// gunzip copies to w the content of the gzip file that write writes.
func gunzip(w io.Writer, write func(io.Writer) error) error {
	zipped, sink := io.Pipe()
	written := make(chan error, 1)
	go func() {
		err := write(sink)
		sink.CloseWithError(err)
		written <- err
	}()
	content, err := gzip.NewReader(zipped)
	if err == nil {
		_, err = io.Copy(w, content)
	}
	zipped.CloseWithError(err)
	return cmp.Or(<-written, err)
}

// A comparer compares what is written to it with what it reads.
type comparer struct {
	want    io.Reader
	buffer  []byte
	differs bool
}

// unreadable marks an error of the file that is compared with.
type unreadable struct{ error }

func (c *comparer) Write(p []byte) (int, error) {
	const most = 256 << 10 // stays in the cache
	for part := range slices.Chunk(p, most) {
		if c.differs {
			break
		}
		n, err := c.read(len(part))
		if err != nil {
			return 0, err
		}
		c.differs = !bytes.Equal(part, c.buffer[:n])
	}
	return len(p), nil
}

// read fills the buffer with size bytes, or with all that are left.
func (c *comparer) read(size int) (n int, err error) {
	c.buffer = slices.Grow(c.buffer[:0], size)[:size]
	// Not io.ReadFull, which would hide that a gzip file is cut short.
	for more := 0; n < size && err == nil; n += more {
		more, err = c.want.Read(c.buffer[n:])
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return n, unreadable{err}
	}
	return n, nil
}
