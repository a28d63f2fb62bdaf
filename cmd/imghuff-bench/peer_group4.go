//go:build peers && cgo

package main

/*
#include <stdint.h>
#include <string.h>
#include <tiffio.h>

// A TIFF file in memory.
struct held_file { uint8_t *data; size_t room, size, at; };

static tmsize_t read_held(thandle_t handle, void *dst, tmsize_t n) {
	struct held_file *f = handle;
	if (f->at + n > f->size)
		return 0;
	memcpy(dst, f->data + f->at, n);
	f->at += n;
	return n;
}

static tmsize_t write_held(thandle_t handle, void *src, tmsize_t n) {
	struct held_file *f = handle;
	if (f->at + n > f->room)
		return 0;
	memcpy(f->data + f->at, src, n);
	f->at += n;
	if (f->at > f->size)
		f->size = f->at;
	return n;
}

static toff_t seek_held(thandle_t handle, toff_t offset, int whence) {
	struct held_file *f = handle;
	return f->at = offset + (whence == SEEK_CUR ? f->at : whence == SEEK_END ? f->size : 0);
}

static toff_t size_held(thandle_t handle) { return ((struct held_file *)handle)->size; }
static int close_held(thandle_t handle) { return 0; }

static TIFF *open_held(struct held_file *f, const char *mode) {
	return TIFFClientOpen("memory", mode, f, read_held, write_held, seek_held, close_held, size_held, NULL, NULL);
}

static size_t encode_group4(uint8_t *dst, size_t room, uint8_t *src, size_t size, int width, int height) {
	struct held_file f = {dst, room, 0, 0};
	TIFF *t = open_held(&f, "w");
	if (!t)
		return 0;
	int done = TIFFSetField(t, TIFFTAG_IMAGEWIDTH, width)
		&& TIFFSetField(t, TIFFTAG_IMAGELENGTH, height)
		&& TIFFSetField(t, TIFFTAG_ROWSPERSTRIP, height)
		&& TIFFSetField(t, TIFFTAG_BITSPERSAMPLE, 1)
		&& TIFFSetField(t, TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE)
		&& TIFFSetField(t, TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4)
		&& TIFFWriteEncodedStrip(t, 0, src, size) == size
		&& TIFFFlush(t);
	TIFFClose(t);
	return done ? f.size : 0;
}

static size_t decode_group4(uint8_t *dst, size_t room, uint8_t *src, size_t size) {
	struct held_file f = {src, size, size, 0};
	TIFF *t = open_held(&f, "r");
	if (!t)
		return 0;
	int done = TIFFReadEncodedStrip(t, 0, dst, room) == room;
	TIFFClose(t);
	return done ? room : 0;
}
*/
import "C"

// group4Codec is CCITT Group 4, as a TIFF file of one strip.
func group4Codec() codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		n := C.encode_group4(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.size_t(len(samples)), C.int(s.width), C.int(s.height))
		return written(buf, n, "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.packedBytes())
		return written(out, C.decode_group4(cBytes(out), C.size_t(len(out)), cBytes(data), C.size_t(len(data))), "decode")
	}
	return codec{"group4", packedBits, encode, decode}
}
