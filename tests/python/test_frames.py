"""The installed package's jobs. tests/e2e/test_python.py runs these in an environment of their own."""
import contextlib
import io
import os
import signal
import subprocess
import sys
import threading
import unittest
from pathlib import Path

import geopandas
import geox
import numpy as np
import pandas
import shapely

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "testdata"
PLUS = ["LINESTRING(0 0,2 0)", "LINESTRING(1 -1,1 1)"]


def frame(shapes=PLUS, index=None, **columns):
    lines = geopandas.GeoDataFrame(columns, geometry=shapely.from_wkt(np.array(shapes, object)), crs=4326)
    return lines if index is None else lines.set_axis(index)


def lattice(count):
    steps = np.linspace(0, 1, count)[:, None, None]
    lines = np.array([[-1, 0], [2, 0]]) + steps * [0, 1]
    return geopandas.GeoSeries(shapely.linestrings(np.concatenate([lines, lines[..., ::-1]])), crs=4326)


class Frames(unittest.TestCase):
    def test_frames_and_paths_give_the_programs_rows(self):
        paths = DATA / "routes.shp", DATA / "borders.shp"
        done = subprocess.run([Path(sys.executable).with_name("geox-crossings"), *paths, "--other-edges=straight"],
                              check=True, capture_output=True, text=True)
        expected = pandas.read_csv(io.StringIO(done.stdout), keep_default_na=False, na_values=[""])
        frames = [geopandas.read_file(path) for path in paths]
        for inputs in paths, frames, (frames[0], str(paths[1])), (paths[0], frames[1]):
            rows = geox.crossings(*inputs, other_edges="straight")
            self.assertEqual(rows.crs, "EPSG:4326")
            found = pandas.concat([rows.get_coordinates(), rows.drop(columns="geometry")], axis=1)
            pandas.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-14)

    def test_any_index_and_dtype_comes_back(self):
        columns = {"count": pandas.array([None, 2], "Int16"), "sort": pandas.Categorical(["a", "b"], ["b", "a", "c"]),
                   "when": pandas.to_datetime(["2024-01-01", None]).tz_localize("Asia/Tokyo"), "flag": [True, False],
                   "small": np.float32([1.5, 2]), "things": [[1], {"a": 2}],
                   "text": pandas.array(["é", None], "string")}
        for index in ["x", "y"], [7, 7], pandas.MultiIndex.from_tuples([("a", 1), ("b", 2)]):
            lines = frame(index=index, **columns)
            before = lines.copy()
            rows = geox.crossings(lines, differ=["sort", "when", "things", "count", "text"])
            self.assertEqual([*rows.fid_a, *rows.fid_b], list(index))
            for name in columns:
                both = pandas.concat([rows[f"a_{name}"], rows[f"b_{name}"]])
                pandas.testing.assert_series_equal(both, lines[name], check_index=False, check_names=False)
            pandas.testing.assert_frame_equal(lines, before)

    def test_a_dangles_b_is_missing(self):
        rows = geox.crossings(frame(level=[1, 2], flag=[True, False]), kinds="all,dangle")
        self.assertEqual(rows.b_level.dropna().tolist(), [2])
        self.assertEqual([str(rows[name].dtype) for name in ("fid_b", "a_level", "b_level", "b_flag", "edge_b")],
                         ["Int64", "int64", "Int64", "boolean", "Int64"])

    def test_missing_empty_and_mixed_geometries(self):
        lines = frame([None, "LINESTRING Z(0 0 0,2 0 8)", "LINESTRING EMPTY", "MULTILINESTRING((9 9,8 8),(1 -1,1 1))",
                       "LINESTRING(0.5 -1,0.5 1)"])
        with self.assertWarnsRegex(geox.GeoxWarning, "1 null, 1 empty") as caught:
            rows = geox.crossings(lines)
            pieces = geox.split(lines)
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((rows.fid_b.tolist(), rows.z_a.round(9).tolist()), ([4, 3], [2, 4]))
        self.assertEqual(pieces.get_coordinates(include_z=True).z.round(9).tolist()[:6], [0, 2, 2, 4, 4, 8])

    def test_an_empty_result_has_the_same_columns(self):
        lines = frame(name=["a", "b"])
        for job in geox.crossings, geox.split:
            expected = job(lines).iloc[:0]
            pandas.testing.assert_frame_equal(job(lines.iloc[:0]), expected, check_index_type=False)
        self.assertEqual(len(geox.crossings(lines, same="name")), 0)

    def test_tracks_keep_their_zone_apart_from_utc(self):
        fixes = pandas.read_csv(DATA / "ais.csv", parse_dates=["time"])
        fixes["time"] = fixes.time.dt.tz_convert("Europe/Helsinki")
        points = geopandas.GeoDataFrame(fixes, geometry=geopandas.points_from_xy(fixes.lon, fixes.lat), crs=4326)
        for source in points, DATA / "ais.csv":
            rows = geox.crossings(source, crs=4326, track="mmsi", time="time", max_dt=600)
            self.assertEqual(rows.time_a.tolist(), [pandas.Timestamp("2024-05-01T08:45Z")])

    def test_encounters(self):
        fixes = pandas.read_csv(DATA / "harbour.csv", parse_dates=["time"])
        points = geopandas.GeoDataFrame(fixes, geometry=geopandas.points_from_xy(fixes.lon, fixes.lat), crs=4326)
        for source in points, DATA / "harbour.csv":
            rows = geox.crossings(source, crs=4326, track="ship", time="time", encounter=500, min_seconds=300)
            self.assertEqual(rows[["kind", "a_ship", "b_ship", "time_a"]].values.tolist(),
                             [["encounter", "tanker", "tug", pandas.Timestamp("2024-05-01T09:00Z")]])
            self.assertAlmostEqual((rows.time_out - rows.time_in)[0].total_seconds(), rows.seconds[0], 2)

    def test_keywords_of_every_type(self):
        lines = frame(level=[1, 2], part=["p", "q"])
        self.assertEqual(len(geox.crossings(lines, where="level = 1")), 0)
        self.assertEqual(len(geox.crossings(lines, noded=False, keep_ends=True, snap=np.float32(1), near=None)), 1)
        self.assertEqual(list(geox.crossings(lines, fields=["part"]))[-3:], ["a_part", "b_part", "geometry"])
        self.assertEqual(list(geox.split(lines)), ["src_fid", "part", "from_m", "to_m", "level", "part_1", "geometry"])
        self.assertEqual(geox.split(lines[:1], lines[1:], of="other").src_fid.tolist(), [1, 1])
        rows = geox.crossings(lines, output_crs="EPSG:3857", ellipsoid=(180 / np.pi, 0), output="rows.gpkg")
        self.assertEqual((rows.crs, round(rows.dist_a[0], 9)), ("EPSG:3857", 1))
        self.assertEqual(geopandas.read_file("rows.gpkg").b_part.tolist(), ["q"])

    def test_errors_name_keywords(self):
        for keywords, kind, saying in (({"max_dz": -1}, geox.GeoxError, "^max_dz needs"),
                                       ({"max_dz": 1}, ValueError, "so max_dz cannot"),
                                       ({"other_edge": 1}, TypeError, "did you mean 'other_edges'"),
                                       ({"same": "x"}, ValueError, "no field 'x'"), ({"snap": [1]}, TypeError, "snap"),
                                       ({"where": "a\0"}, ValueError, "NUL"), ({"sql": "x"}, ValueError, "to a path"),
                                       ({"map": "no/map.svg"}, OSError, "cannot be written")):
            with self.assertRaisesRegex(kind, saying):
                geox.crossings(frame(), **keywords)
        with self.assertRaisesRegex(ValueError, 'edges="straight"'):
            geox.crossings(frame().set_crs(None, allow_override=True))
        for bad in None, 3, np.zeros(2), np.array([frame().geometry]), ["LINESTRING(0 0,1 1)"]:
            self.assertRaises(TypeError, geox.crossings, bad)
        self.assertRaises(OSError, geox.crossings, "absent.gpkg")

    def test_no_value_of_any_keyword_crashes(self):
        outcomes, lines = set(), frame().geometry
        for keyword in geox.options():
            for value in "", "é" * 5000, -1, 1e308, float("nan"), True, [], [None], {"": ""}, b"x", object():
                try:
                    outcomes.add(type(geox.crossings(lines, **{keyword: value})))
                except (ValueError, TypeError, OSError) as error:
                    outcomes.add(type(error))
        self.assertEqual(outcomes, {geopandas.GeoDataFrame, geox.GeoxError, TypeError, OSError})

    def test_a_run_lets_other_threads_interrupt_it(self):
        phases = []

        def report(phase, _):
            phases.append(phase)
            if phases.count("searching") == 1:
                threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            geox.crossings(lattice(30000), min_angle=90, max_dz=None, noded=True, progress=report)
        self.assertNotIn("writing", phases)

    def test_many_blocks_and_a_bar(self):
        with contextlib.redirect_stderr(io.StringIO()) as screen:
            rows = geox.crossings(lattice(300), edges="straight", progress=True)
        self.assertEqual(len(rows.drop_duplicates(["fid_a", "fid_b"])), 300 * 300)
        self.assertIn("100%", screen.getvalue())
