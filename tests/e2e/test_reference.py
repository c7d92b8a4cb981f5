"""Answers made with GeographicLib 2.7. Their data is kept beside the checkout, in ../shared."""
import csv
import math
import statistics
import unittest
from collections import defaultdict

from harness import ROOT, Case, linestring, metres_apart, not_sanitized, write_layer

SHARED = ROOT.parent / "shared"
needs_shared = unittest.skipUnless((SHARED / "reference").is_dir(), "the reference data is not beside the checkout")


@needs_shared
class AirlineRoutes(Case):
    def write_routes(self, step):
        with open(SHARED / "data" / "routes.csv") as file:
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
        with open(SHARED / "reference" / "routes_4k_sample.csv") as file:
            for known in csv.DictReader(file):
                row = crossings[known["fid_a"], known["fid_b"]]
                errors = [abs(float(row[name]) - float(known[name])) for name in ("dist_a", "dist_b")]
                errors.append(metres_apart((row["x"], row["y"]), (known["lon"], known["lat"])))
                worst = max(worst, max(errors) * math.sin(math.radians(float(row["angle"]))))
        print(f"sampled routes: error at most {worst:.1e} m / sin(angle)")
        self.assertLess(worst, 1e-7)


@needs_shared
class Intersections(Case):
    def test_the_reference_answers_are_reproduced(self):
        flags = {"closest": ["-c"], "offset": ["-o"], "next": ["-n"], "segment": ["-i"], "all": ["-c", "-R", "7e7"]}
        groups, errors = defaultdict(list), []
        with open(SHARED / "reference" / "intersections.tsv") as file:
            for row in csv.DictReader(file, delimiter="\t"):
                groups[row["mode"], row["flattening"]].append(row)
        for (mode, flattening), rows in groups.items():
            answers = iter(self.call("geox-intersect", *flags[mode], "-p", "9", "-e", "6378137", flattening,
                                     input="\n".join(row["input"] for row in rows).encode()).stdout.splitlines())
            for row in rows:
                found = list(iter(answers.__next__, "nan nan 0 nan")) if mode == "all" else [next(answers)]
                errors += self.errors(mode, row, [line.split() for line in found])
        print(f"{len(errors)} intersections: median error {statistics.median(errors):.1e} m, most {max(errors):.1e} m")
        self.assertLess(statistics.median(errors), 1e-7)
        self.assertLess(max(errors), 1e-3)

    def errors(self, mode, row, found):
        expected = [line.split() for line in row["expected"].split(";") if line.strip() and "nan" not in line]
        self.assertEqual(len(found), len(expected), row)
        for known in expected:
            # Intersections at equal distances may come in either order.
            error, nearest = min((max(abs(float(line[i]) - float(known[i])) for i in (0, 1)), line) for line in found)
            flag_count = 2 if mode == "segment" else 1
            self.assertEqual(nearest[2:2 + flag_count], known[2:2 + flag_count], row)
            self.assertLess(error, 1e-3, row)
            yield error
