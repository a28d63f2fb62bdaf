// Package viewer is the Go side of the page that cmd/imghuff-web builds. It
// answers the requests of the page's script, which is in web/; wasm/ connects the two.
//
// A request names all that it needs, so any worker can take it, and ending a
// worker cancels its work. A [Session] only keeps what is costly to make again.
package viewer

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/imghuff/imghuff/internal/wording"
)

// A request is one question of the script. web/protocol.js says which fields each operation takes.
type request struct {
	Op     string
	Page   int // counted from 1
	Pages  int // in the file, if known
	X, Y   int
	Region region
	Window *levels

	Coding    coding
	Residuals bool   // paint these in place of the page
	Context   string // of the code table that is on show
	Exercise  exercise
	Columns   int // that aligned lines may take
}

// A Call is a request with its surroundings.
type Call struct {
	Request []byte // JSON
	File    *File  // nil for an exercise
	// Output takes pixels, or a file to be saved. After an error it is incomplete.
	Output io.Writer
	// Progress is told what fraction of long work is done.
	Progress func(fraction float64)
}

// A Session answers calls, one at a time. The zero value is ready to use.
type Session struct {
	document *document
}

// A job is a call that is being answered.
type job struct {
	request
	*document
	out      io.Writer
	progress func(fraction float64)
}

var operations = map[string]func(*job) ([]byte, error){
	"open":     inJSON((*job).open),
	"count":    inJSON((*job).count),
	"facts":    inJSON((*job).facts),
	"page":     inJSON((*job).describe),
	"extremes": inJSON((*job).extremes),
	"paint":    inJSON((*job).paint),
	"value":    inJSON((*job).value),
	"encode":   inJSON((*job).encode),
	"decode":   inJSON((*job).decode),
	"png":      inJSON((*job).png),
	"analyse":  inJSON((*job).analyse),
	"point":    inJSON((*job).point),
	"tree":     inJSON((*job).tree),
	"compare":  inJSON((*job).compare),
	"solve":    inJSON((*job).solve),
}

func inJSON[Reply any](operation func(*job) (Reply, error)) func(*job) ([]byte, error) {
	return func(j *job) ([]byte, error) {
		reply, err := operation(j)
		if err != nil {
			return nil, err
		}
		return json.Marshal(reply)
	}
}

// Answer returns the reply in JSON, or an error in the command's words.
func (s *Session) Answer(c Call) ([]byte, error) {
	j := &job{out: c.Output, progress: c.Progress}
	if err := json.Unmarshal(c.Request, &j.request); err != nil {
		return nil, err
	}
	operation := operations[j.Op]
	if operation == nil || c.File == nil && j.Op != "solve" {
		return nil, fmt.Errorf("cannot answer the request %q", j.Op)
	}
	if c.File != nil {
		if s.document == nil || s.document.File != c.File {
			s.document = newDocument(c.File)
		}
		j.document = s.document
		defer func() { j.data.onRead = nil }()
	}
	reply, err := operation(j)
	if err == nil {
		return reply, nil
	}
	if c.File != nil {
		err = wording.InFile(c.File.Name, err)
	}
	return nil, errors.New(wording.Printable(err.Error()))
}

// followReading reports progress by how far into the file the work has got.
func (j *job) followReading() {
	j.data.onRead = func(end int64) { j.progress(float64(end) / float64(j.Size)) }
}
