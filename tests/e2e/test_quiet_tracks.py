"""Fixes that give no line, and times that cannot be seconds: the message names the true cause."""
from pathlib import Path

from harness import Case, ogr, read_layer, write_layer

JOB = "fixes.csv", "--crs=EPSG:4326", "--track=id", "--time=t"


def write_fixes(*rows):
    Path("fixes.csv").write_text("id,t,lon,lat\n" + "".join(f"{row}\n" for row in rows))


class NoLines(Case):
    def test_a_quiet_night_is_an_empty_input(self):
        for rows in ["A,0,10,50"], ["A,0,10,50", "A,60,10,50", "B,0,11,50"]:
            write_fixes(*rows)
            self.assertEqual(self.counts(*JOB, warns=["no track that moves", "[empty-input]"]), {})
            self.refused(*JOB, "--fail-if-empty", "-o", "out.gpkg", saying=["no track that moves"])
        write_fixes("A,0,10,50")
        self.assertEqual(self.rows(*JOB, "--encounter=500", warns=["[empty-input]"]), [])

    def test_the_refusal_names_what_left_no_line(self):
        write_fixes("A,0,10,50", "A,10,11,50", "A,20,12,50", "B,0,11,49")
        for option in "--max-speed", "--break-after", "--break-beyond":
            self.refused(*JOB, option, 1, "--encounter=500", "--count", saying=["no track of two", option])
        write_fixes("A,0,10,50", "B,10,11,50")
        self.refused(*JOB, "--count", saying=["--track a field that they share"])


class Stays(Case):
    def setUp(self):
        super().setUp()
        write_fixes("moored,0,50,50", "moored,100,50,50", "mover,0,0,1", "mover,100,4,1")
        write_layer("zones.gpkg", ["POLYGON((1 0,2 0,2 2,1 2,1 0))", "POLYGON((49 49,51 49,51 51,49 51,49 49))"])

    def test_a_stay_is_a_multi_line_among_densified_runs(self):
        for edges, path in ("geodesic", "runs.gpkg"), ("rhumb", "runs.fgb"), ("straight", "runs.sqlite"):
            self.geox(*JOB, "zones.gpkg", "--edges", edges, "--count", "--inside", path, "--densify=10",
                      "--no-warn=skipped-features")
            dataset = ogr.Open(path)
            shapes = {run["a_id"]: run.geometry().ExportToWkt() for run in dataset.GetLayer(0)}
            self.assertEqual(shapes["moored"], "MULTILINESTRING ((50 50,50 50))")

    def test_a_stay_is_kept_only_in_the_box(self):
        for box, ship in ("0,0,3,3", "mover"), ("49,49,50,50", "moored"):
            for whole_search in [], ["--split=pieces.csv"]:
                self.geox(*JOB, "zones.gpkg", "--edges=geodesic", "--count", "--inside=runs.gpkg", "--bbox", box,
                          *whole_search, "--overwrite", "-q")
                self.assertEqual([run["a_id"] for run in read_layer("runs.gpkg")], [ship])


class DayNumbers(Case):
    def write_ship(self, unit, wild=None):
        """At 5 m/s, with a fix each minute. The times are in units of so many seconds."""
        write_fixes(*(f"A,{44012 + 60 * i / unit!r},0,{40 if i == wild else 0.0027 * i!r}" for i in range(30)))

    def test_days_are_told_by_their_speeds(self):
        self.write_ship(86400)
        self.geox(*JOB, warns=["--time-format excel", "[unlikely-seconds]"])
        self.geox(*JOB, "--time-format=excel")

    def test_seconds_of_the_day_pass_even_with_a_wild_fix(self):
        self.write_ship(1, wild=7)
        self.geox(*JOB)
