//go:build js

// Command wasm runs package viewer in a browser's worker. ../web/worker.js is its other side.
package main

import (
	"bufio"
	"errors"
	"io"
	"syscall/js"

	"github.com/imghuff/imghuff/internal/viewer"
)

// outputPiece is how much of a saved file is handed to the browser at once.
const outputPiece = 4 << 20

var uint8Array = js.Global().Get("Uint8Array")

func main() {
	calls := make(chan js.Value, 1)
	js.Global().Set("imghuffAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		calls <- args[0]
		return nil
	}))
	var (
		session viewer.Session
		file    *viewer.File
		fileID  int
		buffer  = bufio.NewWriterSize(nil, outputPiece)
	)
	for call := range calls {
		if chosen := call.Get("file"); chosen.IsNull() {
			file, fileID = nil, 0
		} else if id := chosen.Get("id").Int(); id != fileID {
			size := int64(chosen.Get("size").Float())
			file, fileID = &viewer.File{Name: chosen.Get("name").String(), Size: size, Data: reader{chosen, size}}, id
		}
		out := &output{call: call}
		buffer.Reset(out)
		reply, err := session.Answer(viewer.Call{
			Request: []byte(call.Get("request").String()), File: file, Output: seekable{buffer, out},
			Progress: func(fraction float64) { call.Call("progress", fraction) },
		})
		if err == nil {
			err = buffer.Flush()
		}
		if err != nil {
			call.Call("fail", err.Error())
		} else {
			call.Call("reply", string(reply))
		}
	}
}

type reader struct {
	file js.Value
	size int64
}

var errUnreadable = errors.New("the browser cannot read the file: it is a folder, or has been changed or moved")

func (r reader) ReadAt(p []byte, offset int64) (int, error) {
	if offset >= r.size {
		return 0, io.EOF
	}
	data := r.file.Call("read", offset, offset+int64(len(p)))
	if data.IsNull() {
		return 0, errUnreadable
	}
	if n := js.CopyBytesToGo(p, data); n < len(p) {
		return n, io.EOF
	}
	return len(p), nil
}

// An output hands bytes to the browser, to be added at the end or to replace earlier ones.
type output struct {
	call js.Value
	size int64
}

func (o *output) Write(p []byte) (int, error) {
	o.call.Call("write", arrayOf(p))
	o.size += int64(len(p))
	return len(p), nil
}

func arrayOf(p []byte) js.Value {
	array := uint8Array.New(len(p))
	js.CopyBytesToJS(array, p)
	return array
}

// seekable acts like the command's output file, since a TIFF is laid out otherwise for a pipe.
type seekable struct {
	*bufio.Writer
	out *output
}

// Seek only tells where the next Write goes.
func (s seekable) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return s.out.size + int64(s.Buffered()), nil
}

func (s seekable) WriteAt(p []byte, offset int64) (int, error) {
	if err := s.Flush(); err != nil {
		return 0, err
	}
	s.out.call.Call("replace", arrayOf(p), offset)
	return len(p), nil
}
