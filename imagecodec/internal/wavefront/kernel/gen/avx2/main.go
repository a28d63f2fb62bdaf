// Command avx2 writes the AVX2 kernels. The generators are a module of
// their own so that imghuff's users never download avo. Each kernel is defined by
// its portable twin, which is the place to read what it does.
package main

import (
	"flag"
	"log"
	"os"
	"regexp"

	. "github.com/mmcloughlin/avo/build"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const (
	ymmBytes = 32
	vecBytes = 2 * kernel.Lanes
	halves   = vecBytes / ymmBytes // registers in a vector of 16-bit lanes
	quarters = 2 * halves          // registers in a vector of 32-bit lanes
)

func main() {
	Package("github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel")
	ConstraintExpr("!noasm")

	widen("widen8AVX2", 1)
	widen("widen16AVX2", 2)
	narrow("narrow8AVX2", 1)
	narrow("narrow16AVX2", 2)
	transposeLine("loadLineAVX2", loadGroup)
	transposeLine("storeLineAVX2", storeGroup)
	fillLeftHalo()
	fillRightHalo()
	residuals()
	score()
	tokenise()
	markRuns()
	measureRuns()
	emit()
	decodeLine()

	Generate()
	refuseBadRegisters(flag.Lookup("out").Value.String())
}

// refuseBadRegisters fails if avo ran out of AVX2's 16 registers and took others,
// which it does silently, or indexed a gather by the register that QEMU misreads.
func refuseBadRegisters(name string) {
	text, err := os.ReadFile(name)
	if err != nil {
		log.Fatal(err)
	}
	if line := regexp.MustCompile(`.*\b[XY](1[6-9]|[23]\d)\b.*`).Find(text); line != nil {
		log.Fatalf("a kernel needs too many registers: %s", line)
	}
	if line := regexp.MustCompile(`.*\([XY]4\*.*`).Find(text); line != nil {
		log.Fatalf("use gather, which avoids register 4: %s", line)
	}
}
