#!/usr/bin/python3
"""Write the sample shapefiles into this folder: make.py WORLD_50M_JSON"""
import math
import sys
from pathlib import Path

from osgeo import gdal, ogr, osr

FOLDER = Path(__file__).resolve().parent
OPTIONS = ["ENCODING=UTF-8", "DBF_DATE_LAST_UPDATE=2000-01-01"]

Ring = list[tuple[float, float]]

# Longitude and latitude, to about a kilometre.
PLACES = {
    "Anchorage": (-150.00, 61.17), "Auckland": (174.79, -37.01), "Beijing": (116.58, 40.08),
    "Buenos Aires": (-58.54, -34.82), "Cairo": (31.41, 30.12), "Cape Town": (18.60, -33.97),
    "Chicago": (-87.90, 41.98), "Delhi": (77.10, 28.57), "Doha": (51.61, 25.27), "Dubai": (55.36, 25.25),
    "Helsinki": (24.96, 60.32), "Hong Kong": (113.92, 22.31), "Honolulu": (-157.92, 21.32),
    "Istanbul": (28.74, 41.26), "Johannesburg": (28.25, -26.14), "Lagos": (3.32, 6.58), "Lima": (-77.11, -12.02),
    "London": (-0.46, 51.47), "Los Angeles": (-118.41, 33.94), "Madrid": (-3.57, 40.47),
    "Mexico City": (-99.07, 19.44), "Nairobi": (36.93, -1.32), "New York": (-73.78, 40.64), "Paris": (2.55, 49.01),
    "Perth": (115.97, -31.94), "San Francisco": (-122.38, 37.62), "Santiago": (-70.79, -33.39),
    "São Paulo": (-46.47, -23.43), "Singapore": (103.99, 1.36), "Sydney": (151.18, -33.95),
    "Tokyo": (139.78, 35.55), "Vancouver": (-123.18, 49.19),
}
ROUTES = """
    Anchorage-Helsinki, New York-Singapore, Dubai-San Francisco, Chicago-Hong Kong, Delhi-Vancouver, Helsinki-Tokyo,
    Buenos Aires-Perth, Santiago-Sydney, Johannesburg-Sydney, Auckland-Santiago, Auckland-New York, Auckland-Doha,
    Los Angeles-Sydney, Honolulu-Tokyo, Mexico City-Tokyo, San Francisco-Singapore, Sydney-Vancouver, Beijing-New York,
    London-Perth, London-Los Angeles, London-New York, Cape Town-London, Lima-Madrid, Paris-Santiago, Paris-Singapore,
    Dubai-São Paulo, Johannesburg-São Paulo, Cape Town-New York, Nairobi-New York, Istanbul-Mexico City,
    Buenos Aires-Istanbul, Beijing-Johannesburg, Cairo-Chicago, Doha-Lagos, Delhi-Sydney, Hong Kong-Madrid"""


def write_routes() -> None:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    dataset = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(FOLDER / "routes.shp"))
    layer = dataset.CreateLayer("routes", crs, ogr.wkbLineString, OPTIONS)
    layer.CreateField(ogr.FieldDefn("route", ogr.OFTString))
    for route in ROUTES.split(","):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["route"] = route.strip()
        line = ogr.Geometry(ogr.wkbLineString)
        for place in route.strip().split("-"):
            line.AddPoint_2D(*PLACES[place])
        feature.SetGeometry(line)
        layer.CreateFeature(feature)


def jumps(ring: Ring) -> bool:
    return any(abs(start[0] - end[0]) > 180 for start, end in zip(ring, ring[1:]))


def cut_ring(ring: Ring) -> list[Ring]:
    """The source is drawn on the globe, and has a vertex wherever a ring crosses the antimeridian."""
    cuts = [index for index, (lon, _) in enumerate(ring[:-1]) if abs(lon) == 180]
    twice_round = ring[:-1] * 2
    pieces = []
    for start, end in zip(cuts, cuts[1:] + [cuts[0] + len(ring) - 1]):
        first, *between, last = twice_round[start:end + 1]
        if not between:
            continue
        leaves, returns = math.copysign(180, between[0][0]), math.copysign(180, between[-1][0])
        piece = [(leaves, first[1]), *between, (returns, last[1])]
        if leaves != returns:  # Antarctica's coast goes round the pole
            pole = math.copysign(90, first[1])
            piece += [(returns, pole), (leaves, pole)]
        pieces.append(piece + piece[:1])
    return pieces


def polygon_of(outline: Ring) -> ogr.Geometry:
    return ogr.CreateGeometryFromWkt("POLYGON((" + ",".join(f"{lon!r} {lat!r}" for lon, lat in outline) + "))")


def cut_at_antimeridian(country: ogr.Geometry) -> ogr.Geometry:
    parts = ogr.Geometry(ogr.wkbMultiPolygon)
    for polygon in ogr.ForceToMultiPolygon(country):
        outline, *holes = (ring.GetPoints() for ring in polygon)
        if not jumps(outline):
            parts.AddGeometry(polygon)
            continue
        for piece in map(polygon_of, cut_ring(outline)):
            for hole in map(polygon_of, holes):
                if piece.Contains(hole.Centroid()):
                    piece.AddGeometry(hole.GetGeometryRef(0))
            parts.AddGeometry(piece)
    return parts


def select(world: str, sql: str) -> gdal.Dataset:
    return gdal.VectorTranslate("", world, format="Memory", SQLStatement=sql, dstSRS="EPSG:4326", reproject=False)


def save(name: str, dataset: gdal.Dataset) -> None:
    gdal.VectorTranslate(str(FOLDER / f"{name}.shp"), dataset, layerCreationOptions=OPTIONS)


def write_borders(world: str) -> None:
    dataset = select(world, "SELECT CAST(id AS character(3)) AS country FROM countries WHERE OGR_GEOM_AREA > 0")
    layer = dataset.GetLayer(0)
    for feature in list(layer):
        feature.SetGeometry(cut_at_antimeridian(feature.GetGeometryRef()))
        layer.SetFeature(feature)
    save("borders", dataset)


if __name__ == "__main__":
    gdal.UseExceptions()
    write_routes()
    save("rivers", select(sys.argv[1],
                          "SELECT CAST(FID + 1 AS integer) AS river FROM rivers WHERE OGR_GEOMETRY IS NOT NULL"))
    write_borders(sys.argv[1])
