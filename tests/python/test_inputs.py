"""Inputs other than GeoDataFrames, fields in the index, labels in messages, and the CRS of results."""
import datetime
import json
import math
import tempfile
import unittest
import warnings
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import geox
import numpy as np
import pandas
import shapely

# A goes east through (1, 0) at 50 s, and B north through it at 150 s.
FIXES = pandas.DataFrame({"ship": list("AABB"), "t": [0, 100, 100, 200], "X": [0, 2, 1, 1], "Y": [0, 0, -1, 1]},
                         index=list("pqrs"))
TRACKS = {"track": "ship", "time": "t", "edges": "straight"}
PLUS = geopandas.GeoSeries.from_wkt(["LINESTRING(0 0,2 0)", "LINESTRING(1 -1,1 1)"], ["road", "rail"], crs=4326)
SQUARE = shapely.box(0.5, 0, 1.5, 2)


def series(*shapes, index=("x", "y", "z")):
    return geopandas.GeoSeries.from_wkt(list(shapes), index[:len(shapes)], crs=4326)


class Inputs(unittest.TestCase):
    def test_shapely_geometries_take_the_other_inputs_crs(self):
        east, north = PLUS
        for inputs, keywords in (((east, PLUS[1:]), {}), ((PLUS[:1], [north]), {}), ((east, north), {"crs": 4326}),
                                 ((np.array([east]), north), {"other_crs": 4326})):
            rows = geox.crossings(*inputs, edges="geodesic", **keywords)
            self.assertEqual(rows.crs, "EPSG:4326")
            self.assertAlmostEqual(rows.dist_a[0], math.radians(6378137), 6)
        self.assertRaisesRegex(geox.GeoxError, "no CRS", geox.crossings, PLUS, north, other_crs="none")

    def test_arrays_of_geometries(self):
        for shapes, keywords in (PLUS.values, {}), (PLUS.to_numpy(), {"crs": 4326}):
            rows = geox.crossings(shapes, edges="geodesic", **keywords)
            self.assertEqual((rows.crs, rows[["fid_a", "fid_b"]].values.tolist()), ("EPSG:4326", [[0, 1]]))
        self.assertEqual(len(geox.crossings(PLUS[:1], PLUS[1:].to_crs(3857).values, edges="straight")), 1)

    def test_a_list_with_no_geometry_is_an_empty_input(self):
        lines = PLUS.to_crs(3857)
        columns = list(geox.inside(lines, SQUARE, other_crs=4326, edges="straight"))
        for nothing in [], (), np.array([]), PLUS.values[:0]:
            with self.assertWarnsRegex(geox.GeoxWarning, "^other"):
                rows = geox.inside(lines, nothing, edges="straight")
            self.assertEqual((len(rows), list(rows), rows.crs), (0, columns, lines.crs))

    def test_a_filter_that_fails_lists_all_the_frames_fields(self):
        lines = PLUS.rename_axis("name").to_frame("geometry").assign(level=1, lanes=2)
        for inputs, keywords in ([lines], {"where": "lane > 1"}), ([PLUS, lines], {"other_where": "level = lane"}):
            with self.assertRaisesRegex(geox.GeoxError, "its fields are: level, lanes, name$"):
                geox.crossings(*inputs, edges="straight", **keywords)

    def test_a_plain_table_of_fixes(self):
        renamed = FIXES.rename(columns={"X": "e", "Y": "n"})
        with_shapes = FIXES[["ship", "t"]].assign(geometry=shapely.points(FIXES[["X", "Y"]]))
        for fixes, keywords in ((FIXES, {}), (renamed, {"xy": ["e", "n"]}), (with_shapes, {}),
                                (geopandas.GeoDataFrame(FIXES), {})):
            before = fixes.copy()
            rows = geox.crossings(fixes, **TRACKS, **keywords)
            self.assertEqual(rows[["fid_a", "fid_b", "a_ship", "dt", "geometry"]].values.tolist(),
                             [["p", "r", "A", -100, shapely.Point(1, 0)]])
            pandas.testing.assert_frame_equal(fixes, before)

    def test_a_tables_coordinates_and_crs_are_never_guessed(self):
        for fixes, saying in ((FIXES.drop(columns="X"), "no pair .* xy="), (FIXES.assign(lon=0, lat=0), "several"),
                              (FIXES.rename(columns={"X": "lon", "Y": "lat"}), "crs=4326")):
            self.assertRaisesRegex(geox.GeoxError, saying, geox.crossings, fixes, **TRACKS)

    def test_spans_of_time(self):
        for span in pandas.Timedelta, datetime.timedelta, lambda seconds: np.timedelta64(seconds * 1000, "ms"):
            self.assertEqual([len(geox.crossings(FIXES, **TRACKS, max_dt=span(seconds=n))) for n in (99, 101)], [0, 1])
        self.assertEqual([len(geox.inside(FIXES, SQUARE, **TRACKS, min_seconds=pandas.Timedelta(seconds=n)))
                          for n in (49, 51)], [2, 0])
        self.assertRaisesRegex(TypeError, "snap is not", geox.split, PLUS, snap=pandas.Timedelta("1s"))

    def test_a_named_index_is_a_field(self):
        rows = geox.crossings(FIXES.set_index(["ship", "t"]), **TRACKS)
        self.assertEqual(rows[["fid_b", "b_ship", "dt"]].values.tolist(), [[("B", 100), "B", -100]])
        named = PLUS.rename_axis("name")
        self.assertEqual([len(geox.crossings(named, **keywords)) for keywords in
                          ({"same": "name"}, {"differ": "NAME"}, {"where": "name = 'road'"})], [0, 1, 0])
        self.assertEqual(geox.split(named, fields="name").name.tolist(), ["road", "road", "rail", "rail"])
        self.assertEqual(list(geox.split(named)), list(geox.split(PLUS)))
        self.assertEqual(len(geox.crossings(named.to_frame("geometry").assign(Name=1), same="name")), 1)

    def test_messages_name_rows_by_label(self):
        bad, jump = "LINESTRING(0 0,0 99)", "LINESTRING(179 5,-179 5)"
        drawn, on_it, speck = "LINESTRING(0 50,10 50)", "LINESTRING(5 40,5 50)", "LINESTRING(10 50,10.000001 50)"
        dates = FIXES.assign(t=["01/02/2024 10:00"] * 4)
        for job, inputs, keywords, saying in (
                (geox.crossings, [series(jump, bad)], {}, "^input, feature 'y'[:,]"),
                (geox.crossings, [PLUS, series(bad, drawn)], {"skip_invalid": True}, "^other, feature 'x'[:,]"),
                (geox.crossings, [series(jump, bad, index=[7, 7])], {}, r"feature 7 \(at position 1\)"),
                (geox.crossings, [series(jump, drawn, jump)], {"edges": "straight"}, "features 'x', 'z' seem"),
                (geox.crossings, [series(drawn), series(on_it, index=["w"])], {}, "'w' of the other .* feature 'x'"),
                (geox.split, [series(drawn, speck)], {"tolerance": 1}, "of feature 'y'"),
                (geox.crossings, [FIXES.assign(t=[0, 1, None, 3])], TRACKS, "^input, row 'r':"),
                (geox.crossings, [FIXES.assign(t=["0", "row 3", "2", "3"])], TRACKS, "row 'q':.*'row 3'"),
                (geox.crossings, [dates], TRACKS, "row 'p' has"),
                (geox.crossings, [PLUS], {"output_crs": "+proj=ortho +lon_0=180"}, "^the res.*'road' and 'rail'")):
            with self.subTest(saying), warnings.catch_warnings():
                warnings.simplefilter("error", geox.GeoxWarning)
                self.assertRaisesRegex((geox.GeoxError, geox.GeoxWarning), saying, job, *inputs, **keywords)


class Results(unittest.TestCase):
    def test_intervals_and_sparse_integers_can_be_missing(self):
        spans = pandas.interval_range(0, 2)
        lines = PLUS.to_frame("geometry").assign(k=spans, n=pandas.arrays.SparseArray([0, 7])).set_axis(spans)
        rows = geox.crossings(lines, kinds=["cross", "dangle"], edges="straight").sort_values("kind")
        for name, value in ("fid_b", spans[1]), ("b_k", spans[1]), ("b_n", 7):
            self.assertEqual(rows[name].isna().tolist(), [False] + [True] * 4)
            self.assertEqual(rows[name].iloc[0], value)
        self.assertEqual(rows.a_k.dtype, spans.dtype)

    def test_repair_lands_a_bridge_but_does_not_cut_it(self):
        roads = series("LINESTRING(0 0,2 0)", "LINESTRING(2 0,3 0)", "LINESTRING(1 -1,1 1)").to_frame("geometry")
        how = {"snap": 1, "same": "bridge", "edges": "straight"}
        for given, parts in ({}, 2), ({"keep_ends": None}, 2), ({"keep_ends": False}, 3):
            pieces = geox.repair(roads.assign(bridge=[1, 0, 0]), **how, **given)
            self.assertEqual((len(pieces), pieces.component.max()), (3, parts))

    def test_output_crs_moves_every_layer(self):
        for job in geox.crossings, geox.split, geox.nodes, geox.overlaps, geox.inside, geox.faces:
            plain, moved = (job(PLUS, SQUARE, edges="straight", output_crs=crs) for crs in (None, 3857))
            self.assertEqual(moved.crs, "EPSG:3857")
            lon, lat = np.radians(plain.get_coordinates().values.T)
            self.assertGreater(len(lon), 0)
            np.testing.assert_allclose(moved.get_coordinates().values.T / 6378137, [lon, np.arcsinh(np.tan(lat))],
                                       atol=1e-12)
        for crs in "junk", "+proj=ortho +lon_0=180":
            self.assertRaisesRegex(geox.GeoxError, "output_crs", geox.split, PLUS, output_crs=crs)

    def test_a_summary_is_of_the_functions_own_layer(self):
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("error", geox.GeoxWarning)
            path = Path(folder, "run.json")
            geox.faces([SQUARE, shapely.box(1, 1, 3, 3)], edges="straight", cover="multiple", summary=path)
            self.assertEqual(json.loads(path.read_text())["faces"], 1)
            geox.split(PLUS.to_frame("geometry").assign(part=1), edges="straight", summary=path, overwrite=True)
            self.assertEqual(json.loads(path.read_text())["network"]["pieces"], 4)

    def test_a_notebook_can_show_the_map(self):
        picture = geox.draw(PLUS, SQUARE, edges="straight", inside=True, faces=True)
        self.assertTrue(picture._repr_svg_().startswith("<svg"))
        text = " ".join(ElementTree.fromstring(picture._repr_svg_()).itertext())
        self.assertIn("cross at 1.000000, 0.000000", text)
        self.assertIn("inside (2 runs)", text)
