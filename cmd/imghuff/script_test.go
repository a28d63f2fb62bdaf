package main

import (
	"errors"
	"image"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/imghuff/imghuff/internal/testenv"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"imghuff": main})
}

// TestScripts runs the scripts in testdata/script. $SAMPLES is the folder of sample pictures.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", testenv.Root()+"/samples")
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status":   scriptStatus,
			"picture":  scriptPicture,
			"flip":     scriptFlip,
			"truncate": scriptTruncate,
			"age":      scriptAge,
			"join":     scriptJoin,
			"sametree": scriptSameTree,
			"files":    scriptFiles,
		},
	})
}

// status N COMMAND... runs a command that must exit with status N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	var exit *exec.ExitError
	if err := ts.Exec(args[1], args[2:]...); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != number(ts, args[0]) {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// picture FILE WIDTH HEIGHT [X Y] writes a PGM file: the part of an endless texture that starts at X, Y.
func scriptPicture(ts *testscript.TestScript, _ bool, args []string) {
	area := image.Rect(0, 0, number(ts, args[1]), number(ts, args[2]))
	if len(args) > 3 {
		area = area.Add(image.Pt(number(ts, args[3]), number(ts, args[4])))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), texturePGM(area), 0o644))
}

func texturePGM(area image.Rectangle) []byte {
	pgm := []byte("P5\n" + strconv.Itoa(area.Dx()) + " " + strconv.Itoa(area.Dy()) + "\n255\n")
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			grain := uint32(x*7919+y) * uint32(x+y*104729) * 2654435761 >> 29
			pgm = append(pgm, byte(x/4+y/3)+byte(grain))
		}
	}
	return pgm
}

// flip FILE PERCENT inverts a bit that far into a file.
func scriptFlip(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	data[(len(data)-1)*number(ts, args[1])/100] ^= 4
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o644))
}

// truncate FILE PERCENT keeps that much of a file.
func scriptTruncate(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.Truncate(ts.MkAbs(args[0]), int64(len(ts.ReadFile(args[0]))*number(ts, args[1])/100)))
}

// age FILE... makes files a day old.
func scriptAge(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		ts.Check(os.Chtimes(ts.MkAbs(name), time.Time{}, time.Now().Add(-24*time.Hour)))
	}
}

// join FILE PART... writes the parts one after another.
func scriptJoin(ts *testscript.TestScript, _ bool, args []string) {
	var joined []byte
	for _, part := range args[1:] {
		joined = append(joined, ts.ReadFile(part)...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), joined, 0o644))
}

// sametree FOLDER FOLDER checks that two folders have the same names, times and bytes.
func scriptSameTree(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(compareTrees(ts.MkAbs(args[0]), ts.MkAbs(args[1])))
}

// files FOLDER NAME... checks that a folder holds exactly these files, hidden ones included.
func scriptFiles(ts *testscript.TestScript, _ bool, args []string) {
	if got := namesIn(ts.MkAbs(args[0])); !slices.Equal(got, args[1:]) {
		ts.Fatalf("%s holds %q", args[0], got)
	}
}

func namesIn(folder string) (names []string) {
	entries, _ := os.ReadDir(folder) // a missing folder holds nothing
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func number(ts *testscript.TestScript, text string) int {
	n, err := strconv.Atoi(text)
	ts.Check(err)
	return n
}
