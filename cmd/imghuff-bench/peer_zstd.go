//go:build peers && cgo

package main

/*
#include <stdint.h>
#include <zstd.h>

static size_t encode_zstd(uint8_t *dst, size_t room, const uint8_t *src, size_t size, int level) {
	size_t n = ZSTD_compress(dst, room, src, size, level);
	return ZSTD_isError(n) ? 0 : n;
}

static size_t decode_zstd(uint8_t *dst, size_t room, const uint8_t *src, size_t size) {
	size_t n = ZSTD_decompress(dst, room, src, size);
	return ZSTD_isError(n) ? 0 : n;
}
*/
import "C"

import "fmt"

func zstdCodec(level int) codec {
	encode := func(buf, samples []byte, _ shape) ([]byte, error) {
		n := C.encode_zstd(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.size_t(len(samples)), C.int(level))
		return written(buf, n, "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.bytes())
		return written(out, C.decode_zstd(cBytes(out), C.size_t(len(out)), cBytes(data), C.size_t(len(data))), "decode")
	}
	return codec{fmt.Sprint("zstd-", level), littleEndian, encode, decode}
}
