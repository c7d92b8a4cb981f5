"""--where on a CSV file, whose columns have no types."""
from pathlib import Path

from harness import Case

CELL = 617700169958293503  # an H3 id; a double cannot tell it from its neighbours


class Numbers(Case):
    def write(self, **columns):
        rows = [f'"LINESTRING(0 {i},1 {i})",' + ",".join(map(str, cells))
                for i, cells in enumerate(zip(*columns.values()))]
        Path("in.csv").write_text("\n".join(["WKT," + ",".join(columns), *rows, ""]))

    def job(self, where):
        return "in.csv", "--crs=EPSG:4326", "--kinds=dangle", f"--where={where}"

    def assert_keeps(self, where, ids, **how):
        with self.subTest(where):
            self.assertEqual(sorted({int(row["fid_a"]) for row in self.rows(*self.job(where), **how)}), ids)

    def test_columns_of_numbers_are_added_and_ordered_as_numbers(self):
        self.write(a=[10, 2, 5], b=[9, 1, 40], c=[19, 30, 540], name=["x", "y", "z"], code=["007", "7", "7"])
        self.assert_keeps("a + b = c", [1])
        self.assert_keeps("a BETWEEN b AND c", [1, 2])
        self.assert_keeps("NOT (\"a\" <= (b)) AND code = '007'", [1])
        self.assert_keeps("a / b > 1", [1, 2])
        self.assert_keeps("name + a = 'x10' OR name < b OR code <> code", [1])
        self.refused(*self.job("a > b AND a LIKE '1%'"), saying=["both as a number and as text", "CAST"])
        self.assert_keeps("CAST(a AS float) > b AND a LIKE '1%'", [1])

    def test_long_ids_keep_every_digit(self):
        self.write(id=[CELL, CELL + 1, "", "none"], parent=[CELL - 2, CELL + 1, 3, 4], s2=[2 ** 63, 2 ** 63 + 1, 1, 2])
        self.assert_keeps(f"id = {CELL}", [1], warns=["no numbers: 1"])
        self.assert_keeps("parent % 2 = 1", [1, 3])
        self.assert_keeps("id - parent = 2", [1], warns=["no numbers: 1"])
        self.refused(*self.job(f"s2 = {2 ** 63}"), saying=["'s2'", "in single quotes"])
        self.assert_keeps(f"s2 = '{2 ** 63}'", [1])
