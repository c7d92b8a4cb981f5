"""A function for each layer that geox-crossings(1) can write, and one for its map.

Each docstring has the function's own arguments and its columns. `offers` adds the keywords that are options.
"""
from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, Union

from . import _jobs
from ._jobs import Progress
from ._keywords import FACES, FILTERS, OTHER, OTHER_TRACKS, PAIRS, REGION, SNAPPING, TRACKS, in_python_words, offers
from ._map import Map
from ._native import GeoxError

if TYPE_CHECKING:
    from geopandas import GeoDataFrame, GeoSeries
    from geopandas.array import GeometryArray
    from numpy.typing import NDArray
    from pandas import DataFrame
    from shapely.geometry.base import BaseGeometry

    from ._frames import Call

Input = Union["GeoDataFrame", "GeoSeries", "DataFrame", "BaseGeometry", Sequence["BaseGeometry"], "GeometryArray",
              "NDArray[Any]", str, "os.PathLike[str]"]
TWO_INPUTS = [*TRACKS, *OTHER, *OTHER_TRACKS]
# The option in a message, as opposed to the noun, a quoted name or a part of a path.
ENCOUNTER_OPTION = re.compile(r"(?<!an )(?<!\S)encounter(?=[ ,;:=]|$)")


def _call(first: Input, second: Input | None, progress: bool | Progress, keywords: dict[str, Any]) -> Call:
    try:
        from ._frames import Call
    except ImportError as error:
        raise ImportError(f"layers need GeoPandas 1.0 or later: pip install geopandas ({error})") from error
    if not isinstance(progress, bool) and not callable(progress):
        raise TypeError("progress must be True, False or a function")
    report = progress if callable(progress) else _jobs.draw_bar if progress else None
    return Call([first] if second is None else [first, second], keywords, report)


@offers(*TWO_INPUTS, *FILTERS, *SNAPPING, *REGION, "near", "sides", "baseline", takes_any=True)
def crossings(lines: Input, other: Input | None = None, *, progress: bool | Progress = False,
              **keywords: Any) -> GeoDataFrame:
    """A point for each place where two lines meet, within one input or between two.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Lines, polygons, or fixes that `track` joins into lines. Line A of each row is from here.
    other : the same, optional
        Line B is from here; without it, `lines` meet each other. One of the two may hold points.

    Returns
    -------
    GeoDataFrame of points
        kind               cross, touch, junction (one line ends there), end (both do),
                           overlap_start or overlap_end; if asked for, dangle or near
        fid_a, fid_b       The two features: a frame's index labels, or a file's ids
        part_a, part_b     The line within its feature, from 0
        edge_a, edge_b     The edge within its line, from 0
        dist_a, dist_b     Metres along the line from its start
        azi_a, azi_b       The line's direction there, in degrees clockwise from north
        angle              The acute angle between them
        overlap_m          The length of a shared stretch
        gap_m              How far an end snapped, or how near the lines pass
        a_NAME, b_NAME     The attributes
        Heights add z_a, z_b and dz; M values m_a, m_b and dm; `time` adds time_a, time_b and dt;
        `values` d_NAME; `sides` from_side and to_side; and `baseline` is_new.

    Examples
    --------
    >>> from geopandas import GeoSeries
    >>> lines = GeoSeries.from_wkt(["LINESTRING(0 0,2 0)", "LINESTRING(1 -1,1 1)"], ["road", "rail"], crs=4326)
    >>> crossings(lines, edges="geodesic")[["kind", "fid_a", "fid_b"]].values.tolist()
    [['cross', 'road', 'rail']]
    """
    return _call(lines, other, progress, keywords).layer("output")


@offers(*OTHER, *OTHER_TRACKS, *PAIRS, *REGION, "max_dz", "max_dm", "sides", "baseline")
def nearest(points: Input, lines: Input, *, near: float | None = None, progress: bool | Progress = False,
            **keywords: Any) -> GeoDataFrame:
    """For each point, the nearest place on any line, with how far off and how far along the line that is.

    Parameters
    ----------
    points : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
    lines : the same
        A polygon counts as its rings, so a point inside one gets the distance to its boundary.
    near : float, in metres
        Leave out the points with no line this near (default: any distance).

    Returns
    -------
    GeoDataFrame of points, each on its line
        fid_a, fid_b       The point and the line: a frame's index labels, or a file's ids
        gap_m              The distance between them
        dist_b, azi_b      Metres along the line from its start, and its direction there
        a_NAME, b_NAME     The attributes
        It has the other columns of `crossings` too, and the kind is always near.

    Examples
    --------
    >>> from geopandas import GeoSeries
    >>> wells = GeoSeries.from_wkt(["POINT(3 4)"], ["well"])
    >>> pipes = GeoSeries.from_wkt(["LINESTRING(0 0,9 0)", "LINESTRING(0 9,9 9)"], ["south", "north"])
    >>> nearest(wells, pipes, edges="straight")[["fid_a", "fid_b", "gap_m", "dist_b"]].values.tolist()
    [['well', 'south', 4.0, 3.0]]
    """
    return _call(points, lines, progress, {**keywords, "near": near, "nearest": True}).layer("output")


@offers(*TWO_INPUTS, *PAIRS, *REGION, "min_seconds", "min_angle", "max_dz", "max_dm", "sides", "baseline")
def encounters(fixes: Input, other: Input | None = None, *, within: float, track: str | Sequence[str] | None = None,
               time: str | Sequence[str], progress: bool | Progress = False, **keywords: Any) -> GeoDataFrame:
    """A row for each interval in which two tracks are within a distance of each other at the same moment.

    Parameters
    ----------
    fixes : DataFrame, GeoDataFrame or path
        Timed positions, in any order. A track moves at a constant speed from each to the next.
    other : the same, optional
        Other tracks, with `other_track` and `other_time`, or points that stand still. Without it,
        the tracks of `fixes` meet each other.
    within : float, in metres
        The distance, which is the program's --encounter.
    track : str or list of str
        The column that says whose fix it is. Only a GPX file needs none.
    time : str or list of str
        The column of times, or those of the date and the clock.

    Returns
    -------
    GeoDataFrame of points, each where A was when the two were closest
        gap_m              Their distance then
        time_a             That moment
        time_in, time_out  When they came within the distance, and when they left it
        seconds            How long that was
        fid_a, fid_b       Each track's first fix: a frame's index labels, or a file's ids
        a_NAME, b_NAME     The attributes of those fixes, such as the tracks' ids
        It has the other columns of `crossings` too, and the kind is always encounter.

    Examples
    --------
    >>> from pandas import DataFrame
    >>> fixes = DataFrame({"ship": list("AABB"), "t": [0, 100] * 2, "x": [0, 100, 100, 0], "y": [0, 0, 6, 6]})
    >>> found = encounters(fixes, within=10, track="ship", time="t", edges="straight")
    >>> found[["a_ship", "b_ship", "gap_m", "time_in", "time_out"]].round(2).values.tolist()
    [['A', 'B', 6.0, 46.0, 54.0]]
    """
    keywords.update(encounter=within, track=track, time=time)
    try:
        return _call(fixes, other, progress, keywords).layer("output")
    except (TypeError, GeoxError) as error:
        error.args = (ENCOUNTER_OPTION.sub("within", str(error)),)
        raise


@offers(*TRACKS, *OTHER, *PAIRS, *REGION, "min_seconds", "densify", takes_any=True)
def inside(lines: Input, areas: Input, *, progress: bool | Progress = False, **keywords: Any) -> GeoDataFrame:
    """The parts of lines that lie in each polygon, or the points that do. The boundary counts as inside.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Lines, points, or fixes that `track` joins into lines.
    areas : the same
        Polygons, which may overlap. Their keywords start with other_.

    Returns
    -------
    GeoDataFrame with a line for each visit to a polygon, or a point for each polygon that holds it
        fid_a, fid_b       The line and the polygon: a frame's index labels, or a file's ids
        part_a             The line within its feature, from 0
        from_m, to_m       Metres along the line at which it enters and leaves (not for points)
        length_m           The length between them (not for points)
        a_NAME, b_NAME     The attributes
        `time` adds time_in, time_out and seconds.

    Examples
    --------
    >>> from shapely import LineString, box
    >>> route = LineString([(-5, 0), (5, 0)])
    >>> inside(route, box(0, -1, 1, 1), crs=4326, edges="geodesic", other_edges="straight").length_m.round().tolist()
    [111319.0]
    """
    return _call(lines, areas, progress, keywords).layer("inside")


@offers(*TWO_INPUTS, *PAIRS, *REGION, "self", "densify", takes_any=True)
def overlaps(lines: Input, other: Input | None = None, *, progress: bool | Progress = False,
             **keywords: Any) -> GeoDataFrame:
    """Each stretch that two lines share, such as a common border or a road that was drawn twice.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Lines, polygons, or fixes that `track` joins into lines. Line A is from here.
    other : the same, optional
        Line B is from here; without it, `lines` are compared with each other.

    Returns
    -------
    GeoDataFrame of lines, each along A
        fid_a, fid_b       The two features: a frame's index labels, or a file's ids
        part_a, part_b     The line within its feature, from 0
        from_m, to_m       Metres along A at which the stretch starts and ends
        length_m           Its length
        same_way           1 if B runs in A's direction, else 0
        a_NAME, b_NAME     The attributes

    Examples
    --------
    >>> from shapely import LineString
    >>> lines = [LineString([(0, 0), (4, 0)]), LineString([(9, 0), (1, 0)])]
    >>> overlaps(lines, edges="straight")[["length_m", "same_way"]].values.tolist()
    [[3.0, 0.0]]
    """
    return _call(lines, other, progress, keywords).layer("overlaps")


@offers(*TWO_INPUTS, *FILTERS, *SNAPPING, "bbox", "densify", cuts=True, takes_any=True)
def split(lines: Input, other: Input | None = None, *, of: Literal["lines", "other"] = "lines", nodes: bool = False,
          progress: bool | Progress = False, **keywords: Any) -> GeoDataFrame:
    """The lines, cut wherever `crossings` with the same keywords finds that they meet.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Lines, polygons, or fixes that `track` joins into lines.
    other : the same, optional
        The lines or points to cut them at; without it, `lines` cut each other.
    of : {"lines", "other"}
        Whose pieces to give (default "lines").
    nodes : bool
        Add the columns of a network, for routing.

    Returns
    -------
    GeoDataFrame of lines
        src_fid            The source feature: a frame's index label, or a file's id
        part               The line within that feature, from 0
        from_m, to_m       Metres along that line at which the piece starts and ends
        NAME               The attributes
        `nodes` adds from_node, to_node, length_m and component, as in `repair`.

    Examples
    --------
    >>> from shapely import LineString
    >>> lines = [LineString([(0, 0), (4, 0)]), LineString([(1, -1), (1, 2)])]
    >>> split(lines, edges="straight").length.tolist()
    [1.0, 3.0, 1.0, 2.0]
    >>> split(lines, edges="straight", nodes=True)[["from_node", "to_node"]].values.tolist()
    [[1, 2], [2, 3], [4, 2], [2, 5]]
    """
    if of not in ("lines", "other"):
        raise ValueError('of must be "lines" or "other"')
    output = "split" if of == "lines" else "other_split"
    return _call(lines, other, progress, {**keywords, "nodes": nodes}).layer(output)


@offers(*PAIRS, "self", "max_dz", "densify", cuts=True)
def repair(lines: Input, *, snap: float, keep_ends: bool = True, progress: bool | Progress = False,
           **keywords: Any) -> GeoDataFrame:
    """A network to route on: ends that stop short are joined, overshoots trimmed, and lines cut.

    This is `split` with free_ends=True, keep_ends=True and nodes=True. For the network's nodes, call
    `nodes` with the same keywords, free_ends=True and keep_ends=True. To review the repairs, call
    `crossings` in that way, and keep the rows whose gap_m is over 0.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
    snap : float, in metres
        An end that meets nothing is joined to the nearest line within this distance.
    keep_ends : bool
        Let ends join lines in spite of `same`, `differ` and `max_dz`, so that a bridge lands on the
        road at its end (default True).

    Returns
    -------
    GeoDataFrame of lines
        from_node          The node at which the piece starts, from 1
        to_node            That at which it ends
        length_m           Its length, as repaired
        component          The connected part of the network that it is in; 1 is the longest
        It has the columns of `split` too.

    Examples
    --------
    >>> from shapely import LineString
    >>> lines = [LineString([(0, 0), (4, 0)]), LineString([(1, 2), (1, 0.1)])]
    >>> repair(lines, snap=0.2, edges="straight")[["length_m", "component"]].values.tolist()
    [[1.0, 1.0], [3.0, 1.0], [2.0, 1.0]]
    """
    keywords.update(snap=snap, free_ends=True, nodes=True, keep_ends=True if keep_ends is None else keep_ends)
    return _call(lines, None, progress, keywords).layer("split")


@offers(*TWO_INPUTS, *FILTERS, *SNAPPING, without=["fields", "other_fields", "values", "other_values"], cuts=True)
def nodes(lines: Input, other: Input | None = None, *, progress: bool | Progress = False,
          **keywords: Any) -> GeoDataFrame:
    """The points at which the pieces of `split` end, numbered as it numbers them with the same keywords.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Lines, polygons, or fixes that `track` joins into lines.
    other : the same, optional
        The lines or points to cut them at. The pieces of both inputs count.

    Returns
    -------
    GeoDataFrame of points
        node               Its number, from 1
        degree             How many ends of pieces are there; 1 is a dead end
        component          The connected part of the network that it is in; 1 is the longest

    Examples
    --------
    >>> from shapely import LineString
    >>> lines = [LineString([(0, 0), (4, 0)]), LineString([(1, 2), (1, 0.1)])]
    >>> nodes(lines, edges="straight", snap=0.2, free_ends=True).degree.tolist()
    [1, 3, 1, 1]
    """
    return _call(lines, other, progress, keywords).layer("nodes")


@offers(*TWO_INPUTS, *SNAPPING, *FACES, "densify", without=["values", "other_values"])
def faces(areas: Input, other: Input | None = None, *, progress: bool | Progress = False,
          **keywords: Any) -> GeoDataFrame:
    """Each area that the lines and rings enclose, with its true size and the polygons that cover it.

    cover="multiple" finds overlaps and cover="none" gaps. With face_rows="merged", cover="both"
    is the intersection of two inputs, "a" their difference, and ["a", "b", "both"] their union.

    Parameters
    ----------
    areas : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
        Polygons, which need not be valid, or lines, which bound faces but cover none. This is A.
    other : the same, optional
        This is B.

    Returns
    -------
    GeoDataFrame of multipolygons, by default one for each face and each A and B that cover it
        face               Its number, from 1
        cover              none, a, b or both
        count_a, count_b   How many features of each input cover it
        area_m2            Its area on the ellipsoid
        perimeter_m        Its perimeter
        fid_a, fid_b       The covering features: a frame's index labels, or a file's ids
        a_NAME, b_NAME     Their attributes

    Examples
    --------
    >>> from geopandas import GeoSeries
    >>> from shapely import box
    >>> lots = GeoSeries([box(0, 0, 4, 4), box(3, 1, 9, 3)], ["x", "y"])
    >>> faces(lots, edges="straight", cover="multiple")[["fid_a", "area_m2"]].values.tolist()
    [['x', 2.0], ['y', 2.0]]
    >>> faces(lots, edges="straight", face_rows="merged").area.tolist()
    [26.0]
    """
    return _call(areas, other, progress, keywords).layer("faces")


@offers(*TWO_INPUTS, *FILTERS, *SNAPPING, "bbox", "near", "nearest", "encounter", "min_seconds", "cover",
        without=["map", "summary", "overwrite", "output_crs"])
def draw(lines: Input, other: Input | None = None, *, inside: bool = False, faces: bool = False,
         progress: bool | Progress = False, **keywords: Any) -> Map:
    """A map of the inputs and of the rows that `crossings` finds, with every edge on its true course.

    Parameters
    ----------
    lines : GeoDataFrame, GeoSeries, DataFrame, Shapely geometry or path
    other : the same, optional
    inside : bool
        Shade the parts of `lines` that are in the polygons of `other`.
    faces : bool
        Fill the faces, by their cover.

    Returns
    -------
    Map
        A notebook shows it inline. Its `save(path)` writes it as SVG, and `svg` is that text.

    Examples
    --------
    >>> from shapely import LineString
    >>> lines = [LineString([(0, 0), (4, 0)]), LineString([(1, -1), (1, 2)])]
    >>> "cross at 1.000000, 0.000000" in draw(lines, crs=4326, edges="geodesic").svg
    True
    """
    shown = [layer for layer, is_shown in (("inside", inside), ("faces", faces)) if is_shown]
    return Map(_call(lines, other, progress, keywords).svg(shown))


def options() -> dict[str, str]:
    """Every option of geox-crossings(1) as a keyword, with a line of help. help() of a function shows those it uses.

    >>> options()["other_where"]
    'where for the second input'
    """
    return {keyword: in_python_words(option.help.decode()) for keyword, option in _jobs.option_table().items()}
