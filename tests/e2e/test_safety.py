"""Output appears whole or not at all."""
import os
import resource
import signal
import sqlite3
import subprocess
from pathlib import Path

from harness import (CROSSINGS, DRIVERS, PLUS, Case, lattice, layer_names, limit, not_sanitized, read_layer,
                     size_of, snapshot, write_layer)


def dump(path):
    with sqlite3.connect(path) as database:
        tables = database.execute("SELECT name, sql, rootpage FROM sqlite_master ORDER BY name").fetchall()
        return [(sql, page and sql and "CREATE TABLE" in sql and database.execute(f'SELECT * FROM "{name}"').fetchall())
                for name, sql, page in tables]


class Replacing(Case):
    def setUp(self):
        super().setUp()
        write_layer("one.gpkg", PLUS)
        write_layer("nine.gpkg", lattice(3))

    def test_only_overwrite_replaces(self):
        for ending in [*DRIVERS, ".csv"]:
            with self.subTest(ending):
                self.geox("one.gpkg", "-o", f"out{ending}", "-q")
                self.refused("nine.gpkg", "-o", f"out{ending}", saying=["exists", "--overwrite"])
                self.geox("nine.gpkg", "-o", f"out{ending}", "--overwrite", "-q")
                self.assertEqual(len(read_layer(f"out{ending}")), 9)
        Path("taken.svg").write_text("mine")
        for option in "--summary", "--map":
            self.refused("one.gpkg", "-o", "new.gpkg", option, "taken.svg", saying=["exists", "--overwrite"])

    def test_other_layers_of_a_container_stay(self):
        for ending in ".gpkg", ".sqlite", ".gdb":
            with self.subTest(ending):
                path = f"city{ending}"
                write_layer(path, lattice(2), name="roads")
                before = read_layer(path, "roads")
                self.geox("one.gpkg", "-o", path, "-q")
                self.geox(path, "-o", path, "--overwrite", "-q")
                self.assertEqual(layer_names(path), ["crossings", "roads"])
                self.assertEqual((len(read_layer(path, "crossings")), read_layer(path, "roads")), (4, before))

    def test_an_input_is_never_replaced(self):
        write_layer("in.shp", PLUS)
        write_layer("in.geojson", PLUS)
        os.symlink("one.gpkg", "link.gpkg")
        os.link("one.gpkg", "hard.gpkg")
        os.symlink("in.dbf", "link.svg")
        attempts = [["in.shp", "-o", "./in.shp"], ["in.geojson", "--split", "in.geojson"],
                    ["in.shp", "--map", "link.svg"], ["one.gpkg", "--summary", "one.gpkg"],
                    [".", "--layer", "in", "-o", "in.shp"]]
        attempts += [["one.gpkg", "-o", path, "--output-layer", "ONE"]
                     for path in ("one.gpkg", "link.gpkg", "hard.gpkg")]
        for arguments in attempts:
            with self.subTest(arguments):
                self.refused(*arguments, "--overwrite", saying=["would replace the input"])

    def test_stale_sidecars_go(self):
        self.geox("one.gpkg", "-o", "out.shp")
        for name in "out.qix", "out.sbn", "out.SBX", "out.shp.xml", "out.txt":
            Path(name).write_text("stale")
        self.geox("nine.gpkg", "-o", "out.shp", "--overwrite")
        self.assertEqual(sorted(path.suffix for path in Path().glob("out.*")), ".cpg .dbf .prj .shp .shx .txt".split())

    def test_a_link_and_permissions_are_kept(self):
        Path("real.csv").write_text("old")
        os.chmod("real.csv", 0o640)
        os.symlink("real.csv", "link.csv")
        self.geox("one.gpkg", "-o", "link.csv", "--overwrite")
        self.assertTrue(os.path.islink("link.csv"))
        self.assertEqual((len(read_layer("real.csv")), os.stat("real.csv").st_mode & 0o777), (1, 0o640))

    def test_two_runs_never_mix_their_rows(self):
        for size in 100, 110:
            write_layer(f"{size}.gpkg", lattice(size))
        for path in "out.shp", "out.gpkg", "out.gpkg", "out.csv":
            with self.subTest(path):
                runs = {size: subprocess.Popen([CROSSINGS, f"{size}.gpkg", "-o", path, "--overwrite"],
                                               stderr=subprocess.DEVNULL) for size in (100, 110)}
                statuses = {size: run.wait(120) for size, run in runs.items()}
                self.assertEqual(set(statuses.values()), {0})
                self.assertIn(len(read_layer(path)), [size * size for size in statuses])


class Failing(Case):
    def setUp(self):
        super().setUp()
        write_layer("one.gpkg", PLUS)

    def test_a_full_disk_leaves_the_old_output(self):
        write_layer("many.gpkg", lattice(34))
        for ending in [*DRIVERS, ".csv", ".xlsx", ".ods"]:
            self.geox("many.gpkg", "-o", f"all{ending}", "-q")
            size = max(path.stat().st_size for path in Path().rglob("*") if str(path).startswith("all"))
            self.geox("one.gpkg", "-o", f"out{ending}", "-q")
            # The last bytes are the ones that drivers write while closing.
            for room in size // 2, size - 1:
                for path in f"out{ending}", f"new{ending}":
                    with self.subTest(path=path, room=room):
                        self.refused("many.gpkg", "-o", path, "--overwrite", saying=[path, "written"],
                                     preexec_fn=limit(resource.RLIMIT_FSIZE, room))
            self.call("sh", "-c", "rm -r all.* out.*")

    def test_no_output_is_replaced_unless_all_are_written(self):
        write_layer("long.gpkg", PLUS + ["LINESTRING(" + ",".join(f"{i / 7e3} 5" for i in range(30000)) + ")"])
        outputs = [
            "-o", "out.gpkg", "--split", "split.geojson", "--map", "map.svg", "--summary", "run.json", "--overwrite"
        ]
        self.geox("one.gpkg", *outputs)
        self.refused("long.gpkg", *outputs, saying=["split.geojson"], preexec_fn=limit(resource.RLIMIT_FSIZE, 400000))

    def test_a_failed_write_to_standard_output_is_an_error(self):
        with open("/dev/full", "w") as full:
            for options in [], ["--count"], ["-f", "GeoJSON"], ["--help"], ["--fail-if-found"]:
                self.geox("one.gpkg", *options, stdout=full, status=1, warns=["standard output", "No space"])
        reading, writing = os.pipe()
        os.close(reading)
        for options in [], ["--count"], ["-f", "GeoJSON"]:
            self.geox("one.gpkg", *options, stdout=writing, status=1)  # as under head: no message
        os.close(writing)

    @not_sanitized
    def test_running_out_of_memory_suggests_shards(self):
        write_layer("many.gpkg", lattice(2500))
        self.geox("one.gpkg", "-o", "out.gpkg", "--split", "out.gpkg")
        self.refused("many.gpkg", "--count", "--split", "out.gpkg", "--overwrite", "-j1",
                     saying=["out of memory", "--shard"], preexec_fn=limit(resource.RLIMIT_DATA, 200 << 20))

    def interrupt(self, path, number):
        """Sends the signal once the run has written two megabytes."""
        enough = size_of(".") + 2e6
        with self.started(CROSSINGS, "many.gpkg", "-o", path, "--overwrite") as run:
            self.wait_for(lambda: size_of(".") >= enough, run)
            run.send_signal(number)
            self.assertEqual(run.wait(), -number, run.stderr.read())

    def test_an_interrupt_leaves_everything_as_it_was(self):
        write_layer("many.gpkg", lattice(2000))
        for path, number in ("out.gpkg", signal.SIGINT), ("out.shp", signal.SIGTERM), ("out.csv", signal.SIGHUP):
            with self.subTest(path):
                self.geox("one.gpkg", "-o", path)
                before = (sorted(snapshot(".")), read_layer(path), dump("out.gpkg"))
                self.interrupt(path, number)
                self.interrupt(f"new-{path}", number)
                self.assertEqual((sorted(snapshot(".")), read_layer(path), dump("out.gpkg")), before)

    def test_a_kill_leaves_the_old_output_and_the_next_run_tidies_up(self):
        write_layer("many.gpkg", lattice(2000))
        for path in "out.gpkg", "out.shp":
            with self.subTest(path):
                self.geox("one.gpkg", "-o", path)
                files, rows = sorted(snapshot(".")), read_layer(path)
                self.interrupt(path, signal.SIGKILL)
                self.assertEqual(read_layer(path), rows)
                self.interrupt(path, signal.SIGKILL)
                self.geox("one.gpkg", "-o", path, "--overwrite")
                self.assertEqual(sorted(snapshot(".")), files)
