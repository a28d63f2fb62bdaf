package convert

import (
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A Grade says how much of the original a file has, as JSON and in words.
type Grade struct {
	Exact bool   `json:"exact"`
	Name  string `json:"grade"`
	text  string
}

var grades = [...]Grade{
	raster.PixelsOnly:   {false, "pixels", "pixels and metadata"},
	raster.ExactBytes:   {true, "exact", "exact"},
	raster.ExactContent: {false, "content", "same content, gzipped anew"},
}

// GradeOf words a grade.
func GradeOf(grade raster.Grade) Grade { return grades[grade] }

// GradeText returns the grade for a file's line.
func (g Grade) GradeText() string { return g.text }
