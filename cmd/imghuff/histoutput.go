package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/study"
)

// histOutputs are the flags that name what hist writes.
type histOutputs struct {
	report, plot, tree string
	force              bool
}

func addHistOutputs(cmd *cobra.Command) *histOutputs {
	f := &histOutputs{}
	cmd.Flags().StringVarP(&f.report, "output", "o", standardStream, "write the text, JSON or CSV to `FILE`")
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the histogram and code lengths in `FILE`, a .png or .svg")
	cmd.Flags().StringVar(&f.tree, "tree", "", "draw the code tree in `FILE`, a .svg or .dot")
	cmd.Flags().BoolVarP(&f.force, "force", "f", false, "overwrite existing files, but never the input")
	cobra.CheckErr(cmd.MarkFlagFilename("plot", "png", "svg"))
	cobra.CheckErr(cmd.MarkFlagFilename("tree", "svg", "dot"))
	return f
}

func hasExtension(name, extension string) bool {
	return strings.EqualFold(filepath.Ext(name), extension)
}

func (f *histOutputs) check(changed func(flag string) bool) error {
	switch {
	case changed("plot") && !hasExtension(f.plot, ".png") && !hasExtension(f.plot, ".svg"):
		return usageErrorf("--plot takes a file name that ends in .png or .svg, not %q", f.plot)
	case changed("tree") && !hasExtension(f.tree, ".svg") && !hasExtension(f.tree, ".dot"):
		return usageErrorf("--tree takes a file name that ends in .svg or .dot, not %q", f.tree)
	case f.report == "":
		return usageError("-o needs a file name")
	case hasExtension(f.report, ".png") || hasExtension(f.report, ".svg") || hasExtension(f.report, ".dot"):
		return usageErrorf("-o takes the text of the report; use --plot or --tree to draw %s", f.report)
	case f.plot != "" && f.tree != "" && (folderIdentities{}).keyOf(f.plot) == (folderIdentities{}).keyOf(f.tree):
		return usageErrorf("--plot and --tree both name %s", f.plot)
	}
	return nil
}

// A histFile is an output with what it is to hold.
type histFile struct {
	target
	write func(io.Writer, *study.Analysis) error
}

// files lists the drawings that are asked for, and then the report.
func (f *histOutputs) files(input string, writeReport func(io.Writer, *study.Analysis) error) []histFile {
	inputs := fileSetOf(input)
	return slices.DeleteFunc([]histFile{
		{target{name: f.plot, flag: "--plot", force: f.force, inputs: inputs}, f.writePlot},
		{target{name: f.tree, flag: "--tree", force: f.force, inputs: inputs}, f.writeTree},
		{target{name: f.report, force: f.force, inputs: inputs, text: true}, writeReport},
	}, func(file histFile) bool { return file.name == "" })
}

// drawingTitle leaves out the folders, as drawings are made to be passed on.
func drawingTitle(a *study.Analysis) string { return printable(filepath.Base(inputName(a.Input))) }

func (f *histOutputs) writePlot(w io.Writer, a *study.Analysis) error {
	plot, err := report.NewPlot(drawingTitle(a), a)
	switch {
	case err != nil:
		return inFile(a.Input, err)
	case hasExtension(f.plot, ".svg"):
		return plot.WriteSVG(w)
	}
	return plot.WritePNG(w)
}

func (f *histOutputs) writeTree(w io.Writer, a *study.Analysis) error {
	tree, err := report.NewTree(drawingTitle(a), a)
	switch {
	case err != nil:
		return inFile(a.Input, err)
	case hasExtension(f.tree, ".svg"):
		return tree.WriteSVG(w)
	}
	return tree.WriteDOT(w)
}

// writeHistFiles opens the files before the work, so that a bad name fails at
// once, and gives them their names only when all are whole.
func writeHistFiles(files []histFile, analyse func() (*study.Analysis, error)) (err error) {
	outputs := make([]*output, len(files))
	for i, file := range files {
		if outputs[i], err = file.create(); err != nil {
			return err
		}
		defer outputs[i].discard()
	}
	analysis, err := analyse()
	if err != nil {
		return err
	}
	// Streams come last: a pager that quits early ends the process, which must not cost the files.
	if err := fillHistFiles(files, outputs, analysis, false); err != nil {
		return err
	}
	return fillHistFiles(files, outputs, analysis, true)
}

// fillHistFiles completes either the outputs that are streams or those that are not.
func fillHistFiles(files []histFile, outputs []*output, a *study.Analysis, streams bool) error {
	var filled []*output
	for i, out := range outputs {
		if (out.direct != nil) != streams {
			continue
		}
		if err := files[i].write(out, a); err != nil {
			return err
		}
		filled = append(filled, out)
	}
	for _, out := range filled {
		if err := out.commit(); err != nil {
			return err
		}
		if !streams {
			printMessage("wrote " + out.name)
		}
	}
	return nil
}
