package tiff

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/imghuff/imghuff/imagecodec/imagefile/internal/tiff/ifd"
)

// A description is the text of an ImageDescription tag. ImageJ, OME and
// tifffile use it to say how the pages of a file make up a stack.
type description string

func text(f ifd.Field) string { return string(bytes.TrimRight(f.Data, "\x00")) }

func firstDescription(fields ifd.Directory) description {
	f, _ := fields.Find(tagDescription)
	return description(text(f))
}

// imageJPages returns how many images an ImageJ description claims, or 0.
func (d description) imageJPages() int {
	if !strings.HasPrefix(string(d), "ImageJ=") && !strings.HasPrefix(string(d), "SCIFIO=") {
		return 0
	}
	for line := range strings.Lines(string(d)) {
		if value, ok := strings.CutPrefix(line, "images="); ok {
			n, _ := strconv.ParseInt(strings.TrimSpace(value), 10, 32)
			return int(n)
		}
	}
	return 0
}

// withoutStack returns an ImageJ description for one image, with its calibration.
func (d description) withoutStack() string {
	var kept strings.Builder
	for line := range strings.Lines(string(d)) {
		switch key, _, _ := strings.Cut(line, "="); key {
		case "images", "channels", "slices", "frames", "hyperstack", "mode", "loop", "order":
		default:
			kept.WriteString(line)
		}
	}
	return kept.String()
}

var omeRoot = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<(\w+:)?OME[\s>]`) })

func (d description) isOME() bool { return omeRoot().MatchString(string(d)) }

// An arrayClaim is what a description by tifffile says of the array in the file.
type arrayClaim struct {
	Shape     []int64 `json:"shape"`
	Truncated bool    `json:"truncated"` // only the first page has a directory
}

func (d description) array() (claim arrayClaim, ok bool) {
	s := string(d)
	if tuple, old := strings.CutPrefix(s, "shape=("); old {
		s = `{"shape":[` + strings.TrimRight(tuple, ",) ") + "]}"
	}
	return claim, strings.HasPrefix(s, "{") && json.Unmarshal([]byte(s), &claim) == nil && len(claim.Shape) > 0
}

// pages returns how many pages of the given shape the array fills.
func (c arrayClaim) pages(s shape) int64 {
	samples := int64(1)
	for _, side := range c.Shape {
		samples = product(samples, max(side, 0))
	}
	return samples / int64(s.width) / int64(s.height) / int64(s.samples)
}

// pagesBehind returns how many pages the description places behind its one directory.
func (d description) pagesBehind(s shape) int64 {
	if d.isTruncated() {
		claim, _ := d.array()
		return claim.pages(s)
	}
	return int64(d.imageJPages())
}

func (d description) isTruncated() bool {
	if !strings.Contains(string(d), "truncated") { // most are not worth parsing
		return false
	}
	claim, ok := d.array()
	return ok && claim.Truncated
}

var truncatedKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`("truncated"\s*:\s*)true`) })

// withAllDirectories returns a truncated series' description for when each of its pages has a directory.
func (d description) withAllDirectories() string {
	return truncatedKey().ReplaceAllString(string(d), "${1}false")
}
