"""Looking inside GeoPackages and GDAL's other SQLite files."""
import contextlib
import sqlite3

from osgeo import ogr


def query(path, *statements):
    """The rows of the last statement."""
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as database:
        return [database.execute(statement).fetchall() for statement in statements][-1]


def crs_in(path, layer):
    dataset = ogr.Open(path)
    return dataset.GetLayerByName(layer).GetSpatialRef().Clone()


def declared_id(path, layer):
    if path.endswith(".gpkg"):
        return query(path, "SELECT srs_id FROM gpkg_geometry_columns NATURAL JOIN gpkg_contents "
                           f"WHERE table_name = '{layer}'")[0][0]
    return query(path, f"SELECT srid FROM geometry_columns WHERE f_table_name = '{layer}'")[0][0]


def ids_in_geometries(path, layer):
    """As GDAL and SpatiaLite read them."""
    dataset = ogr.Open(path)
    rows = dataset.ExecuteSQL(f"SELECT ST_SRID({dataset.GetLayerByName(layer).GetGeometryColumn()}) FROM {layer}")
    ids = {row[0] for row in rows}
    dataset.ReleaseResultSet(rows)
    return ids
