"""geox-intersect."""
from pathlib import Path

from harness import ROOT, Case

EXAMPLE, ANSWER = "50N 4W 147.7W 0 0 90", "6058049 -3311253 0"
DEGREE = 111319.491  # of the equator


class Intersect(Case):
    def answers(self, text, *flags, **how):
        text = text if isinstance(text, bytes) else text.encode()
        return self.call("geox-intersect", *flags, input=text, **how).stdout.splitlines()

    def test_every_spelling_of_the_example_gives_its_answer(self):
        spellings = [EXAMPLE, "50 -4 -147.7 0 0 90", "4W 50N -147d42' 0e 0n 90E", "50:00N W4 -147:42:00 0 0 90",
                     "49°60.0'N 3°59'60.0\"W 212.3 0 0 90", "\t50\t356  -147.7 +0 -0 9e1 ", "50°N 4°W 147°42′W 0 0 90"]
        self.assertEqual(self.answers("\ufeff" + "\r\n".join(spellings), "-p", "0"), [ANSWER] * len(spellings))
        self.assertEqual(self.answers("-4 50 -147.7 0 0 90\n" + EXAMPLE, "-w", "-p0"), [ANSWER] * 2)
        self.assertEqual(self.answers(EXAMPLE, "-E", "-p0", "-e", "6378137", "1/298.257223563"), [ANSWER])

    def test_each_mode_on_the_equator_and_a_meridian(self):
        self.assertEqual(self.answers("0 -1 90 0 0 0"), [f"{DEGREE} 0.000 0"])
        self.assertEqual(self.answers("0 -1 90 0 0 0 4e7 0", "-o", "-p0"), [f"{361 * DEGREE:.0f} 0 0"])
        self.assertEqual(self.answers("0 -1 0 1 0 0 1 0", "-i"), [f"{DEGREE} 0.000 0 0"])
        self.assertEqual(self.answers("0 -2 0 -1 -1 0 1 0\n0 1 0 2 -2 0 -1 0", "-i", "-p0"),
                         ["222639 110574 0 3", "-111319 221149 0 -2"])
        [following] = self.answers("0 0 90 0", "-n", "-p0", "-e", "1000", "0")
        self.assertEqual(following.replace("-", ""), "3142 3142 0")
        self.assertEqual(self.answers("0 0 0 2 1 1\n0 0 0 2 0 3", "--intercept"),
                         [f"0.00000000 1.00000000 {DEGREE} 110574.389", f"0.00000000 2.00000000 222638.982 {DEGREE}"])
        self.assertEqual(self.answers("0 0 0 2 0 3", "--intercept-line", "-p0"), ["0.00000 3.00000 333958 0"])

    def test_a_radius_lists_from_the_modes_origin(self):
        self.assertEqual(self.answers("0 -1 0 1 0 0 1 0", "-i", "-R", "1e6", "-p0"),
                         ["111319 0 0 55287", "nan nan 0 nan"])
        rows = self.answers("0 0 90 0", "-n", "-R", "7", "-e", "1", "0")
        self.assertEqual([row.split()[3] for row in rows], ["0.000"] + ["6.283"] * 8 + ["nan"])

    def test_check_goes_to_standard_error(self):
        done = self.call("geox-intersect", "-C", "-p", "1", "--input-string", "0 -1 90 0 2 0")
        self.assertEqual(done.stderr, "0.000000 2.000000 0.000000 2.000000 0.0\n")

    def test_files_strings_and_comments(self):
        Path("in.txt").write_text(f"{EXAMPLE} # here\n")
        self.answers("", "--input-file", "in.txt", "--output-file", "out.txt", "--comment-delimiter", "#", "-p0")
        self.assertEqual(Path("out.txt").read_text(), f"{ANSWER} # here\n")
        self.assertEqual(self.answers("", "--input-string", f"{EXAMPLE};{EXAMPLE}", "-p0"), [ANSWER] * 2)
        self.assertEqual(self.answers("", "--input-string", f"{EXAMPLE}|{EXAMPLE}", "--line-separator", "|", "-p0"),
                         [ANSWER] * 2)
        self.answers("", "--input-file", "missing", status=1)
        self.answers(EXAMPLE, "--output-file", "/dev/full", status=1)
        self.answers("", "--input-file", "in.txt", "--output-file", "in.txt", status=2)

    def test_a_bad_line_is_named_and_the_run_goes_on(self):
        bad = {"": "expected 6", "1 2 3": "found 3", "91 0 0 0 0 0": "latitude", "nan 0 0 0 0 0": "not an angle",
               "1N 2S 0 0 0 0": "both latitudes", "0 0 9N 0 0 0": "azimuth", "1:61 0 0 0 0 0": "under 60",
               "1,5 0 0 0 0 0": "point for decimals", "1e999 0 0 0 0 0": "finite", "0 0 0\0 0 0 0": "NUL",
               "0" * 70000: "64 KiB"}
        answers = self.answers("\n".join([*bad, EXAMPLE]), "-p0", status=1)
        self.assertEqual(answers[len(bad):], [ANSWER])
        for answer, cause in zip(answers, bad.values()):
            self.assertRegex(answer, f"^ERROR: .*{cause}")
        self.assertRegex(self.answers(EXAMPLE, "-R", "1e11", status=1)[0], "^ERROR: .*1000000")

    def test_the_fuzzers_lines_each_get_numbers_or_an_error(self):
        lines = (ROOT / "tests" / "fuzz" / "lines.txt").read_bytes()
        for mode in "-c", "-o", "-n", "-i", "--intercept", "--intercept-line":
            for flattening in "1/298.257223563", "-1/4":
                answers = self.answers(lines, mode, "-e", "6378137", flattening, status=1)
                self.assertEqual(len(answers), lines.count(b"\n"))
                for answer in answers:
                    self.assertRegex(answer, r"^ERROR: .|^[-\d. ]+$")

    def test_bad_usage_exits_with_2(self):
        for flags in ["-e", "1", "0.3"], ["-R", "-1"], ["-p", "x"], ["--intercept", "-R", "1"], ["file"], ["-z"]:
            self.assertEqual(self.answers(EXAMPLE, *flags, status=2), [])
