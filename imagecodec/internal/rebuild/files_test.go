package rebuild

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

var survey = flag.String("survey", "", "report how the files in these folders, separated by commas, are rebuilt")

// A stream is a line of testdata/streams.py.
type stream struct {
	Path         string
	Offset, Size int
	Stages       []Stage
}

func findStreams(t testing.TB, paths ...string) (files [][]stream) {
	for line := range bytes.Lines(run(t, "python3", append([]string{"testdata/streams.py"}, paths...)...)) {
		var s stream
		if err := json.Unmarshal(line, &s); err != nil {
			t.Fatal(err)
		}
		if len(files) == 0 || files[len(files)-1][0].Path != s.Path {
			files = append(files, nil)
		}
		files[len(files)-1] = append(files[len(files)-1], s)
	}
	return files
}

type outcome struct {
	rebuilt, largest, trailing int // streams; the most choices of one; bytes
	steps                      []Step
	plain                      []byte
	err                        error
}

func studyFile(data []byte, streams []stream) (o outcome) {
	var student Student
	for _, s := range streams {
		packed, size := data[s.Offset:min(s.Offset+s.Size, len(data))], 0
		var err error
		for _, stage := range s.Stages {
			var plain memory
			var step Step
			var used int64
			if step, used, err = student.Study(stage, section(packed), &plain, 1<<30); err != nil {
				o.err = err
				break
			}
			if stage.Kind != Chunks {
				o.trailing += len(packed) - int(used)
			}
			packed, size, o.steps = plain.Bytes(), size+len(step.Choices), append(o.steps, step)
		}
		if err == nil {
			o.rebuilt, o.largest, o.plain = o.rebuilt+1, max(o.largest, size), append(o.plain, packed...)
		}
	}
	return o
}

func TestSurvey(t *testing.T) {
	if *survey == "" {
		t.Skip("needs -survey FOLDER")
	}
	for folder := range strings.SplitSeq(*survey, ",") {
		var paths []string
		if err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				paths = append(paths, path)
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
		files, whole, total, rebuilt := findStreams(t, paths...), 0, 0, 0
		for _, streams := range files {
			o := studyFile(readFile(t, streams[0].Path), streams)
			if total, rebuilt = total+len(streams), rebuilt+o.rebuilt; o.err == nil {
				whole++
			}
			fmt.Printf("%s: %d of %d streams, up to %d bytes of choices, %d left over, %v\n", filepath.Base(streams[0].Path), o.rebuilt, len(streams), o.largest, o.trailing, o.err)
		}
		fmt.Printf("%s: %d of %d files, %d of %d streams\n", folder, whole, len(files), rebuilt, total)
	}
}

// picture is a shading with noise in places, flat areas and repeats.
func picture(width, height int) []byte {
	pixels := mixture(5, width*height)
	for i := range pixels {
		if x, y := i%width, i/width; y > height/2 {
			pixels[i] = pixels[i]%4 + byte(x*y/(1+y%37*9))
		}
	}
	return pixels
}

func TestFilesOfOtherProgramsAreRebuilt(t *testing.T) {
	const width, height = 601, 400
	folder, pixels := t.TempDir(), picture(width, height)
	in := func(name string) string { return filepath.Join(folder, name) }
	writeFile(t, in("gray.pgm"), append(fmt.Appendf(nil, "P5 %d %d 255\n", width, height), pixels...))
	run(t, "convert", in("gray.pgm"), "-compress", "none", in("gray.tif"))
	run(t, "convert", in("gray.pgm"), "-threshold", "20%", "-depth", "1", "-compress", "none", in("bilevel.tif"))
	var paths []string
	convert := func(name string, options ...string) {
		run(t, "convert", append(append([]string{in("gray.pgm")}, options...), in(name))...)
		paths = append(paths, in(name))
	}
	copyTIFF := func(source string, options ...string) {
		path := in(source + strings.Join(options, "") + ".tif")
		run(t, "tiffcp", append(options, in(source+".tif"), path)...)
		paths = append(paths, path)
	}
	for _, scheme := range strings.Fields("lzw lzw:2 packbits zip zip:2 zip:s0") {
		copyTIFF("gray", "-c", scheme, "-r", "13")
		copyTIFF("gray", "-c", scheme, "-r", "999", "-f", "lsb2msb")
	}
	for _, scheme := range strings.Fields("g3 g3:fill g3:2d g3:2d:fill g4 lzw zip packbits") {
		copyTIFF("bilevel", "-c", scheme, "-r", "150")
	}
	run(t, "convert", in("gray.pgm"), "-compress", "none", "bmp3:"+in("plain.bmp"))
	run(t, "img2dcm", "-i", "BMP", in("plain.bmp"), in("plain.dcm"))
	run(t, "dcmcrle", in("plain.dcm"), in("rle.dcm"))
	paths = append(paths, in("rle.dcm"))
	convert("gray.png")
	convert("interlaced.png", "-interlace", "PNG", "-depth", "2")
	convert("rle.bmp", "-type", "Palette", "-compress", "RLE")
	convert("float.tif", "-define", "quantum:format=floating-point", "-depth", "32", "-compress", "zip")
	files := findStreams(t, paths...)
	if len(files) != len(paths) {
		t.Fatalf("found streams in %d of %d files", len(files), len(paths))
	}
	for _, streams := range files {
		name, o := filepath.Base(streams[0].Path), studyFile(readFile(t, streams[0].Path), streams)
		if o.err != nil || o.trailing > 0 || o.largest > mostChoices(name) {
			t.Errorf("%s: %d of %d streams, %d bytes left over, %d bytes of choices: %v", name, o.rebuilt, len(streams), o.trailing, o.largest, o.err)
		} else if strings.HasPrefix(name, "gray") && !bytes.Equal(o.plain, pixels) {
			t.Errorf("%s: unpacked to other pixels", name)
		}
	}
}

// mostChoices allows a PNG a list of its filters, and a frame of three segments some corrections.
func mostChoices(name string) int {
	return max(80, map[string]int{".png": 150, ".dcm": 600}[filepath.Ext(name)])
}
