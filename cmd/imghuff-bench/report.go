package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
)

const continuousTone = "continuous tone"

type report struct {
	codecs []string
	images []imageResults
}

// A group is the images behind one row of a table.
type group struct {
	name   string
	images []imageResults
}

// classes returns the continuous-tone classes, their union, and then the others.
func (r report) classes() []group {
	var tone, others []group
	union := group{name: continuousTone}
	for _, m := range r.images {
		class, list := m.class, &others
		if class != bilevelClass && class != screenClass {
			list, union.images = &tone, append(union.images, m)
		}
		i := slices.IndexFunc(*list, func(g group) bool { return g.name == class })
		if i < 0 {
			i, *list = len(*list), append(*list, group{name: class})
		}
		(*list)[i].images = append((*list)[i].images, m)
	}
	if len(union.images) > 0 {
		tone = append(tone, union)
	}
	return append(tone, others...)
}

// has reports whether the codec took every image of the group.
func (g group) has(codec string) bool {
	return !slices.ContainsFunc(g.images, func(m imageResults) bool { return m.byCodec[codec] == result{} })
}

// codecsOf returns the codecs that have a figure in any of the rows.
func (r report) codecsOf(rows ...group) []string {
	return slices.DeleteFunc(slices.Clone(r.codecs), func(codec string) bool {
		return !slices.ContainsFunc(rows, func(g group) bool { return g.has(codec) })
	})
}

// A metric is a figure of one codec's work on one image.
type metric func(r result, pixels int) float64

func size(r result, _ int) float64             { return float64(r.bytes) }
func encodeSpeed(r result, pixels int) float64 { return megapixelsPerSecond(pixels, r.encode) }
func decodeSpeed(r result, pixels int) float64 { return megapixelsPerSecond(pixels, r.decode) }

func megapixelsPerSecond(pixels int, d time.Duration) float64 {
	return float64(pixels) / 1e6 / d.Seconds()
}

// mean returns the geometric mean of a metric over the group.
func (g group) mean(codec string, f metric) float64 {
	sum := 0.0
	for _, m := range g.images {
		sum += math.Log(f(m.byCodec[codec], m.pixels))
	}
	return math.Exp(sum / float64(len(g.images)))
}

// relative returns the mean as a multiple of the baseline's.
func (g group) relative(codec string, f metric) float64 {
	return g.mean(codec, f) / g.mean(baseline, f)
}

func (r report) writeClasses(w io.Writer) {
	classes := r.classes()
	r.writeTable(w, "Size as a ratio to JPEG-LS", classes, func(g group, codec string) string {
		return fmt.Sprintf("%.3f", g.relative(codec, size))
	})
	r.writeSpeeds(w, "", classes)
}

func (r report) writeImages(w io.Writer) {
	var rows []group
	for _, m := range r.images {
		rows = append(rows, group{m.name, []imageResults{m}})
	}
	r.writeTable(w, "By image: bytes (ratio to JPEG-LS)", rows, func(g group, codec string) string {
		return fmt.Sprintf("%d (%.3f)", g.images[0].byCodec[codec].bytes, g.relative(codec, size))
	})
	r.writeSpeeds(w, "By image: ", rows)
}

func (r report) writeSpeeds(w io.Writer, prefix string, rows []group) {
	write := func(verb string, speed metric) {
		r.writeTable(w, prefix+verb+" speed as a multiple of CharLS", rows, func(g group, codec string) string {
			if codec == baseline {
				return rounded(g.mean(codec, speed)) + " MP/s"
			}
			return rounded(g.relative(codec, speed))
		})
	}
	write("Encoding", encodeSpeed)
	write("Decoding", decodeSpeed)
}

func (r report) writeTable(w io.Writer, title string, rows []group, cell func(group, string) string) {
	codecs := r.codecsOf(rows...)
	fmt.Fprintf(w, "\n### %s\n\n| | %s |\n| --- |%s\n", title, strings.Join(codecs, " | "), strings.Repeat(" ---: |", len(codecs)))
	for _, g := range rows {
		fmt.Fprintf(w, "| %s |", markdownText(g.name))
		for _, codec := range codecs {
			if g.has(codec) {
				fmt.Fprint(w, " ", cell(g, codec))
			}
			fmt.Fprint(w, " |")
		}
		fmt.Fprintln(w)
	}
}

// rounded drops the decimals that a timing cannot back.
func rounded(v float64) string {
	switch {
	case v >= 99.95:
		return fmt.Sprintf("%.0f", v)
	case v >= 0.995:
		return fmt.Sprintf("%.1f", v)
	}
	return fmt.Sprintf("%.2g", v)
}

// markdownText keeps a file name from acting on the table or the terminal.
func markdownText(s string) string {
	var b strings.Builder
	for _, c := range s {
		switch {
		case !unicode.IsPrint(c):
			c = unicode.ReplacementChar
		case strings.ContainsRune("\\|*`<[&", c):
			b.WriteByte('\\')
		}
		b.WriteRune(c)
	}
	return b.String()
}
