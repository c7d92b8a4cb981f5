"""face_peers.py NAME INPUT... OUTPUT: faces by GeoPandas and Shapely 2, from files to a GeoPackage."""
import sys

import geopandas
import shapely


def overlay(one, other, output):
    geopandas.overlay(geopandas.read_file(one), geopandas.read_file(other), how="union").to_file(output)


def polygonize(path, output):
    lines = geopandas.read_file(path, columns=[]).geometry
    pieces = shapely.get_parts(shapely.node(shapely.multilinestrings(lines.values)))
    geopandas.GeoSeries(shapely.get_parts(shapely.polygonize(pieces)), crs=lines.crs).to_file(output)


if __name__ == "__main__":
    {job.__name__: job for job in (overlay, polygonize)}[sys.argv[1]](*sys.argv[2:])
