package rebuild

import (
	"io"

	"github.com/imghuff/imghuff/imagecodec/internal/rebuild/choice"
)

// maxPackets bounds the packets of a stream that are remembered for study.
const maxPackets = 1 << 25

// A corrector turns the packet that a rule predicts into the one that the writer made.
type corrector func(predicted int) int

// readCorrections reads, to the end of the choices, pairs of how many predictions are right and the packet after those.
func readCorrections(c *choice.Reader, highest int) corrector {
	right := -1
	load := func() {
		if right = -1; c.More() {
			right = c.Int(0, maxCount)
		}
	}
	load()
	return func(predicted int) int {
		if right != 0 {
			right = max(right-1, -1)
			return predicted
		}
		packet := c.Int(0, highest)
		load()
		return packet
	}
}

// packets remembers how a stream was cut up.
type packets []uint16

func (p *packets) add(packet int) {
	if len(*p) < maxPackets {
		*p = append(*p, uint16(packet))
	}
}

// fewestCorrections runs a packer with each of the variants of its rule over the plain
// bytes, and returns the variant that strays least from the packets, and where it does.
func (l *lesson) fewestCorrections(plain *io.SectionReader, actual packets, variants int, packer func(variant int, correct corrector) io.WriteCloser) (best int, fewest []byte) {
	bound := choice.MaxSize
	for i := 0; i < variants && bound > 0; i++ {
		variant, rest, right := (l.variant+i)%variants, actual, 0
		var list []byte
		w := packer(variant, func(predicted int) int {
			if len(rest) == 0 {
				return predicted
			}
			packet := int(rest[0])
			if rest = rest[1:]; packet != predicted {
				list, right = choice.Append(list, right, packet), -1
			}
			right++
			return packet
		})
		var err error
		for offset := int64(0); offset < plain.Size() && err == nil && len(list) < bound; offset += pieceSize {
			n, _ := plain.ReadAt(l.piece, offset) // the comparison reports a failure
			_, err = w.Write(l.piece[:n])
		}
		if err == nil && len(list) < bound && w.Close() == nil && len(list) < bound {
			best, fewest, bound = variant, list, len(list)
		}
	}
	l.variant = best
	return best, fewest
}
