"""The readers and writers that bypass GDAL, held to GDAL's own way."""
import random
import sqlite3
import sys
from pathlib import Path

from harness import DATA, WITH_PROGRAMS, Case, gdal, lattice, linestring, ogr, write_layer

BY_GDAL = {"env": {**WITH_PROGRAMS, "GEOX_DIRECT": "NO"}}
VALUES = [("text", ogr.OFTString, ["", "é" * 200, "=1"]), ("small", ogr.OFTInteger, [-2 ** 31, 0, 2 ** 31 - 1]),
          ("large", ogr.OFTInteger64, [-10 ** 16, 5, 10 ** 17]), ("real", ogr.OFTReal, [-0.25, 1 / 3, 1e15 / 7]),
          ("day", ogr.OFTDate, ["1987/02/03"] * 3),
          ("moment", ogr.OFTDateTime, ["2020/02/03 04:05:06", "2020/02/03 04:05:06.25+00", "2020/02/03 04:05:06-0330"])]


def dump(path):
    """All but the time of writing, and the shape of the index."""
    with sqlite3.connect(path) as database:
        names = database.execute("SELECT name, sql FROM sqlite_master ORDER BY name").fetchall()
        tables = [name for name, sql in names if sql and sql.startswith("CREATE TABLE") and "rtree" not in name]
        rows = {name: sorted((tuple(value for value, column in zip(row, cursor.description)
                                    if column[0] != "last_change") for row in cursor), key=repr)
                for name in tables if (cursor := database.execute(f'SELECT * FROM "{name}"'))}
        rows["gpkg_contents"] = [[round(value, 6) if isinstance(value, float) else value for value in row]
                                 for row in rows["gpkg_contents"]]
        rows["gpkg_ogr_contents"] = [(name, count or 0) for name, count in rows["gpkg_ogr_contents"]]
        return names, rows


def streets(count, size):
    dice = random.Random(15)
    corners = [(dice.uniform(0, size), dice.uniform(0, size)) for _ in range(count)]
    return [linestring([(x, y), *((x + dice.uniform(-1, 1) * size / 99, y + dice.uniform(-1, 1) * size / 99)
                                  for _ in range(2))]) for x, y in corners]


class Direct(Case):
    def write_input(self, modifier="", extra=""):
        lines = [line.replace("(", f" {modifier}(").replace(",", f"{extra},").replace(")", f"{extra})")
                 for line in lattice(20)]
        Path("in.gpkg").unlink(missing_ok=True)
        write_layer("in.gpkg", lines, fields=[(name, kind, [*values, None] * 10) for name, kind, values in VALUES])
        dataset = ogr.Open("in.gpkg", update=1)
        for statement in ('ALTER TABLE "in" ADD bytes BLOB', 'ALTER TABLE "in" ADD flag BOOLEAN',
                          "UPDATE \"in\" SET bytes = x'00ff', flag = fid % 2 WHERE fid > 3"):
            dataset.ExecuteSQL(statement)

    def test_the_direct_ways_are_taken_unless_turned_off(self):
        write_layer("in.gpkg", lattice(2), kind=ogr.wkbLineString)
        for path in "out.gpkg", "out.shp":
            for setting, expected in ("YES", 2), ("NO", 0):
                done = self.call("geox-crossings", "in.gpkg", "-o", path, "--overwrite",
                                 env={**WITH_PROGRAMS, "CPL_DEBUG": "geox", "GEOX_DIRECT": setting})
                self.assertEqual(done.stderr.count("directly"), expected, done.stderr)

    def test_a_geopackage_has_gdals_content(self):
        for shape, options in ((), []), (("Z", " 7"), []), (("M", " 8"), []), (("ZM", " 7 8"),
                                                                               []), ((), ["--kinds=end"]):
            self.write_input(*shape)
            for path, how in ("ours.gpkg", {}), ("gdals.gpkg", BY_GDAL):
                Path(path).unlink(missing_ok=True)
                self.geox("in.gpkg", *options, "-o", path, "--split", path, "-q", **how)
            self.assertEqual(dump("ours.gpkg"), dump("gdals.gpkg"), shape)
        # The validator wants date-times in UTC.
        self.geox("in.gpkg", "--where=fid % 4 IN (0, 2)", "-o", "valid.gpkg", "--split=valid.gpkg", "-q")
        self.call(sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", "valid.gpkg")

    def test_it_can_be_edited_afterwards(self):
        self.write_input()
        self.geox("in.gpkg", "-o", "out.gpkg", "-q")
        dataset = ogr.Open("out.gpkg", update=1)
        layer = dataset.GetLayer(0)
        layer.DeleteFeature(1)
        added = ogr.Feature(layer.GetLayerDefn())
        added.SetGeometry(ogr.CreateGeometryFromWkt("POINT(50 50)"))
        layer.CreateFeature(added)
        layer.SetSpatialFilterRect(49, 49, 51, 51)
        self.assertEqual([feature.GetFID() for feature in layer], [401])
        del layer, dataset
        with sqlite3.connect("out.gpkg") as database:
            self.assertEqual(database.execute("SELECT rtreecheck('rtree_crossings_geom'), count(*), (SELECT "
                                              "feature_count"
                                              " FROM gpkg_ogr_contents) FROM rtree_crossings_geom").fetchone(),
                             ("ok", 400, 400))

    def test_a_shapefile_has_gdals_bytes(self):
        self.write_input("ZM", " 7 8")
        for options in [], ["--kinds=end"], ["--kinds=dangle"]:
            for path, how in ("ours.shp", {}), ("gdals.shp", BY_GDAL):
                self.geox("in.gpkg", *options, "-o", path, "--overwrite", "-q", **how)
            for ending in "shp", "shx", "dbf":
                self.assertEqual(Path(f"ours.{ending}").read_bytes()[4:], Path(f"gdals.{ending}").read_bytes()[4:])
        self.assertEqual(len(list(Path().glob("ours*"))), 5)

    def test_reading_gives_gdals_rows(self):
        lines = [f"MULTI{line}".replace("(", "((").replace(")", "),(1 1,2 2))") if i % 500 == 0 else line
                 for i, line in enumerate(streets(9000, 5000))]
        lines[7000:7003] = None, "LINESTRING EMPTY", "LINESTRING(1e9 0,1e9 1)"
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        write_layer("in.gpkg", lines, crs="EPSG:3067", kind=ogr.wkbLineString,
                    fields=[(name, kind, [*values, None] * 2250) for name, kind, values in VALUES[:4]])
        gdal.PopErrorHandler()
        for options in [], ["--edges=straight"], ["--where=small IS NULL OR fid > 5000", "-j1"]:
            ours, gdals = (self.geox("in.gpkg", "--skip-invalid", *options, warns=["1 null, 1 empty, 1 invalid"], **how)
                           for how in ({}, BY_GDAL))
            self.assertGreater(ours.stdout.count("cross"), 999)
            self.assertTrue((ours.stdout, ours.stderr) == (gdals.stdout, gdals.stderr), options)

    def test_a_table_of_fixes_gives_gdals_rows(self):
        for separator, end, notes in ((",", "\n", ['"a ""b"",\nc"', '""']), (";", "\r\n", [" é", ""]),
                                      ("\t", "\r", ["a,b", '"c"']), (",", "\n", ['a "b" c', "d"])):
            rows = [["id", "t", "x", "y", "note"], ["a", "1969-12-31 23:00", "0", "0", notes[0]], [], [""] * 5,
                    ["", "2000-02-29", "1", "-1", notes[1]], ["a", "2100-03-01", "2.00000000000000001", "0"],
                    ["", "2000-03-02", "+1", ".5e1", ""]]
            Path("in.csv").write_bytes(end.join(map(separator.join, rows)).encode())
            ours, gdals = (self.rows("in.csv", "--crs=EPSG:4326", "--track=id", "--time=t", **how)
                           for how in ({}, BY_GDAL))
            self.assertEqual((ours, ours[0]["time_b"][:10]), (gdals, "2000-02-29"))

    def test_shards_skip_features_and_lose_no_row(self):
        for crs, size in ("EPSG:3067", 90000), ("EPSG:3413", 900000), ("EPSG:4326", 9):
            for path in f"{size}.gpkg", f"{size}.fgb":
                # Dates are left to GDAL.
                dates = [("day", ogr.OFTDateTime, [None] * 3000)] * (size == 9)
                write_layer(path, streets(3000, size), crs=crs, kind=ogr.wkbLineString, fields=dates)
                job = [path, "--edges=geodesic", f"--near={size / 1000}"]
                self.geox(*job, "--fingerprint", "--shard=1/4", "--plan=plan")
                rows, read = [], 0
                for shard in range(1, 5):
                    rows += self.geox(*job, f"--shard={shard}/4", "--plan=plan", "--summary=s.json",
                                      "--overwrite").stdout.splitlines()[1:]
                    read += int(Path("s.json").read_text().split('"features": ')[1].split(",")[0])
                self.assertEqual(sorted(rows), sorted(self.geox(*job).stdout.splitlines()[1:]))
                self.assertLess(read, 4500 if crs != "EPSG:3413" else 12001, path)
        self.refused(path, "--shard=1/4", "--plan=plan", saying=["no plan for these"])
        self.refused(path, "--fingerprint", "--shard=1/4", "--plan", path, saying=["is no plan"])

    def test_merging_keeps_every_value(self):
        self.write_input()
        self.geox("in.gpkg", "-o", "one.gpkg", "-q")
        self.geox("--merge", "one.gpkg", "one.gpkg", "-o", "two.gpkg", "-q")
        self.assertEqual(sorted((row[1:] for row in dump("two.gpkg")[1]["crossings"]), key=repr),
                         sorted([row[1:] for row in dump("one.gpkg")[1]["crossings"]] * 2, key=repr))
        self.geox(DATA / "routes.shp", "-o", "other.gpkg")
        self.refused("--merge", "one.gpkg", "other.gpkg", "-o", "bad.gpkg", "-q", saying=["other fields"])
        self.refused("--merge", "one.gpkg", "-o", "one.gpkg", "--overwrite", saying=["new GeoPackage"], status=2)
