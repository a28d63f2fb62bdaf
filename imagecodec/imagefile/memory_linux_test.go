package imagefile_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
)

// A hugeFile is its head, zeros, and its tail.
type hugeFile struct {
	head, tail []byte
	size       int64
}

func hugeJPEG(m image.Image, frame byte, side uint16) hugeFile {
	file := buildJPEG(m)
	at := bytes.Index(file, []byte{0xff, 0xc0})
	file[at+1] = frame
	binary.BigEndian.PutUint32(file[at+5:], uint32(side)*0x10001)
	return hugeFile{file[:len(file)-2], file[len(file)-2:], 1 << 20}
}

// hugeFiles each need over 400 MB, some for their pages and some for what decoding takes besides.
func hugeFiles() map[string]hugeFile {
	const side, gigabyte = 25000, 1 << 30
	gray, colour := image.NewGray(image.Rect(0, 0, 8, 8)), image.NewRGBA(image.Rect(0, 0, 8, 8))
	png := func(width, height uint32, name string, length uint32) hugeFile {
		return hugeFile{append(binary.BigEndian.AppendUint32(joinChunks(ihdr(width, height, 8, 0, 0)), length), name...), nil, gigabyte}
	}
	const gifSize = "\x58\x34\x58\x34" // 13,400 a side
	gif := slices.Concat([]byte("GIF89a"+gifSize+"\x80\x00\x00......,\x00\x00\x00\x00"+gifSize+"\x40\x02"),
		bytes.Repeat(append([]byte{255}, make([]byte, 255)...), 400), []byte("\x00;"))
	return map[string]hugeFile{
		"BMP":              {bmpFile{headerSize: 40, width: side, height: side, bits: 8, palette: threeGrays}.build(), nil, gigabyte},
		"BMP of runs":      {bmpFile{headerSize: 40, width: side, height: side, bits: 8, compression: 1, palette: threeGrays}.build(), nil, gigabyte},
		"BMP of one row":   {bmpFile{headerSize: 40, width: 60e6, height: 1, bits: 32}.build(), nil, gigabyte},
		"PGM":              {[]byte("P5 25000 25000 255\n"), nil, gigabyte},
		"PPM of one row":   {[]byte("P6 70000000 1 255\n"), nil, gigabyte},
		"PNG":              png(side, side, "IDAT", 1e6),
		"PNG of one row":   png(150e6, 1, "IDAT", 1e6),
		"JPEG":             hugeJPEG(gray, 0xc0, 22000),
		"progressive JPEG": hugeJPEG(gray, 0xc2, 10000),
		"colour JPEG":      hugeJPEG(colour, 0xc0, 8000),
		"long JPEG":        {buildJPEG(gray), nil, gigabyte},
		"interlaced GIF":   {gif, nil, int64(len(gif))},
	}
}

// The test runs itself under the cap, since an allocation that fails ends the process.
func TestEveryReaderRefusesWhatDoesNotFitInMemory(t *testing.T) {
	const marker = "IMGHUFF_TEST_UNDER_CAP"
	if os.Getenv(marker) == "" {
		capped := func(test string) ([]byte, error) {
			cmd := exec.Command("sh", "-c", `ulimit -d 400000 && exec "$0" -test.run "$1"`, os.Args[0], test)
			cmd.Env = append(os.Environ(), marker+"=1", "GOMAXPROCS=2")
			return cmd.CombinedOutput()
		}
		if _, err := capped("^$"); err != nil {
			t.Skip("this build cannot start under the cap, as with the race detector")
		}
		if out, err := capped("^" + t.Name() + "$"); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
		return
	}
	for name, huge := range hugeFiles() {
		file := must(os.Create(filepath.Join(t.TempDir(), "huge")))
		must(file.Write(huge.head))
		mustSucceed(file.Truncate(huge.size))
		must(file.WriteAt(huge.tail, huge.size-int64(len(huge.tail))))
		if _, err := must(imagefile.NewReader(file, huge.size, nil)).ReadPage(); !errors.Is(err, raster.ErrMemoryLimit) {
			t.Errorf("%s: %v", name, err)
		}
		mustSucceed(file.Close())
	}
}
