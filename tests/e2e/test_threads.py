"""Runs in which every stage has several threads. ThreadSanitizer runs these too."""
import math
from pathlib import Path

from harness import DATA, Case, lattice, linestring, ogr, read_layer, write_layer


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
        rows = read_layer("1.gpkg")
        self.assertGreater(len(rows), 9000)
        self.assertEqual(rows, read_layer("3.gpkg"))

    def test_every_question_has_the_same_answer_on_any_number(self):
        waves = [linestring([(i / 1e4, k / 2e3 + math.sin(i / 9 + k) / 5e3) for i in range(900)]) for k in range(6)]
        write_layer("waves.gpkg", waves)
        write_layer("grid.gpkg", lattice(40))
        Path("points.csv").write_text("lon,lat\n" + "".join(f"{i % 97 / 2e3},{i % 89 / 2e3}\n" for i in range(5000)))
        Path("fixes.csv").write_text("id,t,lon,lat\n" + "".join(
            f"{k},{60 * i},{math.cos(k + i / 20) / 50},{math.sin(k * i / 300) / 50}\n"
            for k in range(40) for i in range(60)))
        for job in ("waves.gpkg --edges geodesic --near 40",
                    "points.csv grid.gpkg --crs EPSG:4326 --edges geodesic --nearest --sides",
                    "fixes.csv --crs EPSG:4326 --track id --time t --encounter 200",
                    "grid.gpkg waves.gpkg --edges geodesic --snap 30 --free-ends --count --split layer.csv",
                    "grid.gpkg waves.gpkg --edges straight --count --faces layer.csv"):
            answers = []
            for threads in 1, 3:
                answers.append(self.geox(*job.split(), "--overwrite", "-j", threads).stdout)
                if "layer.csv" in job:
                    answers[-1] += Path("layer.csv").read_text()
            self.assertGreater(answers[0].count("\n"), 20, job)
            self.assertEqual(*answers, job)
