"""Rows with spare cells, and numbers whose comma or point could mean two things."""
from pathlib import Path

from harness import PLUS, WITH_PROGRAMS, Case

BOTH_WAYS = [{"env": {**WITH_PROGRAMS, "GEOX_DIRECT": setting}} for setting in ("YES", "NO")]
TRACKS = "in.csv", "--crs=EPSG:4326", "--track=id"
FIXES = ["a,0,0", "a,2,0", "b,1,-1", "b,1,1"]


def write(*lines, end="\n"):
    Path("in.csv").write_bytes(end.join([*lines, ""]).encode())


class SpareCells(Case):
    def test_a_fix_with_spare_cells_is_named_or_skipped(self):
        for separator, end in (",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n"):
            lines = ["id,lon,lat", FIXES[0], "", "a,1,5,7", *FIXES[1:]]
            write(*(line.replace(",", separator) for line in lines), end=end)
            for how in BOTH_WAYS:
                self.refused(*TRACKS, saying=["row 2 (line 4)", "4 cells", "header has 3"], **how)
                self.assert_points(self.rows(*TRACKS, "--skip-invalid", warns=["row 2", "1 invalid"], **how), [(1, 0)])

    def test_a_line_with_spare_cells_is_named_or_skipped(self):
        write("Title", "WKT,name", f'"{PLUS[0]}","two\nlines"', '"LINESTRING(0.5 -1,0.5 1)",Smith, John',
              f'"{PLUS[1]}",b')
        job = "in.csv", "--crs=EPSG:4326"
        self.refused(*job, saying=["row 2 (line 5)"])
        self.refused(*job, '--sql=SELECT * FROM "in"', "--skip-invalid", saying=["row 2 (line 5)"])
        self.assert_points(self.rows(*job, "--skip-invalid", warns=["1 invalid"]), [(1, 0)])

    def test_open_options_that_change_the_cells(self):
        write("id,lon,,,lat", *(fix.replace(",", ",,,") for fix in FIXES))
        self.assert_points(self.rows(*TRACKS, "--oo=MERGE_SEPARATOR=YES"), [(1, 0)])
        write("WKT;name", *(f"{line};a, b" for line in PLUS))
        self.assert_points(self.rows("in.csv", "--crs=EPSG:4326", "--oo=KEEP_GEOM_COLUMNS=NO"), [(1, 0)])

    def test_the_row_is_found_far_into_a_file(self):
        write("id,lon,lat", *FIXES * 5000, "c,1,2,3", *FIXES)
        self.refused(*TRACKS, saying=["row 20001 (line 20002)"])

    def test_other_separators_and_empty_spare_cells_are_no_fault(self):
        write("id;lon;lat;note", *(fix.replace(",", ";") + ";a,b\tc|d" for fix in FIXES))
        self.assert_points(self.rows(*TRACKS), [(1, 0)])
        write("id,lon,lat", *(fix + "," for fix in FIXES), ",,,,,")
        self.assert_points(self.rows(*TRACKS), [(1, 0)])
        write("id,lon,lat", *FIXES[:3], FIXES[3] + ",")
        self.assert_points(self.rows(*TRACKS, warns=["row 4"]), [(1, 0)])


class Marks(Case):
    def halfway(self, first, second, mark, option="--values", **how):
        """Of track a, whose two fixes have these values. Coordinates have `mark` before their decimals, if any."""
        fraction = mark and mark + "0"
        write("id;lon;lat;v", *(f"{fix.replace(',', ';')}{fraction};{value}"
                                for fix, value in zip(FIXES, [first, second] * 2)))
        done = self.rows(*TRACKS, f"{option}=v", **how)
        return done and round(float(done[0]["a_v" if option == "--values" else "time_a"]), 6)

    def test_the_other_numbers_decide(self):
        for first, second, mark, expected, taken in (
                ("1,010", "990", ".", 1000, "thousands"), ("1.010", "990", ",", 1000, "thousands"),
                ("1,010", "990.5", "", 1000.25, "thousands"), (" -1,010 ", "1,001,010", "", 500000, "thousands"),
                ("1,010.5", "989.5", "", 1000, None), ("1.010,5", "989,5", "", 1000, None),
                ("1,010", "0,990", ".", 1, None), ("1,010", "2,99", "", 2, None), ("1,010", "2,990", ",", 2, None),
                ("1,010", "3", ",", 2.005, "decimals"), ("1,010", "2,990", "", 2, "decimals"),
                ("1.010", "3", "", 2.005, None), ("1.010", "3", ".", 2.005, None)):
            with self.subTest(first=first, second=second, mark=mark):
                self.assertEqual(self.halfway(first, second, mark, warns=[f"mark {taken}"] if taken else []), expected)

    def test_times_too_and_through_gdal(self):
        for how in BOTH_WAYS:
            self.assertEqual(self.halfway("990", "1,010", ".", "--time", warns=["'1,010'", "thousands"], **how), 1000)

    def test_what_nothing_decides_is_refused(self):
        for second, mark in ("990", ""), ("2,990", "."):
            self.halfway("1,010", second, mark, status=1, warns=["'v'", "comma in '1,010'"])
        for bad in "1,01,0", "1,0100.5", "1,010,":
            self.halfway(bad, "990", ".", status=1, warns=["is no number"])

    def test_coordinates(self):
        write("id;x;y", "a;1,000;0", "a;2;0", "b;1,500;-1", "b;1,500;1")
        self.assert_points(self.rows(*TRACKS), [(1.5, 0)])
        write("id;x;y", "a;499,000;5,000,000", "a;501,000;5,000,000", "b;500,000.0;4,999,000", "b;500,000;5,001,000")
        [row] = self.rows("in.csv", "--crs=EPSG:32631", "--track=id", "--edges=straight", warns=["'x'", "thousands"])
        self.assertEqual((round(float(row["x"]), 5), round(float(row["y"]), 5)), (500000, 5000000))
