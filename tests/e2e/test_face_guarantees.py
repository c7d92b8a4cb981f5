"""What --faces guarantees for any input, on seeded dirty polygons."""
import itertools
import math
import random

from osgeo import ogr

from faces import WHOLE, Face, box, dirty_rings, faults_in_drawing, polygon, read_faces
from harness import CROSSINGS, EFFORT, Case, linestring, read_layer, write_layer

MODELS = ["geodesic", "straight", "rhumb"]

# Each takes a grid from 0 to 1 to coordinates, and has a CRS and the metres that a face may be drawn from its edges.
PLACES = {
    "town": ("EPSG:4326", 1, lambda u, v: (11 + u / 64, 48 + v / 64)),
    "antimeridian": ("EPSG:4326", 300, lambda u, v: (math.remainder(176 + 8 * u, 360), -20 + 8 * v)),
    "pole": ("EPSG:4326", 3000, lambda u, v: (math.remainder(290 * u - 110, 360), 82 + 8 * v)),
    "world": ("EPSG:4326", 20000, lambda u, v: (-170 + 330 * u, -75 + 140 * v)),
    "utm": ("EPSG:32632", 1, lambda u, v: (600000 + 8000 * u, 5300000 + 8000 * v)),
    "polar map": ("EPSG:3031", 100, lambda u, v: (-370000 + 800000 * u, -410000 + 800000 * v)),
    "mercator": ("EPSG:3857", 1000, lambda u, v: (math.remainder(19.6e6 + 1e6 * u, 40075016.68), 1e6 * v)),
}


def is_same_area(one, other, perimeter):
    return abs(one - other) <= 2e-6 * perimeter + 0.2


class Guarantees(Case):
    def faces(self, *arguments):
        self.call(CROSSINGS, *arguments, "--count", "--faces", "faces.gpkg", "--overwrite")
        return read_faces("faces.gpkg")

    def faults_in_cover(self, faces, crs, densify, inputs):
        """A short line in the middle of each face must be inside just the features that cover the face."""
        unit = 1 / 111000 if crs == "EPSG:4326" else 1
        probes = []
        for face in faces:
            point = face.shape.PointOnSurface()
            x, y = point.GetPoint_2D()
            # A degree of longitude is short near a pole.
            stretch = 1 / max(math.cos(math.radians(y)), 1e-3) if crs == "EPSG:4326" else 2
            if point.Distance(face.shape.Boundary()) > 3 * densify * unit * stretch:
                probes.append((face, linestring([(x, y), (x, y + 0.01 * unit)])))
        self.probed += len(probes)
        if not probes:
            return []
        write_layer(path := f"probes{self.probed}.gpkg", [line for _, line in probes], crs)
        faults = []
        for side, (name, model) in zip("ab", inputs):
            self.call(CROSSINGS, path, name, "--other-edges", model, "--count", "--inside", "in.gpkg", "--overwrite")
            runs = read_layer("in.gpkg")
            for fid, (face, line) in enumerate(probes, 1):
                if getattr(face, side) != (held := {run["fid_b"] for run in runs if run["fid_a"] == fid}):
                    faults.append(f"{line} is inside {held} of {side}, and its face says {getattr(face, side)}")
        return faults

    def assert_alike(self, faces, others, swapped):
        def totals(some, turn):
            sums = {}
            for face in some:
                key = (frozenset(face.a), frozenset(face.b))[::turn]
                sums[key] = sums.get(key, 0) + face.area
            return sums
        ours, theirs = totals(faces, 1), totals(others, -1 if swapped else 1)
        perimeter = sum(face.perimeter for face in faces)
        for key in {*ours, *theirs}:
            self.assertTrue(is_same_area(ours.get(key, 0), theirs.get(key, 0), perimeter), (key, ours, theirs))

    def check_scene(self, place, models, seed):
        crs, densify, to_coordinates = PLACES[place]
        rings = dirty_rings(random.Random(seed), 6, to_coordinates)
        a, b, turned = (f"{name}{seed}.gpkg" for name in ("a", "b", "turned"))
        write_layer(a, [polygon(rings[0], rings[1]), polygon(rings[2]), polygon(rings[5])], crs)
        write_layer(turned, [polygon(rings[0][::-1], rings[1]), polygon(rings[2][::-1]), polygon(rings[5])], crs)
        write_layer(b, [polygon(rings[3]), polygon(rings[4])], crs)
        fine = "--densify", densify
        faces = self.faces(a, b, "--edges", models[0], "--other-edges", models[1], *fine, "-j", 1)
        self.assertEqual(faults_in_drawing(faces), [])
        self.assertEqual(self.faults_in_cover(faces, crs, densify, zip((a, b), models)), [])
        others = self.faces(b, turned, "--edges", models[1], "--other-edges", models[0], *fine, "-j", 3)
        self.assert_alike(faces, others, swapped=True)
        if seed % 3 and EFFORT == 1:
            return
        # The union and the intersection have the same area as the two layers.
        union = self.faces(a, b, "--edges", models[0], "--other-edges", models[1], *fine, "--face-rows", "merged",
                           "--cover", "a,b,both")
        self.assertEqual(faults_in_drawing(union), [])
        alone = [face for name, model in zip((a, b), models)
                 for face in self.faces(name, "--edges", model, *fine, "--cover", "a")]
        together = union + [face for face in faces if face.cover == "both"]
        self.assertTrue(is_same_area(*(math.fsum(face.area for face in some) for some in (alone, together)),
                                     sum(face.perimeter for face in faces)))

    def test_dirty_polygons_for_every_pair_of_edge_models(self):
        self.probed = 0
        scenes = zip(itertools.cycle(PLACES), itertools.cycle(itertools.product(MODELS, MODELS)))
        for seed, (place, models) in zip(range(9 * EFFORT), scenes):
            with self.subTest(place=place, models=models, seed=seed):
                self.check_scene(place, models, seed)
        self.assertGreater(self.probed, 50)

    def test_faces_add_up_to_the_ellipsoid_once_all_of_it_is_covered(self):
        write_layer("world.gpkg", [polygon(box(-180, -90, 180, 90))])
        for seed, (place, model) in enumerate(itertools.product(["antimeridian", "pole", "world"], MODELS[::2])):
            with self.subTest(place=place, model=model):
                rings = dirty_rings(random.Random(seed), 5, PLACES[place][2])
                write_layer(f"a{seed}.gpkg", [polygon(ring) for ring in rings])
                faces = self.faces(f"a{seed}.gpkg", "world.gpkg", "--edges", model, "--other-edges", "straight",
                                   "--densify", 20000)
                self.assertEqual([face.b for face in faces], [{1}] * len(faces))
                self.assertAlmostEqual(math.fsum(face.area for face in faces), WHOLE, delta=1)
                self.assertAlmostEqual(math.fsum(face.shape.GetArea() for face in faces), 360 * 180, delta=1e-8)
                self.assertEqual(faults_in_drawing(faces), [])

    def test_in_a_plane_the_faces_are_those_of_geos(self):
        for seed in range(4 * EFFORT):
            with self.subTest(seed=seed):
                chance = random.Random(seed)
                lines = [linestring([(chance.randrange(9), chance.randrange(9)) for _ in range(3)]) for _ in range(12)]
                write_layer(f"{seed}.fgb", lines, crs=None, kind=ogr.wkbLineString)
                faces = self.faces(f"{seed}.fgb", "--edges", "straight")
                both = ogr.CreateGeometryFromWkt("MULTILINESTRING(" + ",".join(line[10:] for line in lines) + ")")
                polygons = both.Union(ogr.CreateGeometryFromWkt(lines[0])).Polygonize()
                self.assertEqual(faults_in_drawing(faces), [])
                self.assertEqual(sorted((round(face.area, 7), round(face.perimeter, 7)) for face in faces),
                                 sorted((round(part.GetArea(), 7), round(part.Boundary().Length(), 7))
                                        for part in polygons if part.GetArea() > 1e-9))

    def test_the_checker_sees_each_fault(self):
        def faults(*texts):
            shapes = [ogr.ForceToMultiPolygon(ogr.CreateGeometryFromWkt(text)) for text in texts]
            return [fault.split(":")[0] for fault in faults_in_drawing([Face(s, 0, 0, "", 0, 0) for s in shapes])]
        self.assertEqual(faults(polygon(box(0, 0, 2, 2)), polygon(box(2, 0, 3, 1))), [])
        self.assertEqual(faults(polygon(box(0, 0, 2, 2)), polygon(box(1, 1, 3, 3))), ["overlap"])
        self.assertEqual(faults(polygon([(0, 0), (1, 1), (1, 0), (0, 1)])), ["invalid"])
        self.assertEqual(faults(polygon(box(0, 0, 2, 2)[::-1])), ["wound the wrong way"])
