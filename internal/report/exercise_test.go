package report

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/study"
)

func TestAnyExerciseGivesAnErrorOrOrdinaryReports(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sometimes := func(choices ...string) string {
		if random.IntN(3) > 0 {
			return ""
		}
		return choices[random.IntN(len(choices))]
	}
	odd, solved := regexp.MustCompile("NaN|Inf|%!|\x1b"), 0
	for range 4000 {
		e := study.Exercise{
			Text: sometimes("a", "ab", "abcabcab", "0 1 1 9", "a\x1b\n日"), Weights: sometimes("1", "1,0,2", ".5,1/3,10%", "1e-40,1,1e40", "0=1,1=3"),
			Codewords: sometimes("", "0", "0,10", "0,10,11"), Lengths: sometimes("", "", "1,0,2", "64,64,1"),
			Encode: sometimes("a", "abc", "bbab", "1 0"), Decode: sometimes("0", "1", "0101", "111000"),
			Coding: everyCoder[random.IntN(len(everyCoder))], Arity: 2 + random.IntN(9)/8, Flip: random.IntN(2) * random.IntN(4),
		}
		e.Coding.Predictor, e.Coding.Effort = imagecodec.NoPredictor, 0
		a, err := study.Solve(e)
		if err != nil {
			continue
		}
		solved++
		var out strings.Builder
		must(t, WriteText(&out, "x", a, true, Style{Width: 20 + random.IntN(80)}))
		must(t, WriteJSON(&out, a, true))
		must(t, WriteCSV(&out, a))
		if tree, err := NewTree("x", a, true); err == nil {
			must(t, tree.WriteSVG(&out))
		}
		if odd.MatchString(out.String()) {
			t.Fatalf("%+v:\n%s", e, out.String())
		}
	}
	if solved < 200 {
		t.Errorf("only %d exercises were solved", solved)
	}
}
