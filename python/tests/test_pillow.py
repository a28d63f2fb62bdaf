import io
import subprocess

import numpy as np
import pytest

import imghuff

Image = pytest.importorskip("PIL.Image")


def picture(mode, size=(37, 21)):
    colours = Image.fromarray(np.random.default_rng(size).integers(0, 256, (size[1], size[0], 4), "u1"))
    return colours.convert("L").convert("I").convert(mode) if mode.startswith("I;") else colours.convert(mode)


@pytest.mark.parametrize("mode", "1 L LA P RGB RGBA I F I;16 I;16B".split())
def test_modes_come_back(tmp_path, mode):
    image = picture(mode)
    image.save(tmp_path / "a.hfi", dpi=(300, 150), icc_profile=b"profile")
    with Image.open(tmp_path / "a.hfi") as back:
        assert (back.format, back.mode, back.size) == ("HFI", mode.rstrip("B") if ";" in mode else mode, image.size)
        assert (back.info["dpi"], back.info["icc_profile"]) == ((300, 150), b"profile")
        assert np.array_equal(back, image)
        assert mode != "P" or np.array_equal(back.convert("RGBA"), image.convert("RGBA"))


def test_frames_may_differ():
    frames, file = [picture("L"), picture("RGB", (5, 4)), picture("P")], io.BytesIO()
    frames[0].save(file, "HFI", save_all=True, append_images=frames[1:])
    back = Image.open(file)
    assert back.n_frames == 3
    for number in 2, 0, 1:
        back.seek(number)
        assert back.tell() == number and np.array_equal(back.convert("RGBA"), frames[number].convert("RGBA"))
    with pytest.raises(EOFError):
        back.seek(3)


def test_pages_look_as_in_their_files(tmp_path, command):
    (tmp_path / "a.pgm").write_bytes(b"P5 2 1 3\n\x01\x03")
    picture("1").save(tmp_path / "b.tif", compression="group4", tiffinfo={262: 0})
    picture("L").save(tmp_path / "c.png", transparency=7)
    for path in list(tmp_path.iterdir()):
        subprocess.run([command, "encode", "-q", path], check=True)
        assert np.array_equal(Image.open(path.with_suffix(".hfi")).convert("RGBA"), Image.open(path).convert("RGBA"))


def test_losses_and_damage_are_told():
    with pytest.warns(UserWarning, match="cannot hold"):
        Image.open(io.BytesIO(imghuff.encode([[0.1]]))).load()
    with pytest.raises(imghuff.Error):
        Image.open(io.BytesIO(imghuff.encode([[1]])[:-9]))
    with pytest.raises(OSError, match="CMYK"):
        picture("CMYK").save(io.BytesIO(), "HFI")
