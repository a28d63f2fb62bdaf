package convert

import (
	"bytes"
	"image"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

func TestDigestTellsPagesApart(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 4, 4))
	var file bytes.Buffer
	if err := imagecodec.Encode(&file, picture, nil); err != nil {
		t.Fatal(err)
	}
	for name, change := range map[string]func(*raster.Page){
		"nothing":  func(*raster.Page) {},
		"a sample": func(p *raster.Page) { p.Planes[0].Pix[15] = 1 },
		"depth":    func(p *raster.Page) { p.Bits = 7 },
		"metadata": func(p *raster.Page) { p.Metadata.Entries = []raster.Entry{{Name: "a"}} },
	} {
		page, d := raster.FromImage(image.NewGray(picture.Rect)), newDigest()
		change(page)
		d.add(page)
		if err := d.check(bytes.NewReader(file.Bytes()), imagecodec.ReadOptions{}); (err == nil) != (name == "nothing") {
			t.Errorf("with %s changed: got error %v", name, err)
		}
	}
}
