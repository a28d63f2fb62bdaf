//go:build peers && cgo

package main

/*
#include <stdint.h>
#include <string.h>
#include <jbig.h>

struct jbig_sink { uint8_t *dst; size_t room, size; };

static void put_jbig(unsigned char *data, size_t n, void *to) {
	struct jbig_sink *sink = to;
	if (sink->size + n <= sink->room)
		memcpy(sink->dst + sink->size, data, n);
	sink->size += n;
}

// One layer, as pbmtojbg -q writes it.
static size_t encode_jbig(uint8_t *dst, size_t room, uint8_t *src, int width, int height) {
	struct jbig_sink sink = {dst, room, 0};
	struct jbg_enc_state e;
	jbg_enc_init(&e, width, height, 1, &src, put_jbig, &sink);
	jbg_enc_out(&e);
	jbg_enc_free(&e);
	return sink.size <= room ? sink.size : 0;
}

static size_t decode_jbig(uint8_t *dst, size_t room, uint8_t *src, size_t size) {
	struct jbg_dec_state d;
	jbg_dec_init(&d);
	int done = jbg_dec_in(&d, src, size, NULL) == JBG_EOK && jbg_dec_getsize(&d) == room;
	if (done)
		memcpy(dst, jbg_dec_getimage(&d, 0), room);
	jbg_dec_free(&d);
	return done ? room : 0;
}
*/
import "C"

func jbigCodec() codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		return written(buf, C.encode_jbig(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.int(s.width), C.int(s.height)), "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.packedBytes())
		return written(out, C.decode_jbig(cBytes(out), C.size_t(len(out)), cBytes(data), C.size_t(len(data))), "decode")
	}
	return codec{"jbig", packedBits, encode, decode}
}
