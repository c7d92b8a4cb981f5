"""A job from frames or paths to a frame. A frame's attributes never leave pandas, unless the job needs their values."""
import ctypes
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import geopandas
import numpy as np
import pandas
import pyproj
import shapely

from . import _jobs, _messages
from ._arrays import Block, Table, join_column, join_shapes
from ._crs_checks import shift_warnings
from ._inputs import Frame, frames_of, names_of
from ._native import GeoxError

TO_CALLER = "caller:"
OF_FILES = {"format", "output_layer", "lco", "dsco", "overwrite"}


def _take(values: "pandas.Series[Any]", places: Any) -> Any:
    """Where a row has no feature, integers and booleans become their nullable kinds."""
    places = pandas.Series(places).to_numpy(np.int64, na_value=-1)
    has_gaps = bool((places < 0).any())
    if has_gaps and isinstance(values.dtype, np.dtype) and values.dtype.kind in "iub":
        values = values.convert_dtypes()
    if isinstance(values.dtype, np.dtype) and not has_gaps:
        return pandas.Series(values.to_numpy()[places], dtype=values.dtype, copy=False)
    # Pandas' own dtypes widen as they must, as intervals of integers do. Only objects need guarding against inference.
    taken = values.array.take(places, allow_fill=has_gaps)
    return pandas.Series(taken, dtype=object if values.dtype == object else None, copy=False)


def _attach(columns: list[tuple[str, Any]], frame: Frame, id_name: str, prefix: str) -> None:
    """Turns a column of places into the frame's labels, and adds its attributes."""
    names = [name for name, _ in columns]
    places = columns[names.index(id_name)][1]
    columns[names.index(id_name)] = id_name, _take(frame.shapes.index.to_flat_index().to_series(), places)
    end = len(columns)
    while prefix == "a_" and names[end - 1].startswith("b_"):
        end -= 1
    for offset, place in enumerate(frame.copied):
        name, number = prefix + frame.labels[place], 0
        while name in names or name == "geometry":
            name = f"{prefix}{frame.labels[place]}_{(number := number + 1)}"
        names.append(name)
        columns.insert(end + offset, (name, _take(frame.field(place), places)))


def _moved(layer: geopandas.GeoDataFrame, crs: object) -> geopandas.GeoDataFrame:
    """The library applies output_crs only to the rows."""
    try:
        moved = layer.to_crs(_jobs.as_bytes("output_crs", crs).decode())
    except pyproj.exceptions.ProjError as error:
        raise GeoxError(f"output_crs cannot be used: {error}") from error
    if not np.isfinite(shapely.get_coordinates(np.asarray(moved.geometry.array))).all():
        raise GeoxError("some of the result lies where output_crs has no coordinates; choose another")
    return moved


class Call:
    """One call of a public function: its inputs and keywords, and the jobs that answer it."""

    def __init__(self, inputs: Sequence[Any], given: Mapping[str, Any], progress: _jobs.Progress | None) -> None:
        self.keywords = {keyword: value for keyword, value in given.items() if value is not None}
        self.frames = frames_of(inputs, self.keywords)
        self.paths = [frame.name.encode() if frame else _jobs.as_bytes("a path", data)
                      for data, frame in zip(inputs, self.frames)]
        for frame in self.frames:
            self.keywords.update(frame.keywords if frame else {})
        self.progress = progress
        self.messages = [message for frame in self.frames if frame for message in frame.warnings]

    def run(self, keywords: Mapping[str, Any], for_files: bool) -> list[Block]:
        sources = [frame.source(for_files) if frame else None for frame in self.frames]
        own = {frame.prefix + "fields": "none" for frame in self.frames if frame and not for_files}
        blocks: list[Block] = []
        try:
            messages = _jobs.run(
                _jobs.settings_of({**keywords, **own}), self.paths,
                [ctypes.addressof(source.table) if source else None for source in sources],
                lambda address: None if for_files else blocks.append(Block(Table.from_address(address))), self.progress)
        except GeoxError as error:
            error.args = (self.reworded(str(error)),)
            raise
        # A job for files throws away the layer that it sends here, and so the warnings about that too.
        self.messages += [message for message in messages if not (for_files and message.startswith(TO_CALLER))]
        return blocks

    def reworded(self, message: str) -> str:
        return _messages.with_labels(message, self.frames).replace(TO_CALLER + ":", "the result:")

    def finish(self) -> None:
        _messages.warn(map(self.reworded, dict.fromkeys(self.messages)))
        if self.progress:
            self.progress("done", 1.0)

    def svg(self, layers: Sequence[str]) -> str:
        """The map shows only the layers that its job writes."""
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "map.svg")
            self.run({**self.keywords, **dict.fromkeys(layers, TO_CALLER), "map": path}, for_files=True)
            self.finish()
            return path.read_text(encoding="utf-8")

    def layer(self, output: str) -> geopandas.GeoDataFrame:
        """The layer that the option `output` would write."""
        keywords = dict(self.keywords)
        has_nodes = output.endswith("split") and bool(keywords.get("nodes"))
        if output.endswith("split") and isinstance(keywords.get("nodes"), (bool, np.bool_)):
            del keywords["nodes"]
        files = {keyword for keyword in keywords if _jobs.option_table()[keyword].type == _jobs.OUTPUT}
        if files:  # they need the frames' attributes, so they get a job of their own
            is_described = output != "output" and bool(files & {"map", "summary"})  # these cover the job's layers
            self.run({output: TO_CALLER, **keywords} if is_described else keywords, for_files=True)
        rest = {keyword: value for keyword, value in keywords.items() if keyword not in files | OF_FILES}
        with tempfile.TemporaryDirectory() as scratch:
            if has_nodes:  # pieces get their nodes' numbers only beside a layer of nodes
                rest["nodes"] = os.path.join(scratch, "nodes.csv")
            layer = self.assemble(output, self.run({**rest, output: TO_CALLER}, for_files=False))
        if output != "output" and "output_crs" in keywords:
            unmoved, layer = layer, _moved(layer, keywords["output_crs"])
            self.messages += [f"the result: {text} [{name}]"
                              for name, text in shift_warnings(unmoved.geometry, layer.crs)
                              if name not in names_of(keywords.get("no_warn"))]
        self.finish()
        return layer

    def assemble(self, output: str, blocks: Sequence[Block]) -> geopandas.GeoDataFrame:
        frames, keywords = self.frames, self.keywords
        columns = [(name, join_column([block.columns.pop(name) for block in blocks]))
                   for name in list(blocks[0].columns)]
        has_other = len(frames) > 1 or "other_layer" in keywords or "other_sql" in keywords
        a, b = frames[0], frames[-1] if len(frames) > 1 or not has_other else None
        owner = b if output == "other_split" else a
        sides = [(owner, "src_fid", "")] if output.endswith("split") else [(a, "fid_a", "a_"), (b, "fid_b", "b_")]
        for frame, id_name, prefix in sides:
            if frame and id_name in dict(columns):
                _attach(columns, frame, id_name, prefix)
        is_moved = output == "output" and "output_crs" in keywords
        crs = owner.shapes.crs if owner and owner.prefix + "crs" not in keywords and not is_moved else blocks[0].crs
        shapes = geopandas.array.GeometryArray(join_shapes(blocks), crs=crs)
        table = pandas.DataFrame({name + "_1" * (name == "geometry"): values for name, values in columns}, copy=False)
        return geopandas.GeoDataFrame(table, geometry=shapes, copy=False)
