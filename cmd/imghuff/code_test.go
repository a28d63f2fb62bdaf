package main

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/internal/testenv"
)

func TestTheCourseShowsRealOutput(t *testing.T) {
	course, err := os.ReadFile(testenv.Root() + "/docs/coders.md")
	must(t, err)
	examples := regexp.MustCompile("(?s)\\$ imghuff (.*?)\n(.*?)```").FindAllStringSubmatch(strings.ReplaceAll(string(course), "\r", ""), -1)
	if len(examples) == 0 {
		t.Fatal("the course has no examples")
	}
	for _, example := range examples {
		var args []string
		for _, arg := range regexp.MustCompile(`'.*'|\S+`).FindAllString(example[1], -1) {
			args = append(args, strings.Trim(arg, "'"))
		}
		cmd := exec.Command("imghuff", args...)
		cmd.Env = append(os.Environ(), "COLUMNS=80", "GORACE=atexit_sleep_ms=0")
		output, err := cmd.Output()
		must(t, err)
		for part := range strings.SplitSeq(example[2], "…\n") {
			if !strings.Contains(string(output), part) {
				t.Errorf("%s does not print\n%s\nbut\n%s", example[1], part, output)
			}
		}
	}
}
