//go:build peers && cgo

package main

/*
#include <png.h>
#include <stdint.h>
#include <string.h>

typedef struct { uint8_t *at, *end; } cursor;

static uint8_t *advance(png_structp png, size_t n) {
	cursor *c = png_get_io_ptr(png);
	if (n > (size_t)(c->end - c->at)) png_error(png, "past the end of the buffer");
	c->at += n;
	return c->at - n;
}

static void put(png_structp png, png_bytep data, size_t n) { memcpy(advance(png, n), data, n); }
static void get(png_structp png, png_bytep data, size_t n) { memcpy(data, advance(png, n), n); }
static void flush(png_structp png) {}

static size_t encode_png(uint8_t *dst, size_t room, const uint8_t *src, int width, int height, int sample_bytes) {
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	cursor out = {dst, dst + room};
	volatile size_t n = 0;
	if (info && !setjmp(png_jmpbuf(png))) {
		png_set_write_fn(png, &out, put, flush);
		png_set_IHDR(png, info, width, height, 8 * sample_bytes, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
			PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
		png_write_info(png, info);
		for (size_t y = 0; y < height; y++) png_write_row(png, src + y * width * sample_bytes);
		png_write_end(png, NULL);
		n = out.at - dst;
	}
	png_destroy_write_struct(&png, &info);
	return n;
}

static size_t decode_png(uint8_t *dst, size_t row_bytes, int height, uint8_t *src, size_t size) {
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	cursor in = {src, src + size};
	volatile size_t n = 0;
	if (info && !setjmp(png_jmpbuf(png))) {
		png_set_read_fn(png, &in, get);
		png_read_info(png, info);
		for (size_t y = 0; y < height; y++) png_read_row(png, dst + y * row_bytes, NULL);
		png_read_end(png, NULL);
		n = row_bytes * height;
	}
	png_destroy_read_struct(&png, &info, NULL);
	return n;
}
*/
import "C"

func pngCodec() codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		n := C.encode_png(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.int(s.width), C.int(s.height), C.int(s.bytesPerSample))
		return written(buf, n, "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.bytes())
		n := C.decode_png(cBytes(out), C.size_t(s.rowBytes()), C.int(s.height), cBytes(data), C.size_t(len(data)))
		return written(out, n, "decode")
	}
	return codec{"png", bigEndian, encode, decode}
}
