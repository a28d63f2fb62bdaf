package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"

	"github.com/imghuff/imghuff/imagecodec"
	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/imagecodec/raster"
	"github.com/imghuff/imghuff/internal/testenv"
)

// A desk is the viewer beside the command, and a folder for their files.
type desk struct {
	tab
	command, folder string
}

func TestInChromium(t *testing.T) {
	v := openViewer(t)
	command := filepath.Join(t.TempDir(), "imghuff.exe")
	if out, err := exec.Command("go", "build", "-o", command, module+"/cmd/imghuff").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, c := range []struct {
		name string
		test func(desk)
	}{
		{"samples and drops", desk.testSamples}, {"orientations", desk.testOrientations}, {"zoom and pan", desk.testZoom},
		{"window", desk.testWindow}, {"wide bilevel page", desk.testWidePage}, {"stacks", desk.testStacks},
		{"saving", desk.testSaving}, {"errors", desk.testErrors}, {"markup", desk.testMarkup},
		{"learning", desk.testLearning}, {"exercise", desk.testExercise},
	} {
		t.Run(c.name, func(t *testing.T) {
			v.TB = t
			c.test(desk{v, command, t.TempDir()})
		})
	}
}

func TestPolicyRefusesRequests(t *testing.T) {
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { requests.Add(1) }))
	defer server.Close()
	v := openViewer(t)
	fetch := fmt.Sprintf(`fetch(%q, { mode: "no-cors" }).then(() => "sent", () => "refused")`, server.URL)
	inWorker := fmt.Sprintf(`new Promise((resolve) => (new Worker(URL.createObjectURL(new Blob([%q]))).onmessage = (e) => resolve(e.data)))`, fetch+".then(postMessage)")
	if got := v.eval(fetch) + " " + v.eval(inWorker); got != "refused refused" || requests.Load() > 0 {
		t.Errorf("from the page and a worker: %s; %d requests arrived", got, requests.Load())
	}
}

// run returns all that the command prints.
func (d desk) run(args ...string) string {
	cmd := exec.Command(d.command, args...)
	cmd.Dir = d.folder
	out, _ := cmd.CombinedOutput() // some are meant to fail
	return string(out)
}

func (d desk) path(name string) string { return filepath.Join(d.folder, name) }

func (d desk) read(name string) []byte {
	d.Helper()
	content, err := os.ReadFile(d.path(name))
	check(d, err)
	return content
}

func (d desk) write(name string, content []byte) string {
	d.Helper()
	check(d, os.WriteFile(d.path(name), content, 0o666))
	return d.path(name)
}

func (d desk) sample(name string) string {
	d.Helper()
	content, err := os.ReadFile(filepath.Join(testenv.Root(), "samples", name))
	check(d, err)
	return d.write(name, content)
}

// store writes a .hfi or TIFF file.
func (d desk) store(name string, pages ...*raster.Page) string {
	d.Helper()
	var file bytes.Buffer
	w, err := imagefile.NewWriter(&file, raster.TIFF, nil)
	if filepath.Ext(name) == ".hfi" {
		w, err = imagecodec.NewWriter(&file, nil)
	}
	check(d, err)
	for _, page := range pages {
		check(d, w.WritePage(page))
	}
	check(d, w.Close())
	return d.write(name, file.Bytes())
}

func drawn(p raster.Page, sample func(x, y int) int) *raster.Page {
	p.Planes = []raster.Plane{raster.NewPlane(p.Width, p.Height, p.BytesPerSample())}
	for y := range p.Height {
		for x := range p.Width {
			p.Planes[0].Set(x, y, uint64(sample(x, y)))
		}
	}
	return &p
}

// quarters has one value in each quarter, in reading order.
func quarters(p raster.Page, values ...int) *raster.Page {
	p.Width, p.Height = 200, 100
	return drawn(p, func(x, y int) int { return values[x/100+y/50*2] })
}

func (d desk) wantQuarters(levels ...int) {
	d.Helper()
	for i, level := range levels {
		d.wantGray(i%2*40-20, i/2*40-20, level)
	}
}

func (d desk) testSamples() {
	d.click(`[data-sample="teaching.pgm"]`)
	d.waitForText("#page-facts", "4x4, 8-bit")
	d.eval(`((dataTransfer) => {
		dataTransfer.items.add(new File(["P2 2 2 255 10 20 30 40\n"], "dropped.pgm"));
		document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
	})(new DataTransfer())`)
	d.settle()
	d.wantQuarters(10, 20, 30, 40)
}

func (d desk) testOrientations() {
	// As TIFF 6.0 defines them, by where the first row and the first column go.
	for i, want := range [][]int{{1, 2, 3, 4}, {2, 1, 4, 3}, {4, 3, 2, 1}, {3, 4, 1, 2}, {1, 3, 2, 4}, {3, 1, 4, 2}, {4, 2, 3, 1}, {2, 4, 1, 3}} {
		d.open(d.store(fmt.Sprint(i, ".hfi"), quarters(raster.Page{Bits: 8, Metadata: raster.Metadata{Orientation: uint8(i + 1)}}, 1, 2, 3, 4)))
		d.wantQuarters(want...)
		d.pointAt(float64(-100-i), -100)
		d.waitForText("#value", fmt.Sprint(want[0]))
	}
}

func (d desk) testZoom() {
	d.open(d.store("ramp.hfi", drawn(raster.Page{Width: 3000, Height: 2000, Bits: 8}, func(x, y int) int { return (x + 3*y) % 256 })))
	fitted := d.text("#zoom")
	d.press(input.Digit1)
	centre := func() (x, y int) {
		d.pointAt(0, 0)
		check(d, d.page.Mouse.MoveTo(proto.Point{}))
		d.waitFor(`!document.getElementById("place").textContent`)
		check(d, d.page.KeyActions().Press(input.ShiftLeft).Type(input.ArrowRight).Do())
		d.waitForText("#place", "x")
		_, err := fmt.Sscanf(d.text("#place"), "x %d y %d", &x, &y)
		check(d, err)
		return x, y
	}
	var level int
	_, err := fmt.Sscanf(d.colourAt(20, 20), "%d", &level)
	check(d, err)
	d.wantGray(21, 20, (level+1)%256)
	d.wantGray(20, 21, (level+3)%256)

	check(d, d.page.Mouse.MoveTo(d.fromCentre(0, 0)))
	check(d, d.page.Mouse.Down(proto.InputMouseButtonLeft, 1))
	check(d, d.page.Mouse.MoveTo(d.fromCentre(-100, 50)))
	check(d, d.page.Mouse.Up(proto.InputMouseButtonLeft, 1))
	if x, y := centre(); x < 1599 || x > 1600 || y < 949 || y > 950 {
		d.Errorf("after dragging, the centre is %d,%d", x, y)
	}
	d.press(input.ArrowDown)
	if x, y := centre(); x < 1599 || x > 1600 || y <= 1000 {
		d.Errorf("after the key for down, the centre is %d,%d", x, y)
	}

	for _, touch := range []struct {
		kind   proto.InputDispatchTouchEventType
		spread float64
	}{{"touchStart", 50}, {"touchMove", 100}, {"touchEnd", 0}} {
		event := proto.InputDispatchTouchEvent{Type: touch.kind, TouchPoints: []*proto.InputTouchPoint{}}
		for _, side := range []float64{-1, 1}[:min(int(touch.spread), 2)] {
			at := d.fromCentre(side*touch.spread, 0)
			event.TouchPoints = append(event.TouchPoints, &proto.InputTouchPoint{X: at.X, Y: at.Y, ID: new(side + 1)})
		}
		check(d, event.Call(d.page))
	}
	d.waitForText("#zoom", "200%")
	d.pointAt(0, 0)
	check(d, d.page.Mouse.Scroll(0, -300, 1))
	d.waitForText("#zoom", "400%")
	d.click("#zoom-fit")
	d.waitForText("#zoom", fitted)
}

func (d desk) testWindow() {
	d.open(d.store("signed.hfi", quarters(raster.Page{Bits: 16, Type: raster.Signed}, -1000, -600, 0, 1000)))
	d.wantQuarters(0, 51, 128, 255)
	d.pointAt(100, -100)
	d.waitForText("#value", "-600")
	d.fill("#level", "-500")
	d.fill("#width", "1000")
	d.wantQuarters(0, 102, 255, 255)
	d.click("#save-tab")
	d.run("decode", "signed.hfi", "--window=-1000,0", "-o", "want.png")
	if _, got := d.save("#save-shown"); !bytes.Equal(got, d.read("want.png")) {
		d.Error("the PNG as shown is not that of decode --window")
	}
	d.click("#look-tab")
	d.click("#window-auto")
	d.wantQuarters(0, 51, 128, 255)
}

func (d desk) testWidePage() {
	// No canvas is this wide. Every other column is black, which only averaging shows as gray.
	d.open(d.store("wide.hfi", drawn(raster.Page{Width: 70000, Height: 900, Bits: 1, Model: raster.WhiteIsZero}, func(x, _ int) int { return x % 2 })))
	var level int
	if _, err := fmt.Sscanf(d.colourAt(0, 0), "%d", &level); err != nil || level < 124 || level > 131 {
		d.Errorf("from afar the page is %s", d.colourAt(0, 0))
	}
	d.press(input.Digit1)
	if got := d.colourAt(30, 30) + " " + d.colourAt(31, 30); got != "0,0,0,255 255,255,255,255" && got != "255,255,255,255 0,0,0,255" {
		d.Errorf("close up it is %s", got)
	}
}

func (d desk) testStacks() {
	var pages []*raster.Page
	for i := range 5 {
		pages = append(pages, quarters(raster.Page{Bits: 8}, 10*(i+1), 0, 0, 0))
	}
	for _, name := range []string{"stack.hfi", "stack.tif"} {
		d.open(d.store(name, pages...))
		d.waitForText("#page-count", "of 5")
		d.fill("#page-slider", "4")
		d.wantQuarters(40)
		d.press(input.PageUp, input.PageUp)
		d.wantQuarters(20)
		d.press(input.End)
		d.wantQuarters(50)
	}
}

func (d desk) testSaving() {
	d.click("#save-tab")
	defer d.click("#look-tab")
	for _, name := range []string{"photo.png", "cells16.tif", "page.bmp"} {
		d.open(d.sample(name))
		d.run("encode", name)
		hfi, got := d.save("#save-hfi")
		if !bytes.Equal(got, d.read(hfi)) {
			d.Errorf("%s is not the command's", hfi)
		}
		d.open(d.path(hfi))
		d.run("decode", hfi, "-o", "want-"+name)
		if restored, got := d.save("#save-original"); restored != name || !bytes.Equal(got, d.read("want-"+name)) {
			d.Errorf("%s is not the command's %s", restored, name)
		}
		d.run("decode", hfi, "--page", "1", "-o", name+".want.png")
		if _, got := d.save("#save-png"); !bytes.Equal(got, d.read(name+".want.png")) {
			d.Errorf("the PNG of %s is not the command's", hfi)
		}
	}
	// A TIFF that is written anew has other bytes in a file than in a pipe.
	d.run("encode", "--strip", "cells16.tif", "-o", "pages.hfi")
	d.open(d.path("pages.hfi"))
	d.run("decode", "pages.hfi")
	if name, got := d.save("#save-original"); !bytes.Equal(got, d.read(name)) {
		d.Errorf("%s is not the command's", name)
	}
}

func (d desk) testErrors() {
	d.run("encode", d.sample("photo.png"))
	sound := d.read("photo.hfi")
	damaged := bytes.Clone(sound)
	damaged[len(damaged)/2] ^= 1
	for _, c := range []struct {
		name, command string
		content       []byte
	}{
		{"damaged.hfi", "decode", damaged}, {"cut.hfi", "decode", sound[:len(sound)/2]}, {"foreign.hfi", "decode", []byte("a letter")},
		{"empty.hfi", "decode", nil}, {"letter.txt", "encode", []byte("a letter")}, {"short.png", "encode", d.read("photo.png")[:5000]},
		{"huge.pgm", "encode", []byte("P5 100000 100000 255\n")},
	} {
		d.open(d.write(c.name, c.content))
		if got, want := d.text(".error"), d.run(c.command, c.name); got == "" || "imghuff: "+got+"\n" != want {
			d.Errorf("the viewer says %q, and the command %q", got, want)
		}
		d.open(d.store("next.hfi", quarters(raster.Page{Bits: 8}, 1, 2, 3, len(c.name))))
		if d.wantQuarters(1, 2, 3, len(c.name)); d.text(".error") != "" {
			d.Errorf("the error outlasts %s", c.name)
		}
	}
}

func (d desk) testMarkup() {
	const markup = "<b id=injected>&amp;"
	page := quarters(raster.Page{Bits: 8}, 1, 2, 3, 4)
	page.Metadata = raster.Metadata{Source: raster.PNG, Entries: []raster.Entry{{Name: "png:tEXt", Data: []byte("Title\x00" + markup)}}}
	d.open(d.store(markup+".hfi", page))
	if facts := d.text("#facts"); d.text("#file-name") != markup+".hfi" || strings.Count(facts, markup) != 2 || d.eval(`document.getElementById("injected")`) != "null" {
		d.Errorf("the name is %q, and the facts are\n%s", d.text("#file-name"), facts)
	}
}

func (d desk) testLearning() {
	d.open(d.sample("teaching.pgm"))
	d.click("#learn-tab")
	defer d.click("#look-tab")
	var hist struct{ Entropy float64 }
	check(d, json.Unmarshal([]byte(d.run("hist", "teaching.pgm", "--json")), &hist))
	d.waitForText("#learn-report", fmt.Sprintf("entropy%.4f", hist.Entropy))
	d.pointAt(-20, -20)
	d.waitForText("#pointed", "intensity 9 → 10")
	if row, bar := strings.Fields(d.text("tr.marked")), d.eval(`document.querySelector(".bar.marked").textContent`); strings.Join(row, " ") != "9 4 0.250000 2 10" || bar != "9: 4" {
		d.Errorf("the row %q and the bar %q are marked", row, bar)
	}
	d.fill(`#learn-form [name="order"]`, "1")
	d.pointAt(20, -20)
	d.waitForText("#code-table h3", "after intensity 9")

	d.click(`label:has([value="residuals"])`)
	d.waitForText("#legend", "med residual")
	d.wantGray(20, -200, 128) // 3 after 3
	d.click(`label:has([value="tree"])`)
	d.waitFor(`document.getElementById("tree").naturalWidth > 0`)

	d.click("#compare-tab")
	var compared struct{ Rows []struct{ Bytes int } }
	check(d, json.Unmarshal([]byte(d.run("compare", "teaching.pgm", "--json")), &compared))
	var want []string
	for _, row := range compared.Rows {
		want = append(want, fmt.Sprint(row.Bytes))
	}
	if got := d.eval(`[...document.querySelectorAll("#comparison td:nth-child(2)")].slice(2).map((cell) => cell.textContent)`); got != strings.Join(want, ",") {
		d.Errorf("the sizes are %s, and the command's %v", got, want)
	}
}

func (d desk) testExercise() {
	d.click("header .to-exercise")
	d.waitForText("#exercise-report", "Encoded: 23 bits")
	d.fill(`[name="source"]`, "weights")
	d.waitForText("#exercise-report", "224 bits in all")
	d.waitFor(`document.getElementById("exercise-tree").naturalWidth > 0`)
	d.fill(`[name="source"]`, "codewords")
	d.fill(`[name="decode"]`, "110010")
	d.waitForText("#exercise-report", "= cab")
	d.fill(`[name="symbols"]`, "a=0,b=01")
	if got, want := d.text(".error"), d.run("code", "--codewords", "a=0,b=01", "--decode", "110010"); got == "" || !strings.Contains(want, got) {
		d.Errorf("the viewer says %q, and the command %q", got, want)
	}
}
