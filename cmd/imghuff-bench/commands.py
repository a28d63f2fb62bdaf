#!/usr/bin/env python3
"""Time whole imghuff commands beside zstd, on many small TIFFs and on one large stack.

Both are cut from the gray PNG files in a folder and its subfolders. It needs
zstd, NumPy, Pillow and tifffile, and 1.6 GB of disk.
"""

import argparse
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import tifffile
from numpy.typing import NDArray
from PIL import Image

SMALL_FILES, SMALL_SIDE = 4000, 128
STACK_PAGES, STACK_SIDE = 207, 1024  # 434 MB at 16 bits

Picture = NDArray[np.uint16]


class Seconds(NamedTuple):
    user: float
    system: float
    wall: float


def read_pictures(folders: list[Path]) -> list[Picture]:
    paths = sorted(path for folder in folders for path in folder.rglob("*.png"))
    pictures = [np.asarray(Image.open(path)).astype(np.uint16) for path in paths]
    return [p for p in pictures if p.ndim == 2 and min(p.shape) >= SMALL_SIDE]


def cut(picture: Picture, side: int, random: np.random.Generator) -> Picture:
    """Return a square from anywhere in the picture."""
    top, left = (random.integers(n - side + 1) for n in picture.shape)
    return picture[top:top + side, left:left + side]


def write_small_files(folder: Path, pictures: list[Picture]) -> None:
    folder.mkdir()
    random = np.random.default_rng(1)
    depths = [np.uint8 if picture.max() < 256 else np.uint16 for picture in pictures]
    for n in range(SMALL_FILES):
        which = n % len(pictures)
        tifffile.imwrite(folder / f"{n:04}.tif", cut(pictures[which], SMALL_SIDE, random).astype(depths[which]))


def write_stack(path: Path, pictures: list[Picture]) -> None:
    random = np.random.default_rng(1)
    large = [picture for picture in pictures if min(picture.shape) >= STACK_SIDE]
    if not large:
        raise SystemExit(f"the stack needs a picture of at least {STACK_SIDE} × {STACK_SIDE}")
    deep = [picture for picture in large if picture.max() > 255] or large
    pages = (cut(deep[n % len(deep)], STACK_SIDE, random) for n in range(STACK_PAGES))
    tifffile.imwrite(path, pages, shape=(STACK_PAGES, STACK_SIDE, STACK_SIDE), dtype=np.uint16)


def run(command: list[str], output: Path) -> Seconds:
    """Run a command whose output, a file or a folder, is removed first."""
    if output.is_dir():
        shutil.rmtree(output)
    output.unlink(missing_ok=True)
    if not output.suffix:
        output.mkdir()
    start = time.perf_counter()
    process = subprocess.Popen([*command, str(output)])
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed")
    return Seconds(usage.ru_utime, usage.ru_stime, time.perf_counter() - start)


def compare(title: str, commands: dict[str, tuple[list[str], Path]], runs: int) -> None:
    """Print medians, and their ratios to the first command's. The commands take turns."""
    rounds = [[run(*command) for command in commands.values()] for _ in range(runs)]
    medians = [Seconds(*(statistics.median(column) for column in zip(*times))) for times in zip(*rounds)]
    print(f"\n| {title} | user s | ratio | system s | wall s | ratio |\n| --- |" + " ---: |" * 5)
    for name, (user, system, wall) in zip(commands, medians):
        print(f"| {name} | {user:.3f} | {user / medians[0].user:.2f} | {system:.3f} | {wall:.3f} | {wall / medians[0].wall:.2f} |")


def time_small_files(imghuff: str, work: Path, runs: int) -> None:
    small, archive = str(work / "small"), work / "archive"
    compare(f"{SMALL_FILES} small files", {
        "`zstd -1 -r`": (["zstd", "-q", "-1", "-r", small, "--output-dir-flat"], work / "zst"),
        "`imghuff encode -r`": ([imghuff, "encode", "-q", "-r", small, "-o"], archive),
        "`imghuff decode -r`": ([imghuff, "decode", "-q", "-r", str(archive), "-o"], work / "restored"),
    }, runs)


def time_stack(imghuff: str, work: Path, runs: int) -> None:
    stack, hfi, zst, restored = (work / f"stack.{extension}" for extension in ("tif", "hfi", "zst", "out.tif"))
    run(["zstd", "-q", "-1", str(stack), "-o"], zst)
    run([imghuff, "encode", "-q", str(stack), "-o"], hfi)
    compare(f"a stack of {stack.stat().st_size / 1e6:.0f} MB", {
        "`zstd -d`": (["zstd", "-q", "-d", str(zst), "-o"], restored),
        "`imghuff decode`, not synced": (["sh", "-c", '"$0" decode -q "$1" -o - > "$2"', imghuff, str(hfi)], restored),
        "`imghuff decode`": ([imghuff, "decode", "-q", str(hfi), "-o"], restored),
    }, runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--imghuff", default="imghuff", help="the program to time")
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--only", choices=["small", "stack"])
    parser.add_argument("--keep", type=Path, help="work in this folder, and leave the files for a profiler or the next run")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        work: Path = args.keep or Path(temporary)
        work.mkdir(exist_ok=True)
        if args.only != "stack":
            if not (work / "small").exists():
                write_small_files(work / "small", read_pictures(args.folders))
            time_small_files(args.imghuff, work, args.runs)
        if args.only != "small":
            if not (work / "stack.tif").exists():
                write_stack(work / "stack.tif", read_pictures(args.folders))
            time_stack(args.imghuff, work, args.runs)


if __name__ == "__main__":
    main()
