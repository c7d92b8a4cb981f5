"""A job from frames or paths to a frame. A frame's attributes never leave pandas, unless the job needs their values."""
import ctypes
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import geopandas
import numpy as np
import pandas

from . import _jobs
from ._arrays import Block, Source, Table, join_column, join_shapes
from ._native import GeoxError, GeoxWarning

TO_CALLER = "caller:"
OF_FILES = {"format", "output_layer", "lco", "dsco", "overwrite"}


def _names(value: Any) -> list[str]:
    if isinstance(value, str):
        return [] if value == "none" else [name.strip() for name in value.split(",")]
    return [] if value is None else [str(name) for name in _jobs.items_of(value)]


class _Frame:
    """An input that is a frame. `prefix` is how its own keywords start."""

    def __init__(self, data: Any, prefix: str, keywords: Mapping[str, Any]) -> None:
        self.prefix, self.name = prefix, "other" if prefix else "input"
        for keyword in "sql", "dialect", "layer", "oo", "encoding":
            if prefix + keyword in keywords:
                raise GeoxError(f"{prefix}{keyword} applies to a path, and {self.name} is a frame")
        self.shapes: geopandas.GeoSeries = data.geometry
        is_frame = isinstance(data, geopandas.GeoDataFrame)
        self.attributes = pandas.DataFrame(data.drop(columns=self.shapes.name) if is_frame else None, index=data.index)
        self.labels = [str(label) for label in self.attributes.columns]
        varying = [name for keyword in ("xy", "time", "z", "values")
                   for name in _names(keywords.get(prefix + keyword))]
        self.needed = varying + _names(keywords.get(prefix + "track")) + [
            str(name) for keyword in ("same", "differ") for name in _jobs.items_of(keywords.get(keyword, []))]
        self.needed += [label for label in self.labels if label.lower() in str(keywords.get(prefix + "where")).lower()]
        self.copied = [place for place in range(len(self.labels)) if place not in self.places(varying)]
        if prefix + "fields" in keywords:
            self.copied = self.places(_names(keywords[prefix + "fields"]))

    def places(self, names: Sequence[str]) -> list[int]:
        """By exact name or, as the library has it, in any letter case."""
        lower = [label.lower() for label in self.labels]
        for name in names:
            if name.lower() not in lower:
                raise GeoxError(f"{self.name} has no field '{name}'; its fields are: {', '.join(self.labels)}")
        return list(dict.fromkeys(self.labels.index(name) if name in self.labels else lower.index(name.lower())
                                  for name in names))

    def source(self, for_files: bool) -> Source:
        places = sorted({*self.places(self.needed), *(self.copied if for_files else [])})
        return Source(self.name, self.shapes, self.attributes.iloc[:, places])


def _take(values: "pandas.Series[Any]", places: Any) -> Any:
    """Where a row has no feature, integers and booleans become their nullable kinds."""
    places = pandas.Series(places).to_numpy(np.int64, na_value=-1)
    has_gaps = bool((places < 0).any())
    if has_gaps and isinstance(values.dtype, np.dtype) and values.dtype.kind in "iub":
        values = values.convert_dtypes()
    if isinstance(values.dtype, np.dtype) and not has_gaps:
        return pandas.Series(values.to_numpy()[places], dtype=values.dtype, copy=False)
    return pandas.Series(values.array.take(places, allow_fill=has_gaps), dtype=values.dtype, copy=False)


def _attach(columns: list[tuple[str, Any]], frame: _Frame, id_name: str, prefix: str) -> None:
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
        columns.insert(end + offset, (name, _take(frame.attributes.iloc[:, place], places)))


def _frame_of(data: object, prefix: str, keywords: Mapping[str, Any]) -> _Frame | None:
    if isinstance(data, (geopandas.GeoDataFrame, geopandas.GeoSeries)):
        return _Frame(data, prefix, keywords)
    if not isinstance(data, (str, os.PathLike)):
        raise TypeError(f"an input must be a GeoDataFrame, a GeoSeries or a path, not {type(data).__name__}")
    return None


def _run(inputs: Sequence[Any], frames: Sequence[_Frame | None], keywords: Mapping[str, Any], for_files: bool,
         progress: _jobs.Progress | None) -> tuple[list[Block], list[str]]:
    sources = [frame.source(for_files) if frame else None for frame in frames]
    paths = [frame.name.encode() if frame else _jobs.as_bytes("a path", data) for data, frame in zip(inputs, frames)]
    own = {frame.prefix + "fields": "none" for frame in frames if frame and not for_files}
    blocks: list[Block] = []
    messages = _jobs.run(_jobs.settings_of({**keywords, **own}), paths,
                         [ctypes.addressof(source.table) if source else None for source in sources],
                         lambda address: blocks.append(Block(Table.from_address(address))), progress)
    return blocks, messages


def layer_of(output: str, inputs: Sequence[Any], given: Mapping[str, Any],
             progress: _jobs.Progress | None) -> geopandas.GeoDataFrame:
    """Runs a job, and gives the layer that the option `output` would write."""
    keywords = {keyword: value for keyword, value in given.items() if _jobs.option_named(keyword) and value is not None}
    has_nodes = output.endswith("split") and bool(keywords.get("nodes"))
    if output.endswith("split") and isinstance(keywords.get("nodes"), bool):
        del keywords["nodes"]
    frames = [_frame_of(data, prefix, keywords) for data, prefix in zip(inputs, ("", "other_"))]
    files = {keyword for keyword in keywords if _jobs.option_named(keyword).type == _jobs.OUTPUT}
    messages = _run(inputs, frames, keywords, True, progress)[1] if files else []
    rest = {keyword: value for keyword, value in keywords.items() if keyword not in files | OF_FILES}
    with tempfile.TemporaryDirectory() as scratch:
        if has_nodes:  # pieces get their nodes' numbers only beside a layer of nodes
            rest["nodes"] = os.path.join(scratch, "nodes.csv")
        blocks, more = _run(inputs, frames, {**rest, output: TO_CALLER}, False, progress)
    for message in dict.fromkeys(messages + more):
        warnings.warn(message, GeoxWarning, stacklevel=4)
    columns = [(name, join_column([block.columns.pop(name) for block in blocks])) for name in list(blocks[0].columns)]
    has_other = len(frames) > 1 or "other_layer" in keywords or "other_sql" in keywords
    a, b = frames[0], frames[-1] if len(frames) > 1 or not has_other else None
    owner = b if output == "other_split" else a
    sides = [(owner, "src_fid", "")] if output.endswith("split") else [(a, "fid_a", "a_"), (b, "fid_b", "b_")]
    for frame, id_name, prefix in sides:
        if frame and id_name in dict(columns):
            _attach(columns, frame, id_name, prefix)
    is_own_crs = owner and owner.prefix + "crs" not in keywords and not (output == "output"
                                                                         and "output_crs" in keywords)
    shapes = geopandas.array.GeometryArray(join_shapes(blocks),
                                           crs=owner.shapes.crs if owner and is_own_crs else blocks[0].crs)
    table = pandas.DataFrame({name + "_1" * (name == "geometry"): values for name, values in columns}, copy=False)
    return geopandas.GeoDataFrame(table, geometry=shapes, copy=False)
