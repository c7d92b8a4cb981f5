"""Where the outputs go. QGIS would let a later one replace an earlier one in silence."""
from __future__ import annotations

import itertools
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsDataSourceUri, QgsProcessingException

from .parameters import Call, Sink


class Place(NamedTuple):
    file: str
    layer: str
    is_whole_file: bool


def _place_of(destination: str, default_extension: str) -> Place | None:
    """None for a temporary layer, since each is new."""
    if destination == "TEMPORARY_OUTPUT" or destination.startswith("memory:"):
        return None
    if destination.startswith("ogr:"):
        uri = QgsDataSourceUri(destination.removeprefix("ogr:"))
        if uri.database():
            return Place(os.path.normcase(os.path.realpath(uri.database())), uri.table().casefold(), False)
    if re.match(r"\w{2,}:", destination):  # a table of another provider; one letter would be a drive
        return Place(destination, "", False)
    path = Path(destination if Path(destination).suffix else f"{destination}.{default_extension}")
    return Place(os.path.normcase(os.path.realpath(path)), path.stem.casefold(), True)


def check_distinct(sinks: Sequence[Sink], call: Call) -> None:
    """The sinks are in the order of writing: a layer can be added to a file that an earlier one made."""
    extension = call.context.preferredVectorFormat()
    placed = [(sink, place) for sink in sinks if (place := _place_of(sink.destination(call), extension))]
    for (first, earlier), (second, later) in itertools.combinations(placed, 2):
        if earlier.file == later.file and (later.is_whole_file or earlier.layer == later.layer):
            raise QgsProcessingException(f'"{second.label}" would replace "{first.label}" in {later.file}. Give each '
                                         'its own file, or its own layer with "Save to GeoPackage".')
