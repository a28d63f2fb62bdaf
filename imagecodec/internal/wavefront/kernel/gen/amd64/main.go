// Command amd64 writes the AVX2 kernels or, with -avx512, the AVX-512 ones. The
// generators are a module of their own so that imghuff's users never download avo.
// Each kernel is defined by its portable twin, which is the place to read what it does.
//
// Most code serves both instruction sets, through isa.go. Files named _avx512
// hold the loops that take another shape there.
package main

import (
	"flag"
	"log"
	"os"
	"regexp"

	. "github.com/mmcloughlin/avo/build"

	"github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel"
)

const vecBytes = 2 * kernel.Lanes

func main() {
	flag.Parse()
	Package("github.com/imghuff/imghuff/imagecodec/internal/wavefront/kernel")
	ConstraintExpr("!noasm")
	if *avx512 {
		writeAVX512()
	} else {
		writeAVX2()
	}
}

// writeAVX512 writes only the kernels that gain at least 15% over AVX2.
func writeAVX512() {
	useAVX512()
	residuals()
	score()
	tokenise()
	emit()
	decodeLineAVX512()
	fillLeftHalo()
	Generate()
}

func writeAVX2() {
	widen("widen8", 1)
	widen("widen16", 2)
	narrow("narrow8", 1)
	narrow("narrow16", 2)
	transposeLine("loadLine", loadGroup)
	transposeLine("storeLine", storeGroup)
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
