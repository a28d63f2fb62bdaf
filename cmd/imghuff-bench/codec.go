package main

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/imghuff/imghuff/imagecodec"
)

// baseline names the codec that sizes and speeds are compared with.
const baseline = "charls"

// A codec is one compressor at one setting. To treat all alike, each gets its
// samples in the layout it prefers, encodes into a buffer that is already
// large enough, and allocates the picture that it decodes.
type codec struct {
	name   string
	layout layout
	encode func(buf, samples []byte, s shape) ([]byte, error)
	decode func(data []byte, s shape) ([]byte, error)
}

func allCodecs() []codec {
	return append([]codec{imghuffCodec(1), imghuffCodec(2), imghuffCodec(3)}, peerCodecs()...)
}

func codecNames(codecs []codec) []string {
	names := make([]string, len(codecs))
	for i, c := range codecs {
		names[i] = c.name
	}
	return names
}

// selectCodecs keeps the baseline and the codecs whose names begin with an item of the list.
func selectCodecs(codecs []codec, list string) ([]codec, error) {
	wanted := map[string]bool{baseline: true}
	for prefix := range strings.SplitSeq(list, ",") {
		found := false
		for _, c := range codecs {
			if strings.HasPrefix(c.name, prefix) {
				wanted[c.name], found = true, true
			}
		}
		if !found {
			return nil, fmt.Errorf("no codec is named %q; choose from %s", prefix, strings.Join(codecNames(codecs), ", "))
		}
	}
	return slices.DeleteFunc(codecs, func(c codec) bool { return !wanted[c.name] }), nil
}

func imghuffCodec(effort int) codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		bounds := image.Rect(0, 0, s.width, s.height)
		var m image.Image = &image.Gray{Pix: samples, Stride: s.rowBytes(), Rect: bounds}
		if s.bytesPerSample == 2 {
			m = &image.Gray16{Pix: samples, Stride: s.rowBytes(), Rect: bounds}
		}
		out := bytes.NewBuffer(buf[:0])
		err := imagecodec.Encode(out, m, &imagecodec.Options{Effort: effort, Threads: 1})
		return out.Bytes(), err
	}
	return codec{fmt.Sprint("imghuff-", effort), bigEndian, encode, decodeImghuff}
}

func decodeImghuff(data []byte, _ shape) ([]byte, error) {
	m, err := imagecodec.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	switch m := m.(type) {
	case *image.Gray:
		return m.Pix, nil
	case *image.Gray16:
		return m.Pix, nil
	}
	return nil, fmt.Errorf("decoded a %T, not a gray image", m)
}
