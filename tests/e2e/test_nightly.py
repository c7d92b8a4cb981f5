"""Unattended runs: baselines, empty inputs, shared containers, named warnings, the summary and tables of places."""
import datetime
import json
import random
import re
from pathlib import Path

from osgeo import ogr

from harness import EFFORT, PLUS, ROOT, Case, crs_of, lattice, layer_names, linestring, read_layer, write_layer
from test_bbox import MODELS, tangle

NOT_CLOSED = {"type": "Feature", "properties": {},
              "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1]]]}}


class Baseline(Case):
    tries_all = EFFORT > 1  # else each format gets one CRS

    def new_and_gone(self, *job, **how):
        counts = self.counts(*job, **how)
        return counts.get("new", 0), counts.get("gone", 0)

    def test_a_table_of_longitudes_and_latitudes_is_in_degrees(self):
        """Zone 32's false origin is at 9 degrees east on the equator."""
        cross = ["LINESTRING(499000 0,501000 0)", "LINESTRING(500000 -1000,500000 1000)"]
        write_layer("utm.gpkg", cross, "EPSG:32632")
        write_layer("ed50.gpkg", cross, "EPSG:23032")
        write_layer("degrees.gpkg", ["LINESTRING(8.9 0,9.1 0)", "LINESTRING(9 -0.1,9 0.1)"])
        for table in "lon,lat\n9,0\n", "Latitude,Longitude\n0,9\n":
            Path("known.csv").write_text(table)
            for job in ["utm.gpkg"], ["degrees.gpkg", "--output-crs=EPSG:3857"]:
                self.assertEqual(self.counts(*job, "--baseline=known.csv"), {"cross": 1})
        self.refused("ed50.gpkg", "--baseline=known.csv", "--count", saying=["known.csv", "datum", ".prj"])
        Path("known.prj").write_text(crs_of("EPSG:4230").ExportToWkt())
        self.assertEqual(self.counts("ed50.gpkg", "--baseline=known.csv"), {"cross": 1})

    def test_a_run_against_its_own_output_has_nothing_new_and_nothing_gone(self):
        formats = "gpkg shp csv geojson geojsonl fgb gml kml gpx sqlite xlsx tab gdb".split()
        quiet = "--no-warn", "renamed-fields,retyped-fields,rounded-coordinates,gdal"
        maps = (("EPSG:4326", lambda u, v: (178 + 4 * u, 60 + v), ()),
                ("EPSG:32632", lambda u, v: (3e5 + 9e4 * u, 55e5 + 9e4 * v), ()),
                ("EPSG:4326", lambda u, v: (u - 2, 52 + v), ("--output-crs", "EPSG:3857")))
        for number, (crs, place, options) in enumerate(maps):
            lines = tangle(number, place, 30)
            write_layer(f"{number}.gpkg", lines, crs)
            write_layer(f"{number}-shuffled.gpkg", random.Random(1).sample(lines, len(lines)), crs)
            for index, ending in enumerate(formats if self.tries_all else formats[number::3]):
                job = "--edges", MODELS[(number + index) % 3], "--kinds", "all,dangle", *options, *quiet
                with self.subTest(crs=crs, ending=ending):
                    self.geox(f"{number}.gpkg", *job, "-o", f"{number}-out.{ending}")
                    counts = self.counts(f"{number}-shuffled.gpkg", *job, "--baseline", f"{number}-out.{ending}")
                    self.assertEqual(counts.keys() & {"cross", "dangle", "new", "gone"}, {"cross", "dangle"})

    def test_rows_stay_known_when_a_and_b_change_places(self):
        lines = ["LINESTRING(10 60,11 60.2)", "LINESTRING(10.5 61,10.5 60.2)",  # a gap of 11 km, to mid-edge
                 "LINESTRING(20 0,21 0,22 0)", "LINESTRING(22 1,22 0,21 0,21 1)"]  # a stretch, in opposite directions
        write_layer("one.gpkg", lines)
        write_layer("other.gpkg", lines[::-1])
        write_layer("moved.gpkg", ["LINESTRING(10.5 61,10.5 60.21)", lines[0]])
        for edges in MODELS:
            job = "--edges", edges, "--near=20000"
            self.geox("one.gpkg", *job, "-o", f"{edges}.gpkg")
            job += "--baseline", f"{edges}.gpkg"
            self.assertEqual(self.counts("other.gpkg", *job), {"near": 1, "overlap_start": 1, "overlap_end": 1})
            self.assertEqual(self.new_and_gone("moved.gpkg", *job), (1, 3))
        fixes = ["a,0,0,0", "a,100,0.01,0", "b,0,0.01,0.001", "b,100,0,0.001"]
        for name, rows in ("first", fixes), ("second", fixes[::-1]):
            Path(f"{name}.csv").write_text("\n".join(["id,t,lon,lat", *rows, ""]))
        job = "--crs=EPSG:4326", "--track=id", "--time=t", "--encounter=200"
        self.geox("first.csv", *job, "-o", "met.gpkg")
        self.assertEqual(self.counts("second.csv", *job, "--baseline=met.gpkg"), {"encounter": 1})

    def test_no_point_is_gone_when_exchanged_rows_share_a_place(self):
        """Of three ends in a row, the middle one has a row in either order, but with another neighbour."""
        lines = ["LINESTRING(0 0,-9 0)", "LINESTRING(1 0,1 9)", "LINESTRING(2 0,9 0)"]
        write_layer("one.gpkg", lines, None)
        write_layer("other.gpkg", lines[::-1], None)
        job = "--edges=straight", "--near=1.5"
        self.geox("one.gpkg", *job, "-o", "known.gpkg")
        self.assertEqual(self.counts("other.gpkg", *job, "--baseline=known.gpkg"), {"near": 2})

    def test_nights_in_a_row(self):
        def night(lines, status):
            for path in Path().glob("pipes.*"):
                path.unlink()
            write_layer("pipes.shp", lines)
            self.geox("pipes.shp", "--edges", "straight", "-o", "qa.gpkg", "--overwrite", "--baseline", "qa.gpkg",
                      "--fail-if-found", "--fail-if-empty", "--summary", "run.json", status=status)
            summary = json.loads(Path("run.json").read_text())
            return summary["new"], summary["gone"], sum(row["is_new"] for row in read_layer("qa.gpkg"))
        self.assertEqual(night(PLUS[:1], 0), (0, 0, 0))
        self.assertEqual(night(lattice(3), 3), (9, 0, 9))
        self.assertEqual(night(lattice(3)[1:], 0), (0, 3, 0))
        self.assertEqual(night(lattice(3), 3), (3, 0, 3))
        names = list(read_layer("qa.gpkg")[0])
        self.assertEqual(names[names.index("gap_m") + 1], "is_new")

    def test_a_point_must_be_within_the_snap_and_of_the_kind(self):
        write_layer("plus.gpkg", PLUS)
        for number, (metres, kinds, options, expected) in enumerate((
                (0.0009, None, ("--snap", 0), (0, 0)), (0.0011, None, (), (1, 1)),
                (4.9, ["cross"], ("--snap", 5), (0, 0)), (5.1, ["cross"], ("--snap", 5), (1, 1)),
                (0, ["touch"], (), (1, 1)))):
            write_layer(f"{number}.gpkg", [f"POINT({1 + metres / 111319.49!r} 0)"], kind=ogr.wkbPoint,
                        fields=[("kind", ogr.OFTString, kinds)] if kinds else [])
            self.assertEqual(self.new_and_gone("plus.gpkg", "--baseline", f"{number}.gpkg", *options), expected)

    def test_only_points_in_the_box_or_the_shard_can_be_gone(self):
        write_layer("all.gpkg", lattice(4))
        write_layer("fewer.gpkg", lattice(4)[1:])
        self.geox("all.gpkg", "-o", "known.gpkg")
        job = "fewer.gpkg", "--baseline", "known.gpkg"
        self.assertEqual(self.new_and_gone(*job, "--bbox", "0,0,0.002,0.002"), (0, 2))
        self.assertEqual(sum(self.new_and_gone(*job, "--shard", f"{k}/3")[1] for k in (1, 2, 3)), 4)

    def test_merged_shards_can_be_their_own_baseline(self):
        write_layer("all.gpkg", lattice(2))
        for is_new in 1, 0:
            self.call("geox-shards", "-n", 2, "-o", "out.gpkg", "--overwrite", "--", "all.gpkg",
                      "--baseline", "out.gpkg", "--layer-prefix", "all_")
            self.assertEqual([row["is_new"] for row in read_layer("out.gpkg", "all_crossings")], [is_new] * 4)

    def test_bad_baselines_are_refused(self):
        write_layer("plus.gpkg", PLUS)
        write_layer("lines.shp", PLUS)
        write_layer("bare.shp", ["POINT(1 0)"], None, kind=ogr.wkbPoint)
        Path("metres.csv").write_text("x,y\n500000,4000000\n")
        for path, saying in (("none.gpkg", "no such baseline"), ("lines.shp", "no points"), ("plus.gpkg", "no points"),
                             ("bare.shp", "no CRS"), ("metres.csv", "no place in its CRS")):
            self.refused("plus.gpkg", "-o", "out.gpkg", "--baseline", path, saying=[path, saying])


class Unattended(Case):
    def test_longitudes_with_no_crs_are_not_taken_for_a_plane_in_silence(self):
        rows = "a,0,0\na,2,0\nb,1,-1\nb,1,1\n"
        Path("degrees.csv").write_text(f"id,LON,LAT\n{rows}")
        Path("drawing.csv").write_text(f"id,x,y\n{rows}")
        write_layer("plus.gpkg", PLUS, None)
        for job in ["degrees.csv", "--track=id"], ["plus.gpkg", "degrees.csv"]:
            self.counts(*job, "--edges=straight", warns=["'LON'", "crs EPSG:4326", "[degrees-in-plane]"])
        for job in ["degrees.csv", "--crs=none"], ["degrees.csv", "--crs=EPSG:4326"], ["drawing.csv"]:
            self.assertEqual(self.counts(*job, "--track=id", "--edges=straight"), {"cross": 1})

    def test_an_empty_input_is_a_warning_or_an_error_that_keeps_the_outputs(self):
        write_layer("plus.shp", PLUS)
        write_layer("empty.shp", [])
        self.geox("plus.shp", "-o", "out.gpkg")
        for job in ["empty.shp"], ["plus.shp", "empty.shp"], ["plus.shp", "--where", "FID > 5"]:
            self.refused(*job, "-o", "out.gpkg", "--overwrite", "--fail-if-empty", saying=["nothing to search"])
            self.geox(*job, "--count", warns=["nothing to search", "[empty-input]\n"])

    def test_prefixes_let_runs_share_a_container_and_each_has_its_own_baseline(self):
        write_layer("a.shp", PLUS)
        write_layer("b.shp", lattice(2))
        for status in 3, 0:
            for name in "ab":
                self.geox(f"{name}.shp", "-o", "all.gpkg", "--split", "all.gpkg", "--layer-prefix", f"{name}_",
                          "--fields", "none", "--overwrite", "--baseline", "all.gpkg", "--fail-if-found", status=status)
        self.assertEqual(layer_names("all.gpkg"), ["a_crossings", "a_split", "b_crossings", "b_split"])

    def test_a_warning_is_silenced_by_its_name_and_stays_in_the_summary(self):
        Path("zone.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
            {**NOT_CLOSED, "geometry": None}, NOT_CLOSED]}))
        done = self.geox("zone.geojson", "--count", warns=["feature 1: a ring does not end", "[skipped-features]"])
        self.assertEqual(re.findall(r" \[(.*)\]$", done.stderr, re.M), ["unclosed-ring", "skipped-features"])
        before = datetime.datetime.now(datetime.timezone.utc).replace(microsecond=0)
        done = self.geox("zone.geojson", "--no-warn", "unclosed-ring", "-o", "out.gpkg", "--summary", "run.json",
                         "--overwrite", "--lco", "FID=id", "--lco", "DESCRIPTION=password=hunter2", warns=["skipped 1"])
        self.assertNotIn("ring", done.stderr)
        summary = json.loads(Path("run.json").read_text())
        self.assertEqual([(given["name"], given["silenced"]) for given in summary["warnings"]],
                         [("unclosed-ring", True), ("skipped-features", False)])
        self.assertEqual(summary["options"], {"output": "out.gpkg", "lco": ["FID=id", "DESCRIPTION=password=***"],
                                              "overwrite": True, "summary": "run.json", "no-warn": "unclosed-ring"})
        self.assertEqual(summary["outputs"],
                         [{"option": "output", "path": "out.gpkg", "layer": "crossings", "features": 0}])
        started = datetime.datetime.strptime(summary["started"], "%Y-%m-%dT%H:%M:%S%z")
        self.assertTrue(before <= started <= datetime.datetime.now(datetime.timezone.utc))
        self.refused("zone.geojson", "--no-warn", "rings", saying=["--no-warn needs", "'rings'"], status=2)

    def test_the_manual_lists_each_warning(self):
        listed = self.geox("--list-options").stdout
        names = re.search(r"^no-warn\t\w+\t(.*?)\t", listed, re.M)[1].split()
        page = (ROOT / "man" / "geox-crossings.1").read_text()
        section = re.search(r"^\.SH WARNINGS\n(.*?)^\.SH", page, re.M | re.S)[1]
        self.assertCountEqual(re.findall(r"^\.TP\n\.B (\S+)$", section.replace("\\-", "-"), re.M), names)


class Columns(Case):
    JOB = "--crs", "EPSG:4326", "--xy", "lon1,lat1,lon2,lat2"

    def test_columns_give_the_rows_of_the_same_lines(self):
        chance = random.Random(4)
        lines = [[(chance.uniform(-30, 30), chance.uniform(-30, 30)) for _ in range(2)] for _ in range(20)]
        write_layer("lines.gpkg", map(linestring, lines),
                    fields=[("route", ogr.OFTString, [f"r{i}" for i in range(20)])])
        expected = self.rows("lines.gpkg")
        self.assertGreater(len(expected), 10)
        table = "route,lat1,lon1,lat2,lon2\n" + "".join(f"r{i},{a[1]!r},{a[0]!r},{b[1]!r},{b[0]!r}\n"
                                                        for i, (a, b) in enumerate(lines))
        Path("plain.csv").write_text(table)
        Path("european.csv").write_text("Routes\n" + table.replace(",", ";").replace(".", ","))
        self.call("ogr2ogr", "table.gpkg", "plain.csv", "-oo", "AUTODETECT_TYPE=YES")
        for path in "plain.csv", "european.csv", "table.gpkg":
            self.assertEqual(self.rows(path, *self.JOB), expected, path)
        self.assertEqual(len(self.rows("lines.gpkg", "plain.csv", "--other-crs", "EPSG:4326", "--other-xy", self.JOB[3],
                                       "--kinds", "cross")), 2 * len(expected))

    def test_an_empty_pair_is_no_vertex_and_half_a_pair_is_invalid(self):
        Path("legs.csv").write_text("a,b,c,d,e,f\n0,0,,,2,0\n1,-1,1,0.5,1,1\n5,5,6,,7,7\n")
        job = "legs.csv", "--crs", "EPSG:4326", "--xy", "a,b,c,d,e,f"
        self.refused(*job, saying=["feature 3", "its d, '', is no coordinate"])
        self.assert_points(self.rows(*job, "--skip-invalid", warns=["[invalid-feature]"]), [(1, 0)])

    def test_two_columns_are_the_fixes_of_tracks(self):
        Path("fixes.csv").write_text("id,lon,lat,u,v\na,9,9,0,0\na,9,8,2,0\nb,7,7,1,-1\nb,7,6,1,1\n")
        self.assert_points(self.rows("fixes.csv", "--crs", "EPSG:4326", "--xy", "u,v", "--track", "id"), [(1, 0)])
        self.refused("fixes.csv", "--xy", "u,v,lon,lat", "--track", "id", saying=["two columns"], status=2)

    def test_mistakes_are_explained(self):
        Path("routes.csv").write_text("route,lat1,lon1,lat2,lon2\nr,0,0,1,1\n")
        self.refused("routes.csv", "--crs", "EPSG:4326", saying=["no geometry", "--xy lon1,lat1,lon2,lat2"])
        self.refused("routes.csv", "--xy", "lon1,lat1,lon2", saying=["even number"], status=2)
        self.refused("routes.csv", "--xy", "lon1,lat1,lon3,lat3", saying=["no field 'lon3'"])
        self.refused("routes.csv", *self.JOB[2:], saying=["no CRS"])
