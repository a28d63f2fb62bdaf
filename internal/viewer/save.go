package viewer

import (
	"fmt"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/window"
)

// saved describes the file that has gone to the output.
type saved struct {
	Name         string   `json:"name"`
	Grade        string   `json:"grade"`
	BitsPerPixel float64  `json:"bitsPerPixel"`
	Notes        []string `json:"notes"`
	Warnings     []string `json:"warnings"`
}

func savedAs(name string, t *convert.Task) saved {
	s := saved{Name: name, BitsPerPixel: t.BitsPerPixel, Notes: printable(t.Notes), Warnings: printable(t.Warnings)}
	if t.Grade != nil {
		s.Grade = t.GradeText()
	}
	return s
}

// encode does what imghuff encode does without flags.
func (j *job) encode() (saved, error) {
	var task convert.Task
	if j.Pages == 1 {
		task.Progress = j.progress
	} else {
		j.followReading()
	}
	err := task.Encode(j.out, j.in, convert.Encoding{Name: j.Name})
	return savedAs(convert.EncodedName(j.Name), &task), err
}

// decode does what imghuff decode does without flags.
func (j *job) decode() (saved, error) {
	route, err := convert.Decoding{}.Route(j.in)
	if err != nil {
		return saved{}, err
	}
	rename, err := route.NameFor(j.in)
	if err != nil {
		return saved{}, err
	}
	var task convert.Task
	j.followReading()
	err = task.Decode(j.out, j.in, route)
	return savedAs(rename(j.Name), &task), err
}

// png writes the page as decode does with --page and --format png, and with --window if the request has one.
func (j *job) png() (saved, error) {
	page, err := j.page()
	if err != nil {
		return saved{}, err
	}
	var task convert.Task
	name := convert.Stem(j.Name)
	if j.Pages != 1 {
		name += fmt.Sprintf("-page%d", j.Page)
	}
	if j.Window != nil {
		name += "-shown"
		if page, err = task.ApplyWindow(window.Range(*j.Window), page); err != nil {
			return saved{}, err
		}
	}
	writer, err := imagefile.NewWriter(j.out, raster.PNG, &imagefile.WriteOptions{Warn: task.Warn})
	if err == nil {
		err = writer.WritePage(page)
	}
	if err == nil {
		err = writer.Close()
	}
	return savedAs(name+".png", &task), err
}
