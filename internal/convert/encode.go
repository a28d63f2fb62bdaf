package convert

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
	"github.com/imghuff/imghuff/internal/spool"
)

// An Encoding says how to store a file. The zero value means the defaults.
type Encoding struct {
	Coder       imagecodec.Options // without what a Task sets
	Exact       bool               // not with Gray or Strip
	Gray, Strip bool
	// Name is the input's, of which the extension is stored. It is empty if there is none.
	Name string
	// ReadBack, if not nil, returns what has been written, to be verified.
	ReadBack func() (*io.SectionReader, error)
}

// An encoder is one file on its way into a .hfi file.
type encoder struct {
	Encoding
	task     *Task
	out      countingWriter
	original raster.Original // what is stored of the file
	reshaped bool            // --gray has changed what a pixel consists of
	digest   *digest         // nil if nothing is verified
}

// Encode writes a file as a .hfi file. Without Exact, a .hfi file is coded anew.
func (t *Task) Encode(w io.Writer, in Input, how Encoding) error {
	e := &encoder{Encoding: how, task: t, out: countingWriter{Writer: w}}
	e.original = raster.Original{Extension: Extension(e.Name), ExtensionKnown: e.Name != ""}
	e.Coder.Threads, e.Coder.MaxPixels, e.Coder.Progress, e.Coder.Original = t.Threads, t.MaxPixels, t.Progress, &e.original
	if e.ReadBack != nil {
		e.digest = newDigest()
	}
	if err := e.encode(in); err != nil {
		return err
	}
	t.setGrade(e.original.Grade)
	if t.Pixels > 0 {
		t.BitsPerPixel = 8 * float64(e.out.size) / float64(t.Pixels)
	}
	if e.original.Source == raster.JPEG && t.Pages > 0 && e.out.size > in.Size() {
		t.Note("the .hfi is larger than the JPEG was: JPEG discards detail, and this keeps every decoded pixel")
	}
	return nil
}

func (e *encoder) encode(in Input) (err error) {
	recoding := !e.Exact && IsHFI(in)
	if recoding {
		if e.original, err = OriginalOf(in); err != nil {
			return err
		}
	}
	if e.Gray || e.Strip || recoding && e.original.Grade == raster.PixelsOnly {
		return e.encodePages(in)
	}
	if !recoding {
		file, err := in.Seekable()
		if err != nil {
			return err
		}
		return e.pack(file)
	}
	var unpacked spool.Spool
	defer func() { _ = unpacked.Close() }() // it has no errors
	if _, err := wholefile.Unpack(&unpacked, in.Stream(), e.task.unpackOptions(nil)); err != nil {
		return err
	}
	e.Exact = e.original.Grade == raster.ExactBytes
	e.original = raster.Original{Extension: e.original.Extension, ExtensionKnown: e.original.ExtensionKnown}
	return e.pack(unpacked.Reader())
}

// pack leaves it to the library how much of the file to keep.
func (e *encoder) pack(file *io.SectionReader) error {
	t := e.task
	packed, err := wholefile.Pack(&e.out, file, file.Size(), &wholefile.PackOptions{
		Options: e.Coder, Exact: e.Exact, Warn: t.Warn,
		OnPage: func(page *raster.Page) {
			t.count(page)
			e.noteColour(page)
			e.digest.add(page)
		},
	})
	if err != nil {
		return err
	}
	if e.original = packed.Original; packed.Pages == 0 {
		t.Pages, t.Pixels = 0, 0
		t.Notes = slices.DeleteFunc(t.Notes, func(note string) bool { return note == colourNote })
		t.Note(strings.TrimSuffix("kept as it is: "+e.original.Note, ": "))
	} else if e.original.Note != "" {
		t.Note(e.original.Note)
	}
	return e.verify(file)
}

const colourNote = "this is a colour picture, and is stored without loss; --gray would convert it"

func (e *encoder) noteColour(page *raster.Page) {
	if colour := page.IsColour(); colour && e.Gray {
		e.task.Note("converted to gray; the colour was discarded")
	} else if colour {
		e.task.Note(colourNote)
	}
}

// encodePages stores no recipe, so that what is taken from the pages is really gone.
func (e *encoder) encodePages(in Input) error {
	pages, err := Pages(in, e.task.readOptions(), e.task.Warn)
	if err != nil {
		return err
	}
	err = e.task.copyPages(changedPages{pages, e.alter}, func(first *raster.Page) (raster.PageWriter, error) {
		e.original.Source = first.Metadata.Source
		if file, ok := pages.(*imagefile.Reader); ok {
			e.original.Array = file.Array()
		}
		if e.Gray || e.Strip {
			e.describeAltered()
		}
		return imagecodec.NewWriter(&e.out, &e.Coder)
	})
	if err != nil {
		return err
	}
	return e.verify(nil)
}

// recipeFormats have headers that pages cannot carry.
var recipeFormats = []raster.Format{raster.DICOM, raster.FITS, raster.MRC, raster.NIfTI}

// describeAltered makes the file's record true of pages that --gray or --strip has changed.
func (e *encoder) describeAltered() {
	var flags []string
	if e.Gray {
		if flags = append(flags, "--gray"); e.reshaped {
			e.original.Array = nil
		}
		if strings.EqualFold(e.original.Extension, ".ppm") {
			e.original.Extension, e.original.ExtensionKnown = "", false // it decodes to PGM
		}
	}
	if e.Strip {
		flags = append(flags, "--strip")
	}
	if !e.Strip && slices.Contains(recipeFormats, e.original.Source) {
		e.task.Warn(fmt.Sprintf("--gray keeps the samples alone; the %v header is not kept", e.original.Source))
	}
	e.original.Grade, e.original.Length, e.original.LengthKnown = raster.PixelsOnly, 0, false
	e.original.Note = "made with " + strings.Join(flags, " and ")
}

func (e *encoder) alter(page *raster.Page) (_ *raster.Page, err error) {
	e.noteColour(page)
	// Gray that was stored as colour is converted too, so that it decodes to a gray file.
	if e.Gray && page.Model != raster.WhiteIsZero {
		e.reshaped = e.reshaped || page.Model != raster.Gray || len(page.Extras) > 0
		if page, err = page.Luma(); err != nil {
			return nil, err
		}
	}
	if e.Strip {
		page.StripMetadata()
	}
	e.digest.add(page)
	return page, nil
}

// verify compares what has been written with the file if that is kept exactly, and else with the pages that were read.
func (e *encoder) verify(file *io.SectionReader) error {
	if e.ReadBack == nil {
		return nil
	}
	written, err := e.ReadBack()
	if err != nil {
		return err
	}
	var same bool
	if e.original.Grade == raster.PixelsOnly {
		same, err = e.digest.matches(written, e.task.readOptions())
	} else {
		same, err = restoresTo(file, written, e.original.Grade, e.task.unpackOptions(nil))
	}
	if err == nil && !same {
		err = errors.New("it decodes to something else than the input")
	}
	if err != nil {
		return fmt.Errorf("the output failed verification: %w", err)
	}
	return nil
}

type countingWriter struct {
	io.Writer
	size int64
}

func (c *countingWriter) Write(p []byte) (int, error) {
	n, err := c.Writer.Write(p)
	c.size += int64(n)
	return n, err
}
