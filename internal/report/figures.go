package report

import (
	"fmt"

	"github.com/imghuff/imghuff/internal/study"
)

func digitName(a *study.Analysis) string {
	if a.Figures != nil && a.Arity > 2 {
		return "digit"
	}
	return "bit"
}

func figuresOf(a *study.Analysis) []figure {
	if !a.HasWeights() {
		return shapeFigures(a)
	}
	list := entropyFigures(a)
	switch {
	case a.Binned != nil:
		return append(list, fileFigures(a.File, a.Pixels)...)
	case a.Figures == nil:
		list = append(list, figure{"average length", fixed(a.AverageLength), "bits/pixel"})
	default:
		list = append(list, codeFigures(a)...)
	}
	list = append(list, ratioFigure(a))
	if a.File != nil {
		list = append(list, fileFigures(a.File, a.Pixels)...)
	}
	return list
}

func ratioFigure(a *study.Analysis) figure {
	var against string
	switch {
	case a.CompressionRatio == nil:
		return figure{"compression ratio", "-", "(no codewords are needed)"}
	case a.Picture != nil:
		against = counted(a.Bits, "bit") + ", codewords alone"
	case a.HasCounts():
		against = fmt.Sprintf("a fixed length of %s, %d in all", counted(a.FixedBits(), "bit"), uint64(a.FixedBits())*a.Coded)
	default:
		against = "a fixed length of " + counted(a.FixedBits(), "bit")
	}
	return figure{"compression ratio", fmt.Sprintf("%.3f", *a.CompressionRatio), "to 1 against " + against}
}

func fileFigures(file *study.Stored, pixels int) []figure {
	tables := figure{"table cost", "-", "(not kept apart)"}
	if file.TableBytes != nil {
		tables.value, tables.remark = fmt.Sprint(*file.TableBytes),
			fmt.Sprintf("%s, %.4f bits/pixel", plural(*file.TableBytes, "byte"), 8*float64(*file.TableBytes)/float64(pixels))
	}
	return []figure{
		tables,
		{"file size", fmt.Sprint(file.Bytes), fmt.Sprintf("bytes, %.4f bits/pixel", file.BitsPerPixel)},
		{"file ratio", fmt.Sprintf("%.3f", file.Ratio), "to 1, with tables and headers"},
	}
}

func entropyFigures(a *study.Analysis) []figure {
	rate := "bits/" + a.Noun()
	list := []figure{{"entropy", fixed(a.Entropy), rate}}
	if a.Binned != nil {
		list[0].remark += ", of the exact values, not of the bins"
		return list
	}
	if a.Quantity == study.Residual {
		list[0].remark += fmt.Sprintf("; %.4f before prediction", a.SampleEntropy)
	}
	before := "value"
	if a.Picture == nil {
		before = "symbol"
	}
	if a.Order > 1 {
		before = counted(a.Order, before)
	}
	if a.HasMessage() {
		list = append(list, figure{"conditional entropy", fixed(a.ConditionalEntropy), rate + ", given the previous " + before})
	}
	switch {
	case a.Figures == nil:
	case a.Arity > 2:
		list = append(list, figure{"entropy in digits", fixed(a.Floor), fmt.Sprintf("digits/%s: the %s in base %d", a.Noun(), a.FloorName, a.Arity)})
	case a.Block > 0:
		list = append(list, figure{a.FloorName, fixed(a.Floor), fmt.Sprintf("%s, in blocks of %d", rate, a.Block)})
	case a.Order > 0 && fixed(a.Floor) != fixed(a.ConditionalEntropy):
		list = append(list, figure{"as coded", fixed(a.Floor), rate + ", with zeros before the first " + a.Noun()})
	}
	return list
}

func codeFigures(a *study.Analysis) []figure {
	unit := digitName(a)
	rate := unit + "s/" + a.Noun()
	average := figure{"average length", fixed(a.AverageLength), rate}
	if a.HasCounts() {
		average.remark += ", " + counted(a.TotalLength, unit) + " in all"
	}
	bound := figure{"redundancy bound", "-", "(none holds for this coder)"}
	if a.RedundancyBound != nil {
		bound.value, bound.remark = fixed(*a.RedundancyBound), "= "+a.BoundFormula
	}
	return append([]figure{
		average,
		{"redundancy", fixed(a.Redundancy), rate + " above the " + a.FloorName},
		bound,
		{"efficiency", fmt.Sprintf("%.2f%%", 100*a.Efficiency), "= " + a.FloorName + " / average length"},
		{"length variance", fixed(a.LengthVariance), unit + "s²"},
	}, shapeFigures(a)...)
}

// shapeFigures need no weights.
func shapeFigures(a *study.Analysis) []figure {
	kraft := "(the tree is full)"
	if a.KraftSum < 1 {
		kraft = "(some codewords are unused)"
	}
	return []figure{
		{"longest code", fmt.Sprint(a.LongestCode), plural(a.LongestCode, digitName(a))},
		{"Kraft sum", fixed(a.KraftSum), kraft},
	}
}
