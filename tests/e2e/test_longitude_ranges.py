"""Two inputs of which one has longitudes from -180 to 180, and the other from 0 to 360."""
from harness import Case, linestring, ogr, read_layer, write_layer


def longitudes(path, name):
    return [[round(lon, 9) for lon, _ in feature["points"]] for feature in read_layer(path, name)]


def extents_of_faces(path):
    dataset = ogr.Open(path)
    return [[round(lon, 9) for lon in face.geometry().GetEnvelope()[:2]] for face in dataset.GetLayerByName("faces")]


class Ranges(Case):
    def test_each_inputs_lines_stay_in_its_own_range(self):
        """The equator enters a box in mid-edge, and leaves it at a vertex of the box."""
        for edges in "geodesic", "rhumb", "straight":
            for a, b in (0, 360), (360, 0):
                with self.subTest(edges=edges, a=a):
                    name = f"{edges}{a}"
                    ring = [(b - 25, -1), (b - 15, -1), (b - 15, 0), (b - 15, 1), (b - 25, 1), (b - 25, -1)]
                    write_layer(f"{name}-a.gpkg", [linestring([(a - 30, 0), (a - 10, 0)])])
                    write_layer(f"{name}-b.gpkg", [linestring(ring).replace("LINESTRING", "POLYGON(") + ")"])
                    out = f"{name}.gpkg"
                    self.geox(f"{name}-a.gpkg", f"{name}-b.gpkg", "--edges", edges, "--count",
                              *(f"--{layer}={out}" for layer in ("split", "other-split", "inside", "faces")))
                    self.assertEqual(longitudes(out, "split"), [[a - 30, a - 25], [a - 25, a - 15], [a - 15, a - 10]])
                    self.assertEqual(longitudes(out, "inside"), [[a - 25, a - 15]])
                    self.assertEqual({*sum(longitudes(out, "other_split"), [])}, {b - 25, b - 15})
                    self.assertEqual(extents_of_faces(out), [[a - 25, a - 15]] * 2)
