"""Loading the C libraries, calling them so that Ctrl-C works, and their failures as exceptions."""
import ctypes
import functools
import os
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

HOME = Path(__file__).parent / "native"
MEMORY, IO = 2, 5  # of geox_status
POLL_SECONDS = 0.05


class GeoxError(ValueError):
    """A bad argument, or bad data. A failure to read or write is an OSError."""


class GeoxWarning(UserWarning):
    """Something in the data that may make the result other than was meant."""


class Error(ctypes.Structure):
    _fields_ = [("status", ctypes.c_int), ("message", ctypes.c_char * 2044)]

    def throw(self, prefix: str = "") -> NoReturn:
        kind = {MEMORY: MemoryError, IO: OSError}.get(self.status, GeoxError)
        raise kind(prefix + self.message.decode(errors="replace"))


@functools.cache
def library(name: str) -> ctypes.CDLL:
    try:
        return ctypes.CDLL(str(HOME / "lib" / f"libgeox-python-{name}.so"))
    except OSError as error:
        raise ImportError("geox needs the system's GDAL and PROJ, in the versions that it was built with. On Debian or "
                          f"Ubuntu, install libgdal-dev and then install geox again. ({error})") from error


def call_patiently(work: Callable[[], object], cancel: Callable[[], object], poll: Callable[[], object]) -> None:
    """Signals reach only the main thread, and never a C call. So the work has a thread, and this one waits."""
    finished = threading.Event()

    def serve() -> None:
        try:
            work()
        finally:
            finished.set()

    thread = threading.Thread(target=serve, name="geox")
    try:
        thread.start()
        while not finished.wait(POLL_SECONDS):
            poll()
    finally:
        if not finished.is_set():
            cancel()
        if thread.ident:
            finished.wait()


def run_program() -> NoReturn:
    """The commands that the package puts on the path become the program of the same name."""
    program = HOME / "bin" / Path(sys.argv[0]).name
    for number in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, [program.name, *sys.argv[1:]])
