"""An input that is in memory: a frame, a table of coordinates or Shapely geometries."""
import os
from collections.abc import Mapping, Sequence
from typing import Any

import geopandas
import numpy as np
import pandas
import shapely

from . import _jobs
from ._arrays import Source
from ._crs_checks import are_stray_degrees
from ._keywords import OF_PATHS
from ._native import GeoxError

LONGITUDES = "lon", "lng", "long", "longitude"
# The names that are taken for a table's coordinates, as in a CSV file.
COORDINATES = [*((x, y) for x in LONGITUDES for y in ("lat", "latitude")), ("x", "y"), ("easting", "northing")]


def names_of(value: Any) -> list[str]:
    if isinstance(value, str):
        return [] if value == "none" else [name.strip() for name in value.split(",")]
    return [] if value is None else [str(name) for name in _jobs.items_of(value)]


def _holds_shapes(values: Any) -> bool:
    present = [value for value in values if value is not None]
    return bool(present) and all(isinstance(value, shapely.Geometry) for value in present)


def _with_geometry(data: Any) -> Any:
    """A GeoDataFrame or a GeoSeries, or None for a table that has only columns."""
    if isinstance(data, geopandas.GeoDataFrame) and data.active_geometry_name in data.columns:
        return data
    if isinstance(data, pandas.DataFrame):
        return geopandas.GeoDataFrame(data, geometry="geometry") if _holds_shapes(data.get("geometry", [])) else None
    return data if isinstance(data, geopandas.GeoSeries) else geopandas.GeoSeries(data)


def is_bare(data: object) -> bool:
    """True for a Shapely geometry, or a list or array of them, which may be empty."""
    if isinstance(data, (list, tuple, np.ndarray, pandas.Series)) and not isinstance(data, geopandas.GeoSeries):
        return all(value is None or isinstance(value, shapely.Geometry) for value in data)
    return isinstance(data, (shapely.Geometry, geopandas.array.GeometryArray))


class Frame:
    """`prefix` is how its own keywords start. `keywords` has those that it needs beyond the caller's.

    Its fields, which `labels` names, are its columns and then the named levels of its index.
    """

    def __init__(self, data: Any, prefix: str, keywords: Mapping[str, Any]) -> None:
        self.prefix, self.name = prefix, "other" if prefix else "input"
        for keyword in OF_PATHS:
            if prefix + keyword in keywords:
                raise GeoxError(f"{prefix}{keyword} applies to a path, and {self.name} is a frame")
        located = _with_geometry(data)
        if located is None:
            self.shapes = geopandas.GeoSeries(np.full(len(data), None), index=data.index)
            self.attributes = pandas.DataFrame(data)
        else:
            self.shapes = located.geometry
            columns = located.drop(columns=self.shapes.name) if isinstance(located, pandas.DataFrame) else None
            self.attributes = pandas.DataFrame(columns, index=located.index)
        self.labels = [str(label) for label in self.attributes.columns]
        self.column_count = len(self.labels)
        taken = {label.lower() for label in self.labels}  # a column hides a level of the index
        self.levels = [level for level, name in enumerate(self.shapes.index.names)
                       if name is not None and str(name).lower() not in taken]
        self.labels += [str(self.shapes.index.names[level]) for level in self.levels]
        self.keywords: dict[str, Any] = {}
        self.warnings: list[str] = []
        if located is None and prefix + "xy" not in keywords:
            self.keywords[prefix + "xy"] = self.coordinate_names()
        xy = names_of({**keywords, **self.keywords}.get(prefix + "xy"))
        if located is None and prefix + "crs" not in keywords and xy and xy[0].lower().startswith(LONGITUDES):
            # Straight edges would put it in a plane, where every distance is in degrees.
            raise GeoxError(f"{self.name} has longitudes and no CRS; name one, such as {prefix}crs=4326 for GPS")
        self.choose_fields({**keywords, **self.keywords})

    def coordinate_names(self) -> list[str]:
        lower = [label.lower() for label in self.labels]
        pairs = [[self.labels[lower.index(name)] for name in pair] for pair in COORDINATES if set(pair) <= set(lower)]
        if len(pairs) != 1:
            raise GeoxError(f"{self.name} has no geometry, and {'several pairs' if pairs else 'no pair'} of columns "
                            f'such as lon and lat; name its coordinates with {self.prefix}xy=["X", "Y"], from: '
                            + ", ".join(self.labels))
        return pairs[0]

    def choose_fields(self, keywords: Mapping[str, Any]) -> None:
        """The library gets the `needed` names. The result gets the `copied` places, straight from pandas."""
        varying = [name for keyword in ("xy", "time", "z", "values")
                   for name in names_of(keywords.get(self.prefix + keyword))]
        track = names_of(keywords.get(self.prefix + "track"))
        where = str(keywords.get(self.prefix + "where", "")).lower()
        self.needed = varying + track + [label for label in self.labels if label.lower() in where] + [
            str(name) for keyword in ("same", "differ") for name in _jobs.items_of(keywords.get(keyword, []))]
        if self.prefix and "encounter" in keywords:  # the library warns if fixed points have these fields too
            of_tracks = {name.lower() for keyword in ("track", "time") for name in names_of(keywords.get(keyword))}
            self.needed += [label for label in self.labels if label.lower() in of_tracks]
        left_out = self.places(varying)
        self.copied = [place for place in dict.fromkeys([*range(self.column_count), *self.places(track)])
                       if place not in left_out]
        if self.prefix + "fields" in keywords:
            self.copied = self.places(names_of(keywords[self.prefix + "fields"]))

    def places(self, names: Sequence[str]) -> list[int]:
        """By exact name or, as the library has it, in any letter case."""
        lower = [label.lower() for label in self.labels]
        for name in names:
            if name.lower() not in lower:
                raise GeoxError(f"{self.name} has no field '{name}'; its fields are: {', '.join(self.labels)}")
        return list(dict.fromkeys(self.labels.index(name) if name in self.labels else lower.index(name.lower())
                                  for name in names))

    def field(self, place: int) -> "pandas.Series[Any]":
        if place < self.column_count:
            return self.attributes.iloc[:, place]
        return pandas.Series(self.shapes.index.get_level_values(self.levels[place - self.column_count]))

    def source(self, for_files: bool) -> Source:
        places = sorted({*self.places(self.needed), *(self.copied if for_files else [])})
        return Source(self.name, self.shapes, [(self.labels[place], self.field(place)) for place in places])


def frames_of(inputs: Sequence[Any], keywords: Mapping[str, Any]) -> list[Frame | None]:
    """None for a path. Shapely geometries are in the other input's CRS, as in GeoPandas."""
    frames: list[Frame | None] = []
    for data, prefix in zip(inputs, ("", "other_")):
        is_path = isinstance(data, (str, os.PathLike))
        if not (is_path or isinstance(data, (pandas.DataFrame, geopandas.GeoSeries)) or is_bare(data)):
            raise TypeError("an input must be a GeoDataFrame, a GeoSeries, a DataFrame, Shapely geometries or a path, "
                            f"not {type(data).__name__}")
        frames.append(None if is_path else Frame(data, prefix, keywords))
    for data, frame, partner in zip(inputs, frames, reversed(frames)):
        if not frame or frame.prefix + "crs" in keywords or frame.shapes.crs or not is_bare(data):
            continue
        if (named := keywords.get("crs" if frame.prefix else "other_crs")) is not None:
            frame.keywords[frame.prefix + "crs"] = named
        elif partner and partner.shapes.crs:
            frame.shapes = frame.shapes.set_crs(partner.shapes.crs)
        borrowed = frame.shapes.crs or named
        if borrowed and partner and are_stray_degrees(frame.shapes, partner.shapes, borrowed):
            frame.warnings.append(f"{frame.name} has no CRS, so it takes the projected one of {partner.name}, but its "
                                  f"coordinates look like degrees and lie far away; give {frame.prefix}crs=4326 if "
                                  "they are longitudes and latitudes")
    return frames
