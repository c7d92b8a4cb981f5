"""Repairing a network with --snap, --free-ends and --tolerance: the guarantees of a split layer."""
import json
import math
import os
import random
import unittest
from pathlib import Path

from harness import OUTSIDE, ROOT, Case, crs_of, linestring, not_sanitized, ogr, osr, read_layer, write_layer
from network_guarantees import Checker, dirty_network

ROUNDS = int(os.environ.get("GEOX_ROUNDS", 1))
ONLY_ENDS = {"end", "overlap_start", "overlap_end"}
FRACTURES, HELSINKI = OUTSIDE / "data" / "fractures.fgb", OUTSIDE / "data" / "helsinki.osm.pbf"
needs_data = unittest.skipUnless(FRACTURES.exists(), "GEOX_OUTSIDE_DATA names no folder of data")

# Each once damaged a network: its lines, snap and tolerance.
HARD_CASES = {
    "short line": ([[(0, 0), (1.8, 0)], [(0.9, 0.1), (0.9, 100)]], 1, 0),
    "row of ends": ([[(x, 0), (x, 100 * (-1) ** i)] for i, x in enumerate((0, 0.9, 1.8, 2.7))], 1, 0),
    "chain": ([[(a, 0), (b, 0)] for a, b in ((-100, 0), (0, 0.8), (0.8, 1.6), (1.6, 100))], 0.001, 1),
    "swing": ([[(0, 0), (100, 0)], [(100, 0.9), (200, 0.9)], [(20, 10), (50, 0.2), (80, 10)]], 1, 0),
    "graze": ([[(-1000, 0), (1000, 0)], [(-1000, -10), (1000, 10)], [(90, -50), (90, 50)]], 0, 1),
}


class Ground:
    """A layer's CRS and edges, and a plane in metres round a place in it."""

    def __init__(self, crs, edges, centre=None):
        self.crs, self.edges, self.slack = crs, edges, 2e-3 if crs else 1e-5
        if crs:
            plane = crs_of("+proj=aeqd +ellps=WGS84 +lon_0={} +lat_0={}".format(*centre))
            self.ways = [osr.CoordinateTransformation(*ends) for ends in ((plane, crs_of(crs)), (crs_of(crs), plane))]

    def moved(self, points, way):
        return [tuple(at[:2]) for at in (self.ways[way].TransformPoints(points) if self.crs else points)]


PLANE = Ground(None, "straight")
GROUNDS = [PLANE, Ground("EPSG:4326", "geodesic", (180, -40)), Ground("EPSG:4326", "rhumb", (180, 30)),
           Ground("EPSG:4326", "straight", (10, 20)), Ground("EPSG:32632", "straight", (11, 50)),
           Ground("EPSG:3413", "geodesic", (0, 90))]


class Repair(Case):
    def split(self, lines, *options, ground=PLANE):
        Path("in.gpkg").unlink(missing_ok=True)
        write_layer("in.gpkg", (linestring(ground.moved(line, 0)) for line in lines), ground.crs)
        self.geox("in.gpkg", "--edges", ground.edges, "--split=out.gpkg", "--summary=run.json", "--count", "-q",
                  "--overwrite", *options)
        self.summary = json.loads(Path("run.json").read_text())["network"]
        return [(piece["src_fid"] - 1, ground.moved(piece["points"], 1)) for piece in read_layer("out.gpkg")]

    def check(self, lines, snap, tolerance, *options, ground=PLANE):
        options = [f"--snap={snap}", *options, *[f"--tolerance={tolerance}"] * bool(tolerance)]
        pieces = self.split(lines, *options, ground=ground)
        checker = Checker(lines, pieces, snap, max(tolerance, 1e-6), ground.slack)
        self.assertEqual(checker.faults(ground is PLANE), [])
        self.assertEqual(self.summary["lines_lost"], len(checker.lost()))
        self.assertLessEqual(self.summary["greatest_move_m"], checker.reach)
        self.assertLessEqual(set(self.counts("out.gpkg", "--edges", ground.edges, "--snap=0", "-q")), ONLY_ENDS)
        return pieces

    def test_hard_cases_keep_the_guarantees(self):
        for name, (lines, snap, tolerance) in HARD_CASES.items():
            for options in [], ["--free-ends"]:
                with self.subTest(name, options=options):
                    pieces = self.check(lines, snap, tolerance, *options)
        self.assertLess(min(math.hypot(*points[0]) for _, points in pieces), 1e-9)

    def test_the_checker_fails_what_release_1_1_0_made_of_them(self):
        damaged = json.loads((ROOT / "testdata" / "damaged_networks.json").read_text())
        for name, broken in zip(HARD_CASES, ("whole", "near", "connected", "noded")):
            lines, snap, tolerance = HARD_CASES[name]
            pieces = [(number, [tuple(at) for at in points]) for number, points in damaged[name]]
            faults = Checker(lines, pieces, snap, max(tolerance, 1e-6), 1e-5).faults(True)
            self.assertIn(broken, {fault.split(":")[0] for fault in faults}, name)

    def test_the_checker_fails_an_end_left_free_and_a_tail_left_on(self):
        road = [(0, 0), (10, 0)]
        for stub, phrase in ([(5, 9), (5, 0.5)], "is not joined"), ([(5, 9), (5, -0.5)], "short free tail"):
            [fault] = Checker([road, stub], self.split([road, stub], "--snap=0"), 1, 1e-6, 1e-5).faults(True)
            self.assertIn(phrase, fault)

    def test_dirty_networks_keep_the_guarantees_for_every_edge_model(self):
        settings = [(1, 0, ["--free-ends"]), (1.5, 0, []), (0, 0.6, []), (1.5, 0.3, ["--free-ends"]), (1, 0.2, [])]
        # Seed 99 frees an end by losing a line, and 114 moves a node that an end has only just passed.
        for seed in [*range(12 * ROUNDS), 99, 114]:
            snap, tolerance, options = settings[seed % len(settings)]
            with self.subTest(seed=seed):
                self.check(dirty_network(random.Random(seed), 40, 60), snap, tolerance, *options,
                           ground=GROUNDS[seed % len(GROUNDS)])

    def test_a_network_with_no_free_end_in_reach_is_left_alone(self):
        draw = random.Random(1)
        lines = dirty_network(draw, 30, 60)
        lines += [line[::-1] for line in lines] + [[(500, 0), (500, 9)], [(502, 0), (509, 9)]]
        self.assertEqual(self.split(lines, "--snap=1.9", "--free-ends"), self.split(lines, "--snap=0"))
        self.assertNotEqual(self.split(lines, "--snap=2.1", "--free-ends"), self.split(lines, "--snap=0"))

    def test_simple_snaps_move_the_end_and_are_counted(self):
        road = [(0, 0), (20, 0)]
        lines = [road, [(4, 9), (5, 0.5)], [(10, 9), (10, -0.75)], [(20.3, 0.4), (30, 9)], [(30, -9), (20.1, -0.2)]]
        for options in [], ["--free-ends"]:
            pieces = self.split(lines, "--snap=1", *options)
            [node] = {points[end] for number, points in pieces[2:] if number != 1 for end in (0, -1)
                      if abs(points[end][0] - 20) < 1}
            self.assertEqual([points for _, points in pieces],
                             [[(0, 0), (5, 0)], [(5, 0), (10, 0)], [(10, 0), node], [(4, 9), (5, 0)],
                              [(10, 9), (10, 0)], [node, (30, 9)], [(30, -9), node]])
            self.assertEqual([self.summary[key] for key in ("ends_joined", "ends_trimmed", "greatest_move_m")],
                             [3, 1, 0.75])

    def test_joined_ends_snap_together_unless_only_free_ends_do(self):
        lines = [[(0, 0), (20, 0)], [(4, 9), (5, 0.5)], [(5, 0.5), (9, 9)]]
        self.assertEqual([points for _, points in self.split(lines, "--snap=1")[2:]],
                         [[(4, 9), (5, 0)], [(5, 0), (9, 9)]])
        self.assertEqual([points for _, points in self.split(lines, "--snap=1", "--free-ends")], lines)

    def test_a_long_chain_of_short_lines_stays_whole(self):
        stops = [-100, *(0.4 * i for i in range(50)), 100]
        lines = [[(a, 0), (b, 0)] for a, b in zip(stops, stops[1:])]
        self.check(lines, 0, 1)
        self.assertEqual(self.summary["components"], 1)

    def test_a_line_that_gives_no_piece_is_named(self):
        self.check([[(0, 0), (9, 0)], [(9, 0), (9.3, 0)], [(9.3, 0), (9, 9)]], 0, 1)
        self.geox("in.gpkg", "--edges=straight", "--tolerance=1", "--count", "--split=again.gpkg",
                  warns=["1 line gives no piece", "feature 2)", "[lost-lines]"])

    def test_rounding_within_the_tolerance_gives_the_pieces_of_the_unrounded_lines(self):
        draw = random.Random(2)
        lines = [[(x, 0) for x in range(0, 100, 7)], [(20, 9), *((x, 0) for x in range(20, 80, 5)), (75, 9)],
                 [(50, -9), (50, 0)]]
        rounded = [[(x + draw.uniform(-0.01, 0.01), y + draw.uniform(-0.01, 0.01)) for x, y in line] for line in lines]
        ends = [[(number, *(round(value) for value in points[0] + points[-1])) for number, points in pieces]
                for pieces in (self.split(lines), self.check(rounded, 0, 0.2))]
        self.assertEqual(*ends)

    def test_a_filter_keeps_an_end_from_the_nearest_line_and_its_extension_from_cutting_it(self):
        write_layer("in.gpkg", ["LINESTRING(0 0,10 0)", "LINESTRING(0 0.4,10 0.4)", "LINESTRING(5 9,5 0.5)"], None,
                    [("level", ogr.OFTInteger, [0, 1, 0])])
        [row] = self.rows("in.gpkg", "--edges=straight", "--snap=1", "--free-ends", "--same=level", "--split=out.gpkg")
        self.assertEqual((row["fid_a"], row["fid_b"], row["gap_m"]), ("1", "3", "0.5"))
        self.assertEqual([piece["points"] for piece in read_layer("out.gpkg")],
                         [[(0, 0), (5, 0)], [(5, 0), (10, 0)], [(0, 0.4), (10, 0.4)], [(5, 9), (5, 0.5), (5, 0)]])

    def test_an_end_snaps_to_an_input_on_another_map(self):
        write_layer("a.gpkg", ["LINESTRING Z(500000 1000 7,500000 20 9)"], "EPSG:32632")
        write_layer("b.gpkg", ["LINESTRING(8 0,10 0)"])
        self.geox("a.gpkg", "b.gpkg", "--edges=straight", "--other-edges=geodesic", "--snap=30", "--count",
                  "--split=out.gpkg", "--other-split=out.gpkg", "--nodes=out.gpkg")
        [piece] = read_layer("out.gpkg", "split")
        self.assertLess(math.dist(piece["points"][1], (500000, 0, 9)), 1e-6)
        self.assertEqual([piece["to_node"]] * 2, [other[end] for other, end in
                                                  zip(read_layer("out.gpkg", "other_split"), ("to_node", "from_node"))])
        self.assertAlmostEqual(piece["length_m"], 1000 / 0.9996, 4)
        self.assertAlmostEqual(piece["to_m"], 980 / 0.9996, 4)

    @needs_data
    @not_sanitized
    def test_the_fractures_keep_the_guarantees(self):
        lines = [feature["points"] for feature in read_layer(FRACTURES)]
        for snap, tolerance, options in (0.5, 0, []), (0.05, 0, ["--free-ends"]), (0.1, 0.02, ["--free-ends"]):
            with self.subTest(snap=snap):
                self.check([[at[:2] for at in line] for line in lines], snap, tolerance, *options)

    @needs_data
    @not_sanitized
    def test_helsinki_keeps_the_guarantees(self):
        ground = Ground("EPSG:4326", "straight", (24.94, 60.17))
        ground.slack = 0.05
        lines = [ground.moved(feature["points"], 1) for feature in read_layer(HELSINKI, "lines") if feature["highway"]]
        for snap, options in (2, []), (10, ["--free-ends"]):
            with self.subTest(snap=snap):
                self.check(lines, snap, 0, *options, ground=ground)

    @needs_data
    @not_sanitized
    def test_borders_drawn_twice_leave_no_junctions(self):
        self.geox(OUTSIDE / "data" / "firs.fgb", "--split=out.gpkg", "--count", "-q")
        self.assertLessEqual(set(self.counts("out.gpkg", "--snap=0", "-q")), ONLY_ENDS)
