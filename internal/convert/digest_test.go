package convert

import (
	"bytes"
	"image"
	"reflect"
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
		if same, err := d.matches(bytes.NewReader(file.Bytes()), imagecodec.ReadOptions{}); err != nil || same != (name == "nothing") {
			t.Errorf("with %s changed: got %t, error %v", name, same, err)
		}
	}
}

// changeEachValue calls visit once for each number, flag, text and empty list
// that v holds, with that one changed.
func changeEachValue(t *testing.T, v reflect.Value, path string, visit func(path string)) {
	was := reflect.New(v.Type()).Elem()
	was.Set(v)
	defer v.Set(was)
	switch {
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			changeEachValue(t, v.Field(i), path+"."+v.Type().Field(i).Name, visit)
		}
		return
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		visit(path)
		return
	case v.CanInt():
		v.SetInt(v.Int() + 1)
	case v.CanUint():
		v.SetUint(v.Uint() + 1)
	case v.Kind() == reflect.Bool:
		v.SetBool(!v.Bool())
	case v.Kind() == reflect.String:
		v.SetString(v.String() + "x")
	default:
		t.Fatalf("%s is a %v: check that a digest covers what it holds, and teach this test to change it", path, v.Kind())
	}
	visit(path)
}

func TestDigestCoversEveryFieldOfAPage(t *testing.T) {
	page := raster.FromImage(image.NewGray(image.Rect(0, 0, 4, 4)))
	page.Metadata.Resolution.Unit, page.Metadata.Entries = raster.Inch, []raster.Entry{{Name: "a"}}
	sum := func() []byte {
		d := newDigest()
		d.add(page)
		return d.hash.Sum(nil)
	}
	unchanged := sum()
	visit := func(path string) {
		if bytes.Equal(sum(), unchanged) {
			t.Errorf("a change of %s escapes the digest", path)
		}
	}
	changeEachValue(t, reflect.ValueOf(page).Elem(), "Page", visit)
	changeEachValue(t, reflect.ValueOf(&page.Metadata.Entries[0]).Elem(), "Entry", visit)
}
