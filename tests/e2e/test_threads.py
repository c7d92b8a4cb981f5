"""Runs in which every stage has several threads. ThreadSanitizer runs these too."""
from harness import DATA, Case, lattice, write_layer


class Threads(Case):
    def test_their_number_changes_nothing(self):
        write_layer("in.gpkg", lattice(120))
        outputs = {self.geox("in.gpkg", "-j", threads).stdout for threads in (1, 2, 7)}
        self.assertEqual([text.count("\n") for text in outputs], [120 * 120 + 1])

    def test_two_inputs_are_read_side_by_side(self):
        inputs = DATA / "rivers.shp", DATA / "borders.shp"
        self.assertEqual(self.geox(*inputs, "-j4").stdout, self.geox(*inputs, "-j1").stdout)
