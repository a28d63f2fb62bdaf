package fax

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/image/ccitt"
)

// packBits turns a text of 0s and 1s into bytes. Spaces are for the eye.
func packBits(text string) []byte {
	text = strings.ReplaceAll(text, " ", "")
	data := make([]byte, (len(text)+7)/8)
	for i, c := range []byte(text) {
		data[i/8] |= c & 1 << (7 - i%8)
	}
	return data
}

func decode(data []byte, form Form, width, height int) (rows []byte, damaged int, err error) {
	var d Decoder
	d.Reset(bytes.NewReader(data), form, width)
	for row := make([]byte, (width+7)/8); height > 0; height-- {
		if err := d.ReadRow(row); err != nil {
			return rows, d.DamagedRows, err
		}
		rows = append(rows, row...)
	}
	return rows, d.DamagedRows, nil
}

func TestDecode(t *testing.T) {
	const (
		eol   = " 000000000001 "
		runs  = " 0111 10 1000 " // white 2, black 3, white 3
		modes = " 011 1 1 "      // the first edge moves right
		rows  = "00111000 00011000"
		twice = "00111000 00111000"
	)
	for name, c := range map[string]struct {
		form    Form
		code    string
		rows    string
		damaged int
		err     error
	}{
		"bytes":               {ByteAligned, "10011 000" + runs, "00000000 00111000", 0, nil},
		"words":               {WordAligned, "10011 000 00000000" + runs, "00000000 00111000", 0, nil},
		"empty runs":          {ByteAligned, "0111 0000110111 1110 000000" + runs, "00000000 00111000", 0, nil},
		"1-D":                 {Group3, eol + runs + eol + runs, twice, 0, nil},
		"fill bits":           {Group3, "0000" + eol + runs + "00" + eol + runs, twice, 0, nil},
		"no EOL":              {Group3, runs + runs, twice, 0, nil},
		"no first EOL":        {Group3, runs + eol + runs, twice, 0, nil},
		"junk before EOL":     {Group3, eol + runs + "101" + eol + runs, twice, 0, nil},
		"short row":           {Group3, eol + "0111 11" + eol + runs, "00110000 00111000", 1, nil},
		"2-D":                 {Group3TwoD, eol + "1" + runs + eol + "0" + modes, rows, 0, nil},
		"Group 4, no EOFB":    {Group4, "001 0111 10 1" + modes, rows, 0, nil},
		"pass":                {Group4, "001 0111 10 1 0001 1", "00111000 00000000", 0, nil},
		"early EOFB":          {Group4, "001 0111 10 1" + eol + eol, "00111000 00000000", 1, nil},
		"truncated":           {Group3, eol + runs + eol + "0111", "00111000", 0, io.ErrUnexpectedEOF},
		"edge beyond the row": {Group4, "011 001 0111 10 1", "00000000 00111000", 1, nil},
		"run beyond the row":  {Group4, "001 10100 11 001 0111 10 1", "00000000 00111000", 1, nil},
		"extension":           {Group4, "0000001 111 11111111", "", 0, errCodeword},
	} {
		got, damaged, err := decode(packBits(c.code), c.form, 8, 2)
		if !bytes.Equal(got, packBits(c.rows)) || damaged != c.damaged || !errors.Is(err, c.err) {
			t.Errorf("%s: got %08b, %d damaged, error %v", name, got, damaged, err)
		}
	}
}

// everyRun returns rows that between them use each codeword, with noise for the modes.
func everyRun(width int) (rows []byte, height int) {
	random, row := rand.New(rand.NewPCG(1, 2)), make([]byte, (width+7)/8)
	for run := 0; 2*run < width; run++ {
		if run > makeUpStep && run%makeUpStep != 0 {
			continue
		}
		changes{run}.flip(2*run).paint(row, width)
		rows = append(rows, row...)
		for range 2 {
			for i := range row[:40] {
				row[i] ^= byte(random.Uint32() & random.Uint32())
			}
			rows = append(rows, row...)
		}
	}
	return rows, len(rows) / len(row)
}

func TestRoundTrip(t *testing.T) {
	const width = 11003
	rows, height := everyRun(width)
	for form := range Group4 + 1 {
		for _, fill := range []bool{false, true} {
			got, damaged, err := decode(new(Encoder).Append(nil, rows, form, width, fill), form, width, height)
			if err != nil || damaged > 0 || !bytes.Equal(got, rows) {
				t.Errorf("form %d, fill %v: the rows differ (%d damaged, error %v)", form, fill, damaged, err)
			}
		}
	}
}

func TestAnotherDecoderAgrees(t *testing.T) {
	const width = 11003
	rows, height := everyRun(width)
	code := new(Encoder).Append(nil, rows, Group4, width, false)
	got, err := io.ReadAll(ccitt.NewReader(bytes.NewReader(code), ccitt.MSB, ccitt.Group4, width, height, &ccitt.Options{Invert: true}))
	rowBytes := len(rows) / height
	for end := rowBytes - 1; end < len(got); end += rowBytes {
		got[end] &^= 0xff >> (width % 8)
	}
	if err != nil || !bytes.Equal(got, rows) {
		t.Errorf("the rows differ (error %v)", err)
	}
}

// FuzzDecoder checks that any rows that come out survive another round.
func FuzzDecoder(f *testing.F) {
	for form := range Group4 + 1 {
		f.Add(new(Encoder).Append(nil, []byte("six rows of 24 px."), form, 24, false), uint8(form), uint16(23))
	}
	f.Fuzz(func(t *testing.T, data []byte, formNumber uint8, lastColumn uint16) {
		form, width := Form(formNumber)%(Group4+1), int(lastColumn)+1
		rows, _, _ := decode(data, form, width, 20)
		again, damaged, err := decode(new(Encoder).Append(nil, rows, form, width, formNumber > 127), form, width, len(rows)/((width+7)/8))
		if err != nil || damaged > 0 || !bytes.Equal(again, rows) {
			t.Errorf("the rows differ (%d damaged, error %v)", damaged, err)
		}
	})
}
