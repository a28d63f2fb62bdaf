package source

import (
	"bytes"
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

// SurveyGaps announces content in the parts of the file that are not covered. Zeros
// between parts are none, nor is what leftover, which may be nil, finds at the start of some bytes.
func (f *File) SurveyGaps(c *Coverage, leftover func([]byte) (length int)) error {
	c.Add(f.Size, 0)
	slices.SortFunc(c.spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	var covered int64
	for _, s := range c.spans {
		if end := min(s.start, f.Size); end > covered {
			blank, err := f.isBlank(covered, end, leftover)
			if err != nil {
				return err
			}
			// Only a recipe can make use of how many zeros there are.
			if !blank || f.Packing && end == f.Size && end-covered > maxEndPadding {
				f.Lose(fmt.Sprintf("bytes %d to %d belong to no part of the %v file and are not kept", covered, end-1, f.Format))
				return nil
			}
		}
		covered = max(covered, s.end)
	}
	return nil
}

func (f *File) isBlank(start, end int64, leftover func([]byte) int) (bool, error) {
	for ; start < end; start += bufferSize {
		piece, err := f.Bytes(start, min(end-start, bufferSize))
		if err != nil {
			return false, err
		}
		for piece = bytes.TrimRight(piece, "\x00"); len(piece) > 0; {
			length := 0
			if leftover != nil {
				length = leftover(piece[:cap(piece)])
			}
			if length == 0 && piece[0] != 0 {
				return false, nil
			}
			piece = piece[min(max(length, 1), len(piece)):]
		}
	}
	return true, nil
}
