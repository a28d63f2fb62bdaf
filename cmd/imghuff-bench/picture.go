package main

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"math/bits"
	"os"
	"regexp"
	"strings"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A shape is all that a codec knows of a picture beside its samples.
type shape struct {
	width, height  int
	bytesPerSample int
	bits           int // the fewest that hold every sample
}

func (s shape) rowBytes() int { return s.width * s.bytesPerSample }
func (s shape) bytes() int    { return s.rowBytes() * s.height }

func (s shape) packedBytes() int { return (s.width + 7) / 8 * s.height }

// A layout is a way to hold a picture's samples.
type layout int

const (
	bigEndian layout = iota
	littleEndian
	packedBits // a bit a pixel, high bits first and 1 for the darker level; each row starts a byte
)

type picture struct {
	shape
	plane    raster.Plane // without gaps between its rows
	bilevel  bool         // it has at most two levels
	lightest uint64
}

// samples returns the picture's samples in a layout, or nil if that cannot hold them.
func (p picture) samples(l layout) []byte {
	switch {
	case l == packedBits && !p.bilevel:
		return nil
	case l == packedBits:
		return p.packed()
	case l == bigEndian || p.bytesPerSample == 1:
		return p.plane.Pix
	}
	swapped := make([]byte, p.bytes())
	for i := range swapped {
		swapped[i] = p.plane.Pix[i^1]
	}
	return swapped
}

func (p picture) packed() []byte {
	packed := make([]byte, p.packedBytes())
	for y := range p.height {
		row := packed[y*(len(packed)/p.height):]
		for x := range p.width {
			if p.plane.At(x, y) != p.lightest {
				row[x/8] |= 0x80 >> (x % 8)
			}
		}
	}
	return packed
}

// listFiles returns the slash-separated paths in folder that match.
func listFiles(folder string, match *regexp.Regexp) ([]string, error) {
	if _, err := os.ReadDir(folder); err != nil {
		return nil, err
	}
	var names []string
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && match.MatchString(name) {
			names = append(names, name)
		}
		return err
	})
	return names, err
}

// The classes that are not continuous tone.
const (
	bilevelClass = "bilevel"
	screenClass  = "screen"
)

// classOf returns the subfolder of a picture, but gathers the bilevel pages of all folders.
func classOf(name string, p picture) string {
	folder, _, inFolder := strings.Cut(name, "/")
	switch {
	case p.bilevel && folder != screenClass:
		return bilevelClass
	case inFolder:
		return folder
	}
	return "top level"
}

// loadPicture reads the first page of an image file.
func loadPicture(file string) (picture, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return picture{}, err
	}
	r, err := imagefile.NewReader(bytes.NewReader(data), int64(len(data)), nil)
	if err != nil {
		return picture{}, err
	}
	page, err := r.ReadPage()
	if err != nil {
		return picture{}, err
	}
	if len(page.Planes) != 1 || page.Model == raster.Indexed || page.Type == raster.Float || page.Bits > 16 {
		return picture{}, errors.New("not plain gray of up to 16 bits")
	}
	if page.Type == raster.Signed {
		startAtZero(page.Planes[0])
	}
	return newPicture(page.Planes[0]), nil
}

// startAtZero subtracts the least of a plane's signed samples from all, as the peers know no sign.
func startAtZero(plane raster.Plane) {
	sign, least := uint64(1)<<(8*plane.BytesPerSample-1), uint64(math.MaxUint64)
	for y := range plane.Height {
		for x := range plane.Width {
			least = min(least, plane.At(x, y)^sign)
		}
	}
	for y := range plane.Height {
		for x := range plane.Width {
			plane.Set(x, y, (plane.At(x, y)^sign)-least)
		}
	}
}

func newPicture(plane raster.Plane) picture {
	p := picture{shape: shape{width: plane.Width, height: plane.Height, bytesPerSample: plane.BytesPerSample}}
	p.plane = raster.NewPlane(plane.Width, plane.Height, plane.BytesPerSample)
	var used [1 << 16]bool
	levels := 0
	for y := range plane.Height {
		copy(p.plane.Row(y), plane.Row(y))
		for x := range plane.Width {
			if level := plane.At(x, y); !used[level] {
				used[level], levels, p.lightest = true, levels+1, max(p.lightest, level)
			}
		}
	}
	p.bits, p.bilevel = bits.Len64(p.lightest), levels <= 2
	return p
}
