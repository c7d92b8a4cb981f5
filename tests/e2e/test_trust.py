"""Plans and indexes that are out of date, ISO 8601's forms, passwords in any option, and stopping a waiting job."""
import os
import signal
import sqlite3
import time
from pathlib import Path

from harness import CROSSINGS, PLUS, Case, lattice, not_sanitized, ogr, write_layer
from stopping import stop_when


class Plans(Case):
    def test_a_plan_is_for_its_own_features_only(self):
        for folder, lines in ("a", PLUS), ("b", lattice(1)):
            os.mkdir(folder)
            write_layer(f"{folder}/r.gpkg", lines)
            Path(folder, "r.csv").write_text("WKT|n\n" + "".join(f'"{line}"|1\n' for line in lines))
            Path(folder, "r.vrt").write_text('<OGRVRTDataSource><OGRVRTLayer name="r"><SrcDataSource relativeToVRT="1">'
                                             "r.gpkg</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
        for name, *options in ["r.gpkg", "--sql=SELECT * FROM r"], ["r.csv", "--crs=EPSG:4326"], ["r.vrt"]:
            options += ["--shard=1/2", "--plan=plan", "-q"]
            self.geox(f"a/{name}", *options, "--fingerprint")
            self.geox(f"./a/{name}", *options)
            self.refused(f"b/{name}", *options, saying=["no plan for these"])

    def test_shards_do_without_an_index_that_is_out_of_date(self):
        bows = [f"LINESTRING({x} 0,{x + 0.5} 0.5,{x} 0.5,{x + 0.5} 0)" for x in range(40)]
        for i, damage in enumerate(["DELETE FROM rtree_t_geom WHERE id > 20",
                                    "UPDATE rtree_t_geom SET minx = -60, maxx = -59 WHERE id = 40"]):
            write_layer(f"{i}.gpkg", bows, name="t", kind=ogr.wkbLineString)
            database = sqlite3.connect(f"{i}.gpkg", isolation_level=None)
            database.execute(damage)
            database.close()
            self.geox(f"{i}.gpkg", "--shard=1/2", "--plan=plan", "--fingerprint")
            for plan in [], ["--plan=plan"]:
                parts = [self.rows(f"{i}.gpkg", f"--shard={k}/2", *plan, warns=["index is out of date"])
                         for k in (1, 2)]
                self.assertEqual(len(parts[0] + parts[1]), 40)

    def test_an_index_need_not_list_null_and_empty_features(self):
        write_layer("a.gpkg", [None, "LINESTRING(0 0,2 0)", "LINESTRING EMPTY", "LINESTRING(1 -1,1 1)"], name="t",
                    kind=ogr.wkbLineString)
        self.assertNotIn("out of date", self.call("geox-crossings", "a.gpkg", "--shard=1/2").stderr)
        database = sqlite3.connect("a.gpkg", isolation_level=None)
        database.execute("UPDATE rtree_t_geom SET id = 1 WHERE id = 2")
        database.close()
        self.assertIn("out of date", self.call("geox-crossings", "a.gpkg", "--shard=1/2").stderr)


class Texts(Case):
    def test_iso_8601_is_read_rightly_or_refused(self):
        job = ["t.csv", "--crs=EPSG:4326", "--track=id", "--time=t"]
        forms = {"2024-03-01T12:30.5Z": "12:30:30", "20240301T1230,25+01": "11:30:15", "2024-02-29T24:00": "00:00:00",
                 **dict.fromkeys(["2024-03-01T12.5Z", "2024-061T12:00", "2024-W09-5T12:00", "2024-03-01T12:00Z+01"])}
        for text, clock in forms.items():
            Path("t.csv").write_text("id,t,lon,lat\n" + "".join(f'{track},"{text}",{x},{y}\n' for track, x, y in
                                                                ["a00", "a11", "b01", "b10"]))
            if clock:
                self.assertEqual([row["time_a"] for row in self.rows(*job)], [f"2024-03-01T{clock}Z"])
            else:
                self.refused(*job, saying=["neither a date-time"])

    def test_geojson_keeps_a_fraction_of_a_minute_and_its_zone(self):
        write_layer("t.geojson", ["POINT(0 0)", "POINT(1 1)", "POINT(0 1)", "POINT(1 0)"],
                    fields=[("id", ogr.OFTString, "aabb"), ("t", ogr.OFTString, ["2024-03-01T12:30.5+01:00"] * 4)])
        [row] = self.rows("t.geojson", "--track=id", "--time=t")
        self.assertEqual(row["time_a"], "2024-03-01T11:30:30Z")

    def test_no_output_shows_a_password(self):
        write_layer("in.gpkg", PLUS)
        listed = [line.split("\t") for line in self.geox("--list-options").stdout.splitlines()]
        for name in [name for name, kind, *_ in listed if kind == "output"] + ["plan", "layer"]:
            said = self.geox("in.gpkg", "in.gpkg",
                             f"--{name}=none/password=made up.{'svg' if name == 'map' else 'gpkg'}",
                             *["--shard=1/2"] * (name == "plan"), status=1, warns=["password=***"]).stderr
            self.assertNotRegex(said, "made|up\\.")
        self.assertNotIn("made", self.geox("--merge", "password=made", "-o", "o.gpkg", status=1, warns=["***"]).stderr)


class Stopping(Case):
    @not_sanitized
    def test_the_callback_stops_a_job_that_waits_on_a_pipe(self):
        os.mkfifo("pipe")
        stop_when(self, lambda: True, "pipe", {})

    def test_a_second_sigint_does_not_wait(self):
        write_layer("in.gpkg", lattice(100))
        os.mkfifo("errors")
        # With its standard error full, the program blocks on saying that it was interrupted.
        errors = os.open("errors", os.O_RDWR | os.O_NONBLOCK)
        self.addCleanup(os.close, errors)
        os.write(errors, bytes(1 << 20))
        os.mkfifo("rows")
        with self.started("sh", "-c", f"exec '{CROSSINGS}' in.gpkg >rows 2>errors") as run, open("rows", "rb") as rows:
            rows.read(1)
            run.send_signal(signal.SIGINT)
            time.sleep(0.2)
            run.send_signal(signal.SIGINT)
            self.assertEqual(run.wait(10), -signal.SIGINT)
