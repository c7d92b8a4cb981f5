"""Fixes that give no line, and times that cannot be seconds: the message names the true cause."""
from pathlib import Path

from harness import Case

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
