"""Straight and rhumb edges, tolerances, drawings with no CRS, and seams."""
import csv
import json
import math
import random
from pathlib import Path
from xml.etree import ElementTree

from harness import ROOT, Case, crs_of, linestring, metres_apart, read_layer, write_layer
from test_map import polylines

MODELS = "geodesic", "straight", "rhumb"
FLIGHT, PARALLEL = "LINESTRING(-0.5 51.5,-122.25 47.5)", "LINESTRING(-140 60,10 60)"


def tangle(seed, origin, step, lines=8):
    draw = random.Random(seed)
    return [linestring([[at + step * draw.randrange(7) for at in origin] for _ in range(5)]) for _ in range(lines)]


class Edges(Case):
    def test_every_drawn_case_gives_its_rows(self):
        with open(ROOT / "tests" / "e2e" / "drawn-cases.tsv") as file:
            cases = list(csv.reader(file, delimiter="\t"))[1:]
        self.assertEqual(len(cases), 23)
        for number, (name, codes, options, first, other, expected) in enumerate(cases):
            with self.subTest(name):
                crss = [None if code == "none" else f"EPSG:{code}" for code in codes.split() * 2]
                paths = [f"{number}{which}.gpkg" for which, wkt in zip("ab", (first, other)) if wkt]
                for path, wkt, crs in zip(paths, (first, other), crss):
                    write_layer(path, wkt.split("|"), crs)
                jumps = ["jump the antimeridian"] * (name == "a straight line goes as drawn")
                rows = self.rows(*paths, *options.split(), warns=jumps)
                wanted = [(row + " 1e-6").split()[:4] for row in expected.split(";") if row]
                self.assertEqual(sorted(row["kind"] for row in rows), sorted(row[0] for row in wanted))
                measure = metres_apart if codes == "4326" else math.dist
                for kind, x, y, within in wanted:
                    self.assertLessEqual(min(measure((float(x), float(y)), (float(row["x"]), float(row["y"])))
                                             for row in rows if row["kind"] == kind), float(within))

    def test_a_tangle_has_the_same_rows_on_every_map_as_in_a_plane(self):
        def topology(path):
            return [[row[name] for name in ("kind", "fid_a", "fid_b", "edge_a", "edge_b")]
                    for row in self.rows(path, "--edges=straight")]
        write_layer("plane.gpkg", tangle(1, (0, 0), 1), None)
        maps = [(32633, (300000, 5e6), 65536), (3857, (-9e6, -6e6), 2 ** 21), (3031, (-3, -3), 1),
                (3035, (4e6, 3e6), 4096), (2263, (1e6, 2e5), 16), (4326, (170, -48), 16)]
        for code, origin, step in maps:
            with self.subTest(code):
                write_layer(f"{code}.gpkg", tangle(1, origin, step), f"EPSG:{code}")
                self.assertEqual(sorted(topology(f"{code}.gpkg")), sorted(topology("plane.gpkg")))

    def test_rhumb_lines_agree_with_rhumbsolve(self):
        def solve(*words):
            problem = " ".join(f"{number:.20f}" for number in words[-1])
            command = ["RhumbSolve", "-p", "10", *words[:-1], "--input-string", problem]
            return [float(word) for word in self.call(*command).stdout.split()]
        courses = [(41, -70, 49, -10), (10, 170, -60, -100), (33, 0, 33, 170), (33, 0, 33.0000001, 170),
                   (-80, 5, 80, 5), (-80, 5, 80, 5.0000001), (88, 0, 89.9, 179)]
        for number, (lat, lon, end_lat, end_lon) in enumerate(courses):
            with self.subTest(number):
                azimuth, length, _ = solve("-i", (lat, lon, end_lat, end_lon))
                y, x, _ = solve((lat, lon, azimuth, 0.6 * length))
                across = [solve((y, x, azimuth + 70, metres))[1::-1] for metres in (-900, 2000)]
                write_layer(f"{number}.gpkg", [f"LINESTRING M({lon} {lat} 0,{end_lon} {end_lat} 10)",
                                               linestring(across)])
                [row] = self.rows(f"{number}.gpkg", "--edges=rhumb")
                self.assert_points([row], [(x, y)])
                self.assertAlmostEqual(float(row["dist_a"]), 0.6 * length, 3)
                self.assertAlmostEqual(float(row["azi_a"]), azimuth % 360, 5)
                self.assertAlmostEqual(float(row["angle"]), 70, 5)
                self.assertAlmostEqual(float(row["m_a"]), 6, 9)

    def test_a_plane_has_its_own_units_and_north(self):
        write_layer("in.gpkg", ["LINESTRING Z(0 0 0,30 40 10)", "LINESTRING(15 100,15 0)", "LINESTRING(16 5,50 5)"],
                    None)
        cross, snapped = self.rows("in.gpkg", "--edges=straight", "--snap=2", "--map=map.svg")
        self.assertEqual([cross[name] for name in ("x", "y", "dist_a", "dist_b", "azi_b", "z_a")],
                         ["15", "20", "25", "80", "180", "5"])
        self.assertEqual([snapped[name] for name in ("kind", "x", "y", "gap_m")], ["junction", "15", "5", "1"])
        self.assertIn("No CRS", Path("map.svg").read_text())

    def test_every_pair_of_models_splits_and_shards(self):
        write_layer("a.gpkg", tangle(2, (5, 40), 1.5, 4))
        write_layer("b.gpkg", tangle(3, (6e5, 4.9e6), 170000, 4), "EPSG:3857")
        for first in MODELS:
            for second in MODELS:
                with self.subTest(first=first, second=second):
                    job = "a.gpkg", "b.gpkg", "--edges", first, "--other-edges", second
                    rows = self.rows(*job, "--split=a2.gpkg", "--other-split=b2.gpkg", "--summary=run.json",
                                     "--overwrite")
                    inputs = json.loads(Path("run.json").read_text())["inputs"]
                    self.assertEqual([each["edge_model"] for each in inputs], [first, second])
                    self.assertGreater(len(read_layer("a2.gpkg")), len(rows) / 2)
                    self.assertEqual(set(self.counts("a2.gpkg", "b2.gpkg", *job[2:], "--snap=0")), {"end"})
                    shards = [row for i in "123" for row in self.rows(*job, f"--shard={i}/3")]
                    self.assertCountEqual(shards, rows)

    def test_the_map_draws_each_model(self):
        write_layer("a.gpkg", [FLIGHT])
        write_layer("b.gpkg", [PARALLEL])
        for model, crossings in zip(MODELS, (2, 0, 0)):
            self.counts("a.gpkg", "b.gpkg", "--edges", model, "--other-edges=straight", "--map=m.svg", "--overwrite")
            parallel, flight = polylines(ElementTree.parse("m.svg").getroot())
            gap = min(abs(one - other) for one in parallel for other in flight)
            self.assertEqual(gap < 10, crossings > 0)

    def test_only_the_shared_part_of_a_cut_is_a_seam(self):
        write_layer("area.gpkg", ["MULTIPOLYGON(((170 0,180 0,180 20,170 20,170 0)),"
                                  "((-180 0,-170 0,-170 10,-180 10,-180 0)))"])
        write_layer("lines.gpkg", [f"LINESTRING(175 {lat},185 {lat})" for lat in (5, 15)])
        [row] = self.rows("lines.gpkg", "area.gpkg", "--edges=straight")
        self.assertEqual([row[name] for name in ("kind", "y", "edge_b")], ["cross", "15", "1"])

    def test_the_default_warns_once_if_lines_were_drawn_straight(self):
        write_layer("in.gpkg", ["LINESTRING(0 50,8 50)", "LINESTRING(2 50,2 49)", "LINESTRING(5 50,5 49)"])
        done = self.geox("in.gpkg", "--count", warns=["seems drawn", "--edges straight", "--edges geodesic", ", 50)"])
        self.assertEqual(done.stderr.count("\n"), 1)
        self.assertEqual(self.counts("in.gpkg", "--edges=geodesic"), {})
        self.assertEqual(self.counts("in.gpkg", "--edges=straight"), {"junction": 2})

    def test_edges_that_have_no_meaning_are_invalid(self):
        write_layer("half.gpkg", ["LINESTRING(-90 10,90 20)"])
        self.refused("half.gpkg", "--edges=rhumb", saying=["feature 1", "no unique shortest rhumb line"])
        goode = crs_of("+proj=igh +datum=WGS84").ExportToWkt()
        write_layer("gap.gpkg", ["LINESTRING(-10000000 7000000,3000000 7000000)"], goode)
        self.refused("gap.gpkg", "--edges=straight", saying=["feature 1", "leaves its projection's domain"])
        write_layer("bare.gpkg", [FLIGHT], None)
        self.refused("half.gpkg", "bare.gpkg", "--edges=straight", saying=["bare.gpkg", "the other input has one"])
        self.refused("bare.gpkg", saying=["--crs", "--edges straight"])
        for mistake in "--edges=planar", "--tolerance=0", "--tolerance=1001":
            self.refused("half.gpkg", mistake, saying=[mistake.split("=")[0]], status=2)
