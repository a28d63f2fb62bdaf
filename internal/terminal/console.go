// Package terminal is the user's end of a command: the standard streams,
// messages and the progress bar.
package terminal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/term"

	"github.com/imghuff/imghuff/internal/wording"
)

// A Console is the standard streams of a command.
type Console struct {
	In, Out, Err *os.File

	lastWords atomic.Pointer[func()]
}

// OnInterrupt sets what is to be done if a signal ends the command.
func (c *Console) OnInterrupt(lastWords func()) { c.lastWords.Store(&lastWords) }

// patience is how long the last words may take: they block if nobody reads them.
const patience = 2 * time.Second

// Interrupt does what OnInterrupt has set.
func (c *Console) Interrupt() {
	lastWords := c.lastWords.Load()
	if lastWords == nil {
		return
	}
	done := make(chan struct{})
	go func() {
		(*lastWords)()
		close(done)
	}()
	select {
	case <-done:
	case <-time.After(patience):
	}
}

// Print writes one line to standard error.
func (c *Console) Print(message string) {
	fmt.Fprintln(c.Err, "imghuff:", wording.Printable(message))
}

// PrintEach writes a line for each message.
func (c *Console) PrintEach(prefix string, messages []string) {
	for _, message := range messages {
		c.Print(prefix + message)
	}
}

// StreamOf returns the output stream that a file is, as /dev/stdout is, or nil.
func (c *Console) StreamOf(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{c.Out, c.Err} {
		if streamInfo, err := stream.Stat(); err == nil && os.SameFile(info, streamInfo) {
			return stream
		}
	}
	return nil
}

// Is reports whether a file is a terminal.
func Is(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// IsClosedPipe reports whether a write failed because nobody reads any more.
func IsClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
