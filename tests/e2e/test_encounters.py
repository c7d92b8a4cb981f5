"""Tracks in time: encounters, --min-seconds, --max-dt at stops, and standing tracks inside polygons."""
import csv
import math
import random
import re
import unittest
import xml.etree.ElementTree as ElementTree
from pathlib import Path

from harness import OUTSIDE, Case, ogr, read_layer, write_layer

PLANE = ["--crs=none", "--edges=straight"]
TIMED = ["--track=id", "--time=t"]
OTHER_TIMED = ["--other-track=id", "--other-time=t"]
SQUARE = "POLYGON((0 0,10 0,10 10,0 10,0 0))"
# They close at 2 a second on courses 3 apart, and so are within 5 from 48 to 52 s.
PASSING = {"a": [(0, 0, 0), (100, 100, 0)], "b": [(0, 100, 3), (100, 0, 3)]}


def table(tracks, name="in.csv", header="id,t,x,y"):
    rows = (",".join(map(str, (track, *fix))) for track, fixes in tracks.items() for fix in fixes)
    Path(name).write_text("\n".join([header, *rows, ""]))
    return name


def numbers(rows, *names):
    return [tuple(None if row[name] in ("", None) else round(float(row[name]), 5) for name in names) for row in rows]


def harbour(centre, step):
    """Ships that wander, stop and fall silent by their own clocks. Every fifth never moves."""
    dice = random.Random(24)
    for ship in range(30):
        x, y, t, fixes = *(at + dice.uniform(-10, 10) * step for at in centre), dice.uniform(0, 300), []
        for _ in range(30):
            if ship % 5 and dice.random() < 0.8:
                x, y = x + dice.uniform(-step, step), y + dice.uniform(-step, step)
            t += dice.choice([dice.uniform(10, 90)] * 9 + [400])
            fixes.append((t, x, y))
        yield ship, fixes


class Encounters(Case):
    def test_a_row_has_the_places_times_and_values_of_the_closest_moment(self):
        tracks = {"a": [(0, 0, 0, 0), (100, 100, 0, 10)], "buoy": [(0, 50, 3, 0), (200, 50, 3, 8)]}
        rows = self.rows(table(tracks, header="id,t,x,y,v"), *PLANE, *TIMED, "--values=v", "--encounter=5")
        self.assertEqual(list(rows[0])[15:], ["gap_m", "time_a", "time_b", "dt", "time_in", "time_out", "seconds",
                                              "a_v", "b_v", "d_v", "a_id", "b_id"])
        expected = {"x": 50, "y": 0, "gap_m": 3, "time_a": 50, "time_b": 50, "dt": 0, "time_in": 46, "time_out": 54,
                    "seconds": 8, "a_v": 5, "b_v": 2, "dist_a": 50, "dist_b": 0, "azi_a": 90, "azi_b": None,
                    "angle": None}
        self.assertEqual(numbers(rows, *expected), [tuple(expected.values())])
        self.assertEqual((rows[0]["kind"], rows[0]["b_id"]), ("encounter", "buoy"))

    def test_other_kinds_come_only_when_asked_for(self):
        job = [table({**PASSING, "c": [(500, 50, -9), (600, 50, 1)]}), *PLANE, *TIMED, "--encounter=5"]
        self.assertEqual(self.counts(*job), {"encounter": 1})
        self.assertEqual(self.counts(*job, "--near=2.5"), {"near": 1, "encounter": 1})
        self.assertEqual(numbers(self.rows(*job, "--kinds=all"), "seconds", "dt"), [(None, -540), (4, 0)])
        prints = {self.geox(*job, "--shard=1/2", "--fingerprint", *more).stdout
                  for more in ([], ["--kinds=all"], ["--min-seconds=1"], ["--encounter=6"])}
        self.assertEqual(len(prints), 4)

    def test_filters(self):
        job = [table(PASSING), *PLANE, *TIMED, "--encounter=5"]
        for option, count in ("--min-seconds=4", 1), ("--min-seconds=4.001", 0), ("--same=id", 0), ("--differ=id", 1), \
                             ("--min-angle=1", 0), ("--max-dt=0", 1), ("--self=exclude", 1):
            self.assertEqual(len(self.rows(*job, option)), count, option)

    def test_height_is_part_of_being_close(self):
        """B climbs 100 a second through A's level at 53 s, and so is within 200 of it from 51 s."""
        fixes = ["0 0 5300", "100 0 5300", "100 3 0", "0 3 10000"]
        write_layer("in.gpkg", [f"POINT Z({fix})" for fix in fixes], None, kind=ogr.wkbPoint25D,
                    fields=[("id", ogr.OFTInteger, [1, 1, 2, 2]), ("t", ogr.OFTReal, [0, 100, 0, 100])])
        rows = self.rows("in.gpkg", *PLANE, *TIMED, "--encounter=5", "--max-dz=200")
        self.assertEqual(numbers(rows, "time_in", "time_a", "time_out", "dz", "gap_m"),
                         [(51, 51, 52, 200, round(math.hypot(2, 3), 5))])

    def test_a_track_that_never_moves_keeps_its_coordinates(self):
        x, y = 385000.123456789, 6672000.987654321
        moored = table({"moored": [(0, x, y), (60, x, y)]})
        other = table({"ferry": [(0, x - 90, y + 30), (60, x + 90, y + 30)]}, "other.csv")
        for model in "geodesic", "straight", "rhumb":
            [row] = self.rows(moored, other, *TIMED, *OTHER_TIMED, "--crs=EPSG:3067", "--other-crs=EPSG:3067",
                              "--edges", model, "--encounter=50")
            self.assertEqual((float(row["x"]), float(row["y"])), (x, y))
            self.assertAlmostEqual(float(row["gap_m"]), 30, delta=0.02)

    def test_shards_and_threads_keep_the_rows(self):
        for place, centre, step in ((["--crs=EPSG:4326", "--edges=rhumb"], (180, 60), 0.002), (PLANE, (0, 0), 150),
                                    (["--crs=EPSG:3995", "--edges=straight"], (0, 0), 150)):
            job = [table(dict(harbour(centre, step))), *place, *TIMED, "--break-after=300", "--encounter=400"]
            whole = self.geox(*job, "-j1").stdout.splitlines()[1:]
            self.assertGreater(len(whole), 50)
            self.assertEqual(self.geox(*job, "-j3").stdout.splitlines()[1:], whole)
            parts = [self.geox(*job, f"--shard={k}/4").stdout.splitlines()[1:] for k in range(1, 5)]
            self.assertLess(max(map(len, parts)), len(whole))
            self.assertCountEqual(sum(parts, []), whole)

    def test_the_map_joins_the_two_places(self):
        tracks = {"a": [(0, 0, 0), (9, 0, 0)], "b": [(0, 30, 40), (9, 30, 40)]}
        self.geox(table(tracks), *PLANE, *TIMED, "--encounter=60", "--map=map.svg")
        drawn = {path.get("class"): path.get("d") for path in ElementTree.parse("map.svg").findall(".//{*}path")}
        dots = [tuple(map(float, dot[:-2].split())) for dot in drawn["standing"].split("M")[1:]]
        self.assertGreater(math.dist(*dots), 500)
        link = [float(number) for number in re.findall(r"-?[\d.]+", drawn["links"])]
        self.assertLess(math.dist(link[:2], dots[0]) + math.dist([sum(link[::2]), sum(link[1::2])], dots[1]), 0.5)

    def test_fixes_that_are_taken_for_fixed_points_get_a_warning(self):
        job = [table({"a": PASSING["a"]}), "other.csv", *PLANE, "--other-crs=none", "--time=t", "--encounter=5"]
        warning = ["other.csv", "--other-track", "--other-time", "[fixes-as-points]"]
        for header, options, warns in (("ID,T,x,y", ["--track=id"], warning), ("buoy,t,x,y", ["--track=none"], warning),
                                       ("id,t,x,y", ["--track=id", *OTHER_TIMED], []),
                                       ("buoy,t,x,y", ["--track=id"], []), ("id,depth,x,y", ["--track=id"], [])):
            table({"b": PASSING["b"]}, "other.csv", header)
            self.geox(*job, *options, warns=warns)

    def test_pairings_of_no_meaning_are_refused(self):
        job = [table(PASSING), *PLANE, "--track=id"]
        for options, words in ((["--encounter=5"], ["in.csv", "no times", "--time"]),
                               (["in.csv", "--time=t", "--other-crs=none", "--other-track=id", "--encounter=5"],
                                ["in.csv", "--other-time"]),
                               (["--time=t", "--kinds=encounter"], ["needs a distance"]),
                               (["--time=t", "--min-seconds=5"], ["--encounter", "--inside"]),
                               (["--time=t", "--encounter=5", "--self=only"], ["two different tracks"]),
                               (["--time=t", "--encounter=5", "--noded=yes"], ["--noded"]),
                               (["--time=t", "--encounter=1e13"], ["at most"])):
            self.refused(*job, *options, saying=words, status=2)

    @unittest.skipUnless((OUTSIDE / "reference" / "new_york_encounters.csv").exists(), "needs outside data")
    def test_new_york_matches_brute_force(self):
        self.geox(OUTSIDE / "data" / "new_york_ais.csv.gz", "--crs", "EPSG:4326", "--track", "MMSI", "--time",
                  "BaseDateTime", "--encounter", "500", "-o", "encounters.gpkg", warns=["zero-length"])
        least = {}
        for row in read_layer("encounters.gpkg"):
            pair = frozenset(int(row[name]) for name in ("a_MMSI", "b_MMSI"))
            least[pair] = min(row["gap_m"], least.get(pair, math.inf))
        with open(OUTSIDE / "reference" / "new_york_encounters.csv") as file:
            expected = {frozenset((int(a), int(b))): float(gap) for a, b, gap in list(csv.reader(file))[1:]}
        self.assertEqual(set(least), set(expected))
        self.assertLess(max(abs(least[pair] - gap) for pair, gap in expected.items()), 0.02)


class Stops(Case):
    def test_max_dt_takes_the_moment_of_a_stop_that_is_nearest(self):
        waiting = [(0, -1, 0, 0), (10, 0, 0, 0), (110, 0, 0, 100), (120, 1, 0, 0)]
        for passing, expected in (50, [(50, 0, 40)]), (7, [(10, 3, 0)]), (114, [(110, -4, 100)]), (116, []):
            tracks = {"a": waiting, "b": [(passing - 1, 0, -1, 0), (passing + 1, 0, 1, 0)]}
            rows = self.rows(table(tracks, header="id,t,x,y,v"), *PLANE, *TIMED, "--values=v", "--max-dt=5")
            self.assertEqual(numbers(rows, "time_a", "dt", "a_v"), expected)

    def test_near_with_max_dt_points_to_encounter(self):
        job = [table(PASSING), *PLANE, *TIMED, "--near=5"]
        self.assertEqual(self.counts(*job, "--max-dt=200", warns=["--encounter"]), {"near": 1})
        self.assertEqual(self.counts(*job), {"near": 1})

    def test_runs_inside_hold_their_stops(self):
        tracks = {"moored": [(0, 5, 5), (900, 5, 5)], "outside": [(0, 50, 5), (900, 50, 5)],
                  "passing": [(0, -10, 2), (30, 20, 2)],
                  "waiting": [(0, -5, 8), (10, 0, 8), (100, 0, 8), (110, 10, 8), (200, 10, 8), (210, 20, 8)]}
        write_layer("port.gpkg", [SQUARE], None)
        job = [table(tracks), "port.gpkg", *PLANE, "--other-crs=none", *TIMED, "--count", "--overwrite"]
        runs = [(10, 20, 10, 10), (10, 200, 190, 10), (0, 900, 900, 0)]
        for least, expected in (0, runs), (190, runs[1:]), (191, runs[2:]), (901, []):
            self.geox(*job, "--inside=runs.gpkg", f"--min-seconds={least}", "--map=map.svg")
            self.assertEqual(numbers(read_layer("runs.gpkg"), "time_in", "time_out", "seconds", "length_m"), expected)
        found = []
        for shard in "1/2", "2/2":
            self.geox(*job, "--inside=runs.gpkg", "--shard", shard)
            found += [run["points"] for run in read_layer("runs.gpkg") if run["a_id"] == "moored"]
        self.assertEqual(found, [[(5, 5), (5, 5)]])
