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

func (d *digest) add(p *raster.Page) {
	m := &p.Metadata
	fmt.Fprintf(d.hash, "%d %d %d\n", p.Palette, p.Extras, p.TransparentKey)
	fmt.Fprintln(d.hash, p.Width, p.Height, p.Type, p.Bits, p.MaxValue, p.Model, m.Source, m.Orientation, len(m.ICCProfile), len(m.Entries))
	if m.Resolution.Unit != raster.NoResolution {
		fmt.Fprintln(d.hash, m.Resolution)
	}
	d.hash.Write(m.ICCProfile)
	for _, entry := range m.Entries {
		fmt.Fprintf(d.hash, "%q %d\n", entry.Name, len(entry.Data))
		d.hash.Write(entry.Data)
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
		err = EachPage(pages, func(p *raster.Page) error {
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
