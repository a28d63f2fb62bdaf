"""Prints a line of JSON for each packed stream of PNG, TIFF, BMP and DICOM files: its stages, outermost first, and where it lies."""
import json
import logging
import struct
import sys

import tifffile

CHUNKS, ZLIB, LZW, PACKBITS, FAX_RLE, GROUP3, GROUP4, REVERSE, DIFFERENCE, FLOAT, FILTER, BMP, DICOM = 1, 2, *range(5, 16)
TIFF = {2: FAX_RLE, 3: GROUP3, 4: GROUP4, 5: LZW, 8: ZLIB, 32771: FAX_RLE, 32773: PACKBITS, 32946: ZLIB}


def report(path: str, offset: int, size: int, kinds: list[int], **shape: int) -> None:
    print(json.dumps({"Path": path, "Offset": offset, "Size": size, "Stages": [{"Kind": kind, **shape} for kind in kinds]}))


def tiff(path: str) -> None:
    with tifffile.TiffFile(path) as file:
        for page in file.pages:
            if page.compression not in TIFF or not isinstance(page.bitspersample, int):
                continue
            kinds = [REVERSE] * (page.fillorder == 2) + [TIFF[page.compression]]
            if kinds[-1] in (LZW, ZLIB):
                kinds += {2: [DIFFERENCE], 3: [FLOAT]}.get(page.predictor, [])
            for i, (offset, size) in enumerate(zip(page.dataoffsets, page.databytecounts)):
                width, height = page.tilewidth, page.tilelength
                if not page.is_tiled:
                    rows = page.rowsperstrip
                    width, height = page.imagewidth, min(rows, page.imagelength - i % -(-page.imagelength // rows) * rows)
                if size:
                    report(path, offset, size, kinds, Width=width, Height=height, Bits=page.bitspersample,
                           Samples=page.samplesperpixel if page.planarconfig == 1 else 1, BigEndian=file.byteorder == ">",
                           WordAligned=page.compression == 32771, T4Options=int(page.tags.valueof(292, 0)))


def dicom(path: str, data: bytes) -> None:
    import pydicom
    header = pydicom.dcmread(path)
    at = data.rindex(b"\xe0\x7f\x10\x00") + 12
    at += 8 + struct.unpack_from("<I", data, at + 4)[0]
    while data[at:at + 4] == b"\xfe\xff\x00\xe0":
        size, = struct.unpack_from("<I", data, at + 4)
        report(path, at + 8, size, [DICOM], Width=header.Columns, Height=header.Rows)
        at += 8 + size


logging.disable()
for path in sys.argv[1:]:
    with open(path, "rb") as file:
        data = file.read()
    if data.startswith(b"\x89PNG"):
        width, height, bits, colour, _, _, interlaced = struct.unpack_from(">IIBBBBB", data, 16)
        at = 8
        while data[at + 4:at + 8] != b"IDAT":
            at += 12 + struct.unpack_from(">I", data, at)[0]
        report(path, at, len(data) - at, [CHUNKS, ZLIB, FILTER], Width=width, Height=height, Bits=bits,
               Samples={2: 3, 4: 2, 6: 4}.get(colour, 1), Interlaced=interlaced == 1)
    elif data[:2] in (b"II", b"MM"):
        tiff(path)
    elif data.startswith(b"BM"):
        at, size, width, height, _, bits, compression = struct.unpack_from("<IIiiHHI", data, 10)
        if size > 12 and compression in (1, 2):
            report(path, at, len(data) - at, [BMP], Width=width, Height=abs(height), Bits=bits)
    elif b"1.2.840.10008.1.2.5" in data[:1000]:
        dicom(path, data)
