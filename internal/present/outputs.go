// Package present connects the hist, code and compare commands to files and to
// the terminal: it reads their input and writes their reports and drawings.
package present

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/internal/drawing"
	"github.com/imghuff/imghuff/internal/files"
	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// Outputs say what to write of an analysis, and where.
type Outputs struct {
	Console            *terminal.Console
	Report, Plot, Tree string // file names; the drawings' may be empty
	Force              bool

	All, Steps, JSON, CSV bool
}

func hasExtension(name string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}

// Check finds wrong usage. It asks changed whether a flag was given.
func (o *Outputs) Check(changed func(flag string) bool) error {
	switch {
	case o.CSV && o.JSON:
		return wording.UsageError("--json and --csv cannot be combined")
	case o.CSV && o.Steps:
		return wording.UsageError("--csv has no place for --steps; use --json")
	case changed("plot") && !hasExtension(o.Plot, ".png", ".svg"):
		return wording.UsageErrorf("--plot takes a file name that ends in .png or .svg, not %q", o.Plot)
	case changed("tree") && !hasExtension(o.Tree, ".png", ".svg", ".dot"):
		return wording.UsageErrorf("--tree takes a file name that ends in .png, .svg or .dot, not %q", o.Tree)
	case o.Report == "":
		return wording.UsageError("-o needs a file name")
	case hasExtension(o.Report, ".png", ".svg", ".dot"):
		return wording.UsageErrorf("-o takes the text of the report; drawings such as %s have flags of their own, as --tree", o.Report)
	case o.Plot != "" && o.Tree != "" && (files.Identities{}).KeyOf(o.Plot) == (files.Identities{}).KeyOf(o.Tree):
		return wording.UsageErrorf("--plot and --tree both name %s", o.Plot)
	}
	return nil
}

// An output is an open file with what it is to hold.
type output struct {
	*files.Output
	write func(w io.Writer, name string, a *study.Analysis) error
}

// Write opens the files before the work, so that a bad name fails at once, and
// gives them their names only when all are whole. The name heads the report.
func (o *Outputs) Write(name string, inputs files.Set, analyse func() (*study.Analysis, error)) error {
	var toFiles, toStreams []output
	for _, wanted := range []struct {
		name, flag string
		write      func(io.Writer, string, *study.Analysis) error
	}{{o.Plot, "--plot", o.writePlot}, {o.Tree, "--tree", o.writeTree}, {o.Report, "", o.writeReport}} {
		if wanted.name == "" {
			continue
		}
		out, err := files.Target{Console: o.Console, Name: wanted.name, Flag: wanted.flag, Force: o.Force, Inputs: inputs, Text: wanted.flag == ""}.Create()
		if err != nil {
			return err
		}
		defer out.Discard()
		if out.IsStream() {
			toStreams = append(toStreams, output{out, wanted.write})
		} else {
			toFiles = append(toFiles, output{out, wanted.write})
		}
	}
	a, err := analyse()
	if err != nil {
		return err
	}
	// Streams come last: a pager that quits early ends the process, which must not cost the files.
	if err := o.fill(toFiles, name, a); err != nil {
		return err
	}
	return o.fill(toStreams, name, a)
}

func (o *Outputs) fill(outputs []output, name string, a *study.Analysis) error {
	for _, out := range outputs {
		if err := out.write(out, name, a); err != nil {
			return err
		}
	}
	for _, out := range outputs {
		if err := out.Commit(); err != nil {
			return err
		}
		if !out.IsStream() {
			o.Console.Print("wrote " + out.Name)
		}
	}
	return nil
}

func (o *Outputs) writeReport(w io.Writer, name string, a *study.Analysis) error {
	switch {
	case o.JSON:
		return report.WriteJSON(w, a, o.Steps)
	case o.CSV:
		o.Console.PrintEach(wording.InputName(name)+": note: ", a.Notes)
		return report.WriteCSV(w, a)
	}
	style := styleFor(o.Console, o.Report)
	style.All = o.All
	return report.WriteText(w, wording.Printable(wording.InputName(name)), a, o.Steps, style)
}

// drawingTitle leaves out the folders, as drawings are made to be passed on.
func drawingTitle(name string) string {
	return wording.Printable(filepath.Base(wording.InputName(name)))
}

func (o *Outputs) writePlot(w io.Writer, name string, a *study.Analysis) error {
	plot, err := report.NewPlot(drawingTitle(name), a)
	switch {
	case err != nil:
		return wording.InFile(name, err)
	case hasExtension(o.Plot, ".svg"):
		return drawing.WritePlotSVG(w, plot)
	}
	return drawing.WritePlotPNG(w, plot)
}

func (o *Outputs) writeTree(w io.Writer, name string, a *study.Analysis) error {
	tree, err := report.NewTree(drawingTitle(name), a, o.Steps)
	switch {
	case err != nil:
		return wording.InFile(name, err)
	case hasExtension(o.Tree, ".svg"):
		return tree.WriteSVG(w)
	case hasExtension(o.Tree, ".png"):
		return drawing.WriteTreePNG(w, tree)
	}
	return tree.WriteDOT(w)
}
