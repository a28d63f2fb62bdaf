package main

import (
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
)

var builtOnce = sync.OnceValues(buildPage)

func builtPage(t testing.TB) []byte {
	t.Helper()
	if testing.Short() {
		t.Skip("compiles the viewer to WebAssembly")
	}
	page, err := builtOnce()
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestPageIsSmallAndWhole(t *testing.T) {
	page := string(builtPage(t))
	if len(page) > 8e6 {
		t.Errorf("the page has %d bytes, more than 8 MB", len(page))
	}
	if left := regexp.MustCompile(`<!-- \w+ -->|(src|href)="[^d]`).FindString(page); left != "" {
		t.Errorf("the page lacks a part: it has %s", left)
	}
	for _, offered := range regexp.MustCompile(`data-sample=("[^"]+")`).FindAllStringSubmatch(page, -1) {
		if !strings.Contains(page, "id="+offered[1]) {
			t.Errorf("the sample %s is offered, but absent", offered[1])
		}
	}
	for _, owner := range []string{module, "github.com/klauspost/compress"} {
		if !strings.Contains(page, "== "+owner+" ==") {
			t.Errorf("the licence of %s is absent", owner)
		}
	}
}

func TestModulesAreJoinedOnceAndInOrder(t *testing.T) {
	script, err := joinModules(fstest.MapFS{
		"a.js": {Data: []byte("import \"./b.js\";\r\nimport { c, D } from \"./c.js\";\r\nc();\r\n")},
		"b.js": {Data: []byte("import { c } from \"./c.js\";\nconst own = c;\n")},
		"c.js": {Data: []byte("export async function c() {}\nexport class D {}\n")},
	}, "a.js")
	order := strings.Join(regexp.MustCompile(`\w\.js`).FindAllString(script, -1), " ")
	if err != nil || order != "c.js b.js a.js" || !strings.Contains(script, "const { c, D } = ") || regexp.MustCompile("import|export|\r").MatchString(script) {
		t.Errorf("%v\n%s", err, script)
	}
	if _, err := joinModules(fstest.MapFS{"a.js": {Data: []byte("import \"./gone.js\";\n")}}, "a.js"); err == nil {
		t.Error("a missing module gave no error")
	}
}
