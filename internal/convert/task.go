// Package convert does the work on one file: it encodes, decodes and verifies
// streams of bytes. It touches no file system, so it runs in a browser too.
package convert

import (
	"errors"
	"slices"
	"sync"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

// A Task is the work on one file: what it may use, and what came of it.
type Task struct {
	Threads   int   // zero leaves it to the library
	MaxPixels int64 // zero is the library's limit
	// Progress, if not nil, is told what fraction of the current page is done.
	Progress func(fraction float64)

	Outcome
	mu sync.Mutex // readers and writers may warn from any goroutine
}

// An Outcome is what a task found. docs/commands.md documents its JSON form.
type Outcome struct {
	Pages        int      `json:"pages,omitempty"`
	Pixels       int64    `json:"pixels,omitempty"`
	BitsPerPixel float64  `json:"bits_per_pixel,omitempty"`
	Same         string   `json:"same,omitempty"` // what a comparison found to be equal
	*Grade                // of the output or, if there is none, of the input
	Notes        []string `json:"notes,omitempty"`
	Warnings     []string `json:"warnings,omitempty"`
	Damage       []Damage `json:"damage,omitempty"`
}

// Note tells the user something once, however many pages it is true of.
func (t *Task) Note(message string) { t.addOnce(&t.Notes, message) }

// Warn is like Note for something that is lost.
func (t *Task) Warn(message string) { t.addOnce(&t.Warnings, message) }

func (t *Task) addOnce(messages *[]string, message string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if !slices.Contains(*messages, message) {
		*messages = append(*messages, message)
	}
}

func (t *Task) readOptions() imagecodec.ReadOptions {
	return imagecodec.ReadOptions{Threads: t.Threads, MaxPixels: t.MaxPixels}
}

func (t *Task) unpackOptions(onPage func(*raster.Page)) *wholefile.UnpackOptions {
	return &wholefile.UnpackOptions{Threads: t.Threads, MaxPixels: t.MaxPixels, OnPage: onPage}
}

func (t *Task) setGrade(grade raster.Grade) { t.Grade = new(GradeOf(grade)) }

func (t *Task) count(page *raster.Page) {
	t.Pages++
	t.Pixels += int64(page.Width) * int64(page.Height)
}

func (t *Task) countDone(page *raster.Page) {
	if t.count(page); t.Progress != nil {
		t.Progress(1)
	}
}

// eachPage hands the input's pages to use, and counts them.
func (t *Task) eachPage(pages raster.PageReader, use func(*raster.Page) error) error {
	return recyclePages(pages, func(page *raster.Page) error {
		t.count(page)
		err := use(page)
		if t.Progress != nil {
			t.Progress(1)
		}
		return err
	})
}

// copyPages hands the pages to a writer that is made for the first of them, and closes it.
func (t *Task) copyPages(pages raster.PageReader, newWriter func(first *raster.Page) (raster.PageWriter, error)) error {
	var writer raster.PageWriter
	err := t.eachPage(pages, func(page *raster.Page) (err error) {
		if writer == nil {
			if writer, err = newWriter(page); err != nil {
				return err
			}
		}
		return writer.WritePage(page)
	})
	switch {
	case err != nil:
		return err
	case writer == nil:
		return errNoPages
	}
	return writer.Close()
}

var errNoPages = errors.New("the file holds no pages")
