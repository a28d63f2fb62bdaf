package convert

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"hash"
	"io"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A digest stands for pages with all their samples and metadata. Comparing
// digests needs memory for one page, where comparing pages would need two.
type digest struct{ hash hash.Hash }

func newDigest() *digest { return &digest{sha256.New()} }

// add prints whole structs, less their bulk, so that no new field can escape. A nil digest takes nothing.
func (d *digest) add(p *raster.Page) {
	if d == nil {
		return
	}
	rest := *p
	rest.Planes, rest.Metadata.ICCProfile, rest.Metadata.Entries = nil, nil, nil
	if rest.Metadata.Resolution.Unit == raster.NoResolution {
		rest.Metadata.Resolution = raster.Resolution{} // without a unit, the numbers are not stored
	}
	fmt.Fprintln(d.hash, rest, len(p.Metadata.ICCProfile), len(p.Metadata.Entries))
	d.hash.Write(p.Metadata.ICCProfile)
	for _, entry := range p.Metadata.Entries {
		data := entry.Data
		entry.Data = nil
		fmt.Fprintf(d.hash, "%q %d\n", entry, len(data))
		d.hash.Write(data)
	}
	for _, plane := range p.Planes {
		for y := range plane.Height {
			d.hash.Write(plane.Row(y))
		}
	}
}

// matches decodes a .hfi file and reports whether it holds the digest's pages.
func (d *digest) matches(hfi io.Reader, o imagecodec.ReadOptions) (bool, error) {
	decoded := newDigest()
	pages, err := imagecodec.NewReader(hfi, &o)
	if err == nil {
		err = recyclePages(pages, func(p *raster.Page) error {
			decoded.add(p)
			return nil
		})
	}
	return bytes.Equal(d.hash.Sum(nil), decoded.hash.Sum(nil)), err
}
