"""Nodes, dangles, near misses, shared stretches, queries and OpenStreetMap tags."""
import json
from pathlib import Path

from harness import DATA, Case, ogr, read_layer, snapshot, write_layer

MODELS = "geodesic", "straight", "rhumb"
DEGREE = 111319.49079327357  # of the equator of WGS 84
# A road along the equator, one that shares a vertex with it, a bridge over it, and a stub that stops short.
STREETS = ["LINESTRING(0 0,1 0,4 0)", "LINESTRING(1 -1,1 0,1 1)", "LINESTRING(2 -1,2 1)", "LINESTRING(3 1,3 0.0001)",
           "LINESTRING(1 1,2 1)"]


def places(rows):
    return [(row["kind"], round(float(row["x"]), 7), round(float(row["y"]), 7)) for row in rows]


class Networks(Case):
    def setUp(self):
        super().setUp()
        write_layer("in.gpkg", STREETS, fields=[("level", ogr.OFTInteger, [0, 0, 1, 0, 0])])

    def test_noded_parts_the_rows_in_two(self):
        for model in MODELS:
            self.assertEqual(places(self.rows("in.gpkg", "--edges", model, "--noded=no")), [("cross", 2, 0)])
            self.assertEqual(self.counts("in.gpkg", "--edges", model, "--noded=yes"), {"cross": 1, "end": 2})

    def test_a_bridge_still_lands(self):
        self.assertEqual(self.counts("in.gpkg", "--same=level"), {"cross": 1, "end": 1})
        self.assertEqual(self.counts("in.gpkg", "--same=level", "--keep-ends"), {"cross": 1, "end": 2})
        write_layer("z.gpkg", ["LINESTRING Z(0 0 0,2 0 0)", "LINESTRING Z(1 0 9,1 1 9,0.5 -1 9)"])
        self.assertEqual(self.counts("z.gpkg", "--max-dz=1", "--keep-ends"), {"junction": 1})

    def test_dangles_are_the_ends_that_no_kept_row_lies_at(self):
        loose = [("dangle", *point) for point in [(0, 0), (4, 0), (1, -1), (2, -1), (3, 1), (3, 0.0001)]]
        for model in MODELS:
            self.assertEqual(places(self.rows("in.gpkg", "--edges", model, "--kinds=dangle")), loose)
        self.assertEqual(places(self.rows("in.gpkg", "--kinds=dangle", "--snap=20")), loose[:-1])
        self.assertEqual(self.counts("in.gpkg", "--kinds=dangle", "--same=level"), {"dangle": 8})
        rows = self.rows("in.gpkg", "--kinds=all,dangle")
        order = [(int(row["fid_a"]), float(row["dist_a"])) for row in rows]
        self.assertEqual((len(rows), order), (10, sorted(order)))
        self.assertEqual({rows[0][name] for name in ("fid_b", "part_b", "edge_b", "dist_b", "angle", "b_level")}, {""})

    def test_a_near_miss_lies_at_the_closest_point_of_a(self):
        for model in MODELS:
            [row] = self.rows("in.gpkg", "--edges", model, "--near=20", "--kinds=near")
            self.assert_points([row], [(3, 0)])
            # The meridian's radius of curvature at the equator is a (1 - e^2).
            self.assertAlmostEqual(float(row["gap_m"]), 0.0001 * DEGREE * (1 - 0.0066943799901413165), 6)
            self.assertEqual((row["fid_a"], row["fid_b"], round(float(row["azi_b"]), 9)), ("1", "4", 180))
        self.assertEqual(self.counts("in.gpkg", "--near=11", "--kinds=near"), {})
        self.assertEqual(self.counts("in.gpkg", "--near=20", "--kinds=near", "--snap=15"), {})
        self.assertEqual(self.counts("in.gpkg", "--near=20", "--kinds=near", "--differ=level"), {})

    def test_new_kinds_show_only_when_asked_for(self):
        self.assertEqual(len(self.geox("in.gpkg", "--count").stdout.splitlines()), 6)
        asked = ["in.gpkg", "--near=20", "--kinds=all,dangle"]
        self.geox(*asked, "--count", "--summary=run.json", "--map=map.svg", "--split=split.gpkg")
        counted = json.loads(Path("run.json").read_text())["rows"]
        self.assertEqual((counted["dangle"], counted["near"]), (5, 1))
        self.assert_says(Path("map.svg").read_text(), "dangle: 5", "near: 1")
        self.assertEqual(len(read_layer("split.gpkg")), 3 + 2 + 2 + 1 + 1)

    def test_shards_hold_each_row_and_stretch_once(self):
        asked = [DATA / "rivers.shp", DATA / "borders.shp", "--edges=straight", "--near=9000", "--kinds=all,dangle"]
        for job in asked, [*asked[1:], "--snap=5000"]:
            parts, lines = [], []
            for shard in "1/1", "1/3", "2/3", "3/3":
                parts += [self.geox(*job, "--shard", shard, "--overlaps=o.csv", "--overwrite").stdout.splitlines()[1:]]
                lines += [Path("o.csv").read_text().splitlines()[1:]]
            self.assertIn(",near,", "".join(parts[0]))
            self.assertEqual(sorted(parts[0]), sorted(sum(parts[1:], [])))
            self.assertEqual(sorted(lines[0]), sorted(sum(lines[1:], [])))

    def test_a_stretch_is_a_line_along_a(self):
        write_layer("two.gpkg", ["LINESTRING Z(0 0 0,2 0 20,4 0 40)", "LINESTRING Z(3 1 0,3 0 0,1 0 0,1 1 0)"],
                    fields=[("name", ogr.OFTString, ["a", "b"])])
        for model in MODELS:
            self.geox("two.gpkg", "--edges", model, "--kinds=cross", "-o", "o.gpkg", "--overlaps=o.gpkg", "--overwrite")
            [line] = read_layer("o.gpkg", "overlaps")
            self.assertEqual([(x, y, round(z, 6)) for x, y, z in line["points"]], [(1, 0, 10), (2, 0, 20), (3, 0, 30)])
            self.assertEqual(list(line)[:10], ["fid_a", "fid_b", "part_a", "part_b", "from_m", "to_m", "length_m",
                                               "same_way", "a_name", "b_name"])
            self.assertEqual([round(line[name] / DEGREE, 9) for name in ("from_m", "to_m", "length_m", "same_way")],
                             [1, 3, 2, 0])
        self.geox("two.gpkg", "--count", "--same=name", "--overlaps=none.gpkg")
        self.assertEqual(read_layer("none.gpkg"), [])

    def test_a_stretch_may_pass_the_start_of_a_ring_or_be_all_of_it(self):
        ring = "POLYGON((0 0,4 0,4 4,0 4,0 0))"
        write_layer("rings.gpkg", [ring, "LINESTRING(0 1,0 0,1 0)", ring], crs=None)
        self.geox("rings.gpkg", "--edges=straight", "--count", "--overlaps=o.gpkg")
        whole, corner, _ = read_layer("o.gpkg")
        self.assertEqual((whole["points"], whole["to_m"]), ([(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)], 16))
        self.assertEqual((corner["points"], corner["from_m"], corner["to_m"]), ([(0, 1), (0, 0), (1, 0)], 15, 1))

    def test_a_query_is_an_input(self):
        query = "SELECT geom, level + 1 AS storey FROM \"in\" WHERE fid < 4"
        self.assertEqual([row["b_storey"] for row in self.rows("in.gpkg", "--sql", query)], ["1", "2"])
        Path("query.sql").write_text(f"-- the first three\n{query};\n")
        self.assertEqual(self.counts("in.gpkg", "--sql=@query.sql", "--same=storey"), {"cross": 1})
        self.assertEqual(self.counts("in.gpkg", "--where=level = 0", "--other-sql", 'SELECT * FROM "in" WHERE level'),
                         {"cross": 1, "end": 1})
        for dialect in "OGRSQL", "SQLite":
            self.assertEqual(self.counts(DATA / "routes.shp", "--dialect", dialect, "--sql=SELECT * FROM routes"),
                             self.counts(DATA / "routes.shp"))

    def test_a_query_never_changes_its_source(self):
        for query in 'DELETE FROM "in"', 'SELECT * FROM "in"; DROP TABLE "in"', "DELLAYER:in":
            self.refused("in.gpkg", "--sql", query, saying=["one SELECT"], status=2)
        self.refused("in.gpkg", "--sql", 'WITH x AS (SELECT 1) DELETE FROM "in"', saying=["--sql"])
        self.refused("in.gpkg", "--sql", 'SELECT * FROM "in"', "-o", "in.gpkg", "--output-layer=in", "--overwrite",
                     saying=["would replace the input"])

    def test_bad_options_are_explained(self):
        for distance in "-1", "0", "x":
            self.refused("in.gpkg", "--near", distance, saying=["--near needs a number over 0"], status=2)
        self.refused("in.gpkg", "--near=1e6", saying=["at most 63781.4 m"], status=2)
        self.refused("in.gpkg", "--kinds=near", saying=["needs a distance"], status=2)
        self.refused("in.gpkg", "--noded=maybe", saying=["yes or no"], status=2)
        self.refused("in.gpkg", "--sql=SELECT 1", "--layer=in", saying=["in place of --layer"], status=2)
        self.refused("in.gpkg", "--sql", 'SELECT level FROM "in"', saying=["result of --sql has no geometry"])
        self.refused("in.gpkg", "--sql=SELECT * FROM absent", saying=["no such table"])
        self.refused("in.gpkg", "--overlaps=in.gpkg", "-o", "no/folder.gpkg", saying=["cannot be written"])

    def test_any_tag_is_a_field(self):
        town, before = DATA / "town.osm", snapshot(DATA)
        [row] = self.rows(town, "--edges=straight", "--noded=no", "--fields=name,bridge:name",
                          "--where", "bridge = 'yes' OR name LIKE 'High%'")
        self.assertEqual((row["a_name"], row["b_bridge:name"]), ("High Street", "Long Bridge"))
        self.assertEqual(self.counts(town, "--edges=straight", "--differ=layer", "--kinds=cross"), {"cross": 1})
        self.refused(town, "--same=levl", saying=["no feature has that tag"])
        self.geox(town, "--edges=straight", "--where=ford IS NULL", warns=["no feature has the tag 'ford'"])
        self.assertEqual(snapshot(DATA), before)
