// Imghuff-bench compares imghuff's size and speed with CharLS, libjxl, libpng
// and zstd on a folder of gray images, and on bilevel pages also with JBIG-KIT
// and libtiff's Group 4. It prints Markdown tables.
//
//	go run -tags peers ./cmd/imghuff-bench [flags] FOLDER
//
// It needs cgo and the development packages of those libraries. Each subfolder
// is a class, and pictures of two levels form a class of their own. Every codec
// works in memory on one thread, and every round trip is compared.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"time"
)

type config struct {
	folder   string
	codecs   string
	match    *regexp.Regexp
	perImage bool
	plot     string
	timer    timer
}

func main() {
	if err := run(parseFlags(), os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "imghuff-bench:", err)
		os.Exit(1)
	}
}

func parseFlags() config {
	c := config{match: regexp.MustCompile("")}
	flag.StringVar(&c.codecs, "codecs", "", "comma-separated `names`, or their beginnings, of the codecs to run beside "+
		baseline+" (default all: "+strings.Join(codecNames(allCodecs()), ", ")+")")
	flag.Func("match", "measure only the images whose path in the folder matches this `regexp`", func(s string) (err error) {
		c.match, err = regexp.Compile(s)
		return err
	})
	flag.BoolVar(&c.perImage, "images", false, "also print a row for each image")
	flag.StringVar(&c.plot, "plot", "", "write a size-against-speed plot to this SVG `file`")
	flag.IntVar(&c.timer.runs, "runs", 7, "time this many runs, and take the best")
	flag.BoolVar(&c.timer.median, "median", false, "take the median of the runs, not the best")
	flag.DurationVar(&c.timer.budget, "budget", time.Second, "repeat an operation no further once it has taken this long in all")
	flag.BoolVar(&c.timer.cpu, "cputime", false, "measure processor time, which is steadier on a busy machine, not elapsed time")
	flag.BoolVar(&c.timer.collect, "collect", false, "collect garbage before each run, so that no codec pays for page faults")
	flag.BoolVar(&c.timer.fresh, "fresh", false, "return free memory to the system before each run, so that the time includes page faults")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: imghuff-bench [flags] FOLDER")
		flag.PrintDefaults()
	}
	flag.Parse()
	if flag.NArg() != 1 || c.timer.runs < 1 {
		flag.Usage()
		os.Exit(2)
	}
	c.folder = flag.Arg(0)
	return c
}

func run(c config, stdout, stderr io.Writer) error {
	if len(peerCodecs()) == 0 {
		return errors.New("built without the other codecs; use cgo and -tags peers")
	}
	if c.plot != "" && !strings.EqualFold(filepath.Ext(c.plot), ".svg") {
		return fmt.Errorf("the plot is an SVG file; %q does not end in .svg", c.plot)
	}
	codecs, err := selectCodecs(allCodecs(), c.codecs)
	if err != nil {
		return err
	}
	runtime.GOMAXPROCS(1)
	results, err := measureFolder(c, codecs, stderr)
	if err != nil {
		return err
	}
	r := report{codecs: codecNames(codecs), images: results}
	fmt.Fprintf(stdout, "%s\n\n%s\n", describeMachine(), c.timer)
	r.writeClasses(stdout)
	if c.perImage {
		r.writeImages(stdout)
	}
	if c.plot == "" {
		return nil
	}
	return writePlot(c.plot, r)
}
