package study

import (
	"fmt"
	"slices"
	"strings"
)

// A Message is symbols beside their bits, codeword by codeword.
type Message struct {
	Pieces []Piece
	Text   string // as it would be typed; empty for a picture
	Bits   string
}

// A Piece is one codeword of a message.
type Piece struct {
	Word    string `json:"word"` // NoWord if the bits are no codeword
	Bits    string `json:"bits"`
	Literal string `json:"literal,omitempty"` // the end of Bits, if it spells out a new value
}

// NoWord stands for bits that cannot be decoded.
const NoWord = "?"

// A Flip is the harm that one wrong bit does. Bits are counted from 1.
type Flip struct {
	Bit      int    `json:"bit"`
	Received string `json:"received"`
	// InStepFrom is the bit from which all is decoded rightly again, or nil.
	InStepFrom *int `json:"in_step_from"`
	// The pieces that should have come out before that, and those that do.
	Lost []Piece `json:"lost"`
	Got  []Piece `json:"instead"`
}

// A piece is a [Piece] as coders see it.
type piece struct {
	symbols           []uint16 // nil if the bits are no codeword
	codeword, literal string
}

func (p piece) equal(q piece) bool {
	return slices.Equal(p.symbols, q.symbols) && p.codeword == q.codeword && p.literal == q.literal
}

// A messageCoder shows a code at work.
type messageCoder interface {
	// encode stops after limit pieces.
	encode(symbols []uint16, limit int) ([]piece, error)
	// decode goes on after bits that are no codeword, where it can. It is told the
	// message that the table came with, for what a file would keep beside the bits.
	decode(bits string, stored []uint16) []piece
}

func (a *Analysis) messages() messageCoder {
	if a.Code.messages != nil {
		return a.Code.messages
	}
	return a.Code.lookUp(a.Order, max(a.Block, 1))
}

func (a *Analysis) message(pieces []piece) *Message {
	m := &Message{Pieces: []Piece{}}
	var words []string
	var bits strings.Builder
	for _, p := range pieces {
		shown, word := Piece{NoWord, p.codeword + p.literal, p.literal}, NoWord
		if values := a.source.values(p.symbols); p.symbols != nil {
			if shown.Word = a.Spell(values); a.Alphabet != nil {
				word = a.Alphabet.Text(values)
			}
		}
		m.Pieces, words = append(m.Pieces, shown), append(words, word)
		bits.WriteString(shown.Bits)
	}
	if m.Bits = bits.String(); a.Alphabet != nil {
		m.Text = a.Alphabet.Join(words)
	}
	return m
}

// decodeWhole fails unless the bits are a whole number of codewords.
func (a *Analysis) decodeWhole(bits string, stored []uint16) ([]piece, error) {
	pieces := a.messages().decode(bits, stored)
	bad := slices.IndexFunc(pieces, func(p piece) bool { return p.symbols == nil })
	if bad < 0 {
		return pieces, nil
	}
	before, rest := a.message(pieces[:bad]), pieces[bad].codeword+pieces[bad].literal
	problem := "is no codeword"
	if len(before.Bits)+len(rest) == len(bits) {
		problem = "is left over, and is no whole codeword"
	}
	if bad == 0 {
		return nil, fmt.Errorf("%s, at the start, %s", rest, problem)
	}
	return nil, fmt.Errorf("the first %d bits give %q; then %s %s", len(before.Bits), before.Text, rest, problem)
}

// flip inverts a bit of the message that was sent, and decodes the result.
func (a *Analysis) flip(bit int, stored []uint16) error {
	received := []byte(a.Sent.Bits)
	if bit > len(received) {
		return fmt.Errorf("there is no bit %d to flip: the message has %d", bit, len(received))
	}
	received[bit-1] ^= 1
	right, wrong := a.messages().decode(a.Sent.Bits, stored), a.messages().decode(string(received), stored)
	a.Received, a.Flip = a.message(wrong), &Flip{Bit: bit, Received: string(received)}
	// Both readings end at the last bit, so equal pieces at their ends lie at the same bits.
	inStep := len(received) + 1
	for len(right) > 0 && len(wrong) > 0 && right[len(right)-1].equal(wrong[len(wrong)-1]) {
		last := right[len(right)-1]
		right, wrong, inStep = right[:len(right)-1], wrong[:len(wrong)-1], inStep-len(last.codeword+last.literal)
	}
	for len(right) > 0 && len(wrong) > 0 && right[0].equal(wrong[0]) {
		right, wrong = right[1:], wrong[1:]
	}
	if a.Flip.Lost, a.Flip.Got = a.message(right).Pieces, a.message(wrong).Pieces; inStep <= len(received) {
		a.Flip.InStepFrom = &inStep
	}
	return nil
}
