package main

import (
	"encoding/json"
	"errors"
	"io"
	"syscall"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/facts"
	"github.com/imghuff/imghuff/internal/wording"
)

// A link is an operation's input and output: two streams, each through half of the shared file.
type link struct {
	from          *json.Decoder
	to            *json.Encoder
	input, output []byte
	unread        []byte // of input
	reply         reply  // being put together
}

// A reply hands over Filled bytes of output. Unless it is the last, Python
// answers it, having refilled the input if that is Wanted.
type reply struct {
	Filled   int         `json:"filled,omitempty"`
	Wanted   bool        `json:"wanted,omitempty"`
	Last     bool        `json:"last,omitempty"`
	Content  *content    `json:"content,omitempty"`
	Facts    *facts.File `json:"facts,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
	Error    *failure    `json:"error,omitempty"`
}

type failure struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	Errno   int    `json:"errno,omitempty"`
}

// A misuse is a fault of the caller's, whose kind names the Python exception.
type misuse struct{ kind, message string }

func (m misuse) Error() string { return m.message }

func failureOf(err error) *failure {
	f := &failure{Kind: "other", Message: err.Error()}
	var errno syscall.Errno
	var fault misuse
	switch {
	case errors.As(err, &fault):
		f.Kind = fault.kind
	case errors.As(err, &errno):
		f.Kind, f.Errno, f.Message = "system", int(errno), wording.Cause(err).Error()
	case errors.As(err, new(raster.LimitError)):
		f.Kind = "limit"
	case errors.As(err, new(raster.UnsupportedError)), errors.Is(err, imagecodec.ErrNoPages):
		f.Kind = "unsupported"
	case errors.As(err, new(raster.FormatError)):
		f.Kind = "damaged"
	}
	return f
}

func (l *link) receive(r *request) {
	if l.from.Decode(r) != nil {
		quit()
	}
}

func (l *link) send() {
	if l.to.Encode(l.reply) != nil {
		quit()
	}
	l.reply = reply{}
}

// exchange hands over the output so far, and asks for input if that is wanted.
func (l *link) exchange(wanted bool) {
	l.reply.Wanted = wanted
	l.send()
	var answer request
	if l.receive(&answer); wanted {
		l.unread = l.input[:answer.Filled]
	}
}

func (l *link) finish(err error) {
	if l.reply.Last = true; err != nil {
		l.reply = reply{Last: true, Error: failureOf(err)}
	}
	l.send()
}

func (l *link) warn(message string) { l.reply.Warnings = append(l.reply.Warnings, message) }

// take returns the next n bytes of input, where they lie if they are there in one piece.
func (l *link) take(n int64) ([]byte, error) {
	if len(l.unread) == 0 && n > 0 {
		l.exchange(true)
	}
	if n <= int64(len(l.unread)) {
		data := l.unread[:n]
		l.unread = l.unread[n:]
		return data, nil
	}
	data := make([]byte, 0, n)
	for int64(len(data)) < n {
		if len(l.unread) == 0 {
			if l.exchange(true); len(l.unread) == 0 {
				return nil, io.ErrUnexpectedEOF
			}
		}
		count := min(len(l.unread), cap(data)-len(data))
		data, l.unread = append(data, l.unread[:count]...), l.unread[count:]
	}
	return data, nil
}

// room returns n bytes of output for the caller to fill, n being at most the output's size.
func (l *link) room(n int) []byte {
	if n > len(l.output)-l.reply.Filled {
		l.exchange(false)
	}
	l.reply.Filled += n
	return l.output[l.reply.Filled-n : l.reply.Filled]
}

func (l *link) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		rest = rest[copy(l.room(min(len(rest), len(l.output))), rest):]
	}
	return len(p), nil
}
