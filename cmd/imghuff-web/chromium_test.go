package main

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/imghuff/imghuff/internal/testenv"
)

// patience only ends a test that has failed: all waiting is for conditions.
const patience = 3 * time.Minute

// A tab is the viewer, opened from disk in headless Chromium.
type tab struct {
	testing.TB
	browser *rod.Browser
	page    *rod.Page
}

// openViewer also fails the test if the page throws, or asks for anything that has an address.
func openViewer(t testing.TB) tab {
	t.Helper()
	chromium, folder := testenv.Tool(t, "chromium"), t.TempDir()
	html := filepath.Join(folder, "imghuff.html")
	check(t, os.WriteFile(html, builtPage(t), 0o666))

	l := launcher.New().Bin(chromium).Leakless(false).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-background-networking").Set("disable-component-update").Set("disable-sync")
	address, err := l.Launch()
	check(t, err)
	browser := rod.New().ControlURL(address).NoDefaultDevice()
	t.Cleanup(func() {
		l.Kill()
		l.Cleanup()
	})
	check(t, browser.Connect())
	page, err := browser.Page(proto.TargetCreateTarget{})
	check(t, err)
	check(t, page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: 1280, Height: 800, DeviceScaleFactor: 1}))

	var mu sync.Mutex
	var faults []string
	fault := func(text string) {
		mu.Lock()
		defer mu.Unlock()
		faults = append(faults, text)
	}
	go page.EachEvent(func(e *proto.RuntimeExceptionThrown) {
		fault(fmt.Sprint("uncaught: ", e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
	}, func(e *proto.NetworkRequestWillBeSent) {
		if u := e.Request.URL; !strings.HasPrefix(u, "blob:") && !strings.HasPrefix(u, "data:") && e.Type != proto.NetworkResourceTypeDocument {
			fault("requested: " + u)
		}
	})()
	t.Cleanup(func() {
		mu.Lock()
		defer mu.Unlock()
		if len(faults) > 0 {
			t.Error(strings.Join(faults, "\n"))
		}
	})

	v := tab{t, browser, page}
	check(t, page.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(html)}).String()))
	v.waitFor(`document.querySelector("body[data-ready]")`)
	return v
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (v tab) eval(expression string) string {
	v.Helper()
	result, err := v.page.Timeout(patience).Eval("async () => String(await (" + expression + "))")
	check(v, err)
	return result.Value.Str()
}

func (v tab) waitFor(condition string) {
	v.Helper()
	if err := v.page.Timeout(patience).Wait(rod.Eval("() => Boolean(" + condition + ")")); err != nil {
		v.Fatalf("waiting for %s: %v\nThe page says:\n%s", condition, err, v.eval("document.body.innerText"))
	}
}

// settle waits until no work is going on and the canvas is complete.
func (v tab) settle() {
	v.Helper()
	v.waitFor(`!document.querySelector(".working") && document.getElementById("canvas").ariaBusy !== "true"`)
}

func (v tab) waitForText(selector, text string) {
	v.Helper()
	v.waitFor(fmt.Sprintf("document.querySelector(%q)?.textContent.includes(%q)", selector, text))
}

func (v tab) text(selector string) string {
	v.Helper()
	return v.eval(fmt.Sprintf(`document.querySelector(%q)?.innerText ?? ""`, selector))
}

func (v tab) element(selector string) *rod.Element {
	v.Helper()
	element, err := v.page.Timeout(patience).Element(selector)
	check(v, err)
	return element
}

func (v tab) click(selector string) {
	v.Helper()
	check(v, v.element(selector).Click(proto.InputMouseButtonLeft, 1))
	v.settle()
}

func (v tab) fill(selector, value string) {
	v.Helper()
	v.eval(fmt.Sprintf(`((field) => {
		field.value = %q;
		["input", "change"].forEach((type) => field.dispatchEvent(new Event(type, { bubbles: true })));
	})(document.querySelector(%q))`, value, selector))
	v.settle()
}

func (v tab) press(keys ...input.Key) {
	v.Helper()
	check(v, v.element("#canvas").Focus())
	check(v, v.page.Keyboard.Type(keys...))
	v.settle()
}

func (v tab) open(path string) {
	v.Helper()
	v.eval(`void (globalThis.picked = new Promise((resolve) => addEventListener("change", resolve, { once: true })))`)
	check(v, v.element("#picker").SetFiles([]string{path}))
	v.eval("picked")
	v.settle()
}

// fromCentre returns a place in the window.
func (v tab) fromCentre(x, y float64) proto.Point {
	v.Helper()
	shape, err := v.element("#canvas").Shape()
	check(v, err)
	box := shape.Box()
	return proto.Point{X: box.X + box.Width/2 + x, Y: box.Y + box.Height/2 + y}
}

func (v tab) pointAt(x, y float64) {
	v.Helper()
	check(v, v.page.Mouse.MoveTo(v.fromCentre(x, y)))
}

// colourAt returns "R,G,B,A" for a place that is counted from the canvas's centre.
func (v tab) colourAt(x, y int) string {
	v.Helper()
	return v.eval(fmt.Sprintf(`((c) => c.getContext("2d").getImageData((c.width >> 1) + %d, (c.height >> 1) + %d, 1, 1).data)(document.getElementById("canvas"))`, x, y))
}

func (v tab) wantGray(x, y, level int) {
	v.Helper()
	if got, want := v.colourAt(x, y), fmt.Sprintf("%d,%[1]d,%[1]d,255", level); got != want {
		v.Errorf("at %d,%d from the centre the canvas has %s, want %s", x, y, got, want)
	}
}

// save returns the file that a button downloads.
func (v tab) save(selector string) (name string, content []byte) {
	v.Helper()
	folder := v.TempDir()
	wait := v.browser.Timeout(patience).WaitDownload(folder)
	v.click(selector)
	download := wait()
	if download == nil {
		v.Fatalf("%s saved nothing: %s", selector, v.text("#save"))
	}
	content, err := os.ReadFile(filepath.Join(folder, download.GUID))
	check(v, err)
	return download.SuggestedFilename, content
}
