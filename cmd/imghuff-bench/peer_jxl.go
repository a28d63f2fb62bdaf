//go:build peers && cgo

package main

/*
#include <jxl/decode.h>
#include <jxl/encode.h>

static JxlPixelFormat gray_format(int sample_bytes) {
	return (JxlPixelFormat){1, sample_bytes == 1 ? JXL_TYPE_UINT8 : JXL_TYPE_UINT16, JXL_NATIVE_ENDIAN, 0};
}

static size_t encode_jxl(uint8_t *dst, size_t room, const uint8_t *src, size_t size, int width, int height, int sample_bytes, int effort) {
	JxlBasicInfo info;
	JxlEncoderInitBasicInfo(&info);
	info.xsize = width;
	info.ysize = height;
	info.bits_per_sample = 8 * sample_bytes;
	info.num_color_channels = 1;
	info.uses_original_profile = JXL_TRUE;
	JxlColorEncoding colour;
	JxlColorEncodingSetToSRGB(&colour, JXL_TRUE);
	JxlPixelFormat format = gray_format(sample_bytes);

	JxlEncoder *e = JxlEncoderCreate(NULL);
	if (!e) return 0;
	JxlEncoderFrameSettings *frame = JxlEncoderFrameSettingsCreate(e, NULL);
	int failed = JxlEncoderSetBasicInfo(e, &info)
		|| JxlEncoderSetColorEncoding(e, &colour)
		|| JxlEncoderSetFrameLossless(frame, JXL_TRUE)
		|| JxlEncoderFrameSettingsSetOption(frame, JXL_ENC_FRAME_SETTING_EFFORT, effort)
		|| JxlEncoderAddImageFrame(frame, &format, src, size);
	JxlEncoderCloseInput(e);
	uint8_t *end = dst;
	failed = failed || JxlEncoderProcessOutput(e, &end, &room);
	JxlEncoderDestroy(e);
	return failed ? 0 : end - dst;
}

static size_t decode_jxl(uint8_t *dst, size_t room, const uint8_t *src, size_t size, int sample_bytes) {
	JxlPixelFormat format = gray_format(sample_bytes);
	JxlDecoder *d = JxlDecoderCreate(NULL);
	if (!d) return 0;
	int failed = JxlDecoderSubscribeEvents(d, JXL_DEC_FULL_IMAGE)
		|| JxlDecoderSetInput(d, src, size)
		|| JxlDecoderProcessInput(d) != JXL_DEC_NEED_IMAGE_OUT_BUFFER
		|| JxlDecoderSetImageOutBuffer(d, &format, dst, room)
		|| JxlDecoderProcessInput(d) != JXL_DEC_FULL_IMAGE;
	JxlDecoderDestroy(d);
	return failed ? 0 : room;
}
*/
import "C"

import "fmt"

func jxlCodec(effort int) codec {
	encode := func(buf, samples []byte, s shape) ([]byte, error) {
		n := C.encode_jxl(cBytes(buf), C.size_t(len(buf)), cBytes(samples), C.size_t(len(samples)),
			C.int(s.width), C.int(s.height), C.int(s.bytesPerSample), C.int(effort))
		return written(buf, n, "encode")
	}
	decode := func(data []byte, s shape) ([]byte, error) {
		out := make([]byte, s.bytes())
		n := C.decode_jxl(cBytes(out), C.size_t(len(out)), cBytes(data), C.size_t(len(data)), C.int(s.bytesPerSample))
		return written(out, n, "decode")
	}
	return codec{fmt.Sprint("jxl-", effort), nativeOrder(), encode, decode}
}
