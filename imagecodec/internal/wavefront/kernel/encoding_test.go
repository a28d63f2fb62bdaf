package kernel

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/internal/testenv"
)

// Without further options llvm-mc knows ARMv8.0 only, so this also keeps later instructions out.
func TestEncodedWordsMeanWhatTheySay(t *testing.T) {
	disassembler := exec.Command(testenv.Tool(t, "llvm-mc"), "--disassemble", "-triple=aarch64")
	source, err := os.ReadFile("neon_arm64.s")
	if err != nil {
		t.Fatal(err)
	}
	words := regexp.MustCompile(`WORD \$0x(..)(..)(..)(..) // (.*)`).FindAllStringSubmatch(string(source), -1)
	if n := strings.Count(string(source), "WORD"); n == 0 || n != len(words) {
		t.Fatalf("%d of %d words have a comment", len(words), n)
	}
	var code strings.Builder
	for _, w := range words {
		fmt.Fprintf(&code, "0x%s 0x%s 0x%s 0x%s\n", w[4], w[3], w[2], w[1])
	}
	disassembler.Stdin, disassembler.Stderr = strings.NewReader(code.String()), t.Output()
	listing, err := disassembler.Output()
	if err != nil {
		t.Fatal(err)
	}
	lines := regexp.MustCompile(`(?m)^\t[a-z].*`).FindAllString(string(listing), -1)
	if len(lines) != len(words) {
		t.Fatalf("%d of %d words are instructions", len(lines), len(words))
	}
	for i, w := range words {
		if got := strings.Join(strings.Fields(lines[i]), " "); got != strings.TrimSpace(w[5]) {
			t.Errorf("%s: the disassembler reads %s", w[0], got)
		}
	}
}
