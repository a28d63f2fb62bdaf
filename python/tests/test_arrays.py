import io
import os
import pickle
import subprocess
import warnings

import numpy as np
import pytest

import imghuff

TYPES = "? u1 i1 <u2 >i2 >u4 <i4 <u8 >i8 <f2 >f2 <f4 >f4 <f8 >f8".split()
SHAPES = [(), (0,), (1,), (3, 0, 2), (50000,), (7, 5), (1, 7, 5), (130, 110, 1), (20, 30, 3), (2, 3, 17, 9), (3, 120, 100)]


def noise(shape, dtype):
    """Any bits at all, so NaNs of every kind."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.random.default_rng(size).integers(0, 2 if dtype == "?" else 256, size, "u1")
    return raw.view(dtype).reshape(shape)


def same(got, want):
    assert (got.shape, got.dtype) == (want.shape, want.dtype.newbyteorder("="))
    assert np.asarray(got).tobytes() == np.asarray(want).astype(got.dtype).tobytes()


@pytest.mark.parametrize("dtype", TYPES)
def test_every_type_and_shape_comes_back(dtype):
    for shape in SHAPES:
        a = noise(shape, dtype)
        for view in [a, a.T] + ([a[::-2, ..., ::3], np.broadcast_to(a[:1], shape)] if a.ndim > 1 else []):
            same(imghuff.decode(imghuff.encode(view)), view)


@pytest.mark.parametrize("shape", [(5, 2100, 2000), (4300, 4000), (2400, 2400, 3), (17 << 20,)])
def test_arrays_larger_than_the_window(shape):
    a = noise(shape, "u2")
    same(imghuff.decode(imghuff.encode(a, effort=1)), a)


@pytest.mark.parametrize("values", [[1j], ["a"], [None], np.zeros(2, "M8[s]"), np.zeros(2, "u1,u1"), np.ma.zeros(2)])
def test_other_types_are_refused(values):
    with pytest.raises(TypeError):
        imghuff.encode(values)


def test_out_is_filled():
    a = noise((4, 6), "i2")
    data = imghuff.encode(a)
    for out in np.zeros_like(a), np.zeros((6, 4), "i2").T, np.zeros((4, 6), ">i2"):
        assert imghuff.decode(data, out=out) is out
        assert (out == a).all()
    for out in np.zeros((6, 4), "i2"), np.zeros((4, 6), "u2"), np.broadcast_to(a, a.shape):
        with pytest.raises(ValueError):
            imghuff.decode(data, out=out)


def test_pages_and_regions(tmp_path):
    a, path = noise((2, 3, 200, 150), "u2"), tmp_path / os.fsdecode(b"\xff a.hfi")
    imghuff.imwrite(path, a)
    same(imghuff.imread(path, page=4), a[1, 1])
    same(imghuff.imread(path, page=-1, region=(5, 7, 30, 20)), a[1, 2, 7:27, 5:35])
    same(imghuff.imread(io.BytesIO(path.read_bytes()), region=(5, 7, 1, 2)), a.reshape(6, 200, 150)[:, 7:9, 5:6])
    with pytest.raises(IndexError):
        imghuff.imread(path, page=6)
    for region in (140, 0, 11, 1), (0, 0, 0, 0), (-1, 0, 2, 2):
        with pytest.raises(ValueError):
            imghuff.imread(path, region=region)
    with pytest.raises(imghuff.LimitError):
        imghuff.imread(path, max_pixels=1000)


def test_a_page_is_read_without_the_others(tmp_path):
    a, path = noise((9, 200, 150), "u1"), tmp_path / "a.hfi"
    data = bytearray(imghuff.encode(a))
    data[len(data) // 2] ^= 1
    path.write_bytes(data)
    same(imghuff.open(path)[8], a[8])
    with pytest.raises(imghuff.DamagedError, match="a.hfi"):
        imghuff.imread(path, page=4)


def test_colour_is_only_assumed_when_asked_for(tmp_path):
    a, path = noise((20, 30, 3), "u1"), tmp_path / "a.hfi"
    for colour, model in (False, "gray"), (True, "rgb"):
        imghuff.imwrite(path, a, colour=colour)
        assert imghuff.open(path).metadata["page_list"][0]["model"] == model
        same(imghuff.imread(path), a)


def test_all_damage_is_an_error():
    data = imghuff.encode(np.arange(3 * 100 * 100, dtype="u2").reshape(3, 100, 100) % 7)
    for i in range(len(data)):
        for damaged in data[:i], data[:i] + bytes([data[i] ^ 4]) + data[i + 1:], data + data[:i + 1]:
            with pytest.raises(imghuff.Error):
                imghuff.decode(damaged)


def test_file_errors_are_the_usual_ones(tmp_path):
    with pytest.raises(FileNotFoundError):
        imghuff.imread(tmp_path / "absent.hfi")
    with pytest.raises(FileNotFoundError):
        imghuff.imwrite(tmp_path / "absent" / "a.hfi", [1])


def random_key(random, shape):
    def item(length):
        return [
            int(random.integers(-length, length)), slice(None), slice(*random.integers(-length, length, 2)),
            slice(None, None, int(random.choice([-3, -1, 2]))), random.integers(-length, length, 2).tolist(),
            np.isin(np.arange(length), [0, length - 1]),
        ][random.integers(6 if length > 1 else 5)]

    key = [item(length) for length in shape]
    cut = random.integers(len(key) + 1)
    return tuple([key[:cut], [..., *key[cut:]], [*key[:cut], None, *key[cut:]]][random.integers(3)])


@pytest.mark.parametrize("shape", [(), (9,), (50000,), (30, 20), (30, 20, 1), (4, 3, 9, 8), (3, 20, 30, 3)])
def test_slicing_is_numpys(tmp_path, shape):
    a, random = noise(shape, "i2"), np.random.default_rng(1)
    imghuff.imwrite(tmp_path / "a.hfi", a)
    lazy = pickle.loads(pickle.dumps(imghuff.open(tmp_path / "a.hfi")))
    assert (lazy.shape, lazy.dtype) == (a.shape, a.dtype)
    same(np.asarray(lazy), a)
    for key in [a > 0] + [random_key(random, shape) for _ in range(100)]:
        same(lazy[key], a[key])
    for key in 10 ** 6, (0,) * 5, 0.5:
        with pytest.raises(IndexError):
            lazy[key]


def test_files_of_the_command(tmp_path, command):
    a = np.asfortranarray(noise((5, 6, 7), ">f4"))
    np.save(tmp_path / "a.npy", a)
    (tmp_path / "two.pgm").write_bytes(b"P5 2 1 255\nabP5 1 1 255\nc")
    (tmp_path / "plain.pgm").write_bytes(b"P2 2 1 255 1 2\n")
    subprocess.run([command, "encode", "-qr", tmp_path], check=True)

    same(imghuff.imread(tmp_path / "a.hfi"), a)
    same(imghuff.open(tmp_path / "a.hfi")[1:3, ::-1, 4], a[1:3, ::-1, 4])
    with pytest.raises(imghuff.UnsupportedError, match="page="):
        imghuff.imread(tmp_path / "two.hfi")
    assert imghuff.imread(tmp_path / "two.hfi", page=1).tolist() == [[99]]

    with warnings.catch_warnings():
        warnings.simplefilter("error")
        imghuff.restore(tmp_path / "a.hfi", tmp_path / "b.npy")
    assert (tmp_path / "b.npy").read_bytes() == (tmp_path / "a.npy").read_bytes()
    with pytest.raises(FileExistsError):
        imghuff.restore(tmp_path / "two.hfi", tmp_path / "b.npy")
    with pytest.warns(UserWarning, match="not its bytes"):
        imghuff.restore(tmp_path / "plain.hfi", tmp_path / "b.npy", overwrite=True)
