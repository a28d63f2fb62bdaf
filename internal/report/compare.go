package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/internal/study"
)

// WriteComparison prints a comparison. The name must be safe to show on a terminal.
func WriteComparison(w io.Writer, name string, c *study.Comparison, style Style) error {
	s := &sheet{Style: style}
	s.comparison(name, c)
	return s.writeTo(w)
}

func (s *sheet) comparison(name string, c *study.Comparison) {
	s.heading("%s: %s", name, shape(&c.Picture))
	s.notes(c.Notes)
	g := &grid{columns: []column{
		{title: "coder", text: true}, {title: "bytes"}, {title: "bits/px"}, {title: "table"}, {title: "ratio"},
		{title: "enc ms", optional: true}, {title: "dec ms", optional: true},
	}}
	addReferences(g, c)
	group := ""
	for _, trial := range c.Trials {
		if heading := groupOf(trial, c); heading != group {
			group = heading
			g.add(group)
		}
		tables := "-"
		if trial.TableBytes != nil {
			tables = fmt.Sprint(*trial.TableBytes)
		}
		g.add(trial.CoderName(), fmt.Sprint(trial.Bytes), fmt.Sprintf("%.3f", trial.BitsPerPixel), tables,
			fmt.Sprintf("%.2f", trial.Ratio), milliseconds(trial.EncodeMilliseconds), milliseconds(trial.DecodeMilliseconds))
	}
	s.WriteByte('\n')
	s.grid(g)

	best := slices.MinFunc(c.Trials, func(a, b study.Trial) int { return cmp.Compare(a.Bytes, b.Bytes) })
	s.heading("Smallest .hfi: %s", best.Flags)
	if c.PNG != nil {
		s.paragraph("That is %s of the PNG's size.", percent(best.Bytes, c.PNG.Bytes))
	}
	s.paragraph("Every file was decoded and gave back every pixel.")
}

// WriteComparisonCSV writes a row for each .hfi file of a comparison.
func WriteComparisonCSV(w io.Writer, c *study.Comparison) error {
	records := [][]string{{"coder", "predictor", "order", "block", "effort", "bytes", "bits_per_pixel", "ratio", "table_bytes", "tiles", "encode_ms", "decode_ms"}}
	ifSet := func(n int) string { return strings.TrimPrefix(fmt.Sprint(n), "0") }
	for _, t := range c.Trials {
		tables := ""
		if t.TableBytes != nil {
			tables = fmt.Sprint(*t.TableBytes)
		}
		records = append(records, []string{
			t.Coder, t.Predictor, fmt.Sprint(t.Order), ifSet(t.Block), ifSet(t.Effort), fmt.Sprint(t.Bytes), decimal(t.BitsPerPixel), decimal(t.Ratio),
			tables, fmt.Sprint(t.Tiles), fixed(t.EncodeMilliseconds), fixed(t.DecodeMilliseconds),
		})
	}
	return writeRecords(w, slices.Values(records))
}

func addReferences(g *grid, c *study.Comparison) {
	g.add("raw samples", fmt.Sprint(c.RawBytes), fmt.Sprintf("%.3f", float64(c.Bits)), "", "1.00", "", "")
	if c.PNG == nil {
		return
	}
	name := "as a PNG"
	if c.OwnPNG {
		name = "this PNG"
	}
	g.add(name, fmt.Sprint(c.PNG.Bytes), fmt.Sprintf("%.3f", c.PNG.BitsPerPixel), "", fmt.Sprintf("%.2f", c.PNG.Ratio), "", "")
}

func groupOf(trial study.Trial, c *study.Comparison) string {
	if trial.Coder == imagecodec.Auto.String() {
		return "The default coder"
	}
	i := slices.IndexFunc(c.Entropies, func(e study.Entropies) bool { return e.Predictor == trial.Predictor })
	if i < 0 {
		return "--predictor " + trial.Predictor
	}
	e := c.Entropies[i]
	return fmt.Sprintf("--predictor %s: entropy %.3f, conditional entropy %.3f", e.Predictor, e.Entropy, e.ConditionalEntropy)
}

func milliseconds(time float64) string {
	if time < 0.1 {
		return "<0.1"
	}
	return fmt.Sprintf("%.1f", time)
}
