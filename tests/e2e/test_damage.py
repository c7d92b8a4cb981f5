"""A damaged file is refused, with --skip-invalid too, even where GDAL reads on in silence."""
import os
import sqlite3
from pathlib import Path

from harness import Case, gdal, lattice, ogr, write_layer

LINES = lattice(500)


def cut(path, part=0.5):
    os.truncate(path, int(os.path.getsize(path) * part))


def overwrite(path, offset, data):
    with open(path, "r+b") as file:
        file.seek(offset)
        file.write(data)


def zero_tail(path, count):
    overwrite(path, os.path.getsize(path) - count, bytes(count))


class Damage(Case):
    def check(self, path, damage, *options):
        write_layer(path, LINES, fields=[("name", ogr.OFTString, [f"line {i}" for i in range(len(LINES))])],
                    kind=ogr.wkbLineString)
        damage()
        for flags in [], ["--skip-invalid"]:
            self.refused(path, *flags, *options, "-o", "out.gpkg", saying=[path])

    def test_shapefiles(self):
        damages = {"shp cut": lambda: cut("in.shp"), "shp tail zeroed": lambda: zero_tail("in.shp", 4096),
                   "last vertex zeroed": lambda: zero_tail("in.shp", 16),
                   "bad point count": lambda: overwrite("in.shp", 100 + 48, b"\xff\xff\xff\x0f"),
                   "shx cut": lambda: cut("in.shx"), "shx missing": lambda: os.remove("in.shx"),
                   "dbf cut": lambda: cut("in.dbf"), "dbf missing": lambda: os.remove("in.dbf"),
                   "dbf count low": lambda: overwrite("in.dbf", 4, (500).to_bytes(4, "little"))}
        for name, damage in damages.items():
            with self.subTest(name):
                for path in Path().glob("in.*"):
                    path.unlink()
                self.check("in.shp", damage)

    def test_a_shapefile_without_its_table_serves_for_no_fields(self):
        write_layer("in.shp", lattice(2))
        os.remove("in.dbf")
        self.assertEqual(self.counts("in.shp", "--fields", "none"), {"cross": 4})

    def test_deleted_rows_are_no_damage(self):
        write_layer("in.shp", lattice(2), fields=[("n", ogr.OFTInteger, [1, 2, 3, 4])])
        overwrite("in.dbf", Path("in.dbf").read_bytes()[8], b"*")
        self.assertEqual(self.counts("in.shp", warns=["deleted"]), {"cross": 2})

    def test_files_cut_short(self):
        for ending in ".gpkg", ".geojson", ".geojsonl", ".fgb", ".gml", ".kml", ".sqlite":
            with self.subTest(ending):
                self.check(f"in{ending}", lambda: cut(f"in{ending}", 0.8))

    def test_a_geodatabase_cut_short(self):
        self.check("in.gdb", lambda: cut(max(Path("in.gdb").glob("*.gdbtable"), key=lambda path: path.name)))

    def test_a_geopackage_with_a_zeroed_page(self):
        self.check("in.gpkg", lambda: overwrite("in.gpkg", Path("in.gpkg").read_bytes().index(b"line 500") & -4096,
                                                bytes(4096)))

    def test_a_geopackage_with_a_cut_geometry(self):
        def damage():
            with sqlite3.connect("in.gpkg") as database:
                for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'").fetchall():
                    database.execute(f'DROP TRIGGER "{name}"')
                database.execute('UPDATE "in" SET geom = substr(geom, 1, 60) WHERE fid = 7')
        self.check("in.gpkg", damage)

    def test_archives_and_tracks_cut_short(self):
        write_layer("whole.gpkg", LINES, kind=ogr.wkbLineString)
        for path, driver in ("in.shp.zip", "ESRI Shapefile"), ("in.gpx", "GPX"):
            with self.subTest(path):
                gdal.VectorTranslate(path, "whole.gpkg", format=driver)
                cut(path)
                self.refused(path, "--skip-invalid", saying=[path])

    def test_tables(self):
        whole = "WKT,name\n" + "".join(f'"{wkt}",x\n' for wkt in LINES)
        texts = {"is never closed": whole[:-20], "before its last column": whole[:-3],
                 "lone quote": whole.replace(",x", ',5" pipe', 2), "NUL": whole + "\0" * 100}
        for cause, text in texts.items():
            with self.subTest(cause):
                Path("in.csv").write_text(text)
                self.refused("in.csv", "--crs", "EPSG:4326", "--skip-invalid", saying=["in.csv", cause])
        Path("in.csv").write_text(whole.replace("LINESTRING", "LINESTRNIG", 1))
        self.refused("in.csv", "--crs", "EPSG:4326", saying=["feature 1", "malformed"])
