"""Real layers that are not in the checkout. testdata/README.md says where to get them."""
import collections
import contextlib
import csv
import itertools
import math
import unittest

import shapely.geometry
import shapely.prepared
import shapely.wkb
from harness import OUTSIDE, Case, gdal, linestring, metres_apart, not_sanitized, ogr, read_layer, write_layer


def setUpModule():
    if not (OUTSIDE / "data").is_dir():
        raise unittest.SkipTest("GEOX_OUTSIDE_DATA names no folder of data")


class Helsinki(Case):
    def test_it_reads_alike_from_standard_input_and_in_turns(self):
        path, ways = OUTSIDE / "data" / "helsinki.osm.pbf", ["--where", "highway IS NOT NULL"]
        expected = self.counts(path, *ways)
        self.assertGreater(expected["end"], 1000)
        self.assertEqual(self.counts("-", *ways, input=path.read_bytes()), expected)
        self.assertEqual(self.counts(path, *ways, "--oo", "INTERLEAVED_READING=YES"), expected)

    def test_shared_nodes_make_the_pieces(self):
        path, ways = OUTSIDE / "data" / "helsinki.osm.pbf", ["--edges=straight", "--where", "highway IS NOT NULL"]
        lines = [feature["points"] for feature in read_layer(path, "lines") if feature["highway"]]
        uses = collections.Counter(point for line in lines for point in line)
        pieces = [(line[first], line[last]) for line in lines for first, last in itertools.pairwise(
            [0, *(i for i in range(1, len(line) - 1) if uses[line[i]] > 1), len(line) - 1])]
        self.assertEqual((len(lines), len(pieces)), (2504, 4782))
        self.geox(path, *ways, "--noded=yes", "--count", "--split=split.gpkg")
        loops = sum(first == last and uses[first] > 2 for first, last in pieces)
        self.assertEqual(len(read_layer("split.gpkg")), len(pieces) + loops)
        ways[-1] += " AND layer IS NULL AND bridge IS NULL AND tunnel IS NULL"
        self.assertEqual(self.counts(path, *ways, "--noded=no", "--kinds=cross"), {})
        self.assertGreater(self.counts(path, *ways, "--noded=yes")["cross"], 100)


class Regions(Case):
    @not_sanitized
    def test_runs_are_where_geos_finds_the_route_inside(self):
        _, *routes = csv.reader((OUTSIDE / "data" / "routes.csv").read_text().splitlines())
        routes = [[float(word) for word in route[1:]] for route in routes[::40]]
        write_layer("routes.gpkg", [linestring([route[:2], route[2:]]) for route in routes])
        firs = OUTSIDE / "data" / "firs.fgb"
        self.geox("routes.gpkg", firs, "--other-edges=straight", "--inside=legs.gpkg", "--count", "-q")
        runs, regions = collections.defaultdict(list), {}
        for run in read_layer("legs.gpkg"):
            runs[run["fid_a"]].append(run)
        with gdal_quiet():
            dataset = ogr.Open(str(firs))
            for feature in dataset.GetLayer(0):
                regions[feature.GetFID()] = feature.GetGeometryRef().Clone()
                regions[feature.GetFID()].CloseRings()
        shapes = {fid: shapely.prepared.prep(shapely.wkb.loads(bytes(region.ExportToWkb())))
                  for fid, region in regions.items()}
        boxes = {fid: region.GetEnvelope() for fid, region in regions.items()}
        asked = "".join(f"{y} {x} {v} {u}\n" for x, y, u, v in routes)
        solved = [line.split() for line in self.call("GeodSolve", "-i", "-p", "9",
                                                     input=asked.encode()).stdout.splitlines()]
        stops = [(i, float(solved[i][2]) * (k + 0.5) / 12) for i in range(len(routes)) for k in range(12)]
        asked = "".join(f"{routes[i][1]} {routes[i][0]} {solved[i][0]} {along}\n" for i, along in stops)
        for (i, along), line in zip(stops, self.call("GeodSolve", "-p", "9", input=asked.encode()).stdout.splitlines()):
            y, x = map(float, line.split()[:2])
            holders = {fid for fid, (west, east, south, north) in boxes.items() for lon in (x - 360, x, x + 360)
                       if west <= lon <= east and south <= y <= north
                       and shapes[fid].contains(shapely.geometry.Point(lon, y))}
            self.assertEqual({run["fid_b"] for run in runs[i + 1] if run["from_m"] < along < run["to_m"]}, holders)
        for own in runs.values():
            for one, other in itertools.permutations(own, 2):
                self.assertFalse(one["fid_b"] == other["fid_b"] and abs(one["to_m"] - other["from_m"]) < 1e-5)


@contextlib.contextmanager
def gdal_quiet():
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    yield
    gdal.PopErrorHandler()


def boundaries(path):
    """Of the valid features that keep clear of the antimeridian and the poles, by id."""
    found, dataset = {}, ogr.Open(str(path))
    for feature in dataset.GetLayer(0):
        shape = feature.GetGeometryRef().Clone()
        shape.CloseRings()
        west, east, south, north = shape.GetEnvelope()
        is_area = shape.GetDimension() == 2
        if not is_area or (max(-west, east) < 180 and max(-south, north) < 90 and shape.IsValid()):
            found[feature.GetFID()] = shape, shape.Boundary() if is_area else shape, (west, east, south, north)
    return found


class DrawnStraight(Case):
    def check_against_geos(self, name):
        """Returns the rows between two features that GEOS can judge, and those features."""
        path = OUTSIDE / "data" / name
        self.geox(path, "--count", warns=["seems drawn with straight edges"])
        with gdal_quiet():
            shapes = boundaries(path)
        rows = [row for row in self.rows(path, "--edges=straight", "--self=exclude", "--fields=none", "-q")
                if {int(row["fid_a"]), int(row["fid_b"])} <= set(shapes)]
        found = {(int(row["fid_a"]), int(row["fid_b"])) for row in rows}
        near = [(a, b) for a, (_, _, one) in shapes.items() for b, (_, _, other) in shapes.items()
                if a < b and one[0] <= other[1] and other[0] <= one[1] and one[2] <= other[3] and other[2] <= one[3]]
        meeting = {(a, b) for a, b in near if shapes[a][1].Intersects(shapes[b][1])}
        self.assertGreater(len(meeting), 100)
        self.assertEqual(meeting - found, set())
        self.assertEqual([(a, b) for a, b in found - meeting if shapes[a][1].Distance(shapes[b][1]) > 2e-3], [])
        return rows, shapes

    def test_no_streets_that_meet_are_missed(self):
        self.check_against_geos("soho.fgb")

    def test_regions_that_only_touch_never_cross(self):
        rows, shapes = self.check_against_geos("firs.fgb")
        crossing = {(int(row["fid_a"]), int(row["fid_b"])) for row in rows if row["kind"] == "cross"}
        self.assertEqual([(a, b) for a, b in crossing if shapes[a][0].Touches(shapes[b][0])], [])


class AirlineRoutes(Case):
    def write_routes(self, step):
        with open(OUTSIDE / "data" / "routes.csv") as file:
            routes = [[float(word) for word in row[1:]] for row in list(csv.reader(file))[1::step]]
        write_layer("routes.gpkg", [linestring([route[:2], route[2:]]) for route in routes])

    @not_sanitized
    def test_all_give_the_known_counts(self):
        self.write_routes(1)
        self.assertEqual(self.counts("routes.gpkg"), {"cross": 5056516, "end": 1209255})

    def test_a_fifth_match_the_reference_points(self):
        self.write_routes(5)
        rows = self.rows("routes.gpkg")
        crossings = {(row["fid_a"], row["fid_b"]): row for row in rows if row["kind"] == "cross"}
        self.assertEqual((len(crossings), len(rows)), (197870, 197870 + 46493))
        worst = 0
        with open(OUTSIDE / "reference" / "routes_4k_sample.csv") as file:
            for known in csv.DictReader(file):
                row = crossings[known["fid_a"], known["fid_b"]]
                errors = [abs(float(row[name]) - float(known[name])) for name in ("dist_a", "dist_b")]
                errors.append(metres_apart((row["x"], row["y"]), (known["lon"], known["lat"])))
                worst = max(worst, max(errors) * math.sin(math.radians(float(row["angle"]))))
        print(f"sampled routes: error at most {worst:.1e} m / sin(angle)")
        self.assertLess(worst, 1e-7)
