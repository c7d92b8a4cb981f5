"""Keywords that name a frame's columns, and densified lines. tests/e2e/test_python.py runs these."""
import tempfile
import unittest
from pathlib import Path

import geopandas
import geox
import shapely

FIXES = geopandas.GeoDataFrame({"id": list("AABB"), "t": [0, 10, 0, 10], "alt": [100, 300, 50, 50],
                                "e": [0, 2, 1, 1], "n": [0, 0, -1, 1]},
                               geometry=shapely.points([[5, 0], [7, 0], [6, -1], [6, 1]]))


class Columns(unittest.TestCase):
    def test_heights_and_places_from_columns_are_as_for_a_file(self):
        keywords = {"track": "id", "time": "t", "z": "alt", "xy": "e,n", "edges": "straight"}
        rows = geox.crossings(FIXES, **keywords)
        self.assertEqual([(point.x, point.y) for point in rows.geometry], [(1, 0)])
        self.assertEqual(rows[["z_a", "z_b"]].values.tolist(), [[200, 50]])
        with tempfile.TemporaryDirectory() as folder:
            FIXES.drop(columns="geometry").to_csv(Path(folder, "fixes.csv"), index=False)
            self.assertEqual(list(rows), list(geox.crossings(Path(folder, "fixes.csv"), **keywords)))

    def test_a_densified_line_is_cut_at_the_antimeridian(self):
        route = geopandas.GeoSeries.from_wkt(["LINESTRING(170 50,-170 50)"], crs=4326)
        [piece] = geox.split(route, edges="geodesic", densify=100).geometry
        west, east = piece.geoms
        self.assertEqual((west.coords[0], east.coords[-1]), ((170, 50), (-170, 50)))
        # On a sphere its highest latitude is atan(tan 50 / cos 10).
        self.assertAlmostEqual(west.coords[-1][1], 50.43, delta=0.01)
