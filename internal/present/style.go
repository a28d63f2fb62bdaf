package present

import (
	"os"
	"strconv"

	"golang.org/x/term"

	"github.com/imghuff/imghuff/internal/report"
	"github.com/imghuff/imghuff/internal/terminal"
	"github.com/imghuff/imghuff/internal/wording"
)

// styleFor lays text out for an output: as wide as its terminal, or else as COLUMNS or 80.
func styleFor(console *terminal.Console, output string) report.Style {
	const usual, narrowest, widest = 80, 20, 400
	if output != wording.StandardStream {
		return report.Style{Width: usual}
	}
	fd := int(console.Out.Fd())
	width, _, err := term.GetSize(fd)
	if err != nil || width < 1 {
		if width, err = strconv.Atoi(os.Getenv("COLUMNS")); err != nil || width < 1 {
			width = usual
		}
	}
	// Without TERM, as in an old Windows console, escapes may be printed as text.
	capable := os.Getenv("TERM") != "" && os.Getenv("TERM") != "dumb" || os.Getenv("WT_SESSION") != ""
	return report.Style{
		Width:  min(max(width, narrowest), widest),
		Colour: term.IsTerminal(fd) && capable && os.Getenv("NO_COLOR") == "",
	}
}
