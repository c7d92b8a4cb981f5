"""An SQLite file is shared with other programs, which are real processes here. None loses a commit to a run."""
import contextlib
import os
import resource
import select
import signal
import subprocess
import sys
from pathlib import Path

from harness import (CROSSINGS, PLUS, WITH_PROGRAMS, Case, heed_interrupts, lattice, layer_names, limit, not_sanitized,
                     ogr, read_layer, write_layer)
from sqlite_files import crs_in, declared_id, ids_in_geometries, query

# Runs each line that it is given, and answers with the rows or the error.
OTHER_PROGRAM = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None, timeout=60)
for line in sys.stdin:
    try:
        print(database.execute(line).fetchall(), flush=True)
    except sqlite3.Error as error:
        print(error, flush=True)
"""
MANY = "WITH RECURSIVE s(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < 3000) "
IMPATIENT = {**WITH_PROGRAMS, "GEOX_LOCK_WAIT": "0.05"}
DEADLINE = 60
PATIENT = {**WITH_PROGRAMS, "GEOX_LOCK_WAIT": str(10 * DEADLINE)}


class Sharing(Case):
    def setUp(self):
        super().setUp()
        write_layer("one.gpkg", PLUS)
        write_layer("nine.gpkg", lattice(3))

    def spawn(self, *command, **how):
        process = subprocess.Popen(command, bufsize=0, preexec_fn=heed_interrupts, **how)
        self.addCleanup(process.communicate, timeout=DEADLINE)
        self.addCleanup(process.kill)
        return process

    def line_of(self, stream):
        self.assertTrue(select.select([stream], [], [], DEADLINE)[0], "no answer")
        return stream.readline().decode()

    def other_program(self, path, *statements):
        program = self.spawn(sys.executable, "-Sc", OTHER_PROGRAM, path, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.tell(program, *statements)
        return program

    def tell(self, program, *statements):
        answer = None
        for statement in statements:
            program.stdin.write(statement.encode() + b"\n")
            answer = self.line_of(program.stdout).strip()
            self.assertTrue(answer.startswith("["), (statement, answer))
        return answer

    def waiting_run(self, *arguments):
        """A run that has come to a lock."""
        run = self.spawn(CROSSINGS, *arguments, stderr=subprocess.PIPE, env={**PATIENT, "CPL_DEBUG": "geox"})
        while "waiting for a lock" not in (line := self.line_of(run.stderr)):
            self.assertTrue(line, "it ended without waiting")
        return run

    def paused_run(self, *arguments):
        """A run that has staged everything and is about to commit. It goes on when `resume` is called."""
        pipe = f"pipe-{len(list(Path().glob('pipe-*')))}"
        os.mkfifo(pipe)
        before = set(Path().glob(".stream*/new/*"))
        run = self.spawn(CROSSINGS, *arguments, "--map", pipe, stderr=subprocess.PIPE,
                         env={**PATIENT, "TMPDIR": os.getcwd()})

        def has_drawn_map():
            with contextlib.suppress(FileNotFoundError):
                return set(Path().glob(".stream*/new/*")) - before
        self.wait_for(has_drawn_map, run)
        run.resume = lambda: self.spawn("cat", pipe, stdout=subprocess.DEVNULL)
        return run

    def ends(self, run, status=0, *saying):
        run.wait(DEADLINE)
        message = run.stderr.read().decode()
        self.assertEqual(run.returncode, status, message)
        self.assert_says(message, *saying)

    def city(self, name="city.gpkg", mode="delete"):
        """With one old row of crossings, and another program's table."""
        self.geox("one.gpkg", "-o", name)
        query(name, f"PRAGMA journal_mode = {mode}", "CREATE TABLE notes (text)")
        return name

    def assert_holds(self, path, **counts):
        self.assertEqual(query(path, "PRAGMA integrity_check"), [("ok",)])
        self.assertEqual({table: query(path, f"SELECT count(*) FROM {table}")[0][0] for table in counts}, counts)

    def test_a_run_waits_for_a_writer_in_each_journal_mode(self):
        for mode in "delete", "truncate", "persist", "memory", "off", "wal":
            with self.subTest(mode):
                path = self.city(f"{mode}.sqlite" if mode == "persist" else f"{mode}.gpkg", mode)
                writer = self.other_program(path, f"PRAGMA journal_mode = {mode}", "BEGIN",
                                            "INSERT INTO notes VALUES ('before')")
                run = self.waiting_run("nine.gpkg", "-o", path, "--overwrite")
                self.tell(writer, "COMMIT")
                self.ends(run)
                self.assertEqual(self.tell(writer, "SELECT count(*) FROM crossings"), "[(9,)]")
                self.tell(writer, "INSERT INTO notes VALUES ('after')")
                self.assert_holds(path, notes=2, crossings=9)
                self.assertEqual(query(path, "PRAGMA journal_mode") == [("wal",)], mode == "wal")

    def test_a_reader_sees_the_old_rows_until_it_ends_its_transaction(self):
        count = "SELECT count(*) FROM crossings"
        for mode in "delete", "wal":
            with self.subTest(mode):
                job = "nine.gpkg", "-o", self.city(f"{mode}.gpkg", mode), "--overwrite"
                reader = self.other_program(job[2], "BEGIN", count)
                run = self.geox(*job) if mode == "wal" else self.waiting_run(*job)
                self.assertEqual(self.tell(reader, count), "[(1,)]")
                self.tell(reader, "COMMIT")
                if mode != "wal":
                    self.ends(run)
                self.assertEqual(self.tell(reader, count), "[(9,)]")

    def test_an_idle_holder_goes_on_with_the_same_file(self):
        holder = self.other_program(self.city(), "SELECT * FROM notes")
        self.geox("nine.gpkg", "-o", "city.gpkg", "--overwrite")
        self.other_program("city.gpkg", "PRAGMA journal_mode = wal", "INSERT INTO notes VALUES ('desktop')")
        self.tell(holder, "INSERT INTO notes VALUES (printf('%.20000c', 'x'))")
        self.assert_holds("city.gpkg", notes=2, crossings=9)

    def test_what_a_killed_writer_left_is_rolled_back(self):
        for mode in "delete", "wal":
            with self.subTest(mode):
                path = self.city(f"{mode}.gpkg", mode)
                query(path, MANY + "INSERT INTO notes SELECT printf('kept %0100d', i) FROM s",
                      "CREATE INDEX i ON notes (text)")
                run = self.paused_run("nine.gpkg", "-o", path, "--overwrite")
                writer = self.other_program(path, "PRAGMA cache_size = 5", "BEGIN",
                                            "UPDATE notes SET text = 'torn' || text")
                self.assertGreater(os.path.getsize(path + ("-wal" if mode == "wal" else "-journal")), 1e5)
                writer.kill()
                run.resume()
                self.ends(run)
                self.assert_holds(path, notes=3000, crossings=9)
                self.assertEqual(query(path, "SELECT * FROM notes NOT INDEXED WHERE text LIKE 'torn%'"), [])

    def test_a_kill_inside_the_transaction_leaves_the_old_rows(self):
        # Files are locked in the order of their names, so a.gpkg is written and uncommitted while it waits for b.gpkg.
        write_layer(self.city("a.gpkg"), PLUS, name="roads")
        self.other_program(self.city("b.gpkg"), "BEGIN IMMEDIATE")
        run = self.waiting_run("nine.gpkg", "-o", "a.gpkg", "--split", "b.gpkg", "--overwrite")
        run.kill()
        run.wait(DEADLINE)
        self.assertTrue(os.path.exists("a.gpkg-journal"))
        self.assertEqual(self.counts("a.gpkg", "--layer", "roads"), {"cross": 1})
        self.assert_holds("a.gpkg", crossings=1, rtree_crossings_geom=1)

    def test_a_file_that_is_made_meanwhile_gains_the_layer(self):
        for was_there in False, True:
            with self.subTest(was_there=was_there):
                path = self.city() if was_there else "new.gpkg"
                run = self.paused_run("nine.gpkg", "-o", path, "--overwrite", "--output-crs", "EPSG:3857")
                Path(path).unlink(missing_ok=True)
                write_layer(path, PLUS, name="roads", crs="EPSG:4979")  # which adds a column to the table of systems
                # Newer drivers keep some layer options as metadata, so both files are given some.
                staged, = Path().glob(".*gpkg.geox-*/new/*.gpkg")
                for file, layer in (path, "roads"), (str(staged), "crossings"):
                    dataset = ogr.Open(file, update=1)
                    dataset.GetLayerByName(layer).SetMetadataItem("about", layer)
                    del dataset
                run.resume()
                self.ends(run)
                self.assert_holds(path, roads=2, crossings=9)
                self.assertEqual(layer_names(path), ["crossings", "roads"])
                self.assertEqual(crs_in(path, "crossings").GetAuthorityCode(None), "3857")
                dataset = ogr.Open(path)
                self.assertEqual([layer.GetMetadataItem("about") for layer in dataset], ["roads", "crossings"])

    def test_a_file_that_is_made_anew_during_the_wait_gains_the_layer(self):
        writer = self.other_program(self.city(), "BEGIN IMMEDIATE")
        run = self.waiting_run("nine.gpkg", "-o", "city.gpkg", "--overwrite")
        write_layer("next.gpkg", PLUS, name="roads")
        os.rename("next.gpkg", "city.gpkg")
        self.tell(writer, "ROLLBACK")
        self.ends(run)
        self.assert_holds("city.gpkg", roads=2, crossings=9)

    def test_an_empty_file_that_another_program_has_open_is_filled_in_place(self):
        holder = self.other_program("new.gpkg", "BEGIN IMMEDIATE")
        run = self.waiting_run("nine.gpkg", "-o", "new.gpkg")
        self.tell(holder, "ROLLBACK")
        self.ends(run)
        self.assertEqual(self.tell(holder, "SELECT count(*) FROM crossings"), "[(9,)]")
        self.assertEqual(len(read_layer("new.gpkg")), 9)

    def test_a_journal_with_no_database_is_not_played_into_a_new_one(self):
        writer = self.other_program(self.city(), "PRAGMA cache_size = 5", "BEGIN",
                                    MANY + "INSERT INTO notes SELECT printf('%0100d', i) FROM s")
        writer.kill()
        writer.wait(DEADLINE)
        os.remove("city.gpkg")
        self.geox("nine.gpkg", "-o", "city.gpkg")
        self.assert_holds("city.gpkg", crossings=9)

    def test_runs_that_found_no_file_all_add_their_layers_each_in_its_own_crs(self):
        systems = {f"zone{i}": f"+proj=tmerc +lon_0={i} +datum=WGS84" for i in range(3)}
        spatialite = "--dsco", "SPATIALITE=YES", "--dsco", "INIT_WITH_EPSG=NO"
        for path, *options in ["all.gpkg"], ["all.sqlite"], ["lite.sqlite", *spatialite]:
            with self.subTest(path):
                runs = [self.paused_run("nine.gpkg", "-o", path, "--output-layer", name, "--output-crs", crs, *options)
                        for name, crs in systems.items()]
                for run in runs:
                    run.resume()
                for run in runs:
                    self.ends(run)
                self.assert_holds(path, **dict.fromkeys(systems, 9))
                for i, name in enumerate(systems):
                    self.assertEqual(crs_in(path, name).GetProjParm("central_meridian"), i)
                    if path != "all.sqlite":  # plain WKB has no id
                        self.assertEqual(ids_in_geometries(path, name), {declared_id(path, name)})

    def test_a_layer_that_appears_meanwhile_is_not_replaced_unasked(self):
        run = self.paused_run("nine.gpkg", "-o", "city.gpkg", "--split", "a.csv")
        self.city()
        run.resume()
        self.ends(run, 1, "'crossings' exists")
        self.assert_holds("city.gpkg", crossings=1)
        self.assertFalse(os.path.exists("a.csv"))

    def test_a_lock_that_stays_fails_the_run_and_nothing_is_replaced(self):
        self.city("a.gpkg")
        for mode, lock in ("delete", "EXCLUSIVE"), ("delete", "IMMEDIATE"), ("wal", "IMMEDIATE"):
            with self.subTest(mode=mode, lock=lock):
                path = self.city(f"b-{mode}-{lock}.gpkg", mode)
                self.other_program(path, f"BEGIN {lock}")
                done = self.geox("nine.gpkg", "-o", "a.gpkg", "--split", path, "--summary", "run.json", "--overwrite",
                                 status=1, warns=[path, "locked for 0.05 s", "GEOX_LOCK_WAIT"], env=IMPATIENT)
                self.assertNotIn("remove", done.stderr)
                self.assertEqual(list(Path().glob("a.gpkg-*")) + list(Path().glob("*run*")), [])
                self.assert_holds("a.gpkg", crossings=1)

    def test_a_signal_ends_the_wait(self):
        for mode in "delete", "wal":
            with self.subTest(mode):
                self.other_program(path := self.city(f"{mode}.gpkg", mode), "BEGIN IMMEDIATE")
                run = self.waiting_run("nine.gpkg", "-o", path, "--overwrite")
                run.terminate()
                self.ends(run, -signal.SIGTERM, "no output was replaced")
                self.assert_holds(path, crossings=1)

    def test_a_file_in_the_way_of_a_later_output_is_found_before_the_first_commit(self):
        run = self.paused_run("nine.gpkg", "-o", self.city(), "--output-layer", "more", "--split", "split.csv")
        Path("split.csv").write_text("mine")
        run.resume()
        self.ends(run, 1, "'split.csv' exists")
        self.assertEqual((query("city.gpkg", "SELECT table_name FROM gpkg_contents"), Path("split.csv").read_text()),
                         ([("crossings",)], "mine"))

    def test_a_failure_after_the_first_commit_names_what_was_replaced(self):
        self.city("a.gpkg")
        self.city("b.gpkg")
        writer = self.other_program(self.city("c.gpkg"), "BEGIN IMMEDIATE")
        run = self.waiting_run("nine.gpkg", "-o", "a.gpkg", "--split", "b.gpkg", "--overlaps", "c.gpkg", "--overwrite")
        os.remove("b.gpkg")
        self.tell(writer, "ROLLBACK")
        self.ends(run, 1, "only some outputs were replaced (a.gpkg); b.gpkg: another program removed")
        self.assert_holds("a.gpkg", crossings=9)
        self.assertEqual(query("c.gpkg", "SELECT table_name FROM gpkg_contents"), [("crossings",)])

    def test_a_failure_to_print_the_counts_says_that_the_outputs_were_written(self):
        with open("/dev/full", "w") as full:
            self.geox("nine.gpkg", "--split", "out.gpkg", "--count", stdout=full, status=1,
                      warns=["outputs were written"])

    @not_sanitized
    def test_on_a_full_disk_the_status_tells_whether_the_layer_was_replaced(self):
        write_layer("many.gpkg", lattice(40))
        for mode, status, rows in ("delete", 1, 1), ("wal", 0, 1600):
            with self.subTest(mode):
                path = self.city(f"{mode}.gpkg", mode)
                query(path, "INSERT INTO notes VALUES (zeroblob(2000000))")
                # There is room for the staged file and a journal, but the database cannot grow.
                self.call(CROSSINGS, "many.gpkg", "-o", path, "--summary", f"{mode}.json", "--overwrite", status=status,
                          preexec_fn=limit(resource.RLIMIT_FSIZE, os.path.getsize(path)))
                self.assertEqual(os.path.exists(f"{mode}.json"), status == 0)
                self.assertFalse(os.path.exists(f"{path}-journal"))
                self.assert_holds(path, crossings=rows, notes=1)

    def test_shards_are_merged_through_sqlite_too(self):
        self.geox("one.gpkg", "-o", "out.gpkg")
        holder = self.other_program("out.gpkg", "SELECT * FROM crossings")
        self.call("geox-shards", "-n2", "-o", "out.gpkg", "--overwrite", "nine.gpkg")
        self.assertEqual(self.tell(holder, "SELECT count(*) FROM crossings"), "[(9,)]")
