"""--shard, and geox-shards under GNU parallel."""
import fcntl
import json
import os
import random
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import DATA, IS_SANITIZED, PLUS, Case, gdal, lattice, linestring, ogr, read_layer, write_layer


def tangles(seed):
    """Grids, so that rows fall on the cuts between shards; with stretches, near misses and edges round the globe."""
    draw = random.Random(seed)
    for lon, lat, unit in (179.5, 0, 0.25), (-1, 89, 0.25), (-170, -90, 20), (350, 40, 1e-5), (20, 70, 0.5):
        for _ in range(14):
            points = [(lon + unit * draw.randrange(5), lat + unit * draw.randrange(5))
                      for _ in range(draw.randint(2, 5))]
            yield points[:-1] + [(points[-1][0] + draw.choice([0, 4e-9, -4e-9]), points[-1][1])]
    for _ in range(25):
        yield [(draw.uniform(-180, 180), draw.uniform(-90, 90)) for _ in range(2)]


def rows_in(path):
    return sorted(map(str, read_layer(path)))


class Shards(Case):
    def check_parts(self, *arguments, counts):
        def rows(*more):
            return self.geox(*arguments, "-q", *more).stdout.splitlines()
        header, *whole = rows()
        self.assertGreater(len(whole), 0)
        for count in counts:
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                parts = list(pool.map(rows, (f"--shard={index + 1}/{count}" for index in range(count))))
            self.assertEqual({part[0] for part in parts}, {header})
            self.assertEqual(sorted(row for part in parts for row in part[1:]), sorted(whole), count)
            self.assertGreaterEqual(sum(len(part) > 1 for part in parts), min(count, 2))

    def test_shards_hold_exactly_the_rows_of_the_whole(self):
        for seed, ending in enumerate([".gpkg", ".shp"]):
            write_layer(f"{seed}{ending}", map(linestring, tangles(seed)), kind=ogr.wkbLineString)
        self.check_parts("0.gpkg", counts=[1, 2, 7] + [64] * (not IS_SANITIZED))
        self.check_parts("0.gpkg", "1.shp", "--snap", "20000", counts=[7])

    def test_real_layers_in_another_crs(self):
        gdal.VectorTranslate("rivers.gpkg", str(DATA / "rivers.shp"), dstSRS="EPSG:3857",
                             geometryType="PROMOTE_TO_MULTI")
        self.check_parts("rivers.gpkg", DATA / "borders.shp", "--where", "river % 2 = 0", counts=[7])

    def test_an_edge_that_bulges_out_of_its_box_is_still_read(self):
        # They cross 0.0037 degrees north of the first's ends, and the cut falls between.
        lines = [[(0, 60), (1.98, 60)], [(0.99, 60.003), (0.99, 60.005)], [(-40, 60), (40, 60)], [(0, 66), (0, 67)]]
        lines += [[(0.5, lat), (0.6, lat)] for lat in (-70, -60, -50, 60.002, 70, 75)]
        write_layer("in.gpkg", map(linestring, lines), kind=ogr.wkbLineString)
        self.check_parts("in.gpkg", counts=[7])

    def test_shards_follow_density_and_read_only_their_share(self):
        city = [linestring([(x / 10, y / 10), (x / 10 + 0.05, y / 10)]) for x in range(40) for y in range(40)]
        towns = [linestring([(x, 40), (x + 0.1, 40)]) for x in range(-170, 170)]
        write_layer("in.gpkg", city + towns, kind=ogr.wkbLineString)
        summaries = [json.loads(self.geox("in.gpkg", "-o", f"{k}.csv", "--shard", f"{k}/8", "--summary", "-").stdout)
                     for k in range(1, 9)]
        self.assertEqual(len({summary["shard"]["fingerprint"] for summary in summaries}), 1)
        self.assertLess(max(summary["inputs"][0]["lines"] for summary in summaries), 1.3 * 1940 / 8)
        self.assertLess(min(summary["inputs"][0]["features"] for summary in summaries), 1940 / 4)

    def test_split_is_refused_with_the_reason(self):
        self.refused(DATA / "routes.shp", "--shard", "1/2", "--split", "out.gpkg", saying=["cut at all its rows"],
                     status=2)


class Scheduled(Case):
    """Under GNU parallel. The cluster test runs the same under Slurm."""
    SCHEDULER = os.environ.get("GEOX_TEST_SCHEDULER", "").split()

    def command(self, *job, options=()):
        return [
            "geox-shards", *self.SCHEDULER, "-n", "3", "-o", "all rows.gpkg", "--folder", "parts", *options, "--", *job
        ]

    def times(self):
        return {path.name: path.stat().st_mtime_ns for path in Path("parts").glob("*.gpkg")}

    def test_the_merged_rows_are_the_whole_runs_and_finished_shards_are_skipped(self):
        job = [DATA / "routes.shp", "--where", "route <> '{} {.} $HOME \"'", "--output-layer", "it's"]
        self.geox(*job, "-o", "whole.gpkg")
        self.assertEqual(self.call(*self.command(*job, options=["--jobs", "2"])).stderr, "")
        self.assertEqual(rows_in("all rows.gpkg"), rows_in("whole.gpkg"))
        self.assertIn(b"rtree_it's_geom", Path("all rows.gpkg").read_bytes())
        self.assert_says(self.call(*self.command(*job), status=1).stderr, "--overwrite")
        before = self.times()
        os.remove("parts/2.json")
        self.call(*self.command(*job, options=["--overwrite"]))
        self.assertEqual([name for name, changed in self.times().items() if changed != before[name]], ["2.gpkg"])
        self.assertEqual(rows_in("all rows.gpkg"), rows_in("whole.gpkg"))

    def find_first_shard(self):
        """Once it has begun its output. Only one that this test started: it has this folder in its command."""
        command = ["pgrep", "-f", f"^[^ ]*/geox-crossings --shard 1/3 .*{os.getcwd()}/"]
        return list(Path("parts").glob(".1~gpkg.geox-*")) and subprocess.run(command, capture_output=True).stdout

    def test_a_killed_shard_is_run_again(self):
        write_layer("in.gpkg", lattice(50), fields=[("n", ogr.OFTInteger, [*range(50)] * 2)])
        # A shard waits seconds for the folder's lock before it commits, so none is too quick to be killed.
        os.mkdir("parts")
        folder = os.open("parts", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        fcntl.flock(folder, fcntl.LOCK_EX)
        with self.started(*self.command("in.gpkg", "--same", "n")) as run:
            os.kill(int(self.wait_for(self.find_first_shard, run).split()[0]), signal.SIGKILL)
            fcntl.flock(folder, fcntl.LOCK_UN)
            self.assertIn(b"trying again: shard 1\n", run.stderr.read())
            self.assertEqual(run.wait(), 0)
        self.assertEqual(sorted(row["a_n"] for row in read_layer("all rows.gpkg")), [*range(50)])

    def test_a_shard_that_always_fails_gives_no_output(self):
        write_layer("in.gpkg", PLUS + ["LINESTRING(10 20,-170 -20)"])
        self.assert_says(self.call(*self.command("in.gpkg", options=["--tries", "2"]), status=1).stderr, "is missing")
        self.assertFalse(Path("all rows.gpkg").exists())


class Merging(Case):
    def test_missing_foreign_and_damaged_shards_are_refused(self):
        def merge(*job, status=1):
            return self.call("geox-shards", "-n3", "-o", "out.gpkg", "--merge-only", "--", *job, status=status).stderr
        write_layer("in.gpkg", lattice(30))
        self.call("geox-shards", "-n3", "-o", "out.gpkg", "in.gpkg")
        os.remove("out.gpkg")
        self.assert_says(merge("in.gpkg", "--snap", "1"), "shard 1 of 3 came from other inputs or options")
        merge("in.gpkg", "-j1", status=0)
        os.remove("out.gpkg")
        os.remove("out.gpkg.shards/2.gpkg")
        os.truncate("out.gpkg.shards/3.gpkg", 50000)
        self.assert_says(merge("in.gpkg"), "shard 2 of 3 is missing", "shard 3 of 3 is damaged")
        ogr.Open("in.gpkg", update=1).ExecuteSQL('DELETE FROM "in" WHERE fid = 5')
        self.assert_says(merge("in.gpkg"), "shard 1 of 3 came from other inputs or options")
        self.assertFalse(Path("out.gpkg").exists())

    def test_an_input_or_a_bad_command_is_refused(self):
        write_layer("in.gpkg", PLUS)
        self.assert_says(
            self.call("geox-shards", "-n2", "-o", "in.gpkg", "--overwrite", "in.gpkg", status=1).stderr,
            "holds data other than an earlier result", "another file")
        for words in (["-n0", "-o", "out.gpkg", "in.gpkg"], ["-n2", "-o", "out.shp",
                                                             "in.gpkg"], ["-n2", "-o", "out.gpkg", "-"],
                      ["-n2", "-o", "out.gpkg", "--", "in.gpkg",
                       "--map=x.svg"], ["-n2", "-o", "out.gpkg", "--snap",
                                        "1"], ["-n2", "-o", "out.gpkg", "--", "in.gpkg", "--split", "x.gpkg"]):
            self.call("geox-shards", *words, status=2)
        self.assertEqual(os.listdir(), ["in.gpkg"])
