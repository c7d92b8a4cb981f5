"""--where on a CSV file, whose columns have no types."""
import json
from pathlib import Path

from harness import PLUS, Case, write_layer

CELL = 617700169958293503  # an H3 id; a double cannot tell it from its neighbours


class Numbers(Case):
    def write(self, **columns):
        rows = [f'"LINESTRING(0 {i},1 {i})",' + ",".join(map(str, cells))
                for i, cells in enumerate(zip(*columns.values()))]
        Path("in.csv").write_text("\n".join(["WKT," + ",".join(columns), *rows, ""]))

    def job(self, where):
        return "in.csv", "--crs=EPSG:4326", "--kinds=dangle", f"--where={where}"

    def assert_keeps(self, where, ids, **how):
        with self.subTest(where):
            self.assertEqual(sorted({int(row["fid_a"]) for row in self.rows(*self.job(where), **how)}), ids)

    def test_columns_of_numbers_are_added_and_ordered_as_numbers(self):
        self.write(a=[10, 2, 5], b=[9, 1, 40], c=[19, 30, 540], name=["x", "y", "z"], code=["007", "7", "7"])
        self.assert_keeps("a + b = c", [1])
        self.assert_keeps("a BETWEEN b AND c", [1, 2])
        self.assert_keeps("NOT (\"a\" <= (b)) AND code = '007'", [1])
        self.assert_keeps("a / b > 1", [1, 2])
        self.assert_keeps("name + a = 'x10' OR name < b OR code <> code", [1])
        self.refused(*self.job("a > b AND a LIKE '1%'"), saying=["both as a number and as text", "CAST"])
        self.assert_keeps("CAST(a AS float) > b AND a LIKE '1%'", [1])

    def test_long_ids_keep_every_digit(self):
        self.write(id=[CELL, CELL + 1, "", "none"], parent=[CELL - 2, CELL + 1, 3, 4], s2=[2 ** 63, 2 ** 63 + 1, 1, 2])
        self.assert_keeps(f"id = {CELL}", [1], warns=["no numbers: 1"])
        self.assert_keeps("parent % 2 = 1", [1, 3])
        self.assert_keeps("id - parent = 2", [1], warns=["no numbers: 1"])
        self.refused(*self.job(f"s2 = {2 ** 63}"), saying=["'s2'", "in single quotes"])
        self.assert_keeps(f"s2 = '{2 ** 63}'", [1])


class Ids(Case):
    """Blank rows and the row of units are not counted, whether or not the filter would drop them."""

    def setUp(self):
        super().setUp()
        top = "name,lon,lat,v\n,,,\n,degrees_east,degrees_north,m\n"
        Path("1.csv").write_text(top + "p,5,5,0\n,,,\nq,0.5,-1,1\nq,0.5,1,1\n,,,\n")
        Path("2.csv").write_text(top + "r,1.5,-1,1\nr,1.5,1,1\n")
        write_layer("road.gpkg", PLUS[:1])

    def ids(self, *job):
        return sorted(int(row["fid_a"]) for row in self.rows(*job, "--crs=EPSG:4326"))

    def test_points_and_tracks_keep_their_ids(self):
        for where in "--where=v > 0", "--where=name > 'p'":
            self.assertEqual(self.ids("?.csv", "road.gpkg", "--nearest", where), [2, 3, 4, 5])
            self.assertEqual(self.ids("?.csv", "road.gpkg", "--track=name", where), [2, 4])

    def test_a_later_row_of_words_is_not_taken_for_units(self):
        Path("1.csv").write_text("name,lon,lat\np,5,5\nq,east,north\nq,0.5,-1\nq,0.5,1\n")
        self.refused("1.csv", "--crs=EPSG:4326", "--track=name", "--where=name = 'q'", saying=["row 2", "'east'"])

    def test_a_blank_feature_of_geojson_shifts_no_id(self):
        features = [{"type": "Feature", "id": number, "properties": {"name": y and "q"},
                     "geometry": y and {"type": "Point", "coordinates": [0.5, y]}}
                    for number, y in ((10, None), (20, -1), (30, 1))]
        Path("in.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
        self.assertEqual(self.ids("in.geojson", "road.gpkg", "--track=name"), [20])
