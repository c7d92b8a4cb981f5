"""Z and M at a crossing, and the filters on rows and on pairs."""
from pathlib import Path

from harness import PLUS, Case, ogr, write_layer


class Values(Case):
    def setUp(self):
        super().setUp()
        # They cross a quarter of the way along A and half way along B.
        write_layer("a.gpkg", ["LINESTRING ZM(0 0 100 0,4 0 200 400)"])
        write_layer("b.gpkg", ["LINESTRING ZM(1 -1 120 0,1 1 140 80)"])
        write_layer("flat.gpkg", PLUS[1:])

    def values(self, row):
        return [row[name] and round(float(row[name]), 9) for name in ("z_a", "z_b", "dz", "m_a", "m_b", "dm")]

    def test_each_line_has_its_own_value(self):
        self.assertEqual(self.values(self.rows("a.gpkg", "b.gpkg")[0]), [125, 130, -5, 100, 40, 60])
        self.assertEqual(self.values(self.rows("a.gpkg", "flat.gpkg")[0]), [125, "", "", 100, "", ""])

    def test_values_follow_distance_and_skip_repeated_vertices(self):
        write_layer("steps.gpkg", ["LINESTRING Z(0 0 1,0.5 0 2,0.5 0 10,1.5 0 20,2 0 0)"])
        [row] = self.rows("steps.gpkg", "flat.gpkg")
        self.assertAlmostEqual(float(row["z_a"]), 15, 9)
        self.assertNotIn("m_a", row)

    def test_bounds_keep_rows_within_them(self):
        for option, kept, dropped in ("--max-dz", 5.001, 4.999), ("--max-dm", 60.001, 59.999):
            self.assertEqual(self.counts("a.gpkg", "b.gpkg", option, kept), {"cross": 1})
            self.assertEqual(self.counts("a.gpkg", "b.gpkg", option, dropped), {})
            self.refused("a.gpkg", "flat.gpkg", option, 1, saying=["flat.gpkg", option])

    def test_a_missing_value_is_null_and_fails_a_bound(self):
        write_layer("gaps.shp", ["LINESTRING M(1 -1 5,1 1 -1e39)", "LINESTRING M(2 -1 7,2 1 7)"],
                    kind=ogr.wkbLineStringM)
        Path("nan.geojson").write_text('{"type": "LineString", "coordinates": [[1, -1, NaN], [1, 1, 3]]}')
        self.assertEqual([row["m_b"] for row in self.rows("a.gpkg", "gaps.shp")], ["", "7"])
        self.assertEqual(self.counts("a.gpkg", "gaps.shp", "--max-dm", "1e9"), {"cross": 1})
        self.assertEqual([row["dz"] for row in self.rows("a.gpkg", "nan.geojson")], [""])
        self.assertEqual(self.counts("a.gpkg", "nan.geojson", "--max-dz", "1e9"), {})

    def test_min_angle_drops_grazing_crossings(self):
        write_layer("slant.gpkg", ["LINESTRING(0.9 -0.01,1.1 0.01)"])  # 5.67 degrees
        self.assertEqual(self.counts("a.gpkg", "slant.gpkg", "--min-angle", 5.6), {"cross": 1})
        self.assertEqual(self.counts("a.gpkg", "slant.gpkg", "--min-angle", 5.8), {})


class Pairs(Case):
    def kept(self, *arguments):
        return [(int(row["fid_a"]), int(row["fid_b"])) for row in self.rows("a.gpkg", "b.gpkg", *arguments)]

    def write(self, first, second):
        write_layer("a.gpkg", [f"LINESTRING(0 {i},9 {i})" for i in range(len(first[0][2]))], fields=first)
        write_layer("b.gpkg", [f"LINESTRING({i + 1} -1,{i + 1} 9)" for i in range(len(second[0][2]))], fields=second)

    def test_integers_and_text_compare_by_value_and_null_equals_null(self):
        self.write([("level", ogr.OFTInteger64, [0, 2 ** 53 + 1, None])],
                   [("LEVEL", ogr.OFTString, ["0.0", str(2 ** 53 + 1), None, str(2 ** 53), "bridge"])])
        same = [(1, 1), (2, 2), (3, 3)]
        self.assertEqual(self.kept("--same", "level", "--fields", "none", "--other-fields", "none"), same)
        self.assertEqual(self.kept("--differ", "level"),
                         [(a, b) for a in (1, 2, 3) for b in range(1, 6) if (a, b) not in same])

    def test_filters_combine(self):
        fields = [("level", ogr.OFTInteger, [0, 0, 1]), ("cruise", ogr.OFTString, ["x", "y", "x"]),
                  ("year", ogr.OFTReal, [1.5, 1.5, 1.5])]
        self.write(fields, fields)
        self.assertEqual(self.kept("--same", "level", "--differ", "cruise", "--same", "year"), [(1, 2), (2, 1)])
