// Command benchmark is the Go side of benchmark.py. It prints the median seconds
// that the library takes to encode and to decode the picture in a .hfi file.
//
//	benchmark FILE RUNS
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/imghuff/imghuff/imagecodec"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: benchmark FILE RUNS")
	}
	data, runs := must(os.ReadFile(os.Args[1])), must(strconv.Atoi(os.Args[2]))
	picture := must(imagecodec.Decode(bytes.NewReader(data)))
	var out bytes.Buffer
	encode := median(runs, func() {
		out.Reset()
		must(0, imagecodec.Encode(&out, picture, nil))
	})
	decode := median(runs, func() { must(imagecodec.Decode(bytes.NewReader(data))) })
	fmt.Printf("[%g, %g]\n", encode.Seconds(), decode.Seconds())
}

func median(runs int, work func()) time.Duration {
	times := make([]time.Duration, max(runs, 1))
	for i := range times {
		start := time.Now()
		work()
		times[i] = time.Since(start)
	}
	slices.Sort(times)
	return times[len(times)/2]
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
