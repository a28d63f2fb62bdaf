// Command imghuff-web builds the viewer: one HTML file that shows .hfi files and
// images in a browser, with no server. Run it in a checkout; it needs only Go.
//
//	go run ./cmd/imghuff-web -o imghuff.html
package main

import (
	"flag"
	"fmt"
	"os"
)

func main() {
	output := flag.String("o", "imghuff.html", "write the page to `FILE`")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintln(os.Stderr, "imghuff-web: takes no arguments; name the output with -o")
		os.Exit(2)
	}
	page, err := buildPage()
	if err == nil {
		err = os.WriteFile(*output, page, 0o666)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "imghuff-web:", err)
		os.Exit(1)
	}
	fmt.Printf("%s: %d bytes\n", *output, len(page))
}
