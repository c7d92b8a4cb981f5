"""--split and --other-split."""
import math
import random
from collections import Counter, defaultdict

from harness import DATA, PLUS, Case, layer_names, linestring, ogr, read_layer, write_layer

DEGREE = 6378137 * math.pi / 180


def node_degrees(pieces):
    return Counter(point[:2] for piece in pieces for point in (piece["points"][0], piece["points"][-1]))


class Split(Case):
    def test_pieces_carry_their_source_distances_and_values(self):
        write_layer("a.gpkg", ["MULTILINESTRING ZM((9 9 0 0,9 8 0 0),(0 0 100 0,0.5 0 110 5,2.5 0 150 45))"],
                    fields=[("name", ogr.OFTString, ["main"])])
        write_layer("b.gpkg", PLUS[1:])
        self.geox("a.gpkg", "b.gpkg", "--split", "out.gpkg", "--other-split", "out.gpkg", "-o", "out.gpkg")
        self.assertEqual(layer_names("out.gpkg"), ["crossings", "other_split", "split"])
        whole, before, after = read_layer("out.gpkg", "split")
        self.assertEqual([(piece["src_fid"], piece["part"], piece["name"]) for piece in (whole, before, after)],
                         [(1, 0, "main"), (1, 1, "main"), (1, 1, "main")])
        for value, expected in zip((before["from_m"], before["to_m"], after["from_m"], after["to_m"]), (0, 1, 1, 2.5)):
            self.assertAlmostEqual(value, expected * DEGREE, 6)
        self.assertEqual([[round(value, 9) for value in point] for point in before["points"] + after["points"]],
                         [[0, 0, 100, 0], [0.5, 0, 110, 5], [1, 0, 120, 15], [1, 0, 120, 15], [2.5, 0, 150, 45]])
        degrees = node_degrees([before, after] + read_layer("out.gpkg", "other_split"))
        self.assertEqual(sorted(degrees.values()), [1, 1, 1, 1, 4])

    def test_projected_pieces_share_their_nodes_and_keep_their_vertices(self):
        lines = [[(500000.1, 5e6), (500400.3, 5000001.7), (501000.7, 5e6)], [(500200, 4999000), (500210, 5001000)],
                 [(500700, 5002000), (500700, 5000001.2)]]
        write_layer("in.shp", map(linestring, lines), "EPSG:32632")
        for path in "split.shp", "split.gpkg", "split.geojson", "split.fgb":
            with self.subTest(path):
                self.geox("in.shp", "--split", path, "--snap", "0.5", "--fields", "none", "--count")
                pieces = read_layer(path)
                self.assertEqual(sorted(node_degrees(pieces).values()), [1, 1, 1, 1, 1, 3, 4])
                self.assertLessEqual({*lines[0], *lines[1], lines[2][0]},
                                     {at
                                      for piece in pieces for at in piece["points"]})

    def test_each_input_keeps_its_own_crs(self):
        write_layer("a.gpkg", PLUS[:1])
        write_layer("b.gpkg", [linestring([(DEGREE, -1000), (DEGREE, 3000)])], "EPSG:3857")
        self.geox("a.gpkg", "b.gpkg", "--other-split", "b.gpkg", "--count")
        x, y = read_layer("b.gpkg", "other_split")[0]["points"][1]
        self.assertLess(math.hypot(x - DEGREE, y), 1e-6)

    def test_only_rows_that_are_kept_cut(self):
        self.geox(DATA / "roads.geojson", "--same", "level", "--split", "out.gpkg", "--count")
        self.assertEqual(Counter(piece["name"] for piece in read_layer("out.gpkg")),
                         {"High Street": 3, "Mill Lane": 3, "Park Road": 2, "Church Walk": 1, "Bypass bridge": 1})

    def test_a_split_layer_has_only_ends_and_stretches(self):
        for seed, (crs, x, y, unit) in enumerate([("EPSG:4326", 179.9, 60, 0.05), ("EPSG:4326", -30, -40, 20),
                                                  ("EPSG:32632", 5e5, 5e6, 100), ("EPSG:3413", -2e5, -2e5, 1e5)]):
            with self.subTest(crs=crs, seed=seed):
                draw = random.Random(seed)
                lines = [[(x + unit * draw.randrange(5), y + unit * draw.randrange(5)) for _ in range(4)]
                         for _ in range(12)]
                write_layer(f"{seed}.gpkg", map(linestring, lines), crs)
                self.assertIn("cross", self.counts(f"{seed}.gpkg", "--split", f"{seed}.gpkg", "--snap=0", "-q"))
                self.assertLessEqual(set(self.counts(f"{seed}.gpkg", "--layer", "split", "--snap=0", "-q")),
                                     {"end", "overlap_start", "overlap_end"})

    def test_real_layers_split_into_pieces_that_add_up(self):
        self.geox(DATA / "rivers.shp", DATA / "borders.shp", "--split", "a.gpkg", "--other-split", "b.gpkg", "--count")
        self.assertEqual(set(self.counts("a.gpkg", "b.gpkg", "-q")), {"end", "overlap_start", "overlap_end"})
        self.geox(DATA / "rivers.shp", "--kinds=cross", "--min-angle=90", "-q", "--split", "uncut.gpkg", "--count")
        lengths = defaultdict(float)
        for path, sign in ("a.gpkg", 1), ("uncut.gpkg", -1):
            for piece in read_layer(path):
                self.assertGreater(piece["to_m"], piece["from_m"])
                lengths[piece["src_fid"]] += sign * (piece["to_m"] - piece["from_m"])
        self.assertLess(max(map(abs, lengths.values())), 1e-6)

    def test_two_layers_cannot_share_a_single_layer_file(self):
        write_layer("in.gpkg", PLUS)
        self.refused("in.gpkg", "-o", "out.shp", "--split", "./out.shp", saying=["two outputs"], status=2)
