package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"time"
)

// A result is what one codec did with one image.
type result struct {
	bytes          int
	encode, decode time.Duration
}

type imageResults struct {
	name, class string
	pixels      int
	byCodec     map[string]result
}

func measureFolder(c config, codecs []codec, stderr io.Writer) ([]imageResults, error) {
	names, err := listFiles(c.folder, c.match)
	if err != nil {
		return nil, err
	}
	var all []imageResults
	for _, name := range names {
		p, err := loadPicture(filepath.Join(c.folder, filepath.FromSlash(name)))
		if err != nil {
			fmt.Fprintf(stderr, "skipping %q: %v\n", name, err)
			continue
		}
		byCodec, err := measureAll(codecs, p, c.timer)
		switch {
		case errors.Is(err, errPeerFailed):
			fmt.Fprintf(stderr, "skipping %q: %v\n", name, err)
		case err != nil:
			return nil, fmt.Errorf("%q: %w", name, err)
		default:
			all = append(all, imageResults{name, classOf(name, p), p.width * p.height, byCodec})
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("no gray images to measure in %q", c.folder)
	}
	return all, nil
}

var (
	errMismatch   = errors.New("the decoded samples differ from the original")
	errPeerFailed = errors.New("the library failed")
)

// measureAll leaves out the codecs that are not made for such a picture.
func measureAll(codecs []codec, p picture, t timer) (map[string]result, error) {
	results := map[string]result{}
	for _, c := range codecs {
		samples := p.samples(c.layout)
		if samples == nil {
			continue
		}
		r, err := measure(c, samples, p.shape, t)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		results[c.name] = r
	}
	return results, nil
}

func measure(c codec, samples []byte, s shape, t timer) (r result, err error) {
	// Filling the buffer maps its pages before the clock starts.
	buf := bytes.Repeat([]byte{1}, 2*s.bytes()+s.height+1<<16)
	var data, decoded []byte
	r.encode, err = t.measure(func() (err error) {
		data, err = c.encode(buf, samples, s)
		return err
	}, func() error { return nil })
	if err != nil {
		return r, err
	}
	r.bytes = len(data)
	r.decode, err = t.measure(func() (err error) {
		decoded, err = c.decode(data, s)
		return err
	}, func() error {
		if !bytes.Equal(decoded, samples) {
			return errMismatch
		}
		return nil
	})
	return r, err
}
