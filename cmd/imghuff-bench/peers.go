//go:build peers && cgo

package main

/*
#cgo pkg-config: charls libjxl libpng libtiff-4 libzstd
#cgo LDFLAGS: -ljbig
#include <time.h>
#include <charls/charls.h>
#include <jbig.h>
#include <jxl/encode.h>
#include <png.h>
#include <tiffio.h>
#include <zstd.h>

static const char *jbig_version(void) { return JBG_VERSION; }
*/
import "C"

import (
	"encoding/binary"
	"fmt"
	"strings"
	"time"
)

func nativeOrder() layout {
	if binary.NativeEndian.Uint16([]byte{0, 1}) == 1 {
		return bigEndian
	}
	return littleEndian
}

func peerCodecs() []codec {
	return []codec{
		charlsCodec(), jxlCodec(1), jxlCodec(3), jxlCodec(7), pngCodec(), zstdCodec(1), zstdCodec(19), jbigCodec(), group4Codec(),
	}
}

func peerVersions() string {
	jxl := C.JxlEncoderVersion()
	tiff, _, _ := strings.Cut(strings.TrimPrefix(C.GoString(C.TIFFGetVersion()), "LIBTIFF, Version "), "\n")
	return fmt.Sprintf("CharLS %s, libjxl %d.%d.%d, libpng %s, zstd %s, JBIG-KIT %s, libtiff %s",
		C.GoString(C.charls_get_version_string()), jxl/1e6, jxl/1e3%1e3, jxl%1e3, C.GoString(C.png_get_libpng_ver(nil)),
		C.GoString(C.ZSTD_versionString()), C.GoString(C.jbig_version()), tiff)
}

func processorTime() time.Duration {
	var t C.struct_timespec
	C.clock_gettime(C.CLOCK_PROCESS_CPUTIME_ID, &t)
	return time.Duration(t.tv_sec)*time.Second + time.Duration(t.tv_nsec)
}

func cBytes(b []byte) *C.uint8_t { return (*C.uint8_t)(&b[0]) }

// written returns the n bytes that a C function wrote to buf. They all report failure as zero.
func written(buf []byte, n C.size_t, action string) ([]byte, error) {
	if n == 0 {
		return nil, fmt.Errorf("%w to %s", errPeerFailed, action)
	}
	return buf[:n], nil
}
