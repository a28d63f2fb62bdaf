package source

import (
	"cmp"
	"fmt"
	"slices"
)

// maxEndPadding is how many zeros at a file's end count as alignment, not as data.
const maxEndPadding = 15

// A Coverage collects the parts of a file that its reader has accounted for.
type Coverage struct{ spans []span }

type span struct{ start, end int64 }

// Add accounts for a part of the file.
func (c *Coverage) Add(offset, length int64) {
	if n := len(c.spans); n > 0 && c.spans[n-1].end == offset {
		c.spans[n-1].end += length
	} else {
		c.spans = append(c.spans, span{offset, offset + length})
	}
}

// SurveyGaps looks for content in the parts of the file that are not covered. Zeros between parts are none.
func (f *File) SurveyGaps(c *Coverage) error {
	spans := append(c.spans, span{f.Size, f.Size})
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	var covered int64
	for _, s := range spans {
		if gap := min(s.start, f.Size) - covered; gap > 0 {
			blank, err := f.IsBlank(covered, gap)
			if err != nil {
				return err
			}
			if !blank || s.start >= f.Size && gap > maxEndPadding {
				f.Unkept(fmt.Sprintf("the bytes from %d to %d belong to no part of the %v file and are not kept", covered, covered+gap-1, f.Format))
				return nil
			}
		}
		covered = max(covered, s.end)
	}
	return nil
}

// IsBlank reports whether a part of the file holds only zeros.
func (f *File) IsBlank(offset, length int64) (bool, error) {
	for end := offset + length; offset < end; offset += bufferSize {
		piece, err := f.Bytes(offset, min(end-offset, bufferSize))
		if err != nil || slices.Max(piece) > 0 {
			return false, err
		}
	}
	return true, nil
}
