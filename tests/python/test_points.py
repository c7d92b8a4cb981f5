"""Frames of points as an input. tests/e2e/test_python.py runs these in an environment of their own."""
import unittest

import geopandas
import geox
import shapely

STOPS = geopandas.GeoDataFrame({"line": [7, 8]}, geometry=shapely.points([[2, 1], [6, 0]]), index=["north", "on"])
STREETS = geopandas.GeoSeries.from_wkt(["LINESTRING(0 0,9 0)"], index=["high"])


class Points(unittest.TestCase):
    def test_nearest_keeps_labels_and_attributes(self):
        for stops in STOPS, STOPS.set_geometry(shapely.multipoints([[[2, 1]], [[6, 0]]])):
            rows = geox.nearest(stops, STREETS, edges="straight", sides=True).fillna({"to_side": ""})
            self.assertEqual(rows[["fid_a", "fid_b", "a_line", "gap_m", "dist_b", "to_side"]].values.tolist(),
                             [["north", "high", 7, 1, 2, "left"], ["on", "high", 8, 0, 6, ""]])

    def test_points_cut_lines_and_lie_in_polygons(self):
        self.assertEqual(geox.split(STREETS, STOPS, edges="straight", snap=1.5).length.tolist(), [2, 4, 3])
        zone = geopandas.GeoSeries([shapely.box(0, 0.5, 9, 9)], index=["park"])
        found = geox.inside(STOPS, zone, edges="straight")
        self.assertEqual(found[["fid_a", "fid_b", "a_line", "geometry"]].values.tolist(),
                         [["north", "park", 7, shapely.Point(2, 1)]])

    def test_a_missing_point_is_named(self):
        with self.assertRaisesRegex(geox.GeoxError, "feature 1: it has no position"):
            geox.nearest(geopandas.GeoSeries([shapely.Point(1, 1), None]), STREETS, edges="straight")
