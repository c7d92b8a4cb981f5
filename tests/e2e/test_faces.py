"""--faces: true areas, rows, formats and refusals."""
import json
import math
import unittest
from pathlib import Path

from osgeo import ogr

from faces import RADIUS, WHOLE, box, faults_in_drawing, planimeter, polygon, read_faces, read_rows, zone_area
from harness import CROSSINGS, DATA, OUTSIDE, Case, layer_names, linestring, not_sanitized, write_layer

STRAIGHT = "--edges", "straight"


class Faces(Case):
    def faces(self, *arguments, to="faces.gpkg"):
        self.call(CROSSINGS, *arguments, "--count", "--faces", to, "--overwrite")
        faces = read_faces(to)
        self.assertEqual(faults_in_drawing(faces), [])
        return faces

    def faces_of(self, shapes, *options, crs="EPSG:4326"):
        Path("in.gpkg").unlink(missing_ok=True)
        write_layer("in.gpkg", shapes, crs)
        return self.faces("in.gpkg", *options)

    def test_areas_and_perimeters_are_those_of_geographiclib(self):
        rings = {"a parcel": [(11.5, 48.1), (11.5003, 48.1), (11.5002, 48.1004)],
                 "a continent": [(-20, -35), (60, -10), (45, 62), (-15, 40)],
                 "across the antimeridian": [(179.9998, -17), (-179.9997, -17.0001), (-179.9999, -16.9996)],
                 "round a pole": [(10, 80), (130, 85), (-110, 70)]}
        for name, ring in rings.items():
            for model, flags in ("geodesic", []), ("rhumb", ["-R"]):
                with self.subTest(name, model=model):
                    [face] = self.faces_of([polygon(ring)], "--edges", model, "--densify", 1000)
                    perimeter, area = planimeter(ring, *flags)
                    self.assertAlmostEqual(face.area, area, delta=max(1e-3, 1e-7 * perimeter))
                    self.assertAlmostEqual(face.perimeter, perimeter, delta=1e-6)

    def test_a_geodesic_may_pass_over_a_pole_or_end_there(self):
        for ring in [(20, 80), (-160, 70), (-70, 60)], [(0, -90), (20, -70), (50, -75)]:
            [face] = self.faces_of([polygon(ring)], "--densify", 1000)
            self.assertAlmostEqual(face.area, planimeter(ring)[1], delta=0.5)

    def test_a_flat_ellipsoid_has_its_own_areas(self):
        ring = [(-20, -35), (60, -10), (45, 62)]
        [face] = self.faces_of([polygon(ring)], "--ellipsoid", "6378137,1/10", "--densify", 1000)
        self.assertAlmostEqual(face.area, planimeter(ring, "-E", "-e", "6378137", "1/10")[1], delta=5)

    def test_zones_between_parallels_have_the_closed_form(self):
        for west, south, east, north in (3, 49, 17, 60), (-180, -90, 180, -60), (-180, -70, 180, 80), (170, 0, 200, 1):
            [face] = self.faces_of([polygon(box(west, south, east, north))], *STRAIGHT, "--cover", "a")
            self.assertAlmostEqual(face.area, zone_area(south, north, east - west), delta=1)
            self.assertEqual(face.shape.GetEnvelope(), (west, east, south, north))
            self.assertEqual(face.shape.GetArea(), (east - west) * (north - south))

    def test_a_face_goes_on_through_a_seam(self):
        halves = "MULTIPOLYGON(((170 0,180 0,180 9,170 9,170 0)),((-180 0,-175 0,-175 9,-180 9,-180 0)))"
        [face] = self.faces_of([halves], *STRAIGHT)
        self.assertAlmostEqual(face.area, zone_area(0, 9, 15), delta=0.1)
        self.assertAlmostEqual(face.perimeter, planimeter(box(170, 0, 185, 9), "-R")[0], delta=1e-6)
        self.assertEqual(face.shape.GetGeometryCount(), 2)

    def test_a_seam_whose_sides_were_rounded_apart_does_not_leak(self):
        halves = [box(19e6, 0, 20037508.34, 1e6), box(-20037508.34, 0, -19.5e6, 1e6)]
        shape = "MULTIPOLYGON(" + ",".join(polygon(ring)[len("POLYGON"):] for ring in halves) + ")"
        area = zone_area(0, math.degrees(math.atan(math.sinh(1e6 / RADIUS))), 360 - math.degrees(38.5e6 / RADIUS))
        for tolerance in 1e-6, 1:
            [face] = self.faces_of([shape], *STRAIGHT, "--tolerance", tolerance, crs="EPSG:3857")
            self.assertEqual((face.cover, face.shape.GetGeometryCount()), ("a", 2))
            self.assertAlmostEqual(face.area, area, delta=tolerance * face.perimeter)

    def test_a_border_on_the_antimeridian_parts_two_faces(self):
        both = [polygon(box(170, 0, 180, 9)), polygon(box(-180, 0, -175, 9))]
        self.assertEqual([face.a for face in self.faces_of(both, *STRAIGHT)], [{1}, {2}])
        [merged] = self.faces_of(both, *STRAIGHT, "--face-rows", "merged")
        self.assertAlmostEqual(merged.perimeter, planimeter(box(170, 0, 185, 9), "-R")[0], delta=1e-6)

    def test_the_sliver_between_a_geodesic_and_a_parallel_is_a_valid_face(self):
        """It is 2 cm wide, far less than faces are densified to."""
        ring = box(8, 49, 8.01, 49.01)
        write_layer("a.gpkg", [polygon(ring)])
        faces = self.faces("a.gpkg", "a.gpkg", "--edges", "geodesic", "--other-edges", "straight")
        areas = {face.cover: face.area for face in faces}
        self.assertEqual(len(faces), 3)
        self.assertAlmostEqual(areas["a"] + areas["both"], planimeter(ring)[1], delta=1e-3)
        self.assertAlmostEqual(areas["b"] + areas["both"], zone_area(49, 49.01, 0.01), delta=1e-3)

    def test_an_equal_area_map_has_the_true_areas_and_keeps_its_vertices(self):
        ring = box(-400000.1, -300000.2, 500000.3, 600000.4)
        [face] = self.faces_of([polygon(ring)], *STRAIGHT, crs="EPSG:6932")
        self.assertAlmostEqual(face.area, 900000.4 * 900000.6, delta=3.6)
        self.assertEqual(set(face.shape.GetGeometryRef(0).GetGeometryRef(0).GetPoints()), set(ring))

    def test_edges_are_drawn_within_a_metre(self):
        """The geodesic between two points of the 49th parallel, 4 degrees apart, by the spherical formula."""
        [face] = self.faces_of([polygon([(0, 49), (2, 40), (4, 49)])], "--ellipsoid", "6371000,0")
        for step in range(1, 200):
            east = step / 50
            north = math.atan(math.tan(math.radians(49)) * math.cos(math.radians(east - 2)) / math.cos(math.radians(2)))
            point = ogr.CreateGeometryFromWkt(f"POINT({east} {math.degrees(north)})")
            self.assertLess(point.Distance(face.shape.Boundary()) * 111195, 1)

    def test_lines_bound_faces_and_a_dead_end_is_in_no_perimeter(self):
        lines = [linestring([(-9, 0), (40, 0), (40, 30), (0, 30), (0, 1.5)]), linestring([(20, 0), (20, 10)])]
        self.assertEqual(self.faces_of(lines, *STRAIGHT, crs=None), [])
        [face] = self.faces_of(lines, *STRAIGHT, "--snap", 2, "--free-ends", crs=None)
        self.assertEqual((face.area, face.perimeter, face.cover, face.a), (1200, 140, "none", set()))

    def write_squares(self):
        write_layer("a.gpkg", [polygon(box(0, 0, 4, 4)), polygon(box(3, 0, 7, 4))], None,
                    [("name", ogr.OFTString, ["left", "right"])])
        write_layer("b.gpkg", [polygon(box(2, 2, 5, 6))], None)

    def test_rows_and_their_fields(self):
        self.write_squares()
        self.faces("a.gpkg", "b.gpkg", *STRAIGHT, "--cover", "both", "--summary", "run.json", "--map", "map.svg")
        rows = [(row["a_name"], row["fid_b"], row["count_a"], row["area_m2"]) for row in read_rows("faces.gpkg")]
        self.assertCountEqual(rows, [("left", 1, 1, 2), ("left", 1, 2, 2), ("right", 1, 2, 2), ("right", 1, 1, 2)])
        self.assertEqual((layer_names("faces.gpkg"), json.loads(Path("run.json").read_text())["faces"]), (["faces"], 3))
        self.assert_says(Path("map.svg").read_text(), "cover both: 2", "cover multiple: 1")
        fields = {"pairs": "face cover count_a area_m2 perimeter_m fid_a a_name",
                  "faces": "face cover count_a area_m2 perimeter_m", "merged": "face area_m2 perimeter_m"}
        for rows, names in fields.items():
            self.faces("a.gpkg", *STRAIGHT, "--face-rows", rows)
            self.assertEqual(list(read_rows("faces.gpkg")[0]), names.split())

    def test_merged_faces_are_the_overlays_of_geos(self):
        self.write_squares()
        a, b = (ogr.CreateGeometryFromWkt(polygon(ring)) for ring in (box(0, 0, 7, 4), box(2, 2, 5, 6)))
        for cover, shape in ("a,b,both", a.Union(b)), ("both", a.Intersection(b)), ("a", a.Difference(b)):
            [face] = self.faces("a.gpkg", "b.gpkg", *STRAIGHT, "--face-rows", "merged", "--cover", cover)
            self.assertTrue(face.shape.SymDifference(shape).IsEmpty())
            self.assertEqual((face.area, face.perimeter), (shape.GetArea(), shape.Boundary().Length()))

    def test_every_format_holds_the_same_polygons(self):
        write_layer("a.gpkg", [polygon(box(170, 0, 190, 9), box(172, 2, 174, 4)), polygon(box(-9, 0, -8, 1))])
        expected = self.faces("a.gpkg", *STRAIGHT)
        for suffix in "shp", "fgb", "geojson", "csv", "sqlite":
            self.call(CROSSINGS, "a.gpkg", *STRAIGHT, "--count", "--faces", f"out.{suffix}")
            dataset = ogr.Open(f"out.{suffix}")
            self.assertCountEqual([row.GetGeometryRef().GetArea() for row in dataset.GetLayer(0)], [176, 4, 1], suffix)
        self.assertCountEqual([face.shape.GetArea() for face in expected], [176, 4, 1])

    def test_many_rows_for_each_face_get_a_warning(self):
        write_layer("a.gpkg", [polygon(box(0, 0, 1, 1))] * 11)
        self.geox("a.gpkg", "a.gpkg", *STRAIGHT, "--count", "--faces", "out.gpkg",
                  warns=["121 rows", "--face-rows faces", "[many-face-rows]"])

    def test_refusals(self):
        write_layer("lines.gpkg", [linestring(box(0, 0, 1, 1))])
        for words, saying in ((["--cover", "both"], "second input"), (["--cover", "c"], "none, a, b"),
                              (["--min-angle", "5"], "--min-angle"), (["--kinds", "cross"], "--kinds"),
                              (["--bbox", "0,0,1,1"], "--bbox"), (["--shard", "1/2"], "--shard")):
            self.refused("lines.gpkg", "--count", "--faces", "out.gpkg", *words, saying=[saying], status=2)
        self.refused("lines.gpkg", "--cover", "none", saying=["--cover needs --faces"], status=2)
        self.refused("lines.gpkg", "--count", "--faces", "out.gpkg", "--cover", "a", saying=["has no polygons"])

    def test_a_face_that_the_crs_cannot_draw_is_named(self):
        write_layer("a.gpkg", [polygon(box(0, 0, 1e6, 1e6))], "EPSG:3857")
        write_layer("cap.gpkg", [polygon([(0, 80), (120, 80), (-120, 80)])])
        words = "a.gpkg", "cap.gpkg", "--edges", "geodesic", "--densify", 1000
        self.refused(*words, "--count", "--faces", "out.gpkg", saying=["out.gpkg", "cannot draw", "--cover"])
        self.assertEqual(len(self.faces(*words, "--cover", "a")), 1)

    @not_sanitized
    def test_real_borders_give_valid_faces(self):
        """Their vertices are on a grid, so a ray from one often grazes another."""
        self.call(CROSSINGS, DATA / "borders.shp", "--densify", 5000, "--count", "--faces", "out.gpkg")
        self.assertEqual([face.area for face in read_faces("out.gpkg") if not face.shape.IsValid()], [])

    @not_sanitized
    @unittest.skipUnless((OUTSIDE / "data" / "firs.fgb").exists(), "needs outside data")
    def test_flight_regions_tile_the_ellipsoid(self):
        write_layer("world.gpkg", [polygon(box(-180, -90, 180, 90))])
        self.call(CROSSINGS, OUTSIDE / "data" / "firs.fgb", "world.gpkg", *STRAIGHT, "--count", "--faces", "out.gpkg",
                  "--face-rows", "faces")
        faces = read_faces("out.gpkg")
        self.assertTrue(all(face.shape.IsValid() for face in faces))
        self.assertAlmostEqual(math.fsum(face.area for face in faces), WHOLE,
                               delta=1e-7 * sum(face.perimeter for face in faces))
