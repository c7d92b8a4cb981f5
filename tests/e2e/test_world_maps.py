"""Layers that reach the antimeridian and the poles, in degrees and on world maps."""
import math
import random

from harness import DATA, Case, crs_of, linestring, osr, read_layer, write_layer

WORLD_MAPS = [f"+proj={name} +datum=WGS84" for name in
              ("moll", "robin", "eck4", "eqearth", "wintri", "sinu", "natearth", "hammer", "cea")]
MOLLWEIDE, ROBINSON = WORLD_MAPS[:2]
JUMP = "to jump the antimeridian"


def projector(crs, digits=None):
    transformation = osr.CoordinateTransformation(crs_of("EPSG:4326"), crs_of(crs))
    return lambda points: [tuple(value if digits is None else round(value, digits) for value in point[:2])
                           for point in transformation.TransformPoints(points)]


def polygons(*rings):
    return "MULTIPOLYGON(" + ",".join(f"({linestring(ring + ring[:1])[len('LINESTRING'):]})" for ring in rings) + ")"


def places(rows):
    return [(float(row["x"]), float(row["y"])) for row in rows]


# An island that is cut at the antimeridian, and a continent that is drawn down to the pole.
ISLAND = [[(180, 10), (180, 20), (170, 20), (170, 10)], [(-180, 10), (-170, 10), (-170, 20), (-180, 20)]]
CONTINENT = [(lon, -80) for lon in range(-180, 181, 10)] + [(180, -90), (-180, -90)]


class MapEdges(Case):
    def test_a_world_map_gives_the_rows_of_its_degrees(self):
        features = [ISLAND, [CONTINENT]]
        write_layer("routes.gpkg", map(linestring, [[(165, 14), (-165, 16)], [(175, -85), (-175, -86)],
                                                    [(33, -70), (33, -89)], [(179.9, 5), (179.9, 25)]]))
        write_layer("degrees.gpkg", [polygons(*rings) for rings in features])
        expected = {edges: places(self.rows("routes.gpkg", "degrees.gpkg", "--other-edges", edges))
                    for edges in ("geodesic", "rhumb")}
        self.assertEqual([len(points) for points in expected.values()], [5, 5])
        for number, crs in enumerate(WORLD_MAPS):
            project = projector(crs)
            write_layer(f"{number}.gpkg", [polygons(*map(project, rings)) for rings in features], None)
            for edges, points in expected.items():
                with self.subTest(crs, edges=edges):
                    rows = self.rows("routes.gpkg", f"{number}.gpkg", "--other-crs", crs, "--other-edges", edges)
                    # PROJ's Robinson steps by up to 2 m at every fifth parallel.
                    self.assert_points(rows, points, 3 if crs == ROBINSON else 0.01)

    def test_straight_edges_cross_a_geodesic_where_they_are_drawn(self):
        meridians = [-179, -93, 2, 121, 179.5]
        write_layer("routes.gpkg", [linestring([(lon, -79), (lon, 79)]) for lon in meridians])
        for number, crs in enumerate(WORLD_MAPS):
            with self.subTest(crs):
                project = projector(crs)
                # Each ends on the map's edge or at a pole, and passes many of Robinson's steps.
                lines = [project(line) for line in ([(-180, -61), (0, 1), (180, 62)], [(0, 1), (180, -47)],
                                                    [(180, -84), (180, -90), (-180, -90), (-180, -84)])]
                write_layer(f"{number}.gpkg", map(linestring, lines), None)
                rows = self.rows("routes.gpkg", f"{number}.gpkg", "--other-crs", crs, "--other-edges=straight")
                expected = [(fid, other, edge) for fid, lon in enumerate(meridians, 1)
                            for drawn in [project([(lon, lat / 4) for lat in range(-316, 317)])]
                            for other, line in enumerate(lines, 1) for edge in range(len(line) - 1)
                            for step in zip(drawn, drawn[1:]) if cross(step, line[edge:edge + 2])]
                self.assertGreaterEqual(len(expected), 8)
                found = [tuple(int(row[name]) for name in ("fid_a", "fid_b", "edge_b")) for row in rows]
                self.assertEqual(sorted(found), expected)
                for (_, other, edge), point in zip(found, project(places(rows))):
                    start, end = lines[other - 1][edge:edge + 2]
                    self.assertLess(abs(side(start, end, point)) / math.dist(start, end),
                                    3 if crs == ROBINSON else 1e-3)

    def test_no_crossing_is_lost_where_robinsons_projection_steps(self):
        chance, project = random.Random(5), projector(ROBINSON)
        starts = [(lon, 5 * chance.randint(-15, 15)) for lon in range(-170, 171, 4)]
        lines = [project([(lon - 0.5, lat - chance.uniform(0.01, 0.5)), (lon + 0.5, lat + chance.uniform(0.01, 0.5))])
                 for lon, lat in starts]
        write_layer("steps.gpkg", map(linestring, lines), None)
        write_layer("meridians.gpkg", [linestring([(lon + east, lat - 1), (lon + east, lat + 1)])
                                       for lon, lat in starts for east in (-0.3, 0, 0.3)])
        rows = self.rows("meridians.gpkg", "steps.gpkg", "--other-crs", ROBINSON, "--other-edges=straight")
        self.assertEqual([(int(row["fid_a"]), row["kind"]) for row in rows],
                         [(fid + 1, "cross") for fid in range(3 * len(starts))])

    def test_a_vertex_that_rounding_puts_off_the_map_is_on_its_edge(self):
        latitudes = range(-84, 86, 17)
        write_layer("ends.gpkg", [linestring([(180, lat), (-179, lat)]) for lat in latitudes])
        for number, crs in enumerate([MOLLWEIDE, ROBINSON, WORLD_MAPS[2]]):
            lines = [projector(crs, 0)([(179, lat), (180, lat)]) for lat in latitudes]
            write_layer(f"{number}.gpkg", map(linestring, lines), None)
            for edges in "geodesic", "rhumb", "straight":
                with self.subTest(crs, edges=edges):
                    self.assertEqual(self.counts("ends.gpkg", f"{number}.gpkg", "--other-crs", crs, "--other-edges",
                                                 edges, "--snap=10"), {"end": len(latitudes)})

    def test_a_vertex_further_off_is_refused(self):
        [(east, _), (_, north)] = projector(MOLLWEIDE)([(180, 0), (0, 90)])
        for number, point in enumerate([(east + 5, 0), (0, north + 5), (east, north)]):
            write_layer(f"{number}.gpkg", [linestring([(0, 0), point])], MOLLWEIDE)
            for edges in "geodesic", "straight":
                self.refused(f"{number}.gpkg", "--edges", edges, saying=["vertex 1", "outside its CRS"])

    def test_degrees_that_pass_their_limit_by_rounding_are_on_it(self):
        write_layer("route.gpkg", ["LINESTRING(175 50,-175 70)"])
        for number, over in enumerate([6e-14, 1e-7]):
            east, north = 180 + over, 90 + over
            write_layer(f"cap{number}.gpkg", [polygons([(-east, 60), (east, 60), (east, north), (-east, north)])])
            [row] = self.rows("route.gpkg", f"cap{number}.gpkg", "--other-edges=straight")
            self.assertEqual(float(row["y"]), 60)
            write_layer(f"zone{number}.gpkg", [linestring([(0, 80), (0, north)]), linestring([(15, 80), (15, 90)])])
            for edges in "geodesic", "rhumb", "straight":
                [row] = self.rows(f"zone{number}.gpkg", "--edges", edges, "--snap=0")
                self.assertEqual((row["kind"], float(row["y"])), ("end", 90))
        write_layer("north.gpkg", ["LINESTRING(0 80,0 90.00001)"])
        self.refused("north.gpkg", saying=["latitude 90.00001 is out of range"])
        write_layer("round.gpkg", ["LINESTRING(-180 10,180.00001 10)"])
        self.refused("round.gpkg", "--edges=straight", saying=["more than once round"])

    def test_a_line_that_runs_on_past_180_is_not_moved(self):
        write_layer("in.gpkg", ["LINESTRING(179 0,180.0000001 0,181 1)", "LINESTRING(180.0000001 0,180.0000001 -1)"])
        [row] = self.rows("in.gpkg", "--edges=straight")
        self.assertEqual(float(row["x"]), 180.0000001)


def side(start, end, point):
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def cross(one, other):
    return all((side(*a, b[0]) > 0) != (side(*a, b[1]) > 0) for a, b in ((one, other), (other, one)))


class Jumps(Case):
    JUMPING = [linestring([(170, 0), (-170, 1)]), linestring([(179, 5), (180, 5), (-180, 5), (-179, 5)]),
               polygons([(177, -20), (-178, -20), (-178, -15), (177, -15)]),
               polygons([(179, 30), (180, 30), (-180, 30), (-179, 30), (-179, 31), (-180, 31), (180, 31), (179, 31)]),
               polygons([(lon, -80) for lon in range(-175, 180, 10)])]
    MEANT = [linestring([(-180, 23), (180, 23)]), linestring([(-100, 0), (100, 1)]),
             polygons([(-180, -60), (180, -60), (180, 60), (-180, 60)]),
             polygons([(-179.99, -61), (179.99, -61), (179.99, 61), (-179.99, 61)]),
             polygons([(-180, -90), (180, -90), (180, 90), (-180, 90)]), polygons(CONTINENT), polygons(*ISLAND),
             polygons([(lon, -70 + (abs(lon) < 180)) for lon in range(-180, 181, 10)]),
             linestring([(170, 40), (190, 40)])]

    def test_jumps_are_named_and_wide_edges_that_are_meant_are_not(self):
        write_layer("in.gpkg", self.JUMPING + self.MEANT)
        said = "features 1, 2, 3, 4, 5 seem " + JUMP
        self.counts("in.gpkg", "--edges=straight", warns=["in.gpkg", said, "(170, 0) to (-170, 1)", "--edges rhumb"])
        self.counts("in.gpkg", "--edges=rhumb", "--where=fid <= 5")
        self.counts("in.gpkg", "--edges=straight", "--crs=none")
        self.counts("in.gpkg", "in.gpkg", "--edges=straight", "--where=fid > 5", "--other-where=fid = 3",
                    warns=["feature 3 seems " + JUMP, "--other-edges rhumb"])

    def test_many_are_counted(self):
        write_layer("in.gpkg", [linestring([(175, lat), (-175, lat)]) for lat in range(13)])
        self.counts("in.gpkg", "--edges=straight", warns=["9, 10 and 3 more seem"])

    def test_they_are_seen_on_world_maps_but_not_on_polar_ones(self):
        lines = [[(179, 65), (-179, 65)], [(-100, 10), (100, 10)], [(-180, 20), (180, 20)], [(-1, 30), (1, 30)]]
        systems = {MOLLWEIDE: "feature 1 seems", "EPSG:3857": "feature 1 seems", "EPSG:3413": None,
                   "+proj=eqearth +lon_0=180 +datum=WGS84": "feature 4 seems"}
        for number, (crs, said) in enumerate(systems.items()):
            with self.subTest(crs):
                drawn = [projector(crs)(line) for line in lines]
                write_layer(f"{number}.gpkg", [linestring(line if math.dist(*line) > 1 else drawn[1])
                                               for line in drawn], None)
                self.counts(f"{number}.gpkg", "--crs", crs, "--edges=straight", warns=[said] if said else ())

    def test_a_track_is_named_too(self):
        with open("in.csv", "w") as fixes:
            fixes.write("ship,lon,lat\na,179,0\na,-179,0\n")
        self.counts("in.csv", "--crs=EPSG:4326", "--track=ship", "--edges=straight", warns=[JUMP])


class Samples(Case):
    def test_routes_cross_borders_where_geographiclib_and_geos_say(self):
        """The figures are from geodesics densified to 1 km and intersected in the plane."""
        job = DATA / "routes.shp", DATA / "borders.shp", "--other-edges=straight"
        self.assertEqual(self.counts(*job, "--inside=legs.gpkg"), {"cross": 662})
        lengths = {("Helsinki-Tokyo", "RUS"): 5166130, ("Buenos Aires-Perth", "ATA"): 3480270}
        legs = read_layer("legs.gpkg")
        for pair, metres in lengths.items():
            self.assertAlmostEqual(sum(leg["length_m"] for leg in legs if (leg["a_route"], leg["b_country"]) == pair),
                                   metres, delta=20)
