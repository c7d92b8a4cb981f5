"""A run changes exactly the outputs that it names."""
import contextlib
import os
import signal
import sqlite3
import unittest
from pathlib import Path

from harness import CROSSINGS, PLUS, WITH_PROGRAMS, Case, crs_of, lattice, layer_names, read_layer, size_of, write_layer


def count_read_only(path, table):
    with contextlib.closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True, timeout=0)) as database:
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


class Keeping(Case):
    def setUp(self):
        super().setUp()
        write_layer("one.gpkg", PLUS)
        write_layer("nine.gpkg", lattice(3))

    def test_a_crs_file_that_is_anothers_never_changes(self):
        Path("a.csv").write_text("WKT,n\n" + "".join(f'"{line}",1\n' for line in PLUS))
        Path("a.prj").write_text(crs_of("EPSG:4326").ExportToWkt() + "\n\n")
        write_layer("b.shp", PLUS)
        before = Path("a.prj").read_bytes(), Path("b.prj").read_bytes()
        with_crs = ["--lco", "CREATE_CSVT=YES", "--lco", "GEOMETRY=AS_WKT"]
        for arguments in (["a.csv", "-o", "a.shp"], ["b.shp", "-o", "b.csv", *with_crs], ["b.shp", "-o", "b.csv"],
                          ["one.gpkg", "-o", "b.csv", *with_crs]):
            with self.subTest(arguments):
                self.refused(*arguments, "--output-crs", "EPSG:3857", "--overwrite", saying=[".prj", "another CRS"])
                self.geox(*arguments, "--overwrite")
                self.assertEqual((Path("a.prj").read_bytes(), Path("b.prj").read_bytes()), before)

    def test_a_stale_crs_file_goes(self):
        self.geox("one.gpkg", "-o", "out.csv", "--lco", "CREATE_CSVT=YES", "--lco", "GEOMETRY=AS_WKT")
        self.assertTrue(Path("out.prj").exists())
        self.geox("one.gpkg", "-o", "out.csv", "--output-crs", "EPSG:3857", "--overwrite")
        self.assertEqual([path.name for path in Path().glob("out.*")], ["out.csv"])

    def test_a_layer_option_replaces_nothing(self):
        for path in "out.gpkg", "out.sqlite":
            self.geox("one.gpkg", "-o", path)
            self.refused("nine.gpkg", "-o", path, "--lco", "OVERWRITE=YES", saying=["exists", "--overwrite"])

    def test_a_layer_is_replaced_under_the_name_that_its_driver_gives_it(self):
        for path, options in ("out.gdb", []), ("out.sqlite", ["--lco", "LAUNDER=YES"]):
            output = ["-o", path, "--output-layer", "my-rows", "-q", *options]
            for _ in range(3):
                self.geox("one.gpkg", *output, "--overwrite")
            self.assertEqual(layer_names(path), ["my_rows"])
            self.refused("one.gpkg", *output, saying=["'my_rows' exists"])
        write_layer("city.gdb", PLUS, name="my_rows")
        self.refused("city.gdb", "-o", "city.gdb", "--output-layer", "my-rows", "--overwrite", saying=["the input"])

    def test_last_nights_rows_are_readable_during_a_run_and_after_a_kill(self):
        write_layer("many.gpkg", lattice(2000))
        for mode in "delete", "wal":
            path = f"{mode}.gpkg"
            write_layer(path, PLUS, name="roads")
            self.geox("nine.gpkg", "-o", path)
            with self.subTest(mode), contextlib.closing(sqlite3.connect(path, timeout=0)) as desktop:
                desktop.execute(f"PRAGMA journal_mode = {mode}")
                enough = size_of(".") + 6e6
                with self.started(CROSSINGS, "many.gpkg", "-o", path, "--overwrite") as run:
                    self.wait_for(lambda: size_of(".") >= enough, run)
                    self.assertEqual(count_read_only(path, "crossings"), 9)
                    desktop.execute("CREATE TABLE notes (n)")
                    run.send_signal(signal.SIGKILL)
                    run.wait()
                self.assertEqual((count_read_only(path, "crossings"), count_read_only(path, "roads")), (9, 2))
                self.geox("one.gpkg", "-o", path, "--overwrite")
                self.assertEqual((count_read_only(path, "crossings"), count_read_only(path, "roads")), (1, 2))
                self.assertEqual(desktop.execute("SELECT count(*) FROM crossings").fetchone(), (1,))

    @unittest.skipUnless(os.geteuid() == 0, "only root gives files away")
    def test_owner_group_and_mode_stay(self):
        for command, path in ([CROSSINGS], "out.csv"), ([CROSSINGS], "out.gpkg"), (["geox-shards", "-n2"], "out.gpkg"):
            self.geox("one.gpkg", "-o", path, "--overwrite")
            os.chown(path, 1234, 5678)
            os.chmod(path, 0o600)
            self.call(*command, "-o", path, "--overwrite", "nine.gpkg")
            found = os.stat(path)
            self.assertEqual((found.st_uid, found.st_gid, found.st_mode & 0o777, len(read_layer(path))),
                             (1234, 5678, 0o600, 9))

    def test_a_dangling_link_is_followed(self):
        os.mkdir("store")
        for name in "out.csv", "out.gpkg":
            os.symlink(f"store/{name}", name)
            self.geox("one.gpkg", "-o", name)
            self.assertEqual((os.path.islink(name), len(read_layer(f"store/{name}"))), (True, 1))

    def test_shards_run_whatever_parallel_is_told_and_without_locks(self):
        os.mkdir("bin")
        Path("bin/flock").write_text("#!/bin/sh\necho 'flock: 9: No locks available' >&2\nexit 71\n")
        os.chmod("bin/flock", 0o755)
        settings = {**WITH_PROGRAMS, "PARALLEL": "--quote", "PATH": f"{os.getcwd()}/bin:{WITH_PROGRAMS['PATH']}"}
        self.assertEqual(self.call("geox-shards", "-n2", "-o", "out.gpkg", "nine.gpkg", env=settings).stderr, "")
        self.assertEqual(len(read_layer("out.gpkg")), 9)
