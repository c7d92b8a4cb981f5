"""Long thin faces between lines that graze: their areas and perimeters are those of their own corners."""
import math
import random

from faces import FLATTENING, RADIUS, polygon, read_faces
from harness import CROSSINGS, OUTSIDE, Case, not_sanitized, write_layer

FIRS = OUTSIDE / "data" / "firs.fgb"
TOLERANCE = 1e-6
E2 = FLATTENING * (2 - FLATTENING)
GAUSS = (0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18)


def straight_measures(ring):
    """The signed area and the perimeter of a ring that is straight in degrees. The area is summed in strips along the
    parallels from the ring's first meridian, where the program sums strips along the meridians."""
    strips, lengths = [], []
    for (x0, y0), (x1, y1) in zip(ring, ring[1:]):
        steps = 1 + int(2 * abs(y1 - y0))
        for step in range(steps):
            for node, weight in GAUSS:
                part = (step + node) / steps
                latitude = math.radians(y0 + (y1 - y0) * part)
                w = math.sqrt(1 - E2 * math.sin(latitude) ** 2)
                east = math.radians(RADIUS * math.cos(latitude) / w)
                north = math.radians(RADIUS * (1 - E2) / w ** 3) * (y1 - y0)
                strips.append(weight / steps * east * (x0 - ring[0][0] + (x1 - x0) * part) * north)
                lengths.append(weight / steps * math.hypot(east * (x1 - x0), north))
    return math.fsum(strips), math.fsum(lengths)


def grazing_triangles(seed):
    """Triangles with nearly the same long side, which each has for another stretch."""
    draw = random.Random(seed)

    def beside(part):
        return 20 + 3 * part + draw.choice([0, 1e-11, 1e-10, 1e-9]) * draw.uniform(-1, 1), 40 + 4 * part
    along = [[beside(draw.randrange(3) / 8), beside(1 - draw.randrange(3) / 8), (draw.uniform(17, 26), 45)]
             for _ in range(8)]
    return [polygon(ring) for ring in along]


class Slivers(Case):
    def faces(self, *arguments):
        self.call(CROSSINGS, *arguments, "--count", "--faces", "faces.gpkg", "--face-rows", "faces", "--overwrite")
        return read_faces("faces.gpkg")

    def wrong_areas(self, faces):
        wrong = []
        for face in faces:
            area = sum(straight_measures(ring.GetPoints())[0] for part in face.shape for ring in part)
            if abs(face.area - area) > max(1e-3, TOLERANCE * face.perimeter):
                wrong.append((face.area, area))
        return wrong

    def test_straight_slivers_measure_as_they_are_drawn(self):
        for seed in range(6):
            write_layer(f"{seed}.gpkg", grazing_triangles(seed))
            faces = self.faces(f"{seed}.gpkg", "--edges", "straight")
            self.assertGreater(len(faces), 20)
            self.assertEqual(self.wrong_areas(faces), [], seed)
            for face in faces:
                rings = [ring.GetPoints() for part in face.shape for ring in part]
                self.assertAlmostEqual(face.perimeter, sum(straight_measures(ring)[1] for ring in rings), delta=1e-5)

    @not_sanitized
    def test_every_flight_information_region_measures_as_it_is_drawn(self):
        if not FIRS.exists():
            self.skipTest("needs firs.fgb")
        self.assertEqual(self.wrong_areas(self.faces(FIRS, "--edges", "straight")), [])
