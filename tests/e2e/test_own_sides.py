"""--sides where a polygon is near itself: the gap is inside at a neck, and outside at an inlet."""
from faces import box, polygon
from harness import Case, write_layer

SQUARE = box(0, 0, 100, 100)
SHAPES = {
    "a neck between corners": ("inside", [[[(0, 0), (50, 48), (100, 0), (100, 100), (50, 52), (0, 100)]]]),
    "a neck against an edge": ("inside", [[[(0, 0), (100, 0), (100, 100), (50, 3), (0, 100)]]]),
    "an inlet": ("outside", [[[(0, 0), (100, 0), (100, 100), (52, 80), (80, 30), (20, 30), (48, 80), (0, 100)]]]),
    "a hole near its shell": ("inside", [[SQUARE, [(50, 2), (70, 50), (30, 50)]]]),
    "a neck in a hole": ("outside", [[box(-50, -50, 150, 150), [(0, 0), (100, 0), (100, 100), (50, 3), (0, 100)]]]),
    "a strait between parts": ("outside", [[SQUARE], [[(103, 50), (150, 20), (150, 80)]]]),
}


class OwnSides(Case):
    def test_the_gap_has_the_side_however_the_rings_wind(self):
        # A unit is about a metre in each.
        for edges, crs, place in (("straight", "none", lambda x, y: (x, y)),
                                  ("geodesic", "EPSG:4326", lambda x, y: (10 + x * 1e-5, 20 + y * 1e-5)),
                                  ("straight", "EPSG:32632", lambda x, y: (5e5 + x, 5e6 + y))):
            shapes, expected = [], []
            for name, (side, parts) in SHAPES.items():
                for way in 1, -1:
                    east = 400 * len(shapes)
                    texts = (polygon(*([place(x + east, y) for x, y in ring[::way]] for ring in part))
                             for part in parts)
                    shapes.append("MULTIPOLYGON(" + ",".join(text[len("POLYGON"):] for text in texts) + ")")
                    expected.append((name, side, side))
            path = f"{crs[-4:]}.gpkg"
            write_layer(path, shapes)
            rows = self.rows(path, "--crs", crs, "--edges", edges, "--near", 6, "--kinds", "near", "--sides")
            found = [(expected[int(row["fid_a"]) - 1][0], row["from_side"], row["to_side"]) for row in rows]
            self.assertEqual(found, expected, crs)
