"""Writes instrument files with the usual libraries.

    instruments.py FOLDER [ORIGINALS]

Beside each file NAME goes NAME.want, a .npy file of what those libraries read
from it. The files under ORIGINALS that have samples are linked in likewise.
"""
import gzip
import itertools
import os
import subprocess
import sys
import warnings
from pathlib import Path

import mrcfile
import nibabel
import numpy as np
import pydicom
from astropy.io import fits
from pydicom.dataset import Dataset, FileMetaDataset

warnings.simplefilter("ignore")
random = np.random.default_rng(1)


def smooth(shape, dtype, bits=None):
    """Values over the type's range, negative ones too, that a coder can shrink."""
    dtype = np.dtype(dtype)
    bits = bits or 8 * dtype.itemsize
    steps = random.integers(0, 4, shape) + np.indices(shape).sum(0) % 50
    if dtype.kind == "b":
        return np.asarray(steps > 20)
    if dtype.kind == "f":
        return np.asarray(steps / 4 - 3).astype(dtype)
    return np.asarray((steps - (26 if dtype.kind == "i" else 0)) * 2 ** (bits - 7)).astype(dtype)


def want(path, values):
    values = np.asarray(values)
    with open(f"{path}.want", "wb") as out:
        np.save(out, values.astype(values.dtype.newbyteorder("<")))


def dicom(name, values, syntax="1.2.840.10008.1.2.1", stored=None, raw=None, preamble=True, **elements):
    d = Dataset()
    d.is_little_endian, d.is_implicit_VR = syntax != "1.2.840.10008.1.2.2", syntax == "1.2.840.10008.1.2"
    d.SOPClassUID, d.SOPInstanceUID, d.Modality, d.StudyDate = "1.2.840.10008.5.1.4.1.1.7", "1.2.3", "OT", "20000101"
    inner, icon = Dataset(), Dataset()
    inner.add_new(0x00090010, "LO", "private")
    inner.add_new(0x00091001, "SQ", [Dataset()])
    inner[0x00091001].is_undefined_length = inner.is_undefined_length_sequence_item = True
    icon.Rows, icon.Columns = 2, 2
    icon.add_new(0x7FE00010, "OB", b"icon")
    d.ReferencedImageSequence, d.IconImageSequence = [inner], [icon]
    d["ReferencedImageSequence"].is_undefined_length = d["IconImageSequence"].is_undefined_length = True
    d.PhotometricInterpretation, d.SamplesPerPixel = "MONOCHROME2", 1
    d.BitsAllocated, d.PixelRepresentation = 8 * values.itemsize, int(values.dtype.kind == "i")
    d.BitsStored = stored or d.BitsAllocated
    d.HighBit = d.BitsStored - 1
    for keyword, value in elements.items():
        setattr(d, keyword, value)
    shape = values.shape[:-1] if d.SamplesPerPixel > 1 else values.shape
    d.NumberOfFrames, d.Rows, d.Columns = ((1,) + shape)[-3:]
    raw = values if raw is None else raw
    data = raw.astype(raw.dtype.newbyteorder("<" if d.is_little_endian else ">")).tobytes()
    tag, vr = {"f4": (8, "OF"), "f8": (9, "OD")}.get(values.dtype.str[1:], (16, "OW" if raw.itemsize > 1 else "OB"))
    d.add_new(0x7FE00000 + tag, vr, data + b"\0" * (len(data) % 2))
    d.add_new(0xFFFCFFFC, "OB", b"padding.")
    if preamble:
        d.file_meta = FileMetaDataset()
        d.file_meta.TransferSyntaxUID = syntax
    d.save_as(name, write_like_original=not preamble)
    want(name, values)


def dicoms():
    syntaxes = {"implicit": "1.2.840.10008.1.2", "little": "1.2.840.10008.1.2.1", "big": "1.2.840.10008.1.2.2"}
    for (name, syntax), dtype in itertools.product(syntaxes.items(), "u1 i1 u2 i2 u4 i4 f4 f8".split()):
        dicom(f"{name}_{dtype}.dcm", smooth((3, 101, 67), dtype), syntax)
        dicom(f"{name}_{dtype}_bare", smooth((101, 67), dtype), syntax, preamble=False)
    signed, unsigned, rgb = smooth((2, 90, 70), "i2", 12), smooth((90, 70), "u2", 12), smooth((2, 91, 71, 3), "u1")
    dicom("extended.dcm", signed, stored=12)
    dicom("unextended.dcm", signed, stored=12, raw=signed & 0xFFF)
    dicom("overlay.dcm", unsigned, stored=12, raw=unsigned | (unsigned == 640).astype("u2") << 15)
    dicom("high.dcm", signed, stored=12, raw=signed << 3 & 0x7FFF, HighBit=14)
    dicom("inverted.dcm", unsigned, PhotometricInterpretation="MONOCHROME1")
    dicom("odd.dcm", smooth((91, 71), "u1"))
    colour = dict(PhotometricInterpretation="RGB", SamplesPerPixel=3)
    dicom("rgb.dcm", rgb, PlanarConfiguration=0, **colour)
    dicom("planar.dcm", rgb, raw=rgb.transpose(0, 3, 1, 2), PlanarConfiguration=1, **colour)
    mask = smooth((5, 301, 303), "b1").astype("u1")
    dicom("bits.dcm", mask, stored=1, raw=np.packbits(mask, bitorder="little"), BitsAllocated=1)
    for source in "extended.dcm unextended.dcm high.dcm rgb.dcm odd.dcm little_u1.dcm".split():
        for name, command in {"rle": ["dcmcrle"], "deflated": ["dcmconv", "+td"]}.items():
            subprocess.run(command + [source, f"{name}_{source}"], check=True)
            want(f"{name}_{source}", np.load(f"{source}.want"))
    subprocess.run("dcmconv +ti odd.dcm words.tmp && dcmconv +tb words.tmp words.dcm", shell=True, check=True)
    want("words.dcm", np.load("odd.dcm.want"))


def gzipped(name):
    Path(f"{name}.gz").write_bytes(gzip.compress(Path(name).read_bytes()))
    want(f"{name}.gz", np.load(f"{name}.want"))


def others():
    for dtype in "u1 i1 u2 i2 u4 i4 u8 i8 f4 f8".split():
        cube = smooth((2, 3, 60, 50), dtype)
        table = fits.BinTableHDU.from_columns([fits.Column("a", "J", array=np.arange(9))])
        fits.HDUList([fits.PrimaryHDU(), table, fits.ImageHDU(cube.copy())]).writeto(f"{dtype}.fits")
        want(f"{dtype}.fits", cube)
        for order, kind in itertools.product("<>", (nibabel.Nifti1Image, nibabel.Nifti2Image)):
            image = kind(cube.T, np.eye(4), kind.header_class(endianness=order), dtype=cube.dtype)
            image.header.extensions.append(nibabel.nifti1.Nifti1Extension(6, b"a comment"))
            name = f"{dtype}_{kind.__name__}_{ord(order)}.nii"
            image.to_filename(name)
            want(name, cube)
    for dtype, order, shape in itertools.product("i1 i2 u2 f2 f4".split(), "<>", [(90, 70), (3, 60, 50), (2, 3, 40, 50)]):
        name, values = f"{dtype}_{ord(order)}_{len(shape)}.mrc", smooth(shape, order + dtype)
        with mrcfile.new(name, values) as m:
            m.set_extended_header(np.zeros(37, "V1"))
        want(name, values)
    shapes = [(), (9,), (40000,), (90, 70), (2, 3, 40, 50), (60, 50, 3), (60, 50, 2), (300, 16, 16)]
    for i, (dtype, shape) in enumerate(itertools.product("b1 u1 >i2 <u4 >i8 <f2 >f4 <f8".split(), shapes)):
        values = np.array(smooth(shape, dtype), order="CF"[i % 3 == 0])
        with open(f"{i}.npy", "wb") as out:
            np.lib.format.write_array(out, values, (1 + i // 3 % 3, 0))
        want(f"{i}.npy", values)
    for name in "i2.fits", "i2_Nifti1Image_60.nii", "f4_60_3.mrc":
        gzipped(name)


def read(path):
    if path.suffix == ".dcm":
        d = pydicom.dcmread(path, force=True)
        if "TransferSyntaxUID" not in d.file_meta:
            d.file_meta.TransferSyntaxUID = "1.2.840.10008.1.2"
        if "Rows" not in d or ".1.2.4." in d.file_meta.TransferSyntaxUID:
            return None
        unused = d.BitsAllocated - d.get("BitsStored", d.BitsAllocated)
        return d.pixel_array << unused >> unused if unused else d.pixel_array
    if path.suffix == ".fits":
        units = fits.open(path, do_not_scale_image_data=True)
        images = [u for u in units if type(u) in (fits.PrimaryHDU, fits.ImageHDU) and u.size]
        return images[0].data if len(images) == 1 else None
    if ".nii" in path.name:
        return nibabel.load(path).dataobj.get_unscaled().T
    return {".map": mrcfile.read, ".npy": np.load}.get(path.suffix, lambda _: None)(path)


def main():
    originals = [p.resolve() for root in sys.argv[2:] for p in Path(root).glob("*/*")]
    os.chdir(sys.argv[1])
    dicoms()
    others()
    for path in originals:
        values = read(path)
        if values is not None:
            os.symlink(path, path.name)
            want(path.name, values)


main()
