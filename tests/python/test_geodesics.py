"""The paper's functions, which need only NumPy."""
import unittest

import geox
import numpy as np


class Geodesics(unittest.TestCase):
    def test_arguments_broadcast_with_longitude_first(self):
        found = geox.closest(np.arange(3000)[:, None] / 100, 10, 180, 0, 0, [90, -90])
        self.assertEqual(found.lon.shape, (3000, 2))
        np.testing.assert_allclose(found.lon[:, 0], np.arange(3000) / 100, atol=1e-12)
        np.testing.assert_allclose(found.y[:, 1], -np.radians(found.lon[:, 1]) * 6378137, atol=1e-6)

    def test_nan_passes_through_and_a_bad_value_is_placed(self):
        found = geox.interception(0, 0, 90, [np.nan, 30], 5, ellipsoid=(180 / np.pi, 0))
        np.testing.assert_allclose(found.distance, [np.nan, 5])
        self.assertEqual(geox.next([], 0, 1, 2).x.shape, (0,))
        with self.assertRaisesRegex(geox.GeoxError, r"at \[1\]: .*latitude"):
            geox.segment(0, [0, 91], 1, 1, 2, 2, 3, 0)
        for bad in (0, 0), (1, 0.9), 7:
            self.assertRaises(geox.GeoxError, geox.next, 0, 0, 1, 2, ellipsoid=bad)
        self.assertRaises(geox.GeoxError, geox.all, 0, 0, 1, 2, 3, 4, 1e30)
