"""Finding geox-crossings, asking it for its options, and running it with no shell."""
import functools
import os
import re
import selectors
import shutil
import subprocess
from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsProcessingException, QgsProcessingFeedback

MISSING = ("geox-crossings 1.1 or later was not found. In a checkout of geox, run: ./dev package && sudo apt install "
           "./build/release/geox_*.deb. If it is installed elsewhere, set the environment variable GEOX_CROSSINGS to "
           "its path, under Settings > Options > System. Then restart QGIS.")
PHASES = "reading", "searching", "writing"
POLL_SECONDS = 0.1


class Option(NamedTuple):
    name: str
    type: str
    choices: list[str]
    help: str


def find() -> str | None:
    folders = os.pathsep.join([os.environ.get("PATH", os.defpath), os.path.expanduser("~/.local/bin")])
    return shutil.which(os.environ.get("GEOX_CROSSINGS") or "geox-crossings", path=folders)


@functools.cache
def options_of(program: str | None) -> dict[str, Option]:
    """Empty if there is no such program, or it is too old."""
    listed = subprocess.run([program, "--list-options"], capture_output=True, text=True).stdout if program else ""
    rows = (line.split("\t") for line in listed.splitlines())
    return {name: Option(name, kind, choices.split(), text) for name, kind, choices, text, *_ in rows}


def parameter_name(option: str) -> str:
    return option.upper().replace("-", "_")


def _reword(message: str, folder: str) -> str:
    """In the dialog's terms: parameters for flags, and no temporary files."""
    message = re.sub(rf"{re.escape(folder)}/(\w+)\.gpkg(: layer '\w+')?", r"\1", message)
    return re.sub(r"--([a-z-]+)", lambda flag: parameter_name(flag[1]), message.removeprefix("geox-crossings: "))


def _take_line(line: str, feedback: QgsProcessingFeedback, errors: list[str]) -> None:
    if step := re.fullmatch(rf"({'|'.join(PHASES)}) (\d+)%", line):
        feedback.setProgress((100 * PHASES.index(step[1]) + int(step[2])) / len(PHASES))
    elif line.startswith("warning: "):
        feedback.pushWarning(line.removeprefix("warning: "))
    elif re.match(r"\d+ rows?\b", line):
        feedback.pushInfo(line)
    elif not line.startswith("Try "):
        errors.append(line)


def run(arguments: Sequence[str], folder: str, feedback: QgsProcessingFeedback) -> None:
    """Returns early if it is cancelled."""
    errors: list[str] = []
    pending = b""
    with subprocess.Popen([str(find()), "--progress", *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as process, selectors.DefaultSelector() as selector:
        assert process.stderr
        selector.register(process.stderr, selectors.EVENT_READ)
        while not feedback.isCanceled():
            if not selector.select(POLL_SECONDS):
                continue
            if not (chunk := os.read(process.stderr.fileno(), 1 << 16)):
                break
            *lines, pending = (pending + chunk).split(b"\n")
            for line in lines:
                _take_line(_reword(line.decode(errors="replace"), folder), feedback, errors)
        else:
            process.kill()
            return
    if process.returncode:
        raise QgsProcessingException(" ".join(errors) or f"geox-crossings ended with status {process.returncode}")
