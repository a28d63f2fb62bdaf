package convert

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

func TestRestoresToNoticesEveryDifference(t *testing.T) {
	var header string
	for _, card := range [][2]string{{"SIMPLE", "T"}, {"BITPIX", "8"}, {"NAXIS", "2"}, {"NAXIS1", "2"}, {"NAXIS2", "2"}} {
		header += fmt.Sprintf("%-8s= %20s%50s", card[0], card[1], "")
	}
	array := fmt.Sprintf("%-2880s%-2880s", header+"END", "abcd") // a FITS file
	zipped := func(content string, level int) string {
		var file bytes.Buffer
		w, _ := gzip.NewWriterLevel(&file, level)
		if _, err := io.WriteString(w, content); err != nil || w.Close() != nil {
			t.Fatal(err)
		}
		return file.String()
	}
	section := func(text string) *io.SectionReader {
		return io.NewSectionReader(strings.NewReader(text), 0, int64(len(text)))
	}
	for grade, wrap := range map[raster.Grade]func(string, int) string{
		raster.ExactBytes:   func(content string, _ int) string { return content },
		raster.ExactContent: zipped,
	} {
		var hfi bytes.Buffer
		var task Task
		original := wrap(array, 1)
		if err := task.Encode(&hfi, InputAt(section(original), int64(len(original))), Encoding{}); err != nil || *task.Grade != GradeOf(grade) {
			t.Fatalf("got the grade %v, error %v", task.Grade, err)
		}
		for content, want := range map[string]bool{array: true, array + "e": false, array[:len(array)-1]: false, strings.Replace(array, "abcd", "abce", 1): false} {
			if same, err := restoresTo(section(wrap(content, 9)), bytes.NewReader(hfi.Bytes()), grade, nil); same != want || err != nil {
				t.Errorf("grade %d, against %d bytes: got %t, error %v", grade, len(content), same, err)
			}
		}
		if _, err := restoresTo(section("other"), bytes.NewReader(hfi.Bytes()[:hfi.Len()-1]), grade, nil); err == nil {
			t.Errorf("grade %d: a difference hides that the .hfi file is cut", grade)
		}
	}
}
