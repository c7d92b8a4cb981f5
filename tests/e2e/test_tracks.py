"""Tracks made of timed points."""
import csv
import itertools
import random
from datetime import datetime, timedelta, timezone
from pathlib import Path

from harness import DATA, WITH_PROGRAMS, Case, gdal, linestring, metres_apart, ogr, read_layer, write_layer

IN_DEGREES = "--crs=EPSG:4326"
AIS = [IN_DEGREES, "--track=mmsi", "--time=time"]


def random_walks(count, length):
    """Each fix is longitude, latitude, depth and seconds."""
    dice = random.Random(14)
    for _ in range(count):
        x, y = dice.uniform(10, 10.002), dice.uniform(20, 20.002)
        walk = []
        for i in range(length):
            x, y = x + dice.uniform(-5e-4, 5e-4), y + dice.uniform(-5e-4, 5e-4)
            walk.append((x, y, dice.uniform(0, 99), 60 * i))
        yield walk


def table(*rows, header="id,time,lon,lat"):
    Path("in.csv").write_text("\n".join([header, *rows, ""]))
    return ["in.csv", IN_DEGREES, "--track=id", "--time=time"]


class Tracks(Case):
    def test_shuffled_fixes_give_the_rows_of_their_lines(self):
        walks = list(random_walks(6, 25))
        fixes = [f"{number},{t},{x!r},{y!r},{z!r}" for number, walk in enumerate(walks) for x, y, z, t in walk]
        rest = [fix for place, fix in enumerate(fixes) if place % 25]
        random.Random(1).shuffle(rest)
        job = table(*fixes[::25], *rest, header="id,time,lon,lat,depth")
        write_layer("lines.gpkg", [linestring(walk).replace("(", " ZM(") for walk in walks])
        for model in "geodesic", "straight", "rhumb":
            rows = self.rows(*job, "--values=depth", "--max-dt=500", "--edges", model)
            expected = self.rows("lines.gpkg", "--max-dm=500", "--edges", model)
            self.assertGreater(len(rows), 20)
            names = {"time_a": "m_a", "dt": "dm", "b_depth": "z_b", "d_depth": "dz", "x": "x", "dist_b": "dist_b",
                     "fid_a": "fid_a", "edge_b": "edge_b"}
            self.assertEqual([[row[name] for name in names] for row in rows],
                             [[row[name] for name in names.values()] for row in expected])

    def test_crossovers_agree_with_x2sys_cross(self):
        walks = list(random_walks(9, 60))
        job = table(*(f"{i},{t},{x!r},{y!r},{z!r}" for i, walk in enumerate(walks) for x, y, z, t in walk),
                    header="id,time,lon,lat,depth")
        for number, walk in enumerate(walks):
            Path(f"{number}.geoz").write_text("".join(f"{x!r} {y!r} {z!r}\n" for x, y, z, _ in walk))
        home = {"env": {**WITH_PROGRAMS, "X2SYS_HOME": str(Path.cwd()), "HOME": str(Path.cwd())}}
        self.call("gmt", "x2sys_init", "T", "-Dgeoz", "-Egeoz", "-Gd", "-R-180/180/-90/90", **home)
        text = self.call("gmt", "x2sys_cross", *(f"{i}.geoz" for i in range(9)), "-TT", "-Qe", "-Il", **home).stdout
        theirs = sorted((float(words[0]), float(words[1]), float(words[10]))
                        for words in map(str.split, text.splitlines()) if words[0][0] not in "#>")
        ours = self.rows(*job, "--values=depth", "--self=exclude")
        # It loses a few crossovers of such tangled tracks, which GEOS finds too.
        lines = [ogr.CreateGeometryFromWkt(linestring([fix[:2] for fix in walk])) for walk in walks]
        met = [one.Intersection(other) for one, other in itertools.combinations(lines, 2)]
        self.assertEqual(len(ours), sum(points.GetGeometryCount() or 1 for points in met if not points.IsEmpty()))
        self.assertGreater(len(theirs), 0.9 * len(ours))
        for x, y, difference in theirs:
            row = min(ours, key=lambda row: metres_apart((x, y), (row["x"], row["y"])))
            self.assert_points([row], [(x, y)], 0.01)
            self.assertAlmostEqual(float(row["d_depth"]), difference, delta=0.05)

    def test_a_file_as_people_save_it_gives_the_clean_rows(self):
        header, *fixes = csv.reader((DATA / "ais.csv").read_text().splitlines())
        expected = self.geox(DATA / "ais.csv", *AIS, "--fields=none").stdout
        self.assertEqual(expected.count("cross"), 2)
        times = [datetime.fromisoformat(fix[1]) for fix in fixes]
        zones = [timezone(timedelta(minutes=minutes)) for minutes in (0, 120, -330, 345)]
        spellings = [lambda t, _: t.strftime("%d.%m.%Y %H:%M"), lambda t, _: t.strftime("%Y/%m/%d %H:%M:%S,0"),
                     lambda t, _: t.strftime("%Y%m%dT%H%M%SZ"), lambda t, i: t.astimezone(zones[i % 4]).isoformat(" ")]
        for spell in spellings:
            rows = [f"{ship};{spell(times[i], i)};{x.replace('.', ',')};{y.replace('.', ',')}"
                    for i, (ship, _, x, y) in enumerate(fixes)]
            Path("in.csv").write_text("\r\n".join(["Harbour log;;;", "", "MMSI;Time;Longitude;LAT", rows[0], ";;;", "",
                                                   *rows[1:], ";;;", ""]))
            self.assertEqual(self.geox("in.csv", *AIS, "--fields=none").stdout, expected)

    def test_any_point_layer_will_do(self):
        def essence(path, *options):
            return [(row["x"], row["time_a"], row["dt"], row["a_mmsi"]) for row in self.rows(path, *AIS, *options)]
        expected = essence(DATA / "ais.csv")
        self.assertEqual(expected[1][1][:19], "2024-05-01T08:45:00")
        for name, detect in ("a.gpkg", "YES"), ("a.shp", "NO"), ("a.xlsx", "YES"), ("b.xlsx", "NO"), ("a.ods", "YES"):
            source = gdal.OpenEx(str(DATA / "ais.csv"), open_options=[
                "X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", f"AUTODETECT_TYPE={detect}"])
            gdal.VectorTranslate(name, source)
            self.assertEqual(essence(name), expected, name)
        Path("titled.csv").write_text("Log,,,\n" + (DATA / "ais.csv").read_text())
        gdal.VectorTranslate("titled.xlsx", "titled.csv")
        self.assertEqual(essence("titled.xlsx"), expected)
        self.assertEqual(essence("a.gpkg", "--shard=1/2") + essence("a.gpkg", "--shard=2/2"), expected)
        for path in "a.gpkg", DATA / "ais.csv":
            self.refused(path, IN_DEGREES, saying=["give --track"])

    def test_times_keep_their_type(self):
        self.geox(DATA / "walks.gpx", "--time=time", "--values=ele", "-o", "met.gpkg")
        [row] = read_layer("met.gpkg")
        self.assertEqual((row["a_name"], row["b_name"], row["fid_b"], row["part_b"]), ("Ridge", "Valley", 1, 1))
        self.assertEqual((row["time_a"], round(row["a_ele"], 6)), ("2024/06/02 09:20:00+00", 1000))
        self.assertAlmostEqual(row["dt"], -600, delta=0.1)
        self.geox(DATA / "walks.gpx", "--time=time", "--fields=none", "-o", "met.shp")
        self.assertEqual(read_layer("met.shp")[0]["time_a"], "2024-06-02T09:20:00Z")
        self.assertEqual(self.counts(DATA / "walks.gpx", "--time=time", "--where=name = 'Valley'"), {})

    def test_slashes_need_a_date_that_settles_them(self):
        def cross(*dates):
            return table(*(f"{fix[0]},{date},{fix[1]}" for date, fix in
                           zip(dates, [(1, "0,0"), (1, "2,0"), (2, "1,-1"), (2, "1,1")])))
        self.refused(*cross("1/2/2024", "3/2/2024", "1/2/2024", "5/2/2024"), saying=["day or the month"])
        self.refused(*cross("1/2/2024", "13/2/2024", "2/13/2024", "5/2/2024"), "--skip-invalid", saying=["row 3"])
        self.assertEqual(self.rows(*cross("1/2/2024", "3/2/2024", "1/2/2024", "15/2/2024"))[0]["time_a"],
                         "2024-02-02T00:00:00Z")
        self.assertEqual(self.rows(*cross("1/2/2024 12:00 AM", "1/4/2024 2:00 PM", "1/2/2024", "1/15/2024"))[0]
                         ["time_a"], "2024-01-03T07:00:00Z")

    def test_a_bad_fix_is_named_or_passed_over(self):
        for bad, named in ("1,noon,5,5", "'noon'"), ("1,5,,5", "lon"), ("1,5,181,91", "91"), ("1,,5,5", "time"):
            job = table("1,0,0,0", bad, "1,10,2,0", "2,0,1,-1", "2,10,1,1")
            self.refused(*job, saying=["row 2", named, "--skip-invalid"])
            self.assertEqual(self.counts(*job, "--skip-invalid", warns=["1 invalid"]), {"cross": 1})

    def test_an_empty_value_is_null(self):
        rows = self.rows(DATA / "survey.csv", IN_DEGREES, "--track=line", "--values=depth,gravity")
        self.assertEqual([(round(float(row["d_depth"]), 6), row["d_gravity"] and round(float(row["d_gravity"]), 6))
                          for row in rows], [(10, 0.5), (-10, "")])

    def test_gaps_and_standing_still(self):
        job = table("1,0,0,0", "1,10,1,0", "1,500,1,0", "1,510,2,0", "1,9000,3,0", "1,9010,4,0",
                    *(f"{2 + x},{t},{x + 0.5},{t - 0.5}" for x in range(4) for t in (0, 1)))

        def met(*options):
            return [(round(float(row["time_a"])), row["part_a"]) for row in self.rows(*job, *options)]
        self.assertEqual(met(), [(5, "0"), (505, "0"), (4755, "0"), (9005, "0")])
        self.assertEqual(met("--break-after=3600"), [(5, "0"), (505, "0"), (9005, "1")])
        self.assertEqual(len(met("--break-beyond=111320")), 4)
        self.assertEqual(self.counts(*job, "--break-beyond=111319", warns=["1 zero-length"]), {})

    def test_the_first_point_gives_the_id_and_the_first_row_the_place(self):
        job = table("b,9,1,1,late", "a,0,0,0,", "a,9,2,0,", "b,0,1,-1,early", "c,0,7,7,", header="id,time,lon,lat,note")
        [row] = self.rows(*job, warns=["skipped 1 zero-length track, which has one fix or never moves"])
        self.assertEqual((row["fid_a"], row["a_note"], row["fid_b"]), ("4", "early", "2"))

    def test_tracks_meet_plain_lines(self):
        write_layer("gate.gpkg", ["LINESTRING(1 -1,1 1)"], fields=[("name", ogr.OFTString, ["gate"])])
        [row] = self.rows("gate.gpkg", table("1,0,0,0", "1,10,2,0")[0], "--other-crs=EPSG:4326", "--other-track=none",
                          "--other-time=time")
        self.assertEqual((row["time_a"], round(float(row["time_b"]), 9), row["dt"]), ("", 5, ""))

    def test_options_that_need_others(self):
        for options, saying in ((["--time=time"], "--time needs --track"), (["--values=lon"], "--values needs --track"),
                                (["--track=mmsi", "--max-dt=1"], "needs --time"),
                                (["--track=mmsi", "--break-after=1"], "needs --time")):
            self.refused(DATA / "ais.csv", IN_DEGREES, *options, saying=[saying], status=2)
        self.refused(DATA / "routes.shp", "--track=none", saying=["holds no points"])
        self.refused(DATA / "ais.csv", IN_DEGREES, "--track=ship", saying=["no field 'ship'"])
