"""Runs operations in helper processes. helper/main.go describes the other side."""
from __future__ import annotations

import atexit
import base64
import json
import mmap
import os
import subprocess
import sys
import tempfile
import threading
import warnings
from pathlib import Path
from typing import IO, Any, Callable

from ._errors import DamagedError, Error, LimitError, UnsupportedError

# A message is a JSON object, whose fields the Go side types.
Message = dict[str, Any]
# Puts the next input into a buffer, and returns how many bytes that is.
Fill = Callable[[memoryview], int]
# Takes a reply and its output, which lasts for the call.
Drain = Callable[[Message, memoryview], object]

# Bytes of input, and of output, that pass at a time. Only those in use take memory.
WINDOW = 32 << 20

_PROGRAM = Path(__file__).with_name("imghuff-helper.exe" if os.name == "nt" else "imghuff-helper")
_MOST_IDLE = 2 * (os.cpu_count() or 1)
_EXCEPTIONS: dict[str, type[Exception]] = {
    "damaged": DamagedError, "unsupported": UnsupportedError, "limit": LimitError, "index": IndexError, "value": ValueError,
}


def _nameless_file() -> IO[bytes]:
    if sys.platform == "linux" and hasattr(os, "memfd_create"):
        return open(os.memfd_create("imghuff"), "r+b", buffering=0)
    return tempfile.TemporaryFile(buffering=0)


class _Helper:
    def __init__(self) -> None:
        with _nameless_file() as file:
            file.truncate(2 * WINDOW)
            shared = memoryview(mmap.mmap(file.fileno(), 2 * WINDOW))
            try:
                # In a session of its own it does not get the terminal's Ctrl-C, which is Python's to handle.
                self.process = subprocess.Popen(
                    [_PROGRAM], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=file, bufsize=0, start_new_session=True)
            except OSError as error:
                raise Error(f"imghuff's helper program cannot be started: {error}") from error
        assert self.process.stdin and self.process.stdout
        self.requests, self.replies = self.process.stdin, self.process.stdout
        self.input, self.output = shared[:WINDOW], shared[WINDOW:]

    def exchange(self, message: Message) -> Message:
        unsent = memoryview(json.dumps(message).encode() + b"\n")
        pieces = [b""]
        try:
            while unsent:
                unsent = unsent[self.requests.write(unsent):]
            while not pieces[-1].endswith(b"\n"):
                pieces.append(self.replies.read(1 << 16))
                if not pieces[-1]:
                    raise BrokenPipeError
        except BrokenPipeError:
            raise Error(f"imghuff's helper process has ended, with status {self.process.wait()}") from None
        reply: Message = json.loads(b"".join(pieces))
        return reply

    def stop(self) -> None:
        """Ends the process, which first removes an unfinished output."""
        self.requests.close()
        self.replies.close()
        self.process.terminate()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def disown(self) -> None:
        """Leaves the process to the parent, after a fork."""
        self.requests.close()
        self.replies.close()
        self.process.returncode = 0


class _Pool:
    """Gives each operation a helper of its own, so that threads run in parallel."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.all: set[_Helper] = set()
        self.idle: list[_Helper] = []

    def take(self) -> _Helper:
        with self.lock:
            while self.idle:
                helper = self.idle.pop()
                if helper.process.poll() is None:
                    return helper
                self.discard(helper)
            helper = _Helper()
            self.all.add(helper)
            return helper

    def give_back(self, helper: _Helper) -> None:
        with self.lock:
            if len(self.idle) < _MOST_IDLE:
                self.idle.append(helper)
                return
        self.discard(helper)

    def discard(self, helper: _Helper) -> None:
        helper.stop()
        with self.lock:
            self.all.discard(helper)

    def stop_idle(self) -> None:
        with self.lock:
            while self.idle:
                self.discard(self.idle.pop())

    def start_afresh(self) -> None:
        for helper in self.all:
            helper.disown()
        self.lock, self.all, self.idle = threading.RLock(), set(), []


_pool = _Pool()
atexit.register(_pool.stop_idle)
if hasattr(os, "register_at_fork"):
    # The lock keeps a fork from copying the pipes of a helper that is not yet listed.
    os.register_at_fork(
        before=lambda: _pool.lock.acquire(), after_in_parent=lambda: _pool.lock.release(), after_in_child=_pool.start_afresh)


def absolute(path: str | os.PathLike[str]) -> str:
    """A helper keeps the working folder that it was started in."""
    name = os.fsdecode(path)
    return name if os.path.isabs(name) else os.path.join(os.getcwd(), name)


def as_bytes(data: bytes) -> str:
    """Returns what Go's JSON reads as a []byte."""
    return base64.b64encode(data).decode()


def run(request: Message, path: str | None, fill: Fill | None = None, drain: Drain | None = None) -> Message:
    """Carries out an operation on the .hfi file at an absolute path, if any, and returns its last reply."""
    if path is not None:
        request["path"] = as_bytes(os.fsencode(path))
    said: list[str] = []
    reply: Message = {"wanted": True}
    helper = _pool.take()
    try:
        while "last" not in reply:
            request["filled"] = fill(helper.input) if fill and "wanted" in reply else 0
            reply, request = helper.exchange(request), {}
            said += reply.get("warnings", [])
            if drain and "error" not in reply:
                drain(reply, helper.output[:reply.get("filled", 0)])
    except BaseException:  # Ctrl-C too: the helper is in the middle of something
        _pool.discard(helper)
        raise
    _pool.give_back(helper)
    if "error" in reply:
        raise _exception(reply["error"], path)
    for warning in said:
        warnings.warn(f"{path}: {warning}" if path else warning, stacklevel=3)
    return reply


def _exception(error: Message, path: str | None) -> Exception:
    if error["kind"] == "system":
        return OSError(error["errno"], error["message"], path, error["errno"] if os.name == "nt" else None)
    return _EXCEPTIONS.get(error["kind"], Error)(f"{path}: {error['message']}" if path else error["message"])
