package study

import (
	"fmt"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
)

// Settings name a coder and its parameters. Those that do not apply are zero.
type Settings struct {
	Coder        string `json:"coder"`
	Predictor    string `json:"predictor"`
	Order        int    `json:"order"`
	Block        int    `json:"block,omitempty"`
	CodewordBits int    `json:"codeword_bits,omitempty"`
	GolombM      int    `json:"golomb_m,omitempty"`
	Effort       int    `json:"effort,omitempty"`
	LiteralBits  int    `json:"literal_bits,omitempty"`
	Ties         string `json:"ties,omitempty"`
	Convention   string `json:"convention,omitempty"`
}

func settingsOf(o imagecodec.Options) Settings {
	return Settings{
		Coder: o.Coder.String(), Predictor: o.Predictor.String(),
		Order: o.Order, Block: o.Block, CodewordBits: o.Bits, GolombM: o.GolombM, Effort: o.Effort,
	}
}

// CoderName returns the coder with its parameter as the flags give them, such as "huffman --order 1".
func (s Settings) CoderName() string {
	words := []string{s.Coder}
	for _, flag := range []struct {
		name  string
		value int
	}{{"order", s.Order}, {"block", s.Block}, {"bits", s.CodewordBits}, {"golomb-m", s.GolombM}, {"effort", s.Effort}, {"literal-bits", s.LiteralBits}} {
		if flag.value != 0 {
			words = append(words, fmt.Sprintf("--%s %d", flag.name, flag.value))
		}
	}
	if s.Ties == MaxVariance {
		words = append(words, "--ties "+s.Ties)
	}
	if s.Convention == FirstCode {
		words = append(words, "--convention "+s.Convention)
	}
	return strings.Join(words, " ")
}

// Flags returns what makes encode use these settings.
func (s Settings) Flags() string {
	if s.Predictor == imagecodec.NoPredictor.String() {
		return "--coder " + s.CoderName()
	}
	return "--coder " + s.CoderName() + " --predictor " + s.Predictor
}
