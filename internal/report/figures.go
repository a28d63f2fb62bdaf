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
	list := entropyFigures(a)
	if a.Figures == nil {
		list = append(list, figure{"average length", fixed(a.AverageLength), "bits/pixel"})
	} else {
		list = append(list, codeFigures(a)...)
	}
	if a.CompressionRatio == nil {
		list = append(list, figure{"compression ratio", "-", "(no codewords are needed)"})
	} else {
		list = append(list, figure{"compression ratio", fmt.Sprintf("%.3f", *a.CompressionRatio),
			fmt.Sprintf("to 1 against %s, codewords alone", counted(a.Bits, "bit"))})
	}
	if a.File != nil {
		list = append(list, fileFigures(a.File, a.Pixels)...)
	}
	return list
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
	list := []figure{{"entropy", fixed(a.Entropy), "bits/pixel"}}
	if a.Quantity == study.Residual {
		list[0].remark += fmt.Sprintf("; %.4f before prediction", a.SampleEntropy)
	}
	before := "value"
	if a.Order > 1 {
		before = counted(a.Order, "value")
	}
	list = append(list, figure{"conditional entropy", fixed(a.ConditionalEntropy), "bits/pixel, given the previous " + before})
	switch {
	case a.Figures == nil:
	case a.Arity > 2:
		list = append(list, figure{"entropy in digits", fixed(a.Floor), fmt.Sprintf("digits/pixel: the %s in base %d", a.FloorName, a.Arity)})
	case a.Block > 0:
		list = append(list, figure{a.FloorName, fixed(a.Floor), fmt.Sprintf("bits/pixel, in blocks of %d", a.Block)})
	case a.Order > 0 && fixed(a.Floor) != fixed(a.ConditionalEntropy):
		list = append(list, figure{"as coded", fixed(a.Floor), "bits/pixel, with zeros before the first pixel"})
	}
	return list
}

func codeFigures(a *study.Analysis) []figure {
	unit := digitName(a)
	bound := figure{"redundancy bound", "-", "(none holds for this coder)"}
	if a.RedundancyBound != nil {
		bound.value, bound.remark = fixed(*a.RedundancyBound), "= "+a.BoundFormula
	}
	kraft := "(the tree is full)"
	if a.KraftSum < 1 {
		kraft = "(some codewords are unused)"
	}
	return []figure{
		{"average length", fixed(a.AverageLength), fmt.Sprintf("%ss/pixel, %s in all", unit, counted(a.TotalLength, unit))},
		{"redundancy", fixed(a.Redundancy), fmt.Sprintf("%ss/pixel above the %s", unit, a.FloorName)},
		bound,
		{"efficiency", fmt.Sprintf("%.2f%%", 100*a.Efficiency), "= " + a.FloorName + " / average length"},
		{"length variance", fixed(a.LengthVariance), unit + "s²"},
		{"longest code", fmt.Sprint(a.LongestCode), plural(a.LongestCode, unit)},
		{"Kraft sum", fixed(a.KraftSum), kraft},
	}
}
