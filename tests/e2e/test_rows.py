"""What rows and fields a run gives."""
import csv
import math

from harness import DATA, ROOT, Case, metres_apart, ogr, read_layer, write_layer

EQUATOR_DEGREE = 6378137 * math.pi / 180
FIELDS = ("x y kind fid_a fid_b part_a part_b edge_a edge_b dist_a dist_b azi_a azi_b angle overlap_m gap_m").split()


class Rows(Case):
    def test_every_known_case_gives_its_rows(self):
        with open(ROOT / "tests" / "e2e" / "cases.tsv") as file:
            cases = list(csv.reader(file, delimiter="\t"))[1:]
        for number, (name, first, other, expected) in enumerate(cases):
            with self.subTest(name):
                paths = [f"{number}{which}.gpkg" for which, wkt in zip("ab", (first, other)) if wkt]
                for path, wkt in zip(paths, (first, other)):
                    write_layer(path, [wkt])
                wanted = sorted((row.split() for row in expected.split(";") if row), key=lambda row: float(row[1]))
                rows = sorted(self.rows(*paths, "--edges=geodesic"), key=lambda row: float(row["x"]))
                self.assertEqual([row["kind"] for row in rows], [row[0] for row in wanted])
                self.assert_points(rows, [row[1:] for row in wanted])

    def test_fields_describe_the_meeting(self):
        write_layer("a.gpkg", ["POINT(9 9)", "MULTILINESTRING((50 50,51 51),(0 0,0 0,1 0,3 0))"])
        write_layer("b.gpkg", ["LINESTRING(2 1,2 -1)"])
        [row] = self.rows("a.gpkg", "b.gpkg", warns=["1 point"])
        self.assertEqual(list(row), FIELDS)
        self.assertEqual([row[name] for name in FIELDS[2:9]], ["cross", "2", "1", "1", "0", "2", "0"])
        # One degree of the meridian from the equator is 110574.3886 m on WGS 84.
        for name, value in dict(dist_a=2 * EQUATOR_DEGREE, dist_b=110574.3886, azi_a=90, azi_b=180, angle=90).items():
            self.assertAlmostEqual(float(row[name]), value, 4)
        self.assertEqual((row["overlap_m"], row["gap_m"]), ("", "0"))

    def test_version_1_of_the_fields_keeps_its_types(self):
        self.geox(DATA / "flights.csv", "-o", "out.gpkg")
        dataset = ogr.Open("out.gpkg")
        types = {field.GetName(): field.GetTypeName() for field in dataset.GetLayerByName("crossings").schema}
        expected = dict.fromkeys(FIELDS[9:] + "z_a z_b dz m_a m_b dm".split(), "Real")
        expected.update(dict.fromkeys(["kind", "a_flight", "b_flight"], "String"), fid_a="Integer64", fid_b="Integer64")
        self.assertEqual(types, {**expected, **dict.fromkeys(FIELDS[5:9], "Integer")})

    def test_stretches_and_snapped_ends_are_measured(self):
        write_layer("in.gpkg", ["LINESTRING(0 0,5 0)", "LINESTRING(1 1,1 0,3 0,3 1)", "LINESTRING(4 1,4 0.00001)"])
        start, end, snapped = self.rows("in.gpkg", "--snap", "2")
        for row in start, end:
            self.assertAlmostEqual(float(row["overlap_m"]), 2 * EQUATOR_DEGREE, 6)
            self.assertEqual(row["angle"], "0")
        self.assertAlmostEqual(float(snapped["gap_m"]), 1.10574, 5)
        self.assertEqual(self.counts("in.gpkg", "--snap=0"), {"overlap_start": 1, "overlap_end": 1})
        self.assertEqual(self.counts("in.gpkg", "--snap=2", "--kinds=junction,touch"), {"junction": 1})

    def test_self_chooses_rows_within_a_feature(self):
        write_layer("in.gpkg", ["MULTILINESTRING((0 0,2 0),(1 -1,1 1))", "LINESTRING(0.5 -1,0.5 1)"])
        for which, expected in ("include", [(0.5, 0), (1, 0)]), ("exclude", [(0.5, 0)]), ("only", [(1, 0)]):
            self.assert_points(self.rows("in.gpkg", "--self", which), expected)

    def test_ellipsoid_replaces_the_crs_own(self):
        write_layer("in.gpkg", ["LINESTRING(-60 60,60 60)", "LINESTRING(0 70,0 80)"])
        # On a sphere, tan(top) = tan(60) / cos(60).
        self.assert_points(self.rows("in.gpkg", "--ellipsoid", "6371000,0"), [(0, math.degrees(math.atan(12 ** 0.5)))])
        self.refused("in.gpkg", "--ellipsoid", "6371000,1/3", saying=["--ellipsoid", "flattening"], status=2)

    def test_saturn_agrees_with_geodsolve(self):
        def solve(problem, *flags):
            command = ["GeodSolve", "-E", "-p", "9", "-e", "60268000", "0.09796", *flags, "--input-string", problem]
            return [float(word) for word in self.call(*command).stdout.split()]
        write_layer("in.gpkg", ["LINESTRING(-70 40,70 40)", "LINESTRING(0 0,0 89)"])
        azimuth, _, length = solve("40 -70 40 70", "-i")
        [row] = self.rows("in.gpkg", "--ellipsoid", "60268000,0.09796")
        self.assertAlmostEqual(float(row["y"]), solve(f"40 -70 {azimuth} {length / 2}")[0], 12)
        self.assertAlmostEqual(float(row["dist_a"]), length / 2, 6)

    def test_one_line_of_a_million_vertices_is_searched(self):
        zigzag = ogr.Geometry(ogr.wkbLineString)
        for i in range(1000000):
            zigzag.AddPoint_2D(i * 1e-4, 1e-4 * (i % 2))
        write_layer("in.gpkg", [zigzag.ExportToWkt(), "LINESTRING(50.00005 -1,50.00005 1)"])
        [row] = self.rows("in.gpkg")
        self.assertEqual(row["edge_a"], "500000")

    def test_sample_rivers_meet_the_borders_that_they_are_known_to(self):
        self.geox(DATA / "rivers.shp", DATA / "borders.shp", "-o", "out.gpkg")
        rows = read_layer("out.gpkg", "crossings")
        # The Nile leaves Sudan for Egypt on the 22nd parallel, near 31.3 degrees east.
        nile = {row["b_country"] for row in rows if metres_apart((31.3, 22), (row["x"], row["y"])) < 30000}
        self.assertEqual(nile, {"EGY", "SDN"})
        swapped = self.counts(DATA / "borders.shp", DATA / "rivers.shp")
        self.assertEqual(swapped, {kind: sum(row["kind"] == kind for row in rows) for kind in swapped})

    def test_sample_routes_agree_with_the_papers_algorithm(self):
        ends = [" ".join(f"{y} {x}" for x, y in route["points"]) for route in read_layer(DATA / "routes.shp")]
        pairs = [(a, b) for b in range(len(ends)) for a in range(b)]
        problems = "".join(f"{ends[a]} {ends[b]}\n" for a, b in pairs)
        answers = self.call("geox-intersect", "-i", "-p", "9", input=problems.encode()).stdout.splitlines()
        expected = {pair: float(x) for pair, (x, _, _, k) in zip(pairs, map(str.split, answers)) if k == "0"}
        rows = self.rows(DATA / "routes.shp")
        crossings = {(int(row["fid_a"]), int(row["fid_b"])): row for row in rows if row["kind"] == "cross"}
        shared_ends = {(int(row["fid_a"]), int(row["fid_b"])) for row in rows if row["kind"] == "end"}
        self.assertEqual(set(crossings), set(expected) - shared_ends)
        for pair, row in crossings.items():
            self.assertAlmostEqual(float(row["dist_a"]), expected[pair], 5)
