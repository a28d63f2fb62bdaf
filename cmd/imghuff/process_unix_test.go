//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/files"
)

// shell runs a command line in the current folder, and returns its messages and exit status.
func shell(t *testing.T, line string) (string, int) {
	t.Helper()
	cmd := exec.Command("sh", "-c", line)
	out, err := cmd.CombinedOutput()
	if err != nil && !errors.As(err, new(*exec.ExitError)) {
		t.Fatal(err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

func mustShell(t *testing.T, line string) string {
	t.Helper()
	out, status := shell(t, line)
	if status != 0 {
		t.Fatalf("%s: status %d\n%s", line, status, out)
	}
	return out
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// inFolderWithPicture moves the test to a new folder that holds a.pgm.
func inFolderWithPicture(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a.pgm", texturePGM(image.Rect(0, 0, 800, 600)), 0o644))
}

func wantFiles(t *testing.T, want ...string) {
	t.Helper()
	if got := namesIn("."); !slices.Equal(got, want) {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

// stalledDecode starts a decode to out.pgm that has its temporary file open and
// waits for input. The function that it returns sends the rest.
func stalledDecode(t *testing.T, flags ...string) (*exec.Cmd, func()) {
	t.Helper()
	var file bytes.Buffer
	// The first page must come out alone, so it is neither small nor nearly nothing when coded.
	picture := image.NewGray(image.Rect(0, 0, 99, 99))
	_, _ = rand.NewChaCha8([32]byte{}).Read(picture.Pix)
	page := raster.FromImage(picture)
	w, err := imagecodec.NewWriter(&file, nil)
	must(t, err)
	must(t, errors.Join(w.WritePage(page), w.WritePage(page), w.Close()))

	cmd := exec.Command("imghuff", append([]string{"decode", "-", "--threads", "1", "-o", "out.pgm"}, flags...)...)
	stdin, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _ = stdin.Close() })
	_, err = stdin.Write(file.Next(file.Len() - 1))
	must(t, err)
	for start := time.Now(); !slices.ContainsFunc(namesIn("."), files.IsTemporaryName); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > time.Minute {
			t.Fatal("no temporary file appears")
		}
	}
	return cmd, func() {
		_, err := file.WriteTo(stdin)
		must(t, errors.Join(err, stdin.Close()))
	}
}

func wantContent(t *testing.T, name, want string) {
	t.Helper()
	if got, err := os.ReadFile(name); err != nil || string(got) != want {
		t.Errorf("%s holds %q, want %q; error %v", name, got, want, err)
	}
}

func TestSignalsLeaveNoPartialFile(t *testing.T) {
	for _, s := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		t.Run(s.String(), func(t *testing.T) {
			t.Chdir(t.TempDir())
			must(t, os.WriteFile("out.pgm", []byte("old"), 0o644))
			// A child inherits an ignored signal, as under nohup, but not a handled one.
			handled := make(chan os.Signal, 1)
			signal.Notify(handled, s)
			cmd, _ := stalledDecode(t, "-f")
			signal.Stop(handled)
			must(t, cmd.Process.Signal(s))
			if err := cmd.Wait(); cmd.ProcessState.Sys().(syscall.WaitStatus).Signal() != s {
				t.Errorf("the process ended with %v", err)
			}
			wantFiles(t, "out.pgm")
			wantContent(t, "out.pgm", "old")
		})
	}
}

func TestAFileThatAppearsMeanwhileIsNotReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	cmd, finish := stalledDecode(t)
	must(t, os.WriteFile("out.pgm", []byte("new"), 0o644))
	finish()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitFailure {
		t.Errorf("the process ended with %v", err)
	}
	wantFiles(t, "out.pgm")
	wantContent(t, "out.pgm", "new")
}

func TestAWriteErrorLeavesNoPartialFile(t *testing.T) {
	inFolderWithPicture(t)
	must(t, os.WriteFile("a.hfi", []byte("old"), 0o644))
	// A limit on file size fails a write as a full disk does.
	if out, status := shell(t, "ulimit -f 8; imghuff encode -f a.pgm"); status != exitFailure || !strings.Contains(out, "cannot write a.hfi") {
		t.Errorf("status %d: %s", status, out)
	}
	wantFiles(t, "a.hfi", "a.pgm")
	wantContent(t, "a.hfi", "old")
}

func TestAReadOnlyFolder(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root can write anywhere")
	}
	inFolderWithPicture(t)
	must(t, os.Mkdir("locked", 0o555))
	if out, status := shell(t, "imghuff encode a.pgm -o locked"); status != exitFailure || !strings.Contains(out, "cannot write locked/a.hfi: permission denied") {
		t.Errorf("status %d: %s", status, out)
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	inFolderWithPicture(t)
	mustShell(t, "imghuff encode a.pgm && cp a.pgm b.pgm")
	for _, args := range [][]string{{"decode", "a.hfi", "-o", "-"}, {"info", "a.hfi"}, {"encode", "-f", "--json", "a.pgm", "b.pgm"}} {
		r, w, err := os.Pipe()
		must(t, errors.Join(err, r.Close()))
		var stderr strings.Builder
		cmd := exec.Command("imghuff", args...)
		cmd.Stdout, cmd.Stderr = w, &stderr
		if err := cmd.Run(); cmd.ProcessState.ExitCode() != exitClosedPipe || stderr.Len() > 0 {
			t.Errorf("%q ended with %v: %s", args, err, &stderr)
		}
		if must(t, w.Close()); slices.ContainsFunc(namesIn("."), files.IsTemporaryName) {
			t.Errorf("%q left a temporary file", args)
		}
	}
}

func TestOutputsKeepTimeAndPermissions(t *testing.T) {
	inFolderWithPicture(t)
	modified := time.Date(2001, 2, 3, 4, 5, 6, 0, time.UTC)
	must(t, errors.Join(os.Chmod("a.pgm", 0o464), os.Chtimes("a.pgm", modified, modified)))
	mustShell(t, "umask 077; imghuff encode a.pgm && imghuff decode a.hfi -o a.png")
	for _, name := range []string{"a.hfi", "a.png"} {
		info, err := os.Stat(name)
		if must(t, err); info.Mode() != 0o464 || !info.ModTime().Equal(modified) {
			t.Errorf("%s has mode %v and time %v", name, info.Mode(), info.ModTime())
		}
	}
}

func TestNamedPipesAndRedirections(t *testing.T) {
	inFolderWithPicture(t)
	mustShell(t, `mkfifo in out || exit
		cat a.pgm > in &
		imghuff encode -q --verify in -o out &
		imghuff decode out -o b.pgm && wait && test -p out && cmp a.pgm b.pgm`)
	mustShell(t, "imghuff encode - < a.pgm | imghuff decode - | cmp - a.pgm")
	for _, line := range []string{"imghuff encode a.pgm -o - >> a.pgm", "imghuff encode -f - -o a.pgm < a.pgm", "ln a.pgm c.hfi; imghuff encode -f a.pgm -o c.hfi"} {
		if out, status := shell(t, line); status != exitFailure || !strings.Contains(out, "is also an input") {
			t.Errorf("%s: status %d: %s", line, status, out)
		}
	}
	mustShell(t, "cmp a.pgm b.pgm")
}

func TestAwkwardNames(t *testing.T) {
	inFolderWithPicture(t)
	long := strings.Repeat("n", 251)
	must(t, errors.Join(os.Link("a.pgm", long+".pgm"), os.Rename("a.pgm", "bell\a\x1b[2J\n\u009b.pgm")))
	for _, flags := range []string{"", "--json -f"} {
		out := mustShell(t, "imghuff encode -r . "+flags)
		if strings.ContainsAny(out, "\a\x1b\u009b") || strings.Count(out, "\n") > 3 || !strings.Contains(out, long+".hfi") {
			t.Errorf("with flags %q the report is %q", flags, out)
		}
	}
}

func TestAPageThatCannotFitIsRefused(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory caps are known on Linux only")
	}
	const limit = "ulimit -d 1000000; " // not -v: threads of the C library, if it is linked, take a varying share of addresses
	if _, status := shell(t, limit+"imghuff --version"); status != 0 {
		t.Skip("this build cannot start under the cap, as with the race detector")
	}
	t.Chdir(t.TempDir())
	header := "P5 40000 40000 255\n"
	must(t, errors.Join(os.WriteFile("a.pgm", []byte(header), 0o644), os.Truncate("a.pgm", int64(len(header))+40000*40000)))
	if out, status := shell(t, limit+"imghuff encode a.pgm"); status != exitFailure || !strings.Contains(out, "a.pgm: not enough memory") {
		t.Errorf("status %d: %s", status, out)
	}
	wantFiles(t, "a.pgm")
}

func TestAStackNeedsRoomForOnePage(t *testing.T) {
	if runtime.GOOS != "linux" || testing.Short() {
		t.Skip("memory caps are known on Linux only, and this codes 580 MB")
	}
	const limit, side = "ulimit -d 600000; ", 17000
	if _, status := shell(t, limit+"imghuff --version"); status != 0 {
		t.Skip("this build cannot start under the cap, as with the race detector")
	}
	t.Chdir(t.TempDir())
	stack, err := os.Create("a.pgm")
	must(t, err)
	header := fmt.Sprintf("P5 %d %d 255\n", side, side)
	pageBytes := int64(len(header) + side*side)
	for page := range int64(2) {
		_, err := stack.WriteAt([]byte(header), page*pageBytes)
		must(t, err)
	}
	must(t, errors.Join(stack.Truncate(2*pageBytes), stack.Close()))
	// Each thread's stack counts against the cap.
	mustShell(t, limit+"export GOMAXPROCS=2; imghuff encode -e 1 a.pgm && imghuff decode a.hfi -o /dev/null")
	wantFiles(t, "a.hfi", "a.pgm")
}

func TestAnInterruptionSaysWhatWasFinished(t *testing.T) {
	inFolderWithPicture(t)
	mustShell(t, "mkfifo stalled")
	cmd := exec.Command("imghuff", "encode", "--threads", "1", "a.pgm", "stalled")
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	must(t, errors.Join(err, cmd.Start()))
	_, err = bufio.NewReader(stdout).ReadString('\n')
	must(t, errors.Join(err, cmd.Process.Signal(syscall.SIGTERM)))
	if err := cmd.Wait(); !regexp.MustCompile(`^imghuff: interrupted: 1 file encoded .*; 1 not done\n$`).MatchString(stderr.String()) {
		t.Errorf("the process ended with %v: %s", err, &stderr)
	}
	wantFiles(t, "a.hfi", "a.pgm", "stalled")
}
