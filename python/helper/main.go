// Command helper does the work of the Python package, which starts it and keeps
// it running. A library would hang in a process that has forked; a helper does not.
//
// Messages are lines of JSON on standard input and output. Samples and .hfi data
// pass through a file that both sides map. It is given as standard error, the one
// further file that every system can hand to a child. Both sides are built
// together, so none of this is a promise to anyone else.
package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/edsrzf/mmap-go"

	"github.com/imghuff/imghuff/internal/convert"
	"github.com/imghuff/imghuff/internal/files"
)

// A request starts an operation. Filled bytes of its input are waiting already.
type request struct {
	Operation string
	Filled    int

	Path   []byte // of the .hfi file; without it, the file is the input or the output
	Length int64  // of a .hfi file that is the input

	Threads   int
	MaxPixels int64

	Pages  []int  // read: counted from 0
	Region [4]int // read: left, top, width and height, or zeros

	Effort int     // write
	Parts  []*part // write

	Output    []byte // restore: the file to write
	Overwrite bool
}

var operations = map[string]func(*link, *request) error{
	"survey": survey, "read": read, "facts": tellFacts, "write": write, "restore": restore,
}

func main() {
	shared, err := mmap.Map(os.Stderr, mmap.RDWR, 0)
	if err != nil {
		fmt.Println("This program is a part of imghuff's Python package:", err)
		os.Exit(1)
	}
	go endWithPython()
	convert.TuneCollector()
	l := &link{
		from: json.NewDecoder(bufio.NewReader(os.Stdin)), to: json.NewEncoder(os.Stdout),
		input: shared[:len(shared)/2], output: shared[len(shared)/2:],
	}
	for {
		var r request
		l.receive(&r)
		l.unread = l.input[:r.Filled]
		err := errors.New("unknown operation")
		if operate, ok := operations[r.Operation]; ok {
			err = operate(l, &r)
		}
		l.finish(err)
	}
}

// endWithPython ends even a long operation when Python asks for that, or is gone.
func endWithPython() {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGPIPE)
	for parent := os.Getppid(); os.Getppid() == parent; {
		select {
		case <-signals:
			quit()
		case <-time.After(250 * time.Millisecond):
		}
	}
	quit()
}

func quit() {
	files.AbandonTemporaries()
	os.Exit(0)
}
