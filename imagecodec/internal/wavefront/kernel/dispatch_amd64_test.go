//go:build !noasm

package kernel

import (
	"testing"

	"golang.org/x/sys/cpu"
)

// The other tests take the best kernels that the processor has.
func TestAVX2BesideAVX512(t *testing.T) {
	if !hasAVX512() {
		t.Skip("the other tests cover AVX2")
	}
	cpu.X86.HasAVX512F = false
	defer func() { cpu.X86.HasAVX512F = true }()
	t.Run("twins", TestTwinsAgreeWithinTheirBuffers)
	t.Run("exam", TestVectorKernelsPassTheExam)
}
