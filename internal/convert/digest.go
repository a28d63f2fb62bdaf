package convert

import (
	"bytes"
	"crypto/sha256"
	"errors"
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

// add prints whole structs, less their bulk, so that no new field can escape.
func (d *digest) add(p *raster.Page) {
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

// check decodes a .hfi file and reports whether it holds the digest's pages.
func (d *digest) check(hfi io.Reader, o imagecodec.ReadOptions) error {
	decoded := newDigest()
	pages, err := imagecodec.NewReader(hfi, &o)
	if err == nil {
		err = recyclePages(pages, func(p *raster.Page) error {
			decoded.add(p)
			return nil
		})
	}
	if err == nil && !bytes.Equal(d.hash.Sum(nil), decoded.hash.Sum(nil)) {
		err = errors.New("it decodes to something else than the input")
	}
	if err != nil {
		return fmt.Errorf("the output failed verification: %w", err)
	}
	return nil
}
