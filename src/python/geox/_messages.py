"""The library's messages count a frame's rows from 0. These name them by the index instead."""
import inspect
import re
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas

from ._inputs import Frame
from ._native import GeoxWarning

# Quoted text is the user's own, and is matched only to be passed over.
MENTION = re.compile(r"(?<!\w)'[^']*'|\b(?P<noun>features?|row) (?P<places>\d+(?:, \d+)*)\b"
                     r"(?P<of_other> of the other input)?")
PAIR = re.compile(r"(?<=the row of features )(\d+) and (\d+)")
FIELD_LIST = "; its fields are: "


def _label(frame: Frame | None, place: str) -> str:
    if not frame or int(place) >= len(frame.shapes):
        return place
    index: pandas.Index = frame.shapes.index
    [label] = index[int(place):int(place) + 1].tolist()
    text = repr(label) if isinstance(label, (str, tuple)) else str(label)
    return text if index.is_unique else f"{text} (at position {place})"


def with_labels(message: str, frames: Sequence[Frame | None]) -> str:
    """A message about an input starts with its name. Of the others, only that about a row has ids."""
    a, b = frames[0], frames[-1]
    subject = next((frame for frame in frames if frame and re.match(frame.name + "[ ,:]", message)), None)
    if not subject and PAIR.search(message):
        return PAIR.sub(lambda pair: f"{_label(a, pair[1])} and {_label(b, pair[2])}", message)
    partner = (b if subject is a else a) if subject else a or b

    def relabel(mention: re.Match[str]) -> str:
        if not mention["noun"]:
            return mention[0]
        frame = partner if mention["of_other"] else subject
        labels = ", ".join(_label(frame, place) for place in mention["places"].split(", "))
        return f"{mention['noun']} {labels}{mention['of_other'] or ''}"

    message = MENTION.sub(relabel, message)
    if subject and FIELD_LIST in message:  # the library has seen only the fields that it needs
        return message.rpartition(FIELD_LIST)[0] + FIELD_LIST + (", ".join(subject.labels) or "(none)")
    return message


def warn(messages: Iterable[str]) -> None:
    """Blames the line that called the package."""
    level, caller = 1, inspect.currentframe()
    while caller and Path(caller.f_code.co_filename).parent == Path(__file__).parent:
        level, caller = level + 1, caller.f_back
    for message in messages:
        warnings.warn(message, GeoxWarning, stacklevel=level)
