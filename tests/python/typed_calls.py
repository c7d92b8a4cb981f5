"""For mypy --strict, which ./dev lint runs on it: that fails where a comment ignores an error that is not there."""
from typing import Final

import geopandas
import pandas
import shapely

import geox


def sound(lines: geopandas.GeoDataFrame, fixes: pandas.DataFrame) -> geopandas.GeoDataFrame:
    geox.crossings(lines, "borders.shp", other_edges="straight", kinds=["all", "dangle"], noded=False, snap=1)
    geox.inside(lines.geometry, shapely.box(0, 0, 1, 1), bbox=lines.total_bounds, output_crs=lines.crs, crs=4326)
    geox.encounters(fixes, within=500, track=["a", "b"], time="t", min_seconds=pandas.Timedelta("5min"))
    geox.draw([shapely.Point(0, 0)], "x.csv", other_oo={"HEADERS": "YES"}, no_warn="gdal").save("map.svg")
    geox.inside(lines.geometry.values, lines.geometry.to_numpy())
    kinds: Final = ("cross", "touch")
    geox.crossings(lines, kinds=kinds)
    geox.all(0, 0, 90, 0, 0, 0, [1, 7])
    return geox.faces(lines, cover="multiple", face_rows="merged", progress=lambda phase, done: None)


def wrong(lines: geopandas.GeoDataFrame) -> None:
    geox.crossings(lines, other_edge="planar")  # type: ignore[call-arg]
    geox.crossings(lines, other_edges="planar")  # type: ignore[arg-type]
    geox.crossings(lines, kinds=["crossing"])  # type: ignore[list-item]
    geox.crossings(lines, kinds="crossing")  # type: ignore[arg-type]
    geox.split(lines, snap="1")  # type: ignore[arg-type]
    geox.faces(lines, min_angle=5)  # type: ignore[call-arg]
    geox.repair(lines)  # type: ignore[call-arg]
    geox.nodes(3)  # type: ignore[arg-type]
