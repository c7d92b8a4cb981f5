"""--faces where the boxes of edges pile up, so that segments are found by slanted boxes."""
import math
import random

from faces import faults_in_drawing, polygon, read_faces
from harness import CROSSINGS, Case, write_layer


def ring(x, y, radius, edges, turn=0.0):
    angles = [turn + 2 * math.pi * i / edges for i in range(edges)]
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle)) for angle in angles]


def bands(x, y, radii, edges, turn=0.0):
    rings = [ring(x, y, radius, edges, turn) for radius in radii]
    return [polygon(outer, inner) for inner, outer in zip(rings, rings[1:])]


class CrowdedFaces(Case):
    def faces_of(self, name, shapes, *options):
        write_layer(f"{name}.gpkg", shapes, "EPSG:4326")
        self.call(CROSSINGS, f"{name}.gpkg", *options, "--count", "--faces", f"{name}_faces.gpkg")
        return read_faces(f"{name}_faces.gpkg")

    def test_each_band_is_one_face_with_its_own_hole(self):
        radii = [1 + i / 1000 for i in range(301)]
        for edges, turn in (4, math.pi / 4), (7, 0.3), (24, 0):
            faces = self.faces_of(f"bands_{edges}", bands(5, 40, radii, edges, turn), "--edges", "straight")
            self.assertEqual(sorted(sorted(face.a) for face in faces), [[], *([fid] for fid in range(1, 301))])
            for face in faces:
                fid = min(face.a, default=0)
                squares = radii[fid] ** 2 - (radii[fid - 1] ** 2 if fid else 0)
                self.assertAlmostEqual(face.shape.GetArea(), squares * edges * math.sin(2 * math.pi / edges) / 2, 10)

    def test_a_crowd_elsewhere_changes_no_face(self):
        """These geodesics are drawn so coarsely that their segments cross where they do not, until they are halved."""
        draw = random.Random(1)
        shapes = [polygon(ring(draw.uniform(-9, 9), draw.uniform(55, 65), draw.uniform(3, 15), 3, draw.random() * 7))
                  for _ in range(12)]
        crowd = bands(100, 0, [0.01 + i / 1e6 for i in range(300)], 7)
        alone = self.faces_of("alone", shapes, "--densify", 1e5)
        beside = [face for face in self.faces_of("beside", shapes + crowd, "--densify", 1e5)
                  if face.shape.GetEnvelope()[0] < 90]
        self.assertEqual(faults_in_drawing(beside), [])
        self.assertEqual(len(beside), len(alone))
        for one, other in zip(*(sorted(faces, key=lambda face: face.area) for faces in (alone, beside))):
            self.assertEqual(one.a, other.a)
            self.assertAlmostEqual(one.area, other.area, delta=1)
