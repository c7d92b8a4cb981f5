"""--inside on concentric bands, whose vertices lie on the very lines by which the map is halved."""
import math
import random

from harness import Case, linestring, read_layer, write_layer

SIDES, BANDS = 20, 60


def at(centre, radius, turn):
    return centre[0] + radius * math.cos(turn), centre[1] + radius * math.sin(turn)


def ring(centre, radius):
    corners = [at(centre, radius, i * 2 * math.pi / SIDES) for i in range(SIDES)]
    return linestring(corners + corners[:1])[len("LINESTRING"):]


class NestedBands(Case):
    def test_each_line_is_in_its_own_band_alone(self):
        """Each line points at a corner, and keeps to the middle of one band."""
        dice = random.Random(3)
        for number, (centre, width) in enumerate((((0.5, 0.5), 1e-4), ((0, 0), 1e-3), ((24, 60), 1e-4))):
            bands = [dice.randrange(1, BANDS + 1) for _ in range(600)]
            turns = [dice.randrange(SIDES) * 2 * math.pi / SIDES for _ in bands]
            lines, polygons = f"lines{number}.gpkg", f"bands{number}.gpkg"
            write_layer(lines, [linestring([at(centre, (band + part) * width, turn) for part in (0.4, 0.6)])
                                for band, turn in zip(bands, turns)])
            write_layer(polygons, [f"POLYGON({ring(centre, (band + 1) * width)},{ring(centre, band * width)})"
                                   for band in range(1, BANDS + 1)])
            for model in "geodesic", "straight", "rhumb":
                self.geox(lines, polygons, "--count", f"--edges={model}", "--inside=in.gpkg", "--overwrite")
                found = [(run["fid_a"], run["fid_b"]) for run in read_layer("in.gpkg", "inside")]
                self.assertTrue(found == list(enumerate(bands, 1)), (centre, model, len(found)))
