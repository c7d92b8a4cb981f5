"""Real layers that are not in the checkout. testdata/README.md says where to get them."""
import csv
import math
import unittest

from harness import OUTSIDE, Case, linestring, metres_apart, not_sanitized, write_layer


def setUpModule():
    if not (OUTSIDE / "data").is_dir():
        raise unittest.SkipTest("GEOX_OUTSIDE_DATA names no folder of data")


class Helsinki(Case):
    def test_it_reads_alike_from_standard_input_and_in_turns(self):
        path, ways = OUTSIDE / "data" / "helsinki.osm.pbf", ["--where", "highway IS NOT NULL"]
        expected = self.counts(path, *ways)
        self.assertGreater(expected["end"], 1000)
        self.assertEqual(self.counts("-", *ways, input=path.read_bytes()), expected)
        self.assertEqual(self.counts(path, *ways, "--oo", "INTERLEAVED_READING=YES"), expected)


class AirlineRoutes(Case):
    def write_routes(self, step):
        with open(OUTSIDE / "data" / "routes.csv") as file:
            routes = [[float(word) for word in row[1:]] for row in list(csv.reader(file))[1::step]]
        write_layer("routes.gpkg", [linestring([route[:2], route[2:]]) for route in routes])

    @not_sanitized
    def test_all_give_the_known_counts(self):
        self.write_routes(1)
        self.assertEqual(self.counts("routes.gpkg"), {"cross": 5056516, "end": 1209255})

    def test_a_fifth_match_the_reference_points(self):
        self.write_routes(5)
        rows = self.rows("routes.gpkg")
        crossings = {(row["fid_a"], row["fid_b"]): row for row in rows if row["kind"] == "cross"}
        self.assertEqual((len(crossings), len(rows)), (197870, 197870 + 46493))
        worst = 0
        with open(OUTSIDE / "reference" / "routes_4k_sample.csv") as file:
            for known in csv.DictReader(file):
                row = crossings[known["fid_a"], known["fid_b"]]
                errors = [abs(float(row[name]) - float(known[name])) for name in ("dist_a", "dist_b")]
                errors.append(metres_apart((row["x"], row["y"]), (known["lon"], known["lat"])))
                worst = max(worst, max(errors) * math.sin(math.radians(float(row["angle"]))))
        print(f"sampled routes: error at most {worst:.1e} m / sin(angle)")
        self.assertLess(worst, 1e-7)
