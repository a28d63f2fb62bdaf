package main

import (
	"bufio"
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/go-rod/rod/lib/proto"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

// largePhoto is the sample at 4 megapixels, with fresh noise.
func largePhoto(b *testing.B) *image.Gray {
	sample, err := imaging.Open(filepath.Join(testenv.Root(), "samples", "photo.png"))
	check(b, err)
	large := imaging.Resize(sample, 2460, 1640, imaging.Linear)
	photo, random := image.NewGray(large.Rect), rand.New(rand.NewPCG(1, 2))
	for i := range photo.Pix {
		photo.Pix[i] = uint8(min(max(float64(large.Pix[4*i])+3*random.NormFloat64(), 0), 255))
	}
	return photo
}

// A stopwatch adds up the time from an event in the page until the canvas is
// complete, and the processor time of all the browser's processes.
type stopwatch struct {
	tab
	shown, processor float64 // milliseconds
}

func (s *stopwatch) processorTime() (milliseconds float64) {
	info, err := proto.SystemInfoGetProcessInfo{}.Call(s.browser)
	check(s, err)
	for _, process := range info.ProcessInfo {
		milliseconds += 1000 * process.CPUTime
	}
	return milliseconds
}

func (s *stopwatch) time(act func()) {
	s.eval(`void (globalThis.shown = new Promise((resolve) => {
		let start;
		addEventListener("input", () => (start = performance.now()), { once: true, capture: true });
		const canvas = document.getElementById("canvas");
		new MutationObserver((_, observer) => {
			if (start && canvas.ariaBusy === "false") {
				observer.disconnect();
				requestAnimationFrame(() => resolve(performance.now() - start));
			}
		}).observe(canvas, { attributeFilter: ["aria-busy"] });
	}))`)
	before := s.processorTime()
	act()
	var shown float64
	_, err := fmt.Sscan(s.eval("shown"), &shown)
	check(s, err)
	s.shown, s.processor = s.shown+shown, s.processor+s.processorTime()-before
}

func (s *stopwatch) report(b *testing.B, what string) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(s.shown/float64(b.N), "ms/"+what)
	b.ReportMetric(s.processor/float64(b.N), "cpu-ms/"+what)
}

// timeOpening opens a file as the first one of a page that has just been loaded.
func (s *stopwatch) timeOpening(path string) {
	s.eval(`void delete document.body.dataset.ready`)
	check(s, s.page.Reload())
	s.waitFor(`document.querySelector("body[data-ready]")`)
	s.time(func() { s.open(path) })
}

func BenchmarkPhoto(b *testing.B) {
	v, photo := openViewer(b), largePhoto(b)
	var asHFI, asPNG bytes.Buffer
	check(b, imagecodec.Encode(&asHFI, photo, nil))
	check(b, png.Encode(&asPNG, photo))
	for name, content := range map[string][]byte{"photo.hfi": asHFI.Bytes(), "photo.png": asPNG.Bytes()} {
		b.Run(name, func(b *testing.B) {
			v.TB = b
			path, watch := desk{tab: v, folder: b.TempDir()}.write(name, content), stopwatch{tab: v}
			for b.Loop() {
				watch.timeOpening(path)
			}
			watch.report(b, "open")
		})
	}
}

// BenchmarkStack writes a file of 4.6 GB. Every 50th page is the photo; the noise between them is quick to store.
func BenchmarkStack(b *testing.B) {
	const pages, stride = 1150, 50
	v, photo := openViewer(b), raster.FromImage(largePhoto(b))
	noise := drawn(*photo, func(int, int) int { return rand.IntN(256) })
	file, err := os.Create(filepath.Join(b.TempDir(), "stack.hfi"))
	check(b, err)
	buffered := bufio.NewWriter(file)
	w, err := imagecodec.NewWriter(buffered, &imagecodec.Options{Effort: 1})
	check(b, err)
	for i := range pages {
		if i%stride == 0 {
			check(b, w.WritePage(photo))
		} else {
			check(b, w.WritePage(noise))
		}
	}
	check(b, w.Close())
	check(b, buffered.Flush())
	check(b, file.Close())

	opening, turning := stopwatch{tab: v}, stopwatch{tab: v}
	for b.Loop() {
		opening.timeOpening(file.Name())
		first := v.colourAt(0, 0)
		turning.time(func() { v.fill("#page-slider", fmt.Sprint(pages-stride+1)) })
		if last := v.colourAt(0, 0); last != first || v.text(".error") != "" {
			b.Fatalf("the last photo shows %s and the first %s. %s", last, first, v.text(".error"))
		}
	}
	opening.report(b, "open")
	turning.report(b, "page")
}
