package present

import (
	"fmt"
	"io"
	"slices"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// A Choice says which picture of a file to look at.
type Choice struct {
	Page      int // counted from 1
	MaxPixels int64
}

// Check finds wrong usage.
func (c Choice) Check() error {
	switch {
	case c.Page < 1:
		return wording.UsageError("--page counts from 1")
	case c.MaxPixels < 1:
		return wording.UsageError("--max-pixels must be at least 1")
	}
	return nil
}

// read goes through the whole file, to count its pages and to report any damage.
func (c Choice) read(console *terminal.Console, name string) (chosen *raster.Page, origin study.Origin, err error) {
	in, err := files.Open(console, name)
	if err != nil {
		return nil, origin, err
	}
	defer in.Close()
	origin = study.Origin{Input: name, Page: c.Page, IsHFI: convert.IsHFI(in)}
	var warnings []string
	pages, err := convert.Pages(in, imagecodec.ReadOptions{MaxPixels: c.MaxPixels}, func(warning string) {
		if !slices.Contains(warnings, warning) {
			warnings = append(warnings, warning)
		}
	})
	if err != nil {
		return nil, origin, err
	}
	err = convert.EachPage(pages, func(page *raster.Page) error {
		if origin.Pages++; origin.Pages == c.Page {
			chosen = new(*page)
			chosen.Planes = slices.Clone(page.Planes) // EachPage lets go of the page's own
		}
		return nil
	})
	console.PrintEach(wording.InputName(name)+": warning: ", warnings)
	if origin.InputBytes, origin.Warnings = in.Size(), warnings; err == nil && chosen == nil {
		err = fmt.Errorf("there is no page %d: the file has %s", c.Page, wording.Counted(origin.Pages, "page"))
	}
	return chosen, origin, err
}

// Hist analyses a picture of a file.
func (o *Outputs) Hist(name string, choice Choice, view study.View) error {
	return o.Write(name, files.SetOf(o.Console, name), func() (a *study.Analysis, err error) {
		page, origin, err := choice.read(o.Console, name)
		if err == nil {
			a, err = study.AnalysePage(page, origin, view)
		}
		return a, wording.InFile(name, err)
	})
}

// CheckExercise finds the wrong usage that an [study.Exercise] cannot show, as it takes zeros for flags not given.
func (o *Outputs) CheckExercise(e study.Exercise, changed func(flag string) bool) error {
	for _, flag := range []struct {
		name   string
		isZero bool
	}{
		{"text", e.Text == ""}, {"weights", e.Weights == ""}, {"table", e.TableName == ""}, {"codewords", e.Codewords == ""}, {"lengths", e.Lengths == ""},
		{"encode", e.Encode == ""}, {"decode", e.Decode == ""}, {"flip", e.Flip == 0}, {"literal-bits", e.LiteralBits == 0}, {"arity", e.Arity == 0},
	} {
		if flag.isZero && changed(flag.name) {
			return wording.UsageErrorf("--%s cannot be empty or 0", flag.name)
		}
	}
	switch {
	case e.Coding.Coder == imagecodec.Auto:
		return wording.UsageError("the auto coder needs a picture; use hist")
	case o.Steps && e.Codewords+e.Lengths != "":
		return wording.UsageError("a given code is not built in steps, so --steps does not apply")
	case o.CSV && (e.Encode+e.Decode != "" || e.Flip > 0):
		return wording.UsageError("--csv has no place for a message; use --json")
	}
	return nil
}

// Code solves an exercise, after reading the table that it names.
func (o *Outputs) Code(e study.Exercise) error {
	var inputs files.Set
	if e.TableName != "" {
		inputs = files.SetOf(o.Console, e.TableName)
	}
	return o.Write(e.Name(), inputs, func() (_ *study.Analysis, err error) {
		if e.TableName != "" {
			if e.Table, err = readTable(o.Console, e.TableName); err != nil {
				return nil, wording.InFile(e.TableName, err)
			}
		}
		return study.Solve(e)
	})
}

func readTable(console *terminal.Console, name string) ([]byte, error) {
	const mostBytes = 16 << 20
	in, err := files.Open(console, name)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	table, err := io.ReadAll(io.LimitReader(in.Stream(), mostBytes+1))
	if len(table) > mostBytes {
		return nil, fmt.Errorf("a table may have at most %d MiB", mostBytes>>20)
	}
	return table, err
}

// Compare codes a picture of a file in every way.
func (o *Outputs) Compare(name string, choice Choice) error {
	c, err := o.compare(name, choice)
	if err != nil {
		return wording.InFile(name, err)
	}
	return files.WriteTo(files.Target{Console: o.Console, Name: o.Report, Text: true}, func(w io.Writer) error {
		switch {
		case o.JSON:
			return wording.WriteJSONLine(w, c)
		case o.CSV:
			o.Console.PrintEach(wording.InputName(name)+": note: ", c.Notes)
			return report.WriteComparisonCSV(w, c)
		}
		return report.WriteComparison(w, wording.Printable(wording.InputName(name)), c, styleFor(o.Console, o.Report))
	})
}

// compare counts the trials on one line of a terminal, and then clears it.
func (o *Outputs) compare(name string, choice Choice) (*study.Comparison, error) {
	page, origin, err := choice.read(o.Console, name)
	if err != nil {
		return nil, err
	}
	picture, err := study.NewPicture(page, origin)
	if err != nil {
		return nil, err
	}
	if !terminal.Is(o.Console.Err) {
		return study.Compare(picture, func(int, int) {})
	}
	var line string
	defer func() { fmt.Fprintf(o.Console.Err, "\r%*s\r", len(line), "") }()
	return study.Compare(picture, func(done, total int) {
		line = fmt.Sprintf("coding %d of %d", done+1, total)
		fmt.Fprint(o.Console.Err, "\r", line)
	})
}
