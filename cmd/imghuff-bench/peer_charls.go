//go:build peers && cgo

package main

/*
#include <charls/charls.h>

static size_t encode_jls(uint8_t *dst, size_t room, const uint8_t *src, size_t size, int width, int height, int bits) {
	charls_jpegls_encoder *e = charls_jpegls_encoder_create();
	charls_frame_info frame = {width, height, bits, 1};
	size_t n = 0;
	int failed = !e
		|| charls_jpegls_encoder_set_frame_info(e, &frame)
		|| charls_jpegls_encoder_set_destination_buffer(e, dst, room)
		|| charls_jpegls_encoder_encode_from_buffer(e, src, size, 0)
		|| charls_jpegls_encoder_get_bytes_written(e, &n);
	charls_jpegls_encoder_destroy(e);
	return failed ? 0 : n;
}

static size_t decode_jls(uint8_t *dst, size_t room, const uint8_t *src, size_t size) {
	charls_jpegls_decoder *d = charls_jpegls_decoder_create();
	int failed = !d
		|| charls_jpegls_decoder_set_source_buffer(d, src, size)
		|| charls_jpegls_decoder_read_header(d)
		|| charls_jpegls_decoder_decode_to_buffer(d, dst, room, 0);
	charls_jpegls_decoder_destroy(d);
	return failed ? 0 : room;
}
*/
import "C"

func charlsCodec() codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		// One-byte samples count as 8 bits, and CharLS takes two-byte samples from 9 bits up.
		bits := max(s.bits, 7+s.bytesPerSample)
		n := C.encode_jls(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.size_t(len(samples)),
			C.int(s.width), C.int(s.height), C.int(bits))
		return written(buf, n, "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.bytes())
		return written(out, C.decode_jls(cBytes(out), C.size_t(len(out)), cBytes(data), C.size_t(len(data))), "decode")
	}
	return codec{baseline, nativeOrder(), encode, decode}
}
