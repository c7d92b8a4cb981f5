"""python_peers.py NAME ARGUMENT...: the usual recipes with Shapely 2 and GeoPandas."""
import sys
import time
import warnings

import geopandas
import numpy
import pandas
import pyproj
import shapely

WGS84 = pyproj.Geod(ellps="WGS84")


def crossings(path):
    lines = geopandas.read_file(path, columns=[]).geometry.values
    a, b = shapely.STRtree(lines).query(lines, "intersects")
    print(shapely.get_num_geometries(shapely.intersection(lines[a[a < b]], lines[b[a < b]])).sum())


def densified(line):
    """With its longitudes unwrapped, in as many copies as it takes to cover the map."""
    (x, y), (u, v) = line.coords
    points = numpy.array(WGS84.npts(x, y, u, v, int(WGS84.inv(x, y, u, v)[2] // 1e4) + 2, initial_idx=0,
                                    terminus_idx=0))
    points[:, 0] = numpy.unwrap(points[:, 0], period=360)
    turns = [turn for turn in (-360, 0, 360) if (abs(points[:, 0] + turn) <= 180).any()]
    return shapely.multilinestrings([points + (turn, 0) for turn in turns])


def inside(routes_path, regions_path, output):
    routes, regions = (geopandas.read_file(path, fid_as_index=True, on_invalid="fix").geometry
                       for path in (routes_path, regions_path))
    lines, areas = numpy.array([densified(line) for line in routes]), shapely.make_valid(regions.values)
    b, a = shapely.STRtree(lines).query(areas, "intersects")
    parts, pair = shapely.get_parts(shapely.intersection(lines[a], areas[b]), return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    steps = WGS84.inv(*points[:-1].T, *points[1:].T)[2] * (part[:-1] == part[1:])
    pandas.DataFrame({"fid_a": routes.index[a], "fid_b": regions.index[b],
                      "length_m": numpy.bincount(pair[part[1:]], steps, len(a))}).to_csv(output, index=False)


def errors(ours, theirs):
    lengths = [frame.groupby(["fid_a", "fid_b"]).length_m.sum() for frame in
               (geopandas.read_file(ours, ignore_geometry=True), pandas.read_csv(theirs))]
    off = lengths[0].sub(lengths[1], fill_value=0).abs()
    print(f"\nOver {len(off):,} pairs, Shapely's lengths are off by a median of {off.median():.1f} m, by "
          f"{off.quantile(0.99):.0f} m at the 99th percentile and by {off.max() / 1000:.0f} km at most.")


def nearest(points_path, lines_path):
    """On a grid in metres, since a gap in degrees means nothing. It finds each place along its line too."""
    points, lines = (geopandas.read_file(path, columns=[]).to_crs(3067).geometry.values
                     for path in (points_path, lines_path))
    (point, line), gaps = shapely.STRtree(lines).query_nearest(points, return_distance=True, all_matches=False)
    print(gaps.mean(), shapely.line_locate_point(lines[line], points[point]).mean())


def join(points_path, regions_path, output):
    points, regions = (geopandas.read_file(path, columns=[], on_invalid="fix") for path in (points_path, regions_path))
    points.sjoin(regions).to_file(output)


def frames(path):
    import geox
    roads = geopandas.read_file(path)

    def recipe():
        pairs = roads.sjoin(roads)
        pairs = pairs[pairs.index < pairs.index_right]
        return pairs.set_geometry(pairs.intersection(roads.geometry[pairs.index_right], align=False)).explode()
    rows = geox.crossings(roads, edges="straight")
    points = shapely.get_coordinates(rows.geometry.values)
    del rows
    for name, work in (("`geox.crossings`", lambda: geox.crossings(roads, edges="straight")),
                       ("Shapely making its points", lambda: shapely.points(points)),
                       ("`sjoin` and `intersection`", recipe)):
        started = time.perf_counter()
        work()
        print(f"{name}: {time.perf_counter() - started:.2f} s")


if __name__ == "__main__":
    warnings.simplefilter("ignore", RuntimeWarning)
    {job.__name__: job for job in (crossings, inside, errors, nearest, join, frames)}[sys.argv[1]](*sys.argv[2:])
