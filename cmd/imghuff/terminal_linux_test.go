package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// newTerminal returns the two ends of a pseudo-terminal.
func newTerminal(t *testing.T) (screen, terminal *os.File) {
	t.Helper()
	screen, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	if err != nil {
		t.Skipf("needs a pseudo-terminal: %v", err)
	}
	t.Cleanup(func() { _ = screen.Close() })
	must(t, unix.IoctlSetPointerInt(int(screen.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(screen.Fd()), unix.TIOCGPTN)
	must(t, err)
	terminal, err = os.OpenFile(fmt.Sprintf("/dev/pts/%d", number), os.O_RDWR|unix.O_NOCTTY, 0)
	must(t, err)
	return screen, terminal
}

func TestBinaryDataAvoidsTheTerminal(t *testing.T) {
	inFolderWithPicture(t)
	for _, args := range [][]string{{"encode", "a.pgm", "-o", "-"}, {"encode", "a.pgm", "-o", "/dev/stdout"}, {"encode", "-", "-o", "a.hfi"}} {
		screen, terminal := newTerminal(t)
		cmd := exec.Command("imghuff", args...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = terminal, terminal, terminal
		must(t, cmd.Start())
		must(t, terminal.Close())
		shown, _ := io.ReadAll(screen) // ends in an error once the other end is closed
		if err := cmd.Wait(); err == nil || !strings.Contains(string(shown), "terminal") || strings.Contains(string(shown), "\x89HFI") {
			t.Errorf("%q ended with %v and showed %.100q", args, err, shown)
		}
	}
}

func TestLongWorkShowsProgress(t *testing.T) {
	inFolderWithPicture(t)
	mustShell(t, "mkfifo out")
	screen, terminal := newTerminal(t)
	cmd := exec.Command("imghuff", "encode", "a.pgm", "-o", "out")
	cmd.Stderr, cmd.Env = terminal, append(os.Environ(), "TERM=xterm")
	must(t, cmd.Start())
	must(t, terminal.Close())
	// The work lasts until the pipe is read.
	for shown := ""; !strings.Contains(shown, "encoding  50%"); {
		more := make([]byte, 256)
		n, err := screen.Read(more)
		must(t, err)
		if shown += string(more[:n]); len(shown) > 1<<14 {
			t.Errorf("the terminal shows %.200q", shown)
			break
		}
	}
	mustShell(t, "cat out > /dev/null")
	must(t, cmd.Wait())
}
