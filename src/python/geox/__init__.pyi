"""What type checkers and editors see. Written by src/python/generate.py; do not edit."""
from collections.abc import Collection, Mapping, Sequence
from datetime import timedelta
from os import PathLike
from typing import Any, Literal, TypeAlias

from geopandas import GeoDataFrame
from numpy import timedelta64
from numpy.typing import NDArray
from pyproj import CRS

from ._jobs import Progress
from ._map import Map as Map
from ._native import GeoxError as GeoxError, GeoxWarning as GeoxWarning
from .geodesics import Interception as Interception, Intersection as Intersection, all as all, closest as closest
from .geodesics import interception as interception, next as next, segment as segment
from .geodesics import segment_interception as segment_interception
from .layers import Input, options as options

__version__: str
_Crs: TypeAlias = CRS | int | str
_Names: TypeAlias = str | Collection[str]
_Numbers: TypeAlias = str | Collection[float] | NDArray[Any]
_Pairs: TypeAlias = Mapping[str, str | float] | _Names
_Path: TypeAlias = str | PathLike[str]
_Seconds: TypeAlias = float | timedelta | timedelta64
_YesNo: TypeAlias = bool | Literal["yes", "no"]
_Edges: TypeAlias = Literal["geodesic", "straight", "rhumb"]
_KindsItem: TypeAlias = Literal["cross", "touch", "junction", "end", "overlap", "overlap_start", "overlap_end",
    "dangle", "near", "encounter", "all"]
_Kinds: TypeAlias = _KindsItem | Collection[_KindsItem]
_Self: TypeAlias = Literal["include", "exclude", "only"]
_CoverItem: TypeAlias = Literal["none", "a", "b", "both", "multiple"]
_Cover: TypeAlias = _CoverItem | Collection[_CoverItem]
_FaceRows: TypeAlias = Literal["pairs", "faces", "merged"]
_NoWarnItem: TypeAlias = Literal["empty-input", "empty-box", "unread-files", "skipped-features", "invalid-feature",
    "unclosed-ring", "feature-count", "extra-cells", "not-a-number", "guessed-encoding", "stale-index", "unknown-tag",
    "incomplete-osm", "conflicting-osm", "no-track-points", "guessed-decimal-mark", "no-position", "no-track-id",
    "unlikely-seconds", "guessed-position-order", "near-in-time", "fixes-as-points", "no-point-rows", "drawn-straight",
    "degrees-in-plane", "antimeridian-jump", "ballpark-datum", "missing-grid", "lost-lines", "coarse-tolerance",
    "many-face-rows", "renamed-fields", "retyped-fields", "dropped-fields", "changed-values", "dropped-m",
    "rounded-coordinates", "guarded-formulas", "dependent-objects", "after-commit", "gdal"]
_NoWarn: TypeAlias = _NoWarnItem | Collection[_NoWarnItem]
__all__ = ["GeoxError", "GeoxWarning", "Interception", "Intersection", "Map", "closest", "crossings", "draw",
    "encounters", "faces", "inside", "interception", "nearest", "nodes", "options", "overlaps", "repair", "segment",
    "segment_interception", "split"]

def crossings(lines: Input, other: Input | None = None, *, progress: bool | Progress = False,
    edges: _Edges | None = None, other_edges: _Edges | None = None, kinds: _Kinds | None = None,
    near: float | None = None, sides: bool = False, self: _Self | None = None, noded: _YesNo | None = None,
    min_angle: float | None = None, max_dz: float | None = None, max_dm: float | None = None,
    same: _Names | None = None, differ: _Names | None = None, keep_ends: bool = False, bbox: _Numbers | None = None,
    snap: float | None = None, free_ends: bool = False, max_dt: _Seconds | None = None, baseline: _Path | None = None,
    tolerance: float | None = None, ellipsoid: _Numbers | None = None, layer: str | None = None,
    other_layer: str | None = None, where: str | None = None, other_where: str | None = None,
    fields: _Names | None = None, other_fields: _Names | None = None, sql: str | None = None,
    other_sql: str | None = None, dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, other_track: _Names | None = None,
    time: _Names | None = None, other_time: _Names | None = None, time_format: str | None = None,
    other_time_format: str | None = None, z: str | None = None, other_z: str | None = None,
    values: _Names | None = None, other_values: _Names | None = None, max_speed: float | None = None,
    other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None, shard: str | None = None,
    plan: _Path | None = None) -> GeoDataFrame: ...

def draw(lines: Input, other: Input | None = None, *, inside: bool = False, faces: bool = False,
    progress: bool | Progress = False, edges: _Edges | None = None, other_edges: _Edges | None = None,
    kinds: _Kinds | None = None, near: float | None = None, nearest: bool = False, self: _Self | None = None,
    noded: _YesNo | None = None, min_angle: float | None = None, max_dz: float | None = None,
    max_dm: float | None = None, same: _Names | None = None, differ: _Names | None = None, keep_ends: bool = False,
    bbox: _Numbers | None = None, snap: float | None = None, free_ends: bool = False, cover: _Cover | None = None,
    max_dt: _Seconds | None = None, encounter: float | None = None, min_seconds: _Seconds | None = None,
    tolerance: float | None = None, ellipsoid: _Numbers | None = None, layer: str | None = None,
    other_layer: str | None = None, where: str | None = None, other_where: str | None = None,
    fields: _Names | None = None, other_fields: _Names | None = None, sql: str | None = None,
    other_sql: str | None = None, dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, track: _Names | None = None,
    other_track: _Names | None = None, time: _Names | None = None, other_time: _Names | None = None,
    time_format: str | None = None, other_time_format: str | None = None, z: str | None = None,
    other_z: str | None = None, values: _Names | None = None, other_values: _Names | None = None,
    max_speed: float | None = None, other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, fail_if_empty: bool = False, no_warn: _NoWarn | None = None,
    threads: int | None = None) -> Map: ...

def encounters(fixes: Input, other: Input | None = None, *, within: float, track: str | Sequence[str] | None = None,
    time: str | Sequence[str], progress: bool | Progress = False, edges: _Edges | None = None,
    other_edges: _Edges | None = None, sides: bool = False, min_angle: float | None = None, max_dz: float | None = None,
    max_dm: float | None = None, same: _Names | None = None, differ: _Names | None = None, bbox: _Numbers | None = None,
    min_seconds: _Seconds | None = None, baseline: _Path | None = None, tolerance: float | None = None,
    ellipsoid: _Numbers | None = None, layer: str | None = None, other_layer: str | None = None,
    where: str | None = None, other_where: str | None = None, fields: _Names | None = None,
    other_fields: _Names | None = None, sql: str | None = None, other_sql: str | None = None,
    dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, other_track: _Names | None = None, other_time: _Names | None = None,
    time_format: str | None = None, other_time_format: str | None = None, z: str | None = None,
    other_z: str | None = None, values: _Names | None = None, other_values: _Names | None = None,
    max_speed: float | None = None, other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None, shard: str | None = None,
    plan: _Path | None = None) -> GeoDataFrame: ...

def faces(areas: Input, other: Input | None = None, *, progress: bool | Progress = False, edges: _Edges | None = None,
    other_edges: _Edges | None = None, snap: float | None = None, free_ends: bool = False, cover: _Cover | None = None,
    face_rows: _FaceRows | None = None, densify: float | None = None, tolerance: float | None = None,
    ellipsoid: _Numbers | None = None, layer: str | None = None, other_layer: str | None = None,
    where: str | None = None, other_where: str | None = None, fields: _Names | None = None,
    other_fields: _Names | None = None, sql: str | None = None, other_sql: str | None = None,
    dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, other_track: _Names | None = None,
    time: _Names | None = None, other_time: _Names | None = None, time_format: str | None = None,
    other_time_format: str | None = None, z: str | None = None, other_z: str | None = None,
    max_speed: float | None = None, other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None) -> GeoDataFrame: ...

def inside(lines: Input, areas: Input, *, progress: bool | Progress = False, edges: _Edges | None = None,
    other_edges: _Edges | None = None, same: _Names | None = None, differ: _Names | None = None,
    bbox: _Numbers | None = None, densify: float | None = None, min_seconds: _Seconds | None = None,
    tolerance: float | None = None, ellipsoid: _Numbers | None = None, layer: str | None = None,
    other_layer: str | None = None, where: str | None = None, other_where: str | None = None,
    fields: _Names | None = None, other_fields: _Names | None = None, sql: str | None = None,
    other_sql: str | None = None, dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, time: _Names | None = None,
    time_format: str | None = None, z: str | None = None, values: _Names | None = None, max_speed: float | None = None,
    break_after: _Seconds | None = None, break_beyond: float | None = None, summary: _Path | None = None,
    fail_if_empty: bool = False, no_warn: _NoWarn | None = None, threads: int | None = None, shard: str | None = None,
    plan: _Path | None = None) -> GeoDataFrame: ...

def nearest(points: Input, lines: Input, *, near: float | None = None, progress: bool | Progress = False,
    edges: _Edges | None = None, other_edges: _Edges | None = None, sides: bool = False, max_dz: float | None = None,
    max_dm: float | None = None, same: _Names | None = None, differ: _Names | None = None, bbox: _Numbers | None = None,
    baseline: _Path | None = None, tolerance: float | None = None, ellipsoid: _Numbers | None = None,
    layer: str | None = None, other_layer: str | None = None, where: str | None = None, other_where: str | None = None,
    fields: _Names | None = None, other_fields: _Names | None = None, sql: str | None = None,
    other_sql: str | None = None, dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, other_track: _Names | None = None, other_time: _Names | None = None,
    other_time_format: str | None = None, other_z: str | None = None, other_values: _Names | None = None,
    other_max_speed: float | None = None, other_break_after: _Seconds | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None, shard: str | None = None,
    plan: _Path | None = None) -> GeoDataFrame: ...

def nodes(lines: Input, other: Input | None = None, *, progress: bool | Progress = False, edges: _Edges | None = None,
    other_edges: _Edges | None = None, kinds: _Kinds | None = None, self: _Self | None = None,
    noded: _YesNo | None = None, min_angle: float | None = None, max_dz: float | None = None,
    max_dm: float | None = None, same: _Names | None = None, differ: _Names | None = None, keep_ends: bool = False,
    snap: float | None = None, free_ends: bool = False, max_dt: _Seconds | None = None, tolerance: float | None = None,
    ellipsoid: _Numbers | None = None, layer: str | None = None, other_layer: str | None = None,
    where: str | None = None, other_where: str | None = None, sql: str | None = None, other_sql: str | None = None,
    dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, other_track: _Names | None = None,
    time: _Names | None = None, other_time: _Names | None = None, time_format: str | None = None,
    other_time_format: str | None = None, z: str | None = None, other_z: str | None = None,
    max_speed: float | None = None, other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None) -> GeoDataFrame: ...

def overlaps(lines: Input, other: Input | None = None, *, progress: bool | Progress = False,
    edges: _Edges | None = None, other_edges: _Edges | None = None, self: _Self | None = None,
    same: _Names | None = None, differ: _Names | None = None, bbox: _Numbers | None = None,
    densify: float | None = None, tolerance: float | None = None, ellipsoid: _Numbers | None = None,
    layer: str | None = None, other_layer: str | None = None, where: str | None = None, other_where: str | None = None,
    fields: _Names | None = None, other_fields: _Names | None = None, sql: str | None = None,
    other_sql: str | None = None, dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, other_track: _Names | None = None,
    time: _Names | None = None, other_time: _Names | None = None, time_format: str | None = None,
    other_time_format: str | None = None, z: str | None = None, other_z: str | None = None,
    values: _Names | None = None, other_values: _Names | None = None, max_speed: float | None = None,
    other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None, shard: str | None = None,
    plan: _Path | None = None) -> GeoDataFrame: ...

def repair(lines: Input, *, snap: float, keep_ends: bool = True, progress: bool | Progress = False,
    edges: _Edges | None = None, self: _Self | None = None, max_dz: float | None = None, same: _Names | None = None,
    differ: _Names | None = None, densify: float | None = None, tolerance: float | None = None,
    ellipsoid: _Numbers | None = None, layer: str | None = None, where: str | None = None, fields: _Names | None = None,
    sql: str | None = None, dialect: str | None = None, crs: _Crs | None = None, xy: _Names | None = None,
    encoding: str | None = None, oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False,
    map: _Path | None = None, output_crs: _Crs | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None) -> GeoDataFrame: ...

def split(lines: Input, other: Input | None = None, *, of: Literal["lines", "other"] = "lines", nodes: bool = False,
    progress: bool | Progress = False, edges: _Edges | None = None, other_edges: _Edges | None = None,
    kinds: _Kinds | None = None, self: _Self | None = None, noded: _YesNo | None = None, min_angle: float | None = None,
    max_dz: float | None = None, max_dm: float | None = None, same: _Names | None = None, differ: _Names | None = None,
    keep_ends: bool = False, bbox: _Numbers | None = None, snap: float | None = None, free_ends: bool = False,
    densify: float | None = None, max_dt: _Seconds | None = None, tolerance: float | None = None,
    ellipsoid: _Numbers | None = None, layer: str | None = None, other_layer: str | None = None,
    where: str | None = None, other_where: str | None = None, fields: _Names | None = None,
    other_fields: _Names | None = None, sql: str | None = None, other_sql: str | None = None,
    dialect: str | None = None, other_dialect: str | None = None, crs: _Crs | None = None,
    other_crs: _Crs | None = None, xy: _Names | None = None, other_xy: _Names | None = None,
    encoding: str | None = None, other_encoding: str | None = None, oo: _Pairs | None = None,
    other_oo: _Pairs | None = None, skip_invalid: bool = False, overwrite: bool = False, map: _Path | None = None,
    output_crs: _Crs | None = None, track: _Names | None = None, other_track: _Names | None = None,
    time: _Names | None = None, other_time: _Names | None = None, time_format: str | None = None,
    other_time_format: str | None = None, z: str | None = None, other_z: str | None = None,
    values: _Names | None = None, other_values: _Names | None = None, max_speed: float | None = None,
    other_max_speed: float | None = None, break_after: _Seconds | None = None,
    other_break_after: _Seconds | None = None, break_beyond: float | None = None,
    other_break_beyond: float | None = None, summary: _Path | None = None, fail_if_empty: bool = False,
    no_warn: _NoWarn | None = None, threads: int | None = None) -> GeoDataFrame: ...
