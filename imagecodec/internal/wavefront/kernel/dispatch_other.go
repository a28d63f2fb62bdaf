//go:build (!amd64 && !arm64) || noasm

package kernel

func vectorKernels() (kernels, bool) { return kernels{}, false }
