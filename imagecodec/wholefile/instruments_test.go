package wholefile_test

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/imagecodec/wholefile"
)

var little = binary.LittleEndian

// values are two frames of three rows and four columns.
var values = func() (v []uint16) {
	for i := range uint16(24) {
		v = append(v, 170*i)
	}
	return v
}()

func numbers(order binary.ByteOrder, data any) []byte {
	b, _ := binary.Append(nil, order, data)
	return b
}

func element(tag uint32, vr string, value []byte) []byte {
	head := append(numbers(little, []uint16{uint16(tag >> 16), uint16(tag)}), vr...)
	if vr == "OW" {
		return slices.Concat(head, []byte{0, 0}, numbers(little, uint32(len(value))), value)
	}
	return slices.Concat(head, numbers(little, uint16(len(value))), value)
}

const openSequence, closeSequence = "\x09\x00\x01\x10SQ\x00\x00\xff\xff\xff\xff\xfe\xff\x00\xe0\xff\xff\xff\xff", "\xfe\xff\x0d\xe0\x00\x00\x00\x00\xfe\xff\xdd\xe0\x00\x00\x00\x00"

func dicomFile(photometric string, frames, nesting int, more ...[]byte) []byte {
	short := func(tag uint32, v uint16) []byte { return element(tag, "US", numbers(little, v)) }
	return slices.Concat(make([]byte, 128), []byte("DICM"), element(0x00020010, "UI", []byte("1.2.840.10008.1.2.1\x00")),
		[]byte(strings.Repeat(openSequence, nesting)), element(0x7fe00010, "OW", []byte("icon")), []byte(strings.Repeat(closeSequence, nesting)),
		element(0x00280004, "CS", []byte(photometric)), element(0x00280008, "IS", fmt.Appendf(nil, "%d ", frames)),
		short(0x00280010, 3), short(0x00280011, 4), short(0x00280100, 16), short(0x00280101, 12), slices.Concat(more...),
		element(0x7fe00010, "OW", numbers(little, values[:12*frames])))
}

func fitsFile(axes ...int) []byte {
	cards := []string{"SIMPLE  = T", "BITPIX  = 16", fmt.Sprint("NAXIS   = ", len(axes)), "BZERO   = 3.2768D4 / unsigned"}
	for i, n := range axes {
		cards = append(cards, fmt.Sprintf("NAXIS%d  = %d", i+1, n))
	}
	var header string
	for _, card := range append(cards, "END") {
		header += fmt.Sprintf("%-80s", card)
	}
	file := fmt.Appendf(nil, "%-2880s", header)
	for _, v := range values {
		file = binary.BigEndian.AppendUint16(file, v-32768)
	}
	return file
}

func mrcFile(order binary.ByteOrder) []byte {
	header := make([]byte, 1024+5)
	copy(header, numbers(order, []int32{4, 3, 2, 6}))
	order.PutUint32(header[92:], 5)
	copy(header[208:], "MAP ")
	return append(header, numbers(order, values)...)
}

func niftiFile(order binary.ByteOrder) []byte {
	header := make([]byte, 368)
	order.PutUint32(header, 348)
	copy(header[40:], numbers(order, []int16{3, 4, 3, 2}))
	order.PutUint16(header[70:], 512)
	copy(header[108:], numbers(order, float32(368)))
	copy(header[344:], "n+1")
	return append(header, numbers(order, values)...)
}

func npyFile(descr, shape string, elements []byte) []byte {
	text := fmt.Sprintf("{'descr': %s, 'fortran_order': False, 'shape': (%s), }\n", descr, shape)
	return slices.Concat([]byte("\x93NUMPY\x01\x00"), numbers(little, uint16(len(text))), []byte(text), elements)
}

func gzipped(data []byte) []byte {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write(data)
	_ = w.Close()
	return b.Bytes()
}

var instrumentFiles = map[raster.Format][][]byte{
	raster.DICOM: {dicomFile("MONOCHROME2 ", 2, 3)},
	raster.FITS:  {fitsFile(4, 3, 2)},
	raster.MRC:   {mrcFile(little), mrcFile(binary.BigEndian)},
	raster.NIfTI: {niftiFile(little), niftiFile(binary.BigEndian)},
	raster.NPY:   {npyFile("'>u2'", "2L, 3L, 4L", numbers(binary.BigEndian, values))},
}

func TestInstrumentFilesComeBackAndGiveTheirValues(t *testing.T) {
	for format, files := range instrumentFiles {
		for _, file := range files {
			hfi, packed := roundTrip(t, file, nil)
			if o := packed.Original; o.Source != format || o.Grade != raster.ExactBytes || packed.Pages != 2 {
				t.Errorf("%v: %+v", format, packed)
			}
			header, elements := splitNPY(convert(t, hfi, raster.NPY, nil))
			if header != "{'descr': '<u2', 'fortran_order': False, 'shape': (2, 3, 4), }" || !bytes.Equal(elements, numbers(little, values)) {
				t.Errorf("%v: %s %v", format, header, elements)
			}
		}
	}
}

func TestAShortFileIsCodedAsFarAsItGoes(t *testing.T) {
	for format, files := range instrumentFiles {
		var warnings string
		file := files[0][:len(files[0])-5]
		hfi, packed := roundTrip(t, file, &wholefile.PackOptions{Warn: func(w string) { warnings += w }})
		pages, err := imagecodec.Open(bytes.NewReader(hfi), int64(len(hfi)), nil)
		if err != nil {
			t.Fatal(err)
		}
		last, err := pages.Describe(2)
		if err != nil || last.Height != 2 || packed.Original.Array != nil || !strings.Contains(warnings, "shorter than its header says") {
			t.Errorf("%v: %+v, %+v, %q, %v", format, packed, last, warnings, err)
		}
		for cut := 400; cut < len(file); cut += 97 {
			roundTrip(t, file[:cut], nil)
		}
	}
}

func shown(t *testing.T, file []byte) (image.Image, string) {
	t.Helper()
	var warnings string
	hfi, _ := roundTrip(t, file, nil)
	img, err := png.Decode(bytes.NewReader(convert(t, hfi, raster.PNG, func(w string) { warnings += w })))
	if err != nil {
		t.Fatal(err)
	}
	return img, warnings
}

func TestPicturesAreShownTheRightWay(t *testing.T) {
	var tables [][]byte
	for channel := range uint32(3) {
		tables = append(tables, element(0x00281101+channel, "US", numbers(little, []uint16{2, 169, 16})),
			element(0x00281201+channel, "OW", numbers(little, []uint16{1, 1000 + uint16(channel)})))
	}
	for _, c := range []struct {
		file   []byte
		second uint32 // green in the top row
		lost   string
	}{
		{dicomFile("MONOCHROME2 ", 1, 1), 170, "DICOM header"},
		{dicomFile("MONOCHROME1 ", 1, 1), 65535 - 170, "DICOM header"},
		{dicomFile("PALETTE COLOR ", 1, 1, tables...), 1001, "DICOM header"},
		{fitsFile(4, 6), 170 * 21, "FITS header"},
	} {
		img, warnings := shown(t, c.file)
		if _, green, _, _ := img.At(1, 0).RGBA(); green != c.second || !strings.Contains(warnings, c.lost) {
			t.Errorf("got %d, want %d; warnings: %q", green, c.second, warnings)
		}
	}
}

func TestFilesWithoutPagesSayWhy(t *testing.T) {
	compressed := bytes.Replace(dicomFile("MONOCHROME2 ", 2, 1), []byte("1.2.840.10008.1.2.1\x00"), []byte("1.2.840.10008.1.2.4.80"), 1)
	compressed[138] = 22
	copy(compressed[len(compressed)-52:], "\xff\xff\xff\xff")
	for note, file := range map[string][]byte{
		"JPEG-LS pixel data": compressed,
		"nested too deeply":  dicomFile("MONOCHROME2 ", 2, 1000),
		"holds no image":     fitsFile(),
		"no plain numbers":   npyFile("[('a', '<u2')]", "24,", numbers(little, values)),
		"no array can have":  npyFile("'<u2'", "99999999999999999999, 2", nil),
		"damaged NIfTI":      gzipped(append(niftiFile(little), noise(5000)...))[:2000],
	} {
		if _, packed := roundTrip(t, file, nil); packed.Pages != 0 || !strings.Contains(packed.Original.Note, note) {
			t.Errorf("want %q: %+v", note, packed)
		}
	}
}

func TestGzipIsRedoneOnlyWithAWarning(t *testing.T) {
	content := niftiFile(little)
	var warnings string
	hfi, packed := roundTrip(t, gzipped(content), &wholefile.PackOptions{Warn: func(w string) { warnings += w }})
	back, _ := unpack(hfi)
	var got bytes.Buffer
	if r, err := gzip.NewReader(bytes.NewReader(back)); err == nil {
		_, _ = got.ReadFrom(r)
	}
	if packed.Original.Grade != raster.ExactContent || !bytes.Equal(got.Bytes(), content) || !strings.Contains(warnings, "gzipped anew") {
		t.Errorf("%+v, %q", packed, warnings)
	}
	for _, c := range []struct {
		file  []byte
		exact bool
	}{{gzipped(content), true}, {append(gzipped(content), "more"...), false}, {gzipped(mrcFile(little)), false}} {
		if _, packed := roundTrip(t, c.file, &wholefile.PackOptions{Exact: c.exact}); packed.Original.Grade != raster.ExactBytes {
			t.Errorf("%+v", packed)
		}
	}
}

// fuzzPack checks that whatever the seeds turn into comes back.
func fuzzPack(f *testing.F, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		o := &wholefile.PackOptions{Exact: true, Options: imagecodec.Options{MaxPixels: 1 << 20}}
		if _, _, err := pack(file, o); !errors.Is(err, raster.ErrPixelLimit) {
			roundTrip(t, file, o)
		}
	})
}

func FuzzDICOM(f *testing.F) {
	file := instrumentFiles[raster.DICOM][0]
	fuzzPack(f, file, file[132:])
}
func FuzzFITS(f *testing.F)  { fuzzPack(f, fitsFile(4, 3, 2), gzipped(fitsFile(24))) }
func FuzzMRC(f *testing.F)   { fuzzPack(f, instrumentFiles[raster.MRC]...) }
func FuzzNIfTI(f *testing.F) { fuzzPack(f, instrumentFiles[raster.NIfTI]...) }
func FuzzNPY(f *testing.F)   { fuzzPack(f, instrumentFiles[raster.NPY]...) }
