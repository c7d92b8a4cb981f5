"""The jobs of geox-crossings(1), whose manual page defines the rows, the fields and the options.

Each input is a GeoDataFrame, a GeoSeries or a path. Keywords are the program's options, with underscores; `options`
lists them. For a frame, `fid_a` and `fid_b` hold its index labels, and attributes keep their dtypes.

`progress` is True for a bar on standard error, or a function that gets the name of a phase and the fraction done.
"""
import os
import re
from typing import TYPE_CHECKING, Any, Literal, Union

from . import _jobs

if TYPE_CHECKING:
    from geopandas import GeoDataFrame, GeoSeries

Input = Union["GeoDataFrame", "GeoSeries", str, "os.PathLike[str]"]


def _layer(output: str, lines: Input, other: Input | None, progress: bool | _jobs.Progress,
           keywords: dict[str, Any]) -> "GeoDataFrame":
    try:
        from ._frames import layer_of
    except ImportError as error:
        raise ImportError(f"layers need GeoPandas 1.0 or later: pip install geopandas ({error})") from error
    if not isinstance(progress, bool) and not callable(progress):
        raise TypeError("progress must be True, False or a function")
    report = progress if callable(progress) else _jobs.draw_bar if progress else None
    layer = layer_of(output, [lines] if other is None else [lines, other], keywords, report)
    if report:
        report("done", 1.0)
    return layer


def crossings(lines: Input, other: Input | None = None, *, progress: bool | _jobs.Progress = False,
              **options: Any) -> "GeoDataFrame":
    """A point for each place where two lines meet, within one input or between two. One of two may hold points.

    >>> from geopandas import GeoSeries
    >>> lines = GeoSeries.from_wkt(["LINESTRING(0 0,2 0)", "LINESTRING(1 -1,1 1)"], index=["road", "rail"], crs=4326)
    >>> crossings(lines, kinds=["cross"])[["kind", "fid_a", "fid_b"]].values.tolist()
    [['cross', 'road', 'rail']]
    """
    return _layer("output", lines, other, progress, options)


def nearest(points: Input, lines: Input, *, progress: bool | _jobs.Progress = False, **options: Any) -> "GeoDataFrame":
    """For each point, the nearest place on any line, with how far off and how far along the line that is.

    >>> from geopandas import GeoSeries
    >>> wells = GeoSeries.from_wkt(["POINT(3 4)"], index=["well"])
    >>> pipes = GeoSeries.from_wkt(["LINESTRING(0 0,9 0)", "LINESTRING(0 9,9 9)"], index=["south", "north"])
    >>> nearest(wells, pipes, edges="straight")[["fid_a", "fid_b", "gap_m", "dist_b"]].values.tolist()
    [['well', 'south', 4.0, 3.0]]
    """
    return _layer("output", points, lines, progress, {**options, "nearest": True})


def split(lines: Input, other: Input | None = None, *, of: Literal["lines", "other"] = "lines",
          progress: bool | _jobs.Progress = False, **options: Any) -> "GeoDataFrame":
    """The lines of one input, cut at every row. With `nodes=True` they have `from_node`, `to_node`, `length_m` and
    `component`.

    >>> from geopandas import GeoSeries
    >>> lines = GeoSeries.from_wkt(["LINESTRING(0 0,4 0)", "LINESTRING(1 -1,1 2)"])
    >>> split(lines, edges="straight").length.tolist()
    [1.0, 3.0, 1.0, 2.0]
    >>> split(lines, edges="straight", nodes=True)[["from_node", "to_node"]].values.tolist()
    [[1, 2], [2, 3], [4, 2], [2, 5]]
    """
    if of not in ("lines", "other"):
        raise ValueError('of must be "lines" or "other"')
    return _layer("split" if of == "lines" else "other_split", lines, other, progress, options)


def nodes(lines: Input, other: Input | None = None, *, progress: bool | _jobs.Progress = False,
          **options: Any) -> "GeoDataFrame":
    """The points at which the pieces of `split` end, numbered as it numbers them with the same options.

    >>> from geopandas import GeoSeries
    >>> lines = GeoSeries.from_wkt(["LINESTRING(0 0,4 0)", "LINESTRING(1 2,1 0.1)"])
    >>> nodes(lines, edges="straight", snap=0.2, free_ends=True).degree.tolist()
    [1, 3, 1, 1]
    """
    return _layer("nodes", lines, other, progress, options)


def overlaps(lines: Input, other: Input | None = None, *, progress: bool | _jobs.Progress = False,
             **options: Any) -> "GeoDataFrame":
    """Each stretch that two lines share, as a line along the first.

    >>> from geopandas import GeoSeries
    >>> lines = GeoSeries.from_wkt(["LINESTRING(0 0,4 0)", "LINESTRING(9 0,1 0)"])
    >>> overlaps(lines, edges="straight")[["length_m", "same_way"]].values.tolist()
    [[3.0, 0.0]]
    """
    return _layer("overlaps", lines, other, progress, options)


def inside(lines: Input, areas: Input, *, progress: bool | _jobs.Progress = False, **options: Any) -> "GeoDataFrame":
    """Each longest run of a line within one polygon feature; or each point, once for every feature that holds it.

    >>> from geopandas import GeoSeries
    >>> route = GeoSeries.from_wkt(["LINESTRING(-5 0,5 0)"], crs=4326)
    >>> zone = GeoSeries.from_wkt(["POLYGON((0 -1,1 -1,1 1,0 1,0 -1))"], crs=4326)
    >>> inside(route, zone, other_edges="straight").length_m.round().tolist()
    [111319.0]
    """
    return _layer("inside", lines, areas, progress, options)


def faces(areas: Input, other: Input | None = None, *, progress: bool | _jobs.Progress = False,
          **options: Any) -> "GeoDataFrame":
    """Each area that the lines and rings enclose, with its true size and the polygons that cover it.

    >>> from geopandas import GeoSeries
    >>> lots = GeoSeries.from_wkt(["POLYGON((0 0,4 0,4 4,0 4,0 0))", "POLYGON((3 1,9 1,9 3,3 3,3 1))"],
    ...                           index=["x", "y"])
    >>> faces(lots, edges="straight", cover="multiple")[["fid_a", "area_m2"]].values.tolist()
    [['x', 2.0], ['y', 2.0]]
    >>> faces(lots, edges="straight", face_rows="merged").area.tolist()
    [26.0]
    """
    return _layer("faces", areas, other, progress, options)


def options() -> dict[str, str]:
    """Each keyword, with a line of help.

    >>> options()["other_where"]
    'where for OTHER'
    """
    return {keyword: re.sub(r"--([\w-]+)", lambda flag: flag[1].replace("-", "_"), option.help.decode())
            for keyword, option in _jobs.option_table().items()}
