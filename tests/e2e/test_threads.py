"""Runs in which every stage has several threads. ThreadSanitizer runs these too."""
from harness import DATA, Case, lattice, ogr, read_layer, write_layer


class Threads(Case):
    def test_their_number_changes_nothing(self):
        write_layer("in.gpkg", lattice(120))
        outputs = {self.geox("in.gpkg", "-j", threads).stdout for threads in (1, 2, 7)}
        self.assertEqual([text.count("\n") for text in outputs], [120 * 120 + 1])

    def test_two_inputs_are_read_side_by_side(self):
        inputs = DATA / "rivers.shp", DATA / "borders.shp"
        self.assertEqual(self.geox(*inputs, "-j4").stdout, self.geox(*inputs, "-j1").stdout)

    def test_a_geopackage_is_read_and_written_on_threads_of_its_own(self):
        lines = [f"LINESTRING({x} {y},{x + 11} {y + 1})" for x in range(0, 1000, 10) for y in range(90)]
        write_layer("in.gpkg", lines, crs="EPSG:3067", kind=ogr.wkbLineString)
        for threads in 1, 3:
            self.geox("in.gpkg", "--edges=geodesic", "--near=1", "--kinds=all,dangle", "-j", threads,
                      "-o", f"{threads}.gpkg")
        self.assertGreater(len(read_layer("1.gpkg")), 9000)
        self.assertEqual(read_layer("1.gpkg"), read_layer("3.gpkg"))
