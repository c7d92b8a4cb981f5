"""Answers made with GeographicLib 2.7."""
import csv
import statistics
from collections import defaultdict

from harness import DATA, Case


class Intersections(Case):
    def test_the_reference_answers_are_reproduced(self):
        flags = {"closest": ["-c"], "offset": ["-o"], "next": ["-n"], "segment": ["-i"], "all": ["-c", "-R", "7e7"]}
        groups, errors = defaultdict(list), []
        with open(DATA / "intersections.tsv") as file:
            for row in csv.DictReader(file, delimiter="\t"):
                groups[row["mode"], row["flattening"]].append(row)
        for (mode, flattening), rows in groups.items():
            answers = iter(self.call("geox-intersect", *flags[mode], "-p", "9", "-e", "6378137", flattening,
                                     input="\n".join(row["input"] for row in rows).encode()).stdout.splitlines())
            for row in rows:
                found = list(iter(answers.__next__, "nan nan 0 nan")) if mode == "all" else [next(answers)]
                errors += self.errors(mode, row, [line.split() for line in found])
        print(f"{len(errors)} intersections: median error {statistics.median(errors):.1e} m, most {max(errors):.1e} m")
        self.assertLess(statistics.median(errors), 1e-7)
        self.assertLess(max(errors), 1e-3)

    def errors(self, mode, row, found):
        expected = [line.split() for line in row["expected"].split(";") if line.strip() and "nan" not in line]
        self.assertEqual(len(found), len(expected), row)
        for known in expected:
            # Intersections at equal distances may come in either order.
            error, nearest = min((max(abs(float(line[i]) - float(known[i])) for i in (0, 1)), line) for line in found)
            flag_count = 2 if mode == "segment" else 1
            self.assertEqual(nearest[2:2 + flag_count], known[2:2 + flag_count], row)
            self.assertLess(error, 1e-3, row)
            yield error
