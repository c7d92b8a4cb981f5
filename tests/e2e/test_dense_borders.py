"""Shared borders whose vertices are about as close as the --tolerance."""
import math
import random
from collections import Counter
from pathlib import Path

from harness import Case, linestring, read_layer, write_layer
from test_repair import GROUNDS, PLANE

TOLERANCES = (0.3, 1, 3, 10)
QUIET = "--no-warn=coarse-tolerance,drawn-straight"


def border(seed):
    """From (0, 0) northward, by steps of 0.1 to 6 m. It zigzags sharply, but never meets itself."""
    chance, points = random.Random(seed), [(0, 0)]
    for _ in range(200):
        step, turn = 0.1 * 60 ** chance.random(), chance.uniform(-1.5, 1.5)
        points.append((points[-1][0] + step * math.sin(turn), points[-1][1] + step * math.cos(turn)))
    return points


def length_of(points):
    return sum(map(math.dist, points, points[1:]))


def neighbours(shared, start):
    """Two rings, one on each side of the border, that run along it in opposite directions."""
    (x, y), rings = shared[-1], []
    for side in (-1000, 1000):
        ring = shared + [(x + side, y + 500), (side, -500)]
        rings.append(ring[start:] + ring[:start + 1])
    return [rings[0], rings[1][::-1]]


class DenseBorders(Case):
    def search(self, lines, tolerance, ground=PLANE, quiet=QUIET, warns=()):
        """The overlaps between different lines, and the count of each kind of row."""
        Path("in.gpkg").unlink(missing_ok=True)
        write_layer("in.gpkg", (linestring(ground.moved(line, 0)) for line in lines), ground.crs)
        self.geox("in.gpkg", "--edges", ground.edges, f"--tolerance={tolerance}", "-o", "out.gpkg",
                  "--overlaps=out.gpkg", "--overwrite", quiet, warns=warns)
        return ([line for line in read_layer("out.gpkg", "overlaps") if line["fid_a"] != line["fid_b"]],
                Counter(row["kind"] for row in read_layer("out.gpkg", "crossings")))

    def assert_whole(self, found, length, tolerance):
        """One line, which may run on a little at each end."""
        self.assertEqual(len(found), 1)
        self.assertGreater(found[0]["length_m"], length - 1e-3)
        self.assertLess(found[0]["length_m"], length + 4 * tolerance)

    def test_a_border_is_one_line_and_each_stretch_has_two_rows(self):
        for seed in range(12):
            shared, tolerance, ground = border(seed), TOLERANCES[seed % 4], GROUNDS[seed % 5]
            with self.subTest(seed=seed):
                found, kinds = self.search(neighbours(shared, (0, 77, 201)[seed % 3]), tolerance, ground)
                self.assert_whole(found, length_of(shared), tolerance)
                self.assertAlmostEqual(length_of(ground.moved(found[0]["points"], 1)), found[0]["length_m"],
                                       delta=2 * tolerance)
                self.assertEqual(kinds["overlap_start"], kinds["overlap_end"])

    def test_a_turn_that_is_acute_only_on_the_ground_leaves_no_row_alone(self):
        write_layer("in.gpkg", [linestring([(25, 60), (25.000075, 59.99995), (25.000084, 59.9999589),
                                            (25.000091, 59.999982)])])
        rows = self.rows("in.gpkg", "--edges=straight", "--tolerance=1")
        kinds = Counter(row["kind"] for row in rows)
        self.assertEqual(kinds["overlap_start"], kinds["overlap_end"])

    def test_an_enclave_is_one_lap(self):
        for seed, tolerance in enumerate(TOLERANCES):
            ring = neighbours(border(seed), 0)[0]
            with self.subTest(seed=seed):
                found, _ = self.search([ring, (ring[50:] + ring[1:51])[::-1]], tolerance)
                self.assert_whole(found, length_of(ring), 1e-3)

    def test_a_line_that_passes_twice_is_given_twice(self):
        shared = border(0)
        found, _ = self.search([shared, shared + shared[-2:99:-1]], 3)
        self.assertEqual([line["same_way"] for line in found], [1, 0])
        for line, part in zip(found, (shared, shared[100:])):
            self.assertAlmostEqual(line["length_m"], length_of(part), places=6)

    def test_the_tolerance_still_joins_what_is_not_exact(self):
        found, _ = self.search([[(x, 0) for x in range(0, 600, 100)],
                                [(x, 0.05 * (x in (0, 300))) for x in range(0, 600, 100)]], 1, quiet="--no-warn=gdal")
        self.assert_whole(found, 500, 1e-3)

    def test_dropped_vertices_give_a_warning(self):
        self.search(neighbours(border(0), 0), 1, quiet="--no-warn=gdal", warns=("coarse-tolerance", "2 lines have"))
