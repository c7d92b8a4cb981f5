"""What a new user meets on the command line: the help, hints for other programs' habits, and a terminal."""
import os
import pty
import re
import select
import shlex
from pathlib import Path

from harness import DATA, PATIENCE, PLUS, Case, read_layer, write_layer


class Help(Case):
    def test_the_brief_help_fits_one_screen_and_starts_with_the_edges(self):
        lines = self.geox("-h").stdout.splitlines()
        self.assertLess(len(lines), 24)  # the prompt takes one
        self.assertLessEqual(max(map(len, lines)), 80)
        self.assertEqual(re.search(r"--[a-z]+", "\n".join(lines))[0], "--edges")

    def test_the_full_help_names_every_option_and_no_other_and_folds_the_twins(self):
        text = self.geox("--help").stdout
        self.assertLessEqual(max(map(len, text.splitlines())), 80)
        of_jobs = {"--" + line.split("\t")[0] for line in self.geox("--list-options").stdout.splitlines()}
        own = {"--count", "--fail-if-found", "--quiet", "--progress", "--fingerprint", "--merge", "--help",
               "--list-options", "--version"}
        self.assertEqual(set(re.findall(r"--[a-z-]*", text)), of_jobs | own)
        explained = re.findall(r"^  (?:-\w, )?(--[a-z-]+)", text, re.M)
        self.assertCountEqual(explained, [name for name in of_jobs | own if not name.startswith("--other-")])
        self.assertEqual(explained[0], "--edges")

    def test_the_examples_name_their_edges_and_find_something(self):
        for path in DATA.iterdir():
            Path(path.name).symlink_to(path)
        examples = self.geox("--help").stdout.split("\nExamples:\n")[1].replace("\\\n", "")
        commands = [words for line in examples.splitlines() if (words := shlex.split(line, comments=True))]
        self.assertGreater(len(commands), 2)
        for program, *arguments in commands:
            self.assertEqual(program, "geox-crossings")
            self.assertIn("--edges", arguments)
            self.geox(*arguments, "--fail-if-found", status=3)


class Habits(Case):
    def setUp(self):
        super().setUp()
        write_layer("in.gpkg", PLUS)

    def test_an_output_given_as_an_operand_gets_a_hint(self):
        for operands in ("in.gpkg", "new.gpkg"), ("new.gpkg", "in.gpkg"):
            self.refused(*operands, saying=["new.gpkg: No such file", "Name an output with -o"])
        self.assertNotIn("-o", self.refused("in.gpkg", "b.gpkg", "-o", "out.gpkg", saying=["b.gpkg: No such"]).stderr)

    def test_options_of_ogr2ogr_get_their_equivalents(self):
        for words, advice in [("-spat 0 -1 2 1", "use --bbox W,S,E,N"), ("--t_srs=EPSG:3857", "only the points"),
                              ("-oo A=B", "did you mean '--oo'"), ("-of GPKG", "use -f"),
                              ("-where 1", "did you mean '--where'")]:
            self.refused("in.gpkg", *words.split(), saying=[advice], status=2)

    def test_an_option_in_place_of_a_path(self):
        for option in "--split", "--output", "--map":
            self.refused("in.gpkg", option, "--overwrite", saying=[f"'{option}' needs", "'--overwrite' follows"],
                         status=2)

    def test_a_closed_pipe_is_reported_only_if_it_costs_a_file(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.refused("in.gpkg", saying=[], stdout=writer)
        self.refused("in.gpkg", "--split", "s.gpkg", saying=["no file was written", "--count or -o"], stdout=writer)


class Terminal(Case):
    def setUp(self):
        super().setUp()
        write_layer("in.gpkg", PLUS)

    def on_terminal(self, *arguments, stream="stdout", **how):
        """What a terminal on that stream shows."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.geox("in.gpkg", "--overwrite", *arguments, **{stream: terminal}, **how)
        os.write(terminal, b"|")
        shown = b""
        while not shown.endswith(b"|"):
            self.assertTrue(select.select([screen], [], [], PATIENCE)[0], shown)
            shown += os.read(screen, 65536)
        return shown[:-1].decode()

    def test_a_run_for_another_layer_prints_no_points_and_says_how_to_get_them(self):
        write_layer("zone.gpkg", ["POLYGON((0.5 -2,3 -2,3 2,0.5 2,0.5 -2))"])
        for arguments, features in (["--split"], 4), (["zone.gpkg", "--inside"], 2):
            self.assertEqual(self.on_terminal(*arguments, "out.fgb", warns=["not printed", "-o -"]), "")
            self.assertEqual(len(read_layer("out.fgb")), features)
        self.assertEqual(self.on_terminal("--split", "out.fgb", "-q", "--fail-if-found", status=3), "")

    def test_the_closing_line_counts_each_layer(self):
        write_layer("zone.gpkg", ["POLYGON((-5 -5,5 -5,5 5,-5 5,-5 -5))"])
        for arguments, line in ((["zone.gpkg", "--inside=a.gpkg"], "0 points; --inside has 2 features"),
                                (["--split=b.gpkg", "--nodes=b.gpkg"],
                                 "1 point: 1 cross; --split has 4 pieces; --nodes has 5 nodes")):
            self.assertIn(line, self.on_terminal(*arguments, stream="stderr"))

    def test_points_are_still_printed_to_a_pipe_or_on_request(self):
        self.assertEqual(len(self.rows("in.gpkg", "--split", "out.gpkg")), 1)
        for arguments in ["--map", "map.svg"], ["--split", "out.gpkg", "-o", "-"], ["--split", "out.gpkg", "-f", "CSV"]:
            self.assertIn(",cross,", self.on_terminal(*arguments))

    def test_a_binary_format_is_not_printed(self):
        for driver in "flatgeobuf", "GPKG":
            self.assertEqual(self.on_terminal("-f", driver, status=2, warns=["binary", "a file with -o"]), "")
        self.assertIn("FeatureCollection", self.on_terminal("-f", "GeoJSON"))
        self.assertTrue(self.geox("in.gpkg", "-f", "GPKG").stdout.startswith("SQLite format 3"))

    def test_another_layer_is_printed_in_place_of_the_points(self):
        self.assertEqual(self.on_terminal("--split", "-", warns=["not printed"]).count("LINESTRING"), 4)
