package wholefile

import (
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/internal/locate"
	"github.com/imghuff/imghuff/imagecodec/internal/recipe"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/access"
)

// UnpackOptions are the settings of an [Unpacker]. Nil and zero mean the defaults.
type UnpackOptions struct {
	// Threads and MaxPixels are as in [imagecodec.ReadOptions].
	Threads   int
	MaxPixels int64
	// Warn is told what a file that is written anew cannot carry.
	Warn func(message string)
	// OnPage is shown each page as it is decoded. It must neither change nor keep it.
	OnPage func(*raster.Page)
}

// Unpack writes the file that the .hfi file in r was made from, as [Unpacker.WriteTo] does.
func Unpack(w io.Writer, r io.Reader, o *UnpackOptions) (raster.Original, error) {
	u, err := NewUnpacker(r, o)
	if err != nil {
		return raster.Original{}, err
	}
	_, err = u.WriteTo(w)
	return u.Original(), err
}

// An Unpacker tells what a .hfi file holds before it unpacks it, so that the
// output can be named even if the input is a pipe.
type Unpacker struct {
	options UnpackOptions
	pages   *imagecodec.Reader
}

// NewUnpacker reads the start of the .hfi file in r.
func NewUnpacker(r io.Reader, o *UnpackOptions) (*Unpacker, error) {
	u := new(Unpacker)
	if o != nil {
		u.options = *o
	}
	var err error
	if u.pages, err = imagecodec.NewReader(r, &imagecodec.ReadOptions{Threads: u.options.Threads, MaxPixels: u.options.MaxPixels}); err != nil {
		return nil, err
	}
	return u, nil
}

// Original returns the facts of the file. Its Length says how much WriteTo will
// write of an exact file, which a small .hfi file from a stranger can make very much.
func (u *Unpacker) Original() raster.Original { return u.pages.Original() }

// WriteTo writes the original in one pass, and may be called once. Only when it
// returns no error have the length and checksum of an exact file been found right.
// If only pixels and metadata were kept, it writes them in [imagefile.OriginalFormat].
func (u *Unpacker) WriteTo(w io.Writer) (int64, error) {
	out := &counter{w: w}
	var err error
	switch u.Original().Grade {
	case raster.PixelsOnly:
		err = u.writeAnew(out)
	case raster.ExactContent:
		zipped := gzip.NewWriter(out)
		if err = u.restore(zipped); err == nil {
			err = zipped.Close()
		}
	default:
		err = u.restore(out)
	}
	return out.count, err
}

type counter struct {
	w     io.Writer
	count int64
}

func (c *counter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	c.count += int64(n)
	return n, err
}

func (u *Unpacker) eachPage(take func(*raster.Page) error) error {
	for {
		page, err := u.pages.ReadPage()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if u.options.OnPage != nil {
			u.options.OnPage(page)
		}
		if err := take(page); err != nil {
			return err
		}
	}
}

func (u *Unpacker) restore(w io.Writer) error {
	const bufferSize = 32 << 10 // gathers a header's many small pieces; samples pass it by
	length := u.Original().Length
	buffered := bufio.NewWriterSize(w, int(min(length/8+1, bufferSize)))
	r, err := recipe.NewRestorer(buffered, length)
	if err != nil {
		return err
	}
	defer r.Close()
	access.OnRecipe(u.pages, r.Run)
	err = u.eachPage(func(p *raster.Page) error {
		return r.AddPage(locate.StoredForm(p), func() { access.Recycle(p) })
	})
	if err != nil {
		return err
	}
	if err := r.Finish(); err != nil {
		return err
	}
	return buffered.Flush()
}

func (u *Unpacker) writeAnew(w io.Writer) error {
	var file raster.PageWriter
	err := u.eachPage(func(p *raster.Page) (err error) {
		if file == nil {
			format, _ := imagefile.OriginalFormat(p)
			file, err = imagefile.NewWriter(w, format, &imagefile.WriteOptions{Threads: u.options.Threads, Warn: u.options.Warn})
			if err != nil {
				return err
			}
		}
		defer access.Recycle(p)
		return file.WritePage(p)
	})
	if err != nil {
		return err
	}
	return file.Close() // a file without pages has ended in an error
}
