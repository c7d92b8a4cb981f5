"""A user's script that calls every function of the Python package of release 1.1.0. It must never change."""
import geopandas
import shapely

import geox

paths = geopandas.GeoDataFrame({"width": [2.5, 7.5]}, index=["up", "down"], crs=32632, geometry=shapely.from_wkt(
    ["LINESTRING (500000 10, 500040 50)", "LINESTRING (500000 30, 500020 10)"]))
yard = geopandas.GeoSeries(shapely.from_wkt(["POLYGON ((500020 30, 500030 40, 500030 20, 500020 30))"]), crs=32632)
rows = geox.crossings(paths, edges="straight", kinds=["cross"])
print(rows.kind[0], rows.fid_a[0], rows.fid_b[0], rows.b_width[0], shapely.to_wkt(rows.geometry[0], 3))
print(list(geox.split(paths, edges="straight").src_fid))
for find in geox.overlaps, geox.inside:
    print([f"{metres:.2f}" for metres in find(paths, yard, edges="straight").length_m])
try:
    geox.crossings(paths, edges="bent")
except geox.GeoxError as error:
    print(isinstance(error, ValueError), issubclass(geox.GeoxWarning, Warning))
print("edges" in geox.options())
for found in (geox.closest(-4, 50, -147.7, 0, 0, 90), geox.segment(10, 10, 30, 20, 10, 20, 30, 10),
              geox.next(10, 10, 20, 50), geox.interception(-4, 50, -147.7, 30, 20),
              geox.segment_interception(10, 10, 30, 20, 30, 10)):
    print(f"{float(found.lon):.6f} {abs(float(found.lat)):.6f}")
which, found = geox.all(-4, 50, -147.7, 0, 0, 90, 3.5e7)
print(which.tolist(), [f"{x:.0f}" for x in found.x])
