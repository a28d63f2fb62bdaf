package typed

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestTablesAsSpreadsheetsSaveThem(t *testing.T) {
	const halves = "a=0.5 é=0.25"
	for file, want := range map[string]string{
		"a,0.5\né,0.25": halves,
		"\ufeffsymbol,weight\r\na,0.5\r\n\r\né,0.25\r\n":                   halves,
		"sep=;\nZeichen;Anteil\na;0,5\né;0,25\n;\n":                        halves,
		"Exercise 3\n\np\tletter\n0.5\ta\n0.25\té\n0.75\tTotal":            halves,
		",a,,\"0,5\"\n,é,,\"0,25\"":                                        halves,
		"symbol,a,é\nprobability,0.5,0.25":                                 halves,
		"\xff\xfea\x00\t\x001\x00\n\x00\xe9\x00\t\x002\x00":                "a=1 é=2",
		"a,\"1,600\"\nb,\"1,234,567\"\nc,１２":                               "a=1600 b=1234567 c=12",
		"a;1.600\nb;2,5\nc;1 000":                                          "a=1600 b=2.5 c=1000",
		"\",\",1\n ,2":                                                     ",=1  =2",
		"value,count,probability,length,codeword\n3,7,0.7,1,0\n9,3,.3,1,1": "3=7 9=3",
	} {
		entries, kind, err := ParseTable([]byte(file))
		var got []string
		for _, entry := range entries {
			got = append(got, entry.Name+"="+entry.Value)
		}
		if err != nil || kind != WeightKind || strings.Join(got, " ") != want {
			t.Errorf("%q gives %q of kind %d, and %v; want %q", file, got, kind, err, want)
		}
	}
}

func TestDoubtfulTablesAreRefused(t *testing.T) {
	for file, want := range map[string]string{
		"":                       "no row",
		"a,n/a\nb,1\nc,2":        `line 1: the weight of "a"`,
		"rain,\nsunny,1\nfog,2":  `line 1: the weight of "rain"`,
		"a,1\n\xe9,2":            "line 2 is not UTF-8",
		"a,1\nb,\"1,600\"":       "line 2: 1,600 could be",
		"a;0,5\nb;0.25":          "line 2: 0.25 has another decimal mark",
		"a,0,5\nb,0,5\nc,0,25":   "line 1: 0,5 is split",
		"a,1\na,2":               "line 2: the symbol \"a\" is given twice",
		"PK\x03\x04\x00\x00 zip": "workbook",
	} {
		entries, _, err := ParseTable([]byte(file))
		if err == nil {
			_, err = ParseWeights(entries)
		}
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, want %q", file, err, want)
		}
	}
}

func TestWeightsAreExactMultiplesOfOneUnit(t *testing.T) {
	for list, want := range map[string][]uint64{
		"45,13":          {45, 13},
		"0.1,0.2,0.7":    {1, 2, 7},
		"1/3,50%,1/6":    {2, 3, 1},
		"010/100,9e-1,0": {1, 9, 0},
		"1e-30,1e30":     {1, 1 << unitBits},
	} {
		entries, err := ParseList(list, false)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := ParseWeights(entries); err != nil || !slices.Equal(got.Units, want) {
			t.Errorf("%s gives %v and %v, want %v", list, got, err, want)
		}
	}
}

func FuzzParseTable(f *testing.F) {
	f.Add([]byte("Title\nsymbol;weight\na;0,5\nb;25%\nTotal;0,75"))
	f.Add([]byte("a,b,c\n1,\"2,000\",3/4"))
	f.Fuzz(func(t *testing.T, file []byte) {
		entries, _, err := ParseTable(file)
		if err != nil {
			return
		}
		if weights, err := ParseWeights(entries); err == nil && (len(weights.Units) != len(entries) || slices.Max(weights.Units) == 0) {
			t.Errorf("%v gives %v", entries, weights)
		}
	})
}
