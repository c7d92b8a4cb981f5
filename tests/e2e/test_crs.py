"""Coordinate reference systems, in and out."""
import math
from pathlib import Path

from harness import PLUS, Case, crs_of, linestring, metres_apart, ogr, osr, read_layer, write_layer

ROTATED = "+proj=ob_tran +o_proj=longlat +o_lon_p=0 +o_lat_p=39.25 +lon_0=18 +ellps=WGS84 +type=crs"


def convert(points, source, target):
    transformation = osr.CoordinateTransformation(crs_of(source), crs_of(target))
    return [transformation.TransformPoint(*point)[:2] for point in points]


def square_lines(lon, lat):
    return [[(lon - 1, lat - 0.5), (lon + 1, lat + 0.5)], [(lon - 0.5, lat + 1), (lon + 0.25, lat - 1)]]


class Systems(Case):
    def test_any_crs_gives_the_row_of_its_own_degrees(self):
        systems = {"EPSG:2263": ("EPSG:4269", -74, 41),  # feet
                   "EPSG:4807": ("EPSG:4275", 3, 47),  # grads from Paris
                   "EPSG:27572": ("EPSG:4275", 3, 47),  # projected from those
                   "EPSG:2053": ("EPSG:4148", 29, -26),  # west and south
                   "EPSG:31467": ("EPSG:4314", 9, 50),  # northing first
                   "EPSG:3413": ("EPSG:4326", 180, 88),
                   "EPSG:3857": ("EPSG:4326", 10, 60),
                   "EPSG:7405": ("EPSG:4277", -2, 53),  # compound
                   "EPSG:4979": ("EPSG:4326", 10, 10),
                   ROTATED: ("+proj=longlat +ellps=WGS84 +type=crs", 10, 50),
                   "IAU_2015:49910": ("IAU_2015:49900", 10, 20)}  # Mars
        for number, (crs, (degrees, lon, lat)) in enumerate(systems.items()):
            with self.subTest(crs):
                lines = square_lines(lon, lat)
                write_layer(f"plain{number}.gpkg", map(linestring, lines), degrees)
                # GDAL cannot store a rotated pole in a GeoPackage.
                given = [f"{number}.gpkg", "--crs", crs] if crs == ROTATED else [f"{number}.gpkg"]
                write_layer(given[0], [linestring(convert(line, degrees, crs)) for line in lines],
                            crs != ROTATED and crs or None)
                [plain], [row] = self.rows(f"plain{number}.gpkg"), self.rows(*given)
                # Writing WKT, and an inverse projection, each keep a micrometre or so.
                self.assertAlmostEqual(float(row["dist_a"]), float(plain["dist_a"]), delta=1e-4)
                self.assertAlmostEqual(float(row["azi_b"]), float(plain["azi_b"]), 7)
                [(x, y)] = convert([(float(row["x"]), float(row["y"]))], crs, degrees)
                self.assert_points([plain], [(x, y)], 1e-4)
                self.assert_points(self.rows(*given, "--output-crs", degrees), [(x, y)], 1e-4)

    def test_west_positive_mars_turns_azimuths_the_right_way(self):
        crs = crs_of("IAU_2015:49901")
        self.assertEqual([crs.GetAxisOrientation(None, axis) for axis in (0, 1)], [osr.OAO_North, osr.OAO_West])
        write_layer("in.gpkg", ["LINESTRING(0 10,0 14)", "LINESTRING(-1 11,1 11)"], "IAU_2015:49901")
        [row] = self.rows("in.gpkg")
        self.assertEqual([round(float(row[name]), 9) for name in ("x", "y", "azi_a", "azi_b")], [0, 11, 270, 0])
        self.assertAlmostEqual(float(row["dist_a"]), 3396190 * math.pi / 180, 6)

    def test_a_named_mars_has_longitude_first(self):
        write_layer("in.shp", ["LINESTRING(99 0,101 0)", "LINESTRING(100 -1,100 1)"], None)
        for crs, azimuth in ("IAU_2015:49900", 90), ("IAU_2015:49901", 270):
            [row] = self.rows("in.shp", "--crs", crs)
            self.assertEqual([round(float(row[name]), 9) for name in ("x", "y", "azi_a")], [100, 0, azimuth])

    def test_projections_with_a_rough_inverse_are_exact(self):
        # A meridian and the equator cross where the forward projection says.
        for code in 3035, 6933, 8857:
            crs, degrees = f"EPSG:{code}", "EPSG:4258" if code == 3035 else "EPSG:4326"
            shared = (4321987.125, 3210123.5)
            lines = [convert(line, degrees, crs) for line in ([(20, -5), (20, 35)], [(10, 0), (30, 0)])]
            lines += [[(shared[0] - 90, shared[1]), shared, (shared[0] + 50, shared[1] + 7)],
                      [shared, (4321987, 3210000)]]
            write_layer(f"{code}.gpkg", map(linestring, lines), crs)
            crossing, junction = ((float(row["x"]), float(row["y"])) for row in self.rows(f"{code}.gpkg"))
            self.assertLess(math.dist(crossing, convert([(20, 0)], degrees, crs)[0]), 1e-6)
            self.assertEqual(junction, shared)

    def test_a_split_second_input_keeps_its_vertices(self):
        line = [(4321000.125, 3210000.5), (4322000.25, 3211000.75), (4323000.5, 3210000.25)]
        write_layer("b.gpkg", [linestring(line)], "EPSG:3035")
        [(lon, lat)] = convert([(4321500, 3210500)], "EPSG:3035", "EPSG:4326")
        write_layer("a.gpkg", [linestring([(lon, lat - 1), (lon, lat + 1)])])
        self.geox("a.gpkg", "b.gpkg", "--count", "--other-split", "out.gpkg")
        first, second = (piece["points"] for piece in read_layer("out.gpkg"))
        self.assertEqual(first[:1] + second[1:], line)

    def test_a_second_input_keeps_its_epoch(self):
        lines = [[(133, -25), (133, -24)], [(132, -24.5), (134, -24.5)]]
        dated = crs_of("+proj=utm +zone=53 +south +ellps=GRS80")
        dated.CopyGeogCSFrom(crs_of("EPSG:9000"))
        rows = []
        write_layer("a.gpkg", [linestring(lines[0])], "EPSG:7844")
        for name, crs in ("degrees", crs_of("EPSG:9000")), ("grid", dated):
            line = convert(lines[1], "EPSG:9000", crs.ExportToWkt())
            crs.SetCoordinateEpoch(2000)
            dataset = ogr.GetDriverByName("GPKG").CreateDataSource(f"{name}.gpkg")
            layer = dataset.CreateLayer(name, crs)
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(ogr.CreateGeometryFromWkt(linestring(line)))
            layer.CreateFeature(feature)
            dataset = None
            rows += self.rows("a.gpkg", f"{name}.gpkg")
        write_layer("undated.gpkg", [linestring(lines[1])], "EPSG:7844")
        self.assert_points(rows[1:], [(rows[0]["x"], rows[0]["y"])], 1e-4)
        # Australia moves north by some 6 cm a year, and the datums agree in 2020.
        self.assertAlmostEqual(metres_apart(*((row["x"], row["y"]) for row in (rows[1],
                                                                               *self.rows("a.gpkg",
                                                                                          "undated.gpkg")))), 1.15,
                               delta=0.1)

    def test_a_missing_grid_is_named(self):
        write_layer("a.gpkg", ["LINESTRING(-2 52,-2 54)"], "EPSG:4258")
        write_layer("b.gpkg", ["LINESTRING(390000 340000,410000 340000)"], "EPSG:27700")
        if any(list(Path(folder).glob("*OSTN15*")) for folder in osr.GetPROJSearchPaths()):
            self.skipTest("the grid is installed")
        self.assertEqual(self.counts("a.gpkg", "b.gpkg", warns=["b.gpkg", "OSTN15"]), {"cross": 1})
        self.rows("a.gpkg", "b.gpkg", "--output-crs", "EPSG:4277", warns=["standard output", "OSTN15"])

    def test_latitude_first_and_0_to_360(self):
        write_layer("swapped.shp", ["LINESTRING(0 100,0 102)", "LINESTRING(-1 101,1 101)"], None)
        rows = self.rows("swapped.shp", "--crs", "+proj=longlat +datum=WGS84 +axis=neu", "--output-crs", "EPSG:4326")
        self.assert_points(rows, [(101, 0)])
        write_layer("east.gpkg", ["LINESTRING(358 0,2 0)", "LINESTRING(359 -1,-1 1)"])
        self.assert_points(self.rows("east.gpkg"), [(-1, 0)])

    def test_inputs_may_differ_in_crs(self):
        write_layer("a.gpkg", PLUS[:1])
        write_layer("b.shp", [linestring(convert([(1, -1), (1, 1)], "EPSG:4326", "EPSG:32631"))], "EPSG:32631")
        self.assert_points(self.rows("a.gpkg", "b.shp"), [(1, 0)])
        self.geox("b.shp", "a.gpkg", "-o", "out.gpkg")
        dataset = ogr.Open("out.gpkg")
        self.assertEqual(dataset.GetLayer(0).GetSpatialRef().GetAuthorityCode(None), "32631")
        self.assertAlmostEqual(read_layer("out.gpkg")[0]["x"], convert([(1, 0)], "EPSG:4326", "EPSG:32631")[0][0], 6)

    def test_a_ballpark_transformation_is_named(self):
        write_layer("a.gpkg", PLUS[:1])
        write_layer("unknown.gpkg", PLUS[1:], "+proj=longlat +ellps=intl")
        write_layer("etrs.gpkg", ["LINESTRING(10 50,11 51)"], "EPSG:4258")
        write_layer("mars.gpkg", PLUS[1:], "IAU_2015:49900")
        self.assertEqual(self.counts("a.gpkg", "unknown.gpkg", warns=["unknown.gpkg", "ballpark"]), {"cross": 1})
        self.assertEqual(self.counts("a.gpkg", "etrs.gpkg"), {})
        self.refused("a.gpkg", "mars.gpkg", saying=["mars.gpkg", "no transformation"])

    def test_no_crs_or_an_undefined_one_is_refused(self):
        for path, crs in ("a.shp", None), ("b.gpkg", None), ("c.fgb", None), ("d.gpkg", 'LOCAL_CS["site"]'):
            with self.subTest(path):
                write_layer(path, PLUS, crs)
                self.refused(path, "-o", "out.gpkg", saying=[path, "CRS", "--crs EPSG:4326"])
                self.assertEqual(self.counts(path, "--crs", "EPSG:4326"), {"cross": 1})
        self.refused("a.shp", "a.shp", "--crs", "EPSG:4326", saying=["--other-crs"])
        self.refused("a.shp", "--crs", "EPSG:0", saying=["'EPSG:0' is no CRS"], status=2)

    def test_coordinates_outside_their_crs_are_refused(self):
        write_layer("wrapped.gpkg", ["LINESTRING(0 0,30000000 0)"], "EPSG:3857")
        write_layer("far.gpkg", ["LINESTRING(500000 0,1e12 1e12)"], "EPSG:32631")
        write_layer("metres.gpkg", ["LINESTRING(500000 5000000,500100 5000000)"])
        write_layer("folded.gpkg", ["LINESTRING(15500000 5500000,15500200 5500200)"], "EPSG:32633")
        for path in "wrapped.gpkg", "far.gpkg", "folded.gpkg", "metres.gpkg":
            self.refused(path, "-o", "out.gpkg", saying=[path, "feature 1", "vertex", "CRS wrong"])

    def test_a_row_outside_the_output_crs_is_refused(self):
        write_layer("in.gpkg", PLUS)
        self.refused("in.gpkg", "--output-crs", "+proj=ortho +lon_0=180 +datum=WGS84", "-o", "out.gpkg",
                     saying=["cannot be transformed", "--output-crs"])

    def test_geojson_never_loses_its_crs(self):
        write_layer("mars.gpkg", PLUS, "IAU_2015:49900")
        self.refused("mars.gpkg", "-o", "out.geojson", saying=["EPSG code"])
        write_layer("utm.shp", [linestring(convert(line, "EPSG:4326", "EPSG:32631")) for line in
                                ([(0, 0), (2, 0)], [(1, -1), (1, 1)])], "EPSG:32631")
        self.geox("utm.shp", "-o", "out.geojson")
        self.assertIn("EPSG::32631", Path("out.geojson").read_text())
        self.geox("utm.shp", "-o", "out.geojsonl")
        self.assert_points(read_layer("out.geojsonl"), [(1, 0)])
