"""Shards are not reused once a file beside the input, or one that an option names, has changed."""
import contextlib
import os
import sqlite3
from pathlib import Path

from harness import PLUS, ROOT, WITH_PROGRAMS, Case, crs_of, layer_names, not_sanitized, read_layer, write_layer

TABLE = "WKT,n\n" + "".join(f'"{line}",1\n' for line in PLUS)
# No point moves from one to the other, so a hash of the features does not tell them apart.
DATUMS = [crs_of(code).ExportToWkt() for code in ("EPSG:4326", "EPSG:4258")]


class Fingerprints(Case):
    def fingerprint(self, *job):
        return self.geox(*job, "--shard=1/2", "--fingerprint", "-q").stdout

    def test_each_file_that_shapes_the_rows_counts(self):
        os.mkdir("folder")
        for name in "a.csv", "folder/b.1.csv", "folder/c.csv":
            Path(name).write_text(TABLE)
        write_layer("s.shp", PLUS)
        for path, texts, *job in (
                ("a.prj", DATUMS, "a.csv"),
                ("a.csvt", ["WKT,String", "WKT,Integer"], "a.csv"),
                ("folder/b.1.prj", DATUMS, "folder", "--layer=b.1"),
                ("s.prj", DATUMS, "s.shp", "--sql=SELECT * FROM s"),
                ("in.wkt", DATUMS, "s.shp", "a.csv", "--other-crs=in.wkt"),
                ("q.sql", [f"SELECT n AS {name} FROM a" for name in "pq"], "a.csv", "--sql=@q.sql")):
            with self.subTest(path):
                prints = set()
                for text in texts:
                    Path(path).write_text(text)
                    prints.add(self.fingerprint(*job))
                self.assertEqual(len(prints), 2)

    def test_a_plan_goes_by_what_a_crs_file_says(self):
        write_layer("a.gpkg", PLUS)
        job = "a.gpkg", "--output-crs=out.wkt", "--plan=plan"
        Path("out.wkt").write_text(DATUMS[0])
        self.fingerprint(*job)
        os.utime("out.wkt", (1, 1))
        self.geox(*job, "--shard=1/2", "-q")
        Path("out.wkt").write_text(DATUMS[1])
        self.refused(*job, "--shard=1/2", saying=["no plan for these"])


class Reruns(Case):
    @not_sanitized
    def test_each_run_replaces_the_result_and_sees_edits_to_an_open_baseline(self):
        write_layer("a.gpkg", PLUS)
        write_layer("known.gpkg", ["POINT(1 0)"])
        self.geox("a.gpkg", "-o", "out.gpkg", "--output-layer=last night's")
        with contextlib.closing(sqlite3.connect("known.gpkg", isolation_level=None)) as editor:
            editor.execute("PRAGMA journal_mode = WAL")
            for is_new in 0, 1:
                self.call("geox-shards", "-n1", "-o", "out.gpkg", "--overwrite", "--", "a.gpkg", "--layer-prefix=p_",
                          "--baseline=known.gpkg")
                self.assertEqual(layer_names("out.gpkg"), ["p_crossings"])
                self.assertEqual([row["is_new"] for row in read_layer("out.gpkg")], [is_new])
                editor.execute("DELETE FROM known")

    def test_shards_that_were_run_by_hand_are_merged_unless_the_baseline_is_newer(self):
        write_layer("a.gpkg", PLUS)
        write_layer("known.gpkg", ["POINT(1 0)"])
        os.mkdir("out.gpkg.shards")
        job = "a.gpkg", "--baseline=known.gpkg"
        self.call(ROOT / "cmd" / "geox-shards" / "shard.sbatch", 1, "out.gpkg.shards", "geox-crossings", *job,
                  env={**WITH_PROGRAMS, "SLURM_ARRAY_TASK_ID": "1"})
        merge = "geox-shards", "-n1", "-o", "out.gpkg", "--overwrite", "--merge-only", "--", *job
        self.call(*merge)
        self.assertEqual([row["is_new"] for row in read_layer("out.gpkg")], [0])
        os.utime("out.gpkg.shards/1.json", (0, 0))
        self.assert_says(self.call(*merge, status=1).stderr, "shard 1 of 1 is older than the baseline")
