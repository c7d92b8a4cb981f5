"""Warnings and refusals that are the package's own, and not the library's."""
import re
import tempfile
import unittest
import warnings
from pathlib import Path

import geopandas
import geox
import pandas
import pyproj
import shapely

SOHO = geopandas.GeoSeries.from_wkt(["LINESTRING(-0.14 51.51,-0.13 51.52)", "LINESTRING(-0.14 51.52,-0.13 51.51)"],
                                    crs=4326)


def warned(function, *inputs, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(*inputs, edges="straight", **keywords)
    return " ".join(str(each.message) for each in caught)


class OwnMessages(unittest.TestCase):
    def test_every_layer_warns_of_a_rough_change_of_datum(self):
        for function in geox.split, geox.nodes:  # NAD27 is not defined in London
            self.assertEqual(re.findall(r"\[(.*?)\]", warned(function, SOHO, output_crs=4267)), ["ballpark-datum"])
        self.assertEqual(warned(geox.split, SOHO, output_crs=4267, no_warn="ballpark-datum"), "")
        self.assertEqual(warned(geox.split, SOHO, output_crs=32630), "")
        self.assertEqual(warned(geox.overlaps, SOHO, output_crs=4267), "")  # nothing is moved

    def test_a_missing_grid_is_named(self):
        try:
            pyproj.Transformer.from_pipeline("+proj=hgridshift +grids=uk_os_OSTN15_NTv2_OSGBtoETRS.tif")
            self.skipTest("the grid is installed")
        except pyproj.exceptions.ProjError:
            self.assertRegex(warned(geox.split, SOHO, output_crs=27700), r"^the result: [^[]*OSTN15.*\[missing-grid\]$")

    def test_degrees_that_borrow_a_projected_crs(self):
        streets, pump = SOHO.to_crs(32630), shapely.Point(-0.136, 51.513)
        self.assertIn("give crs=4326", warned(geox.nearest, pump, streets))
        self.assertIn("give other_crs=4326", warned(geox.crossings, list(streets), SOHO[0], crs=32630))
        self.assertEqual(warned(geox.nearest, pump, streets, crs=4326), "")
        self.assertEqual(warned(geox.nearest, pump, SOHO), "")
        self.assertEqual(warned(geox.nearest, pump, SOHO.set_crs(3857, allow_override=True)), "")

    def test_a_map_is_saved_only_as_svg(self):
        with tempfile.TemporaryDirectory() as folder:
            self.assertRaisesRegex(geox.GeoxError, r"end in \.svg", geox.Map("<svg/>").save, Path(folder, "d.png"))
            geox.Map("<svg/>").save(Path(folder, "d.SVG"))
            self.assertEqual([path.name for path in Path(folder).iterdir()], ["d.SVG"])

    def test_a_second_fleet_that_is_taken_for_fixed_points(self):
        fleet = pandas.DataFrame({"id": [1, 1], "t": [0, 1], "x": [0, 1], "y": [0, 1]})
        how = {"within": 1, "track": "id", "time": "t"}
        self.assertRegex(warned(geox.encounters, fleet, fleet, **how), r"^other .*other_track.*\[fixes-as-points\]$")
        self.assertEqual(warned(geox.encounters, fleet, fleet.drop(columns="t"), **how), "")
        self.assertEqual(warned(geox.encounters, fleet, fleet, other_track="id", other_time="t", **how), "")

    def test_within_goes_by_its_own_name(self):
        fixes = pandas.DataFrame({"id": [1, 1], "t": [0, 1], "x": [0, 1], "y": [0, 1]})
        for within in pandas.Timedelta("1s"), -1:
            with self.assertRaisesRegex((TypeError, geox.GeoxError), "^within"):
                geox.encounters(fixes, within=within, track="id", time="t", edges="straight")
