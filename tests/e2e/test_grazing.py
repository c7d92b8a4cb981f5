"""The guarantee of --inside, against GEOS: all that is over the tolerance inside a polygon is in a run, and nothing
that is over the tolerance outside is."""
import math
import random
import unittest
from collections import defaultdict
from pathlib import Path

from harness import OUTSIDE, Case, gdal, linestring, ogr, read_layer, write_layer
from shapely import wkb
from shapely.geometry import LineString, MultiPolygon, Point, Polygon
from shapely.prepared import prep

# Metres in a degree of a sphere. Within 0.01 degrees of (0, 0), all edge models and a plane agree to 0.02 mm.
RADIUS = 6378137
DEGREE = RADIUS * math.pi / 180


def star(dice, x, y, radius):
    count = dice.randint(5, 12)
    turns = [(i + dice.uniform(0, 0.5)) * 2 * math.pi / count for i in range(count)]
    return [(x + (reach := radius * dice.uniform(0.5, 1)) * math.cos(turn), y + reach * math.sin(turn))
            for turn in turns]


def polygons(dice):
    """With a hole, in two parts, a square and a sliver. They overlap."""
    return [Polygon(star(dice, 0, 0, 300), [star(dice, 0, 0, 60)]),
            MultiPolygon([Polygon(star(dice, x, 100, 100)) for x in (-150, 150)]),
            Polygon([(0, 0), (50, 0), (50, 50), (0, 50)]), Polygon([(-300, -200), (300, -203), (300, -197)])]


def rings_of(shape):
    return [ring.coords[:] for part in getattr(shape, "geoms", [shape]) for ring in (part.exterior, *part.interiors)]


def grazing_line(dice, ring, tolerance, stride):
    """Follows a ring within a few tolerances, overshoots its corners, and now and then leaves it."""
    edge, points = dice.randrange(len(ring) - 1), []
    count = dice.randint(2, 7)
    while len(points) < count:
        edge = (edge + dice.choice([0, 0, 1, 1, -1])) % (len(ring) - 1)
        (x0, y0), (x1, y1) = ring[edge:edge + 2]
        part = dice.choice([0, 1, dice.random(), dice.random(), dice.uniform(-2, 3)])
        miss = dice.choice([0, tolerance, tolerance, 3 * tolerance, 3 * tolerance, stride])
        point = x0 + part * (x1 - x0) + miss * dice.uniform(-1, 1), y0 + part * (y1 - y0) + miss * dice.uniform(-1, 1)
        # Vertices within the tolerance would be merged, and distances along the line would then differ from GEOS's.
        if all(math.dist(point, other) > 1.1 * tolerance for other in points[:1] + points[-1:]):
            points.append(point)
    return points + points[:1] * (dice.random() < 0.1)


def places(line, shape, spans, tolerance):
    """Distances along the line: between its vertices, the runs' ends and GEOS's crossings, and close to each."""
    cuts = {0, *(end for span in spans for end in span)}
    gone, boundary = 0, shape.boundary
    for start, end in zip(line.coords, line.coords[1:]):
        met = LineString([start, end]).intersection(boundary) if start != end else Point()
        cuts |= {gone + math.dist(start, at) for part in getattr(met, "geoms", [met]) for at in part.coords}
        gone += math.dist(start, end)
        cuts.add(gone)
    cuts = sorted(cuts)
    return [low + (high - low) * part for low, high in zip(cuts, cuts[1:]) if high - low > tolerance / 10
            for part in (0.01, 0.5, 0.99)]


def breaches(lines, shapes, runs, tolerance, pairs):
    """Lengths are the plane's. A twentieth of the tolerance is left for rounding."""
    spans, found = defaultdict(list), []
    for run in runs:
        spans[run["fid_a"] - 1, run["fid_b"] - 1].append((run["from_m"], run["to_m"]))
    for a, b in sorted({*pairs, *spans}):
        line, boundary, shape = LineString(lines[a]), shapes[b].boundary, prep(shapes[b])
        if any(not low < high for low, high in spans[a, b]) or any(
                one[1] >= other[0] for one, other in zip(spans[a, b], spans[a, b][1:])):
            found.append((lines[a], b, spans[a, b]))
        for along in places(line, shapes[b], spans[a, b], tolerance):
            point = line.interpolate(along)
            is_in_run = any(low - tolerance / 20 <= along <= high + tolerance / 20 for low, high in spans[a, b])
            if is_in_run != shape.contains(point) and boundary.distance(point) > 1.05 * tolerance:
                found.append((lines[a], b, along, spans[a, b]))
                break
    return found


class Grazing(Case):
    seeds, line_count = [1], 60

    def runs(self, lines, shapes, tolerance, *options, crs=None, unit=1):
        for name in "a.gpkg", "b.gpkg":
            Path(name).unlink(missing_ok=True)
        write_layer("a.gpkg", [linestring([(x / unit, y / unit) for x, y in line]) for line in lines], crs=crs)
        write_layer("b.gpkg", ["POLYGON(" + ",".join(
            linestring([(x / unit, y / unit) for x, y in ring])[len("LINESTRING"):] for ring in rings_of(shape)) + ")"
            for shape in shapes], crs=crs)
        self.geox("a.gpkg", "b.gpkg", "--count", "--inside=in.gpkg", "--overwrite", "--tolerance", tolerance,
                  "--no-warn=coarse-tolerance", *options)
        return read_layer("in.gpkg", "inside")

    def check(self, tolerance, *options, **how):
        for seed in self.seeds:
            dice = random.Random(f"{seed} {tolerance} {options}")
            shapes = polygons(dice)
            followed = [dice.randrange(len(shapes)) for _ in range(self.line_count)]
            lines = [grazing_line(dice, dice.choice(rings_of(shapes[b])), tolerance, 200) for b in followed]
            runs = self.runs(lines, shapes, tolerance, *options, **how)
            found = breaches(lines, shapes, runs, tolerance, enumerate(followed))
            self.assertEqual(found[:1], [], (len(found), seed, tolerance, options))

    def test_a_line_that_drifts_out_has_no_run(self):
        triangle = Polygon([(0, 0), (100, 0), (50, 200)])
        self.assertEqual(self.runs([[(10, 0), (26, -1.2e-6), (26, -500)]], [triangle], 1e-6, "--edges=straight"), [])

    def test_a_run_that_ends_at_a_corner_is_kept(self):
        square = Polygon([(0, 0), (50, 0), (50, 50), (0, 50)])
        [run] = self.runs([[(25, 25), (0, 0), (-200, 0)]], [square], 1, "--edges=straight")
        self.assertEqual(run["from_m"], 0)
        self.assertAlmostEqual(run["to_m"], math.hypot(25, 25))

    def test_in_a_plane(self):
        for tolerance in 1e-6, 1e-3, 1, 5:
            self.check(tolerance, "--edges=straight")

    def test_in_every_edge_model(self):
        for tolerance in 0.01, 2:
            for model, other in [(one, one) for one in ("geodesic", "straight", "rhumb")] + [("geodesic", "straight")]:
                self.check(tolerance, f"--edges={model}", f"--other-edges={other}", f"--ellipsoid={RADIUS},0",
                           crs="EPSG:4326", unit=DEGREE)

    @unittest.skipUnless((OUTSIDE / "data" / "firs.fgb").exists(), "needs the flight regions")
    def test_along_real_borders(self):
        """As a plane in degrees, since neighbours' borders there nearly coincide."""
        dataset = ogr.Open(str(OUTSIDE / "data" / "firs.fgb"))
        gdal.PushErrorHandler("CPLQuietErrorHandler")  # some rings are not closed
        self.addCleanup(gdal.PopErrorHandler)
        regions = [feature.GetGeometryRef().Clone() for feature in dataset.GetLayer(0)]
        for region in regions:
            region.CloseRings()
        shapes = [wkb.loads(bytes(region.ExportToWkb())) for region in regions]
        shapes = [shape for shape in shapes if shape.is_valid]
        for tolerance in 1e-6, 0.01:
            dice = random.Random(tolerance)
            followed = [dice.randrange(len(shapes)) for _ in range(self.line_count)]
            lines = [grazing_line(dice, dice.choice(rings_of(shapes[b])), tolerance, 2) for b in followed]
            runs = self.runs(lines, shapes, tolerance, "--edges=straight")
            self.assertEqual(breaches(lines, shapes, runs, tolerance, enumerate(followed))[:1], [])
