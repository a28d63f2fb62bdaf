"""Lets Pillow open and save .hfi files, with a frame for each page."""
from __future__ import annotations

import base64
import warnings
from typing import IO, Any

import numpy as np
from PIL import Image, ImageFile, ImagePalette, ImageSequence

from . import _helper
from ._errors import UnsupportedError
from ._helper import Message
from ._read import Array, Content, Source, call, empty, read
from ._write import ALPHA, BAND, GRAY, INDEXED, PREMULTIPLIED, RGB, WHITE_IS_ZERO, write

_ORIENTATION = 0x0112  # the Exif tag
# The colour model and extra planes of each mode that is written; the first of each kind is the one read.
_MODES: dict[str, tuple[int, list[int]]] = {
    "L": (GRAY, []), "LA": (GRAY, [ALPHA]), "La": (GRAY, [PREMULTIPLIED]), "P": (INDEXED, []), "PA": (INDEXED, [ALPHA]),
    "RGB": (RGB, []), "RGBA": (RGB, [ALPHA]), "RGBa": (RGB, [PREMULTIPLIED]), "RGBX": (RGB, [BAND]),
    **{mode: (GRAY, []) for mode in ("1", "I", "F", "I;16", "I;16L", "I;16B")},
}


def register() -> None:
    Image.register_open(HfiImageFile.format, HfiImageFile, lambda prefix: prefix.startswith(b"\x89HFI"))
    Image.register_save(HfiImageFile.format, lambda image, file, _: _save([image], image.encoderinfo, file))
    Image.register_save_all(HfiImageFile.format, _save_all)
    Image.register_extension(HfiImageFile.format, ".hfi")


class HfiImageFile(ImageFile.ImageFile):  # type: ignore[misc]
    format = "HFI"
    format_description = "imghuff"
    fp: Any

    def _open(self) -> None:
        self._source: Source = _helper.absolute(self.filename) if self.filename else memoryview(self.fp.read())
        self._show(0)

    def _show(self, frame: int) -> None:
        content = Content(call(self._source, {"operation": "survey", "pages": [frame]})["content"])
        self._frame, self._picture, self._pending = frame, content.picture, True
        self.n_frames, self.is_animated = content.pages, content.pages > 1
        self._size = content.runs[0]["width"], content.runs[0]["height"]
        # Pillow made mode a property of _mode in 10.1.
        setattr(self, "_mode" if isinstance(getattr(Image.Image, "mode", None), property) else "mode", _mode_of(content))
        self.info, self.palette, self._exif = _info(self._picture, self.mode), _palette(self._picture), None

    def seek(self, frame: int) -> None:
        if not 0 <= frame < self.n_frames:
            raise EOFError(f"there is no frame {frame}")
        if frame != self._frame:
            self._show(frame)

    def tell(self) -> int:
        return self._frame

    def load(self) -> Any:
        if self._pending:
            Image._decompression_bomb_check(self.size)
            samples = read(self._source, {"pages": [self._frame]}, lambda content: empty(content.page_shape(), content.dtype()))
            self.im = Image.frombytes(self.mode, self.size, _bytes_for(self.mode, samples, self._picture)).im
            self._pending, self.readonly, self.pyaccess = False, 0, None
            if self._exclusive_fp and self.fp:
                self.fp.close()
            self.fp = None
        return Image.Image.load(self)


def _mode_of(content: Content) -> str:
    picture, dtype = content.picture, content.dtype()
    planes = GRAY if picture["model"] == WHITE_IS_ZERO else picture["model"], picture["extras"] or []
    mode = next((mode for mode, held in _MODES.items() if held == planes), None)
    has_levels = dtype.kind in "ub" and dtype.itemsize <= 2
    if mode == "L" and not has_levels:
        return "F" if dtype.kind == "f" else "I"
    if mode == "L":
        return "1" if picture["bits"] == 1 else "L" if picture["bits"] <= 8 else "I;16"
    if mode is None or not has_levels or len(picture["palette"] or []) > 256:
        raise UnsupportedError("Pillow has no mode for this page; imghuff.imread gives its samples")
    return mode


def _white(picture: Message) -> int:
    return int(picture["max_value"] or 2 ** picture["bits"] - 1)


def _to_bytes_range(levels: Array, white: int) -> Array:
    scaled: Array = np.minimum((levels.astype("u4") * 255 + white // 2) // white, 255).astype("u1")
    return scaled


def _bytes_for(mode: str, samples: Array, picture: Message) -> bytes:
    """Deep gray keeps its values. Other levels are scaled to 8 bits, as Pillow does for PNG."""
    if mode in ("I", "F"):
        with np.errstate(all="ignore"):
            held = samples.astype("i4" if mode == "I" else "f4")
        if not np.array_equal(held, samples, equal_nan=mode == "F"):
            warnings.warn(f"Pillow's mode {mode} cannot hold these {samples.dtype} values; imghuff.imread gives them")
        return held.tobytes()
    white, samples = _white(picture), samples.view(f"u{samples.itemsize}")
    if picture["model"] == WHITE_IS_ZERO:
        gray = samples if samples.ndim == 2 else samples[..., 0]
        gray[...] = white - np.minimum(gray, white)
    if mode == "1":
        return np.packbits(samples, axis=1).tobytes()
    if mode == "I;16":
        return samples.astype("<u2").tobytes()
    if picture["model"] == INDEXED or white == 255:
        return samples.astype("u1").tobytes()
    if white > 255:
        warnings.warn(f"Pillow's mode {mode} has 8 bits a sample; imghuff.imread gives all {picture['bits']}")
    return _to_bytes_range(samples, white).tobytes()


def _palette(picture: Message) -> Any:
    colours = picture["palette"]
    return ImagePalette.raw("RGB", _to_bytes_range(np.array(colours)[:, :3], 0xFFFF).tobytes()) if colours else None


def _info(picture: Message, mode: str) -> Message:
    info: Message = {}
    if picture["dpi"]:
        info["dpi"] = tuple(picture["dpi"])
    if picture["profile"]:
        info["icc_profile"] = base64.b64decode(picture["profile"])
    if picture["orientation"] > 1:
        exif = Image.Exif()
        exif[_ORIENTATION] = picture["orientation"]
        info["exif"] = exif.tobytes()
    if picture["key"]:
        key = picture["key"] if mode == "I;16" else _to_bytes_range(np.array(picture["key"]), _white(picture)).tolist()
        info["transparency"] = tuple(key) if len(key) > 1 else key[0]
    if any(alpha != 0xFFFF for *_, alpha in picture["palette"] or []):
        info["transparency"] = bytes(alpha >> 8 for *_, alpha in picture["palette"])
    return info


def _save_all(image: Any, file: IO[bytes], _: str) -> None:
    options, position = image.encoderinfo, image.tell()
    sources = [image, *options.get("append_images", [])]
    frames = [frame.copy() for source in sources for frame in ImageSequence.Iterator(source)]
    image.seek(position)
    _save(frames, options, file)


def _save(frames: list[Any], options: Message, file: IO[bytes]) -> None:
    write([_part(frame, frame.info | options) for frame in frames], None, file.write, options.get("effort", 2), {})


def _part(frame: Any, info: Message) -> tuple[Array, Message]:
    if frame.mode not in _MODES:
        raise OSError(f"cannot write mode {frame.mode} as HFI")
    model, extras = _MODES[frame.mode]
    samples, transparency = np.asarray(frame), info.get("transparency")
    picture: Message = {"model": model, "extras": extras, "profile": _helper.as_bytes(info.get("icc_profile") or b"")}
    if "dpi" in info and np.isfinite([float(n) for n in info["dpi"]]).all():
        picture["dpi"] = [float(n) for n in info["dpi"]]
    if frame.getexif().get(_ORIENTATION) in range(2, 9):
        picture["orientation"] = frame.getexif()[_ORIENTATION]
    if model == INDEXED:
        picture["palette"] = _colours(frame, int(np.atleast_3d(samples)[..., 0].max()) + 1, transparency)
    elif transparency is not None and samples.dtype.kind in "ub" and not extras:
        picture["key"] = np.atleast_1d(transparency).astype(samples.dtype).astype(int).tolist()
    return samples, picture


def _colours(frame: Any, at_least: int, transparency: int | bytes | None) -> list[list[int]]:
    given = np.array(frame.getpalette("RGBA") or [], int).reshape(-1, 4)
    colours = np.concatenate([given, np.tile([0, 0, 0, 255], (max(at_least - len(given), 0), 1))])
    if isinstance(transparency, bytes):
        colours[:len(transparency), 3] = list(transparency[:len(colours)])
    elif transparency is not None and transparency < len(colours):
        colours[transparency, 3] = 0
    wide: list[list[int]] = (colours * 257).tolist()
    return wide
