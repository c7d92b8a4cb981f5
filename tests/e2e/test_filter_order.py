"""An index on a column changes neither the order in which features are read, nor any row."""
import contextlib
import sqlite3

from harness import PLUS, WITH_PROGRAMS, Case, ogr, write_layer

WHERE = "--where=name IN ('a', 'z')"
THROUGH_GDAL = {**WITH_PROGRAMS, "GEOX_DIRECT": "NO"}


def run_sql(path, script):
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def write_roads(path):
    """The names sort against the ids."""
    write_layer(path, PLUS, fields=[("name", ogr.OFTString, "za")], name="roads", kind=ogr.wkbLineString)


class Indexes(Case):
    def assert_in_order(self, *job, **how):
        self.assertEqual([(row["a_name"], row["b_name"]) for row in self.rows(*job, **how)], [("z", "a")], job)

    def test_every_way_of_reading_a_geopackage(self):
        write_roads("in.gpkg")
        run_sql("in.gpkg", "CREATE INDEX names ON roads(name)")
        for part in [], ["--bbox=0,-1,2,1"]:
            for env in WITH_PROGRAMS, THROUGH_GDAL:
                self.assert_in_order("in.gpkg", WHERE + " -- a comment", *part, env=env)

    def test_a_filter_may_end_in_clauses_of_its_own(self):
        write_roads("in.gpkg")
        self.assert_in_order("in.gpkg", WHERE + " ORDER BY name DESC")

    def test_a_table_and_a_view_of_sqlite(self):
        write_roads("in.sqlite")
        run_sql("in.sqlite", "CREATE INDEX names ON roads(name); CREATE VIEW seen AS SELECT * FROM roads;"
                "INSERT INTO geometry_columns SELECT 'seen', f_geometry_column, geometry_type, coord_dimension, srid,"
                " geometry_format FROM geometry_columns")
        for layer in "roads", "seen":
            self.assert_in_order("in.sqlite", f"--layer={layer}", WHERE)

    def test_an_index_that_holds_every_column_that_is_read(self):
        columns = {"x1": [1, 0], "y1": [-1, 0], "x2": [1, 2], "y2": [1, 0]}
        write_layer("in.gpkg", [None, None], crs=None, name="trips", kind=ogr.wkbNone,
                    fields=[("name", ogr.OFTString, "za"), ("note", ogr.OFTString, "--"),
                            *((name, ogr.OFTReal, values) for name, values in columns.items())])
        run_sql("in.gpkg", "CREATE INDEX ends ON trips(x1, y1, x2, y2, name)")
        self.assert_in_order("in.gpkg", "--xy=x1,y1,x2,y2", "--crs=EPSG:4326", "--fields=name")
