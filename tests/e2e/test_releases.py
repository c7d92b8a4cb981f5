"""Today's build keeps what each earlier release offered, and opens what it stored."""
import json
import os
import re
import shutil
from pathlib import Path

from harness import BUILD, DATA, ROOT, Case, layer_names, not_sanitized, read_layer

RELEASES = ROOT / "tests" / "releases"
DECIMAL = re.compile(r"-?\d+\.\d+(?:e[-+]\d+)?")
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
# The releases were silent about the three features that their sample had wrong.
WARNING_NAME = re.compile(r"(?m)^(geox-crossings: warning: .*) \[[a-z-]+\]$")
LATER_WARNING = re.compile(r".*borders\.shp.*features 74, 169, 237 seem to jump the antimeridian.*\n")


class Release:
    def setUp(self):
        super().setUp()
        os.mkdir("testdata")
        for name, path in {path.name: path for path in [*DATA.iterdir(), *(RELEASES / "testdata").iterdir()]}.items():
            os.symlink(path, Path("testdata", name))

    def assert_same_text(self, actual, expected):
        """The last digits of a decimal number depend on the versions of PROJ and libm."""
        self.assertEqual(self.inexact.sub("#", actual), self.inexact.sub("#", expected))
        for number, pinned in zip(self.inexact.findall(actual), self.inexact.findall(expected)):
            self.assertAlmostEqual(float(number), float(pinned), delta=1e-9 + 1e-13 * abs(float(pinned)))

    @not_sanitized
    def test_its_program_runs_whether_or_not_it_is_compiled_again(self):
        for headers in self.folder / "include", ROOT / "include":
            self.call("cc", "-std=c11", "-Wall", "-Wpedantic", "-Werror", f"-I{headers}", self.folder / "program.c",
                      f"-L{BUILD / 'lib'}", "-l:libgeox-ogr.so.1", "-l:libgeox.so.1", f"-Wl,-rpath,{BUILD / 'lib'}")
            self.assertEqual(self.call("./a.out").stdout, (self.folder / "program.txt").read_text())

    def test_its_commands_give_their_output_and_status(self):
        steps = re.findall(r"^\$ (.*)\n((?:.*\n)*?)status (\d)\n", (self.folder / "commands.txt").read_text(), re.M)
        self.assertEqual(len(steps), self.commands)
        for command, output, status in steps:
            with self.subTest(command):
                done = self.call("bash", "-c", command, status=int(status))
                messages = WARNING_NAME.sub(r"\1", LATER_WARNING.sub("", done.stderr)).replace(f"{os.getcwd()}/", "")
                messages = re.sub(r"^(?=.)", "stderr: ", messages, flags=re.M)
                self.assert_same_text(done.stdout + messages, output)

    def test_its_geopackage_and_summary_are_read_and_refreshed(self):
        def contents():
            return str([read_layer("city.gpkg", name) for name in layer_names("city.gpkg")])

        def assert_holds(actual, expected):
            if isinstance(expected, dict):
                for name in expected.keys() - {"seconds", "geox_version"}:
                    assert_holds(actual[name], expected[name])
            elif isinstance(expected, list):
                for pair in zip(actual, expected, strict=True):
                    assert_holds(*pair)
            else:
                self.assertEqual(actual, expected)

        shutil.copytree(self.folder / "stored", ".", dirs_exist_ok=True)
        stored, summary = contents(), json.loads(Path("run.json").read_text())
        self.geox("city.gpkg", "--layer", "roads", *self.city_options, "-o", "city.gpkg", "--split", "city.gpkg",
                  "--summary", "run.json", "--overwrite")
        self.assert_same_text(contents(), stored)
        assert_holds(json.loads(Path("run.json").read_text()), summary)

    def test_its_half_finished_shards_are_finished_and_not_done_again(self):
        shutil.copytree(self.folder / "stored", ".", dirs_exist_ok=True)
        shutil.copy(DATA / "roads.geojson", ".")
        os.utime("roads.geojson", (1700000000, 1700000000))
        job = "roads.geojson", *self.shard_options
        self.assertEqual(self.call("geox-shards", "-n3", "-o", "merged.gpkg", "--", *job).stderr, "")
        for name in "merged.gpkg.shards/1.json", "merged.gpkg.shards/3.gpkg":
            self.assertEqual(Path(name).read_bytes(), (self.folder / "stored" / name).read_bytes())
        self.geox(*job, "-o", "whole.gpkg")
        self.assert_same_text(*(str(sorted(map(str, read_layer(path)))) for path in ("merged.gpkg", "whole.gpkg")))


class First(Release, Case):
    folder, commands = RELEASES / "1.0.0", 27
    inexact = DECIMAL
    city_options, shard_options = ["--same=level"], []

    def test_its_pieces_meet_only_at_their_ends(self):
        shutil.copy(self.folder / "stored" / "city.gpkg", ".")
        self.assertEqual(list(self.counts("city.gpkg", "--layer", "split", "--same", "level")), ["end"])


class Second(Release, Case):
    folder, commands = RELEASES / "1.1.0", 21
    inexact = NUMBER  # some of its results round to whole numbers, such as an azimuth of 90
    city_options = ["--other-layer=yard", "--edges=straight", "--overlaps=city.gpkg", "--inside=city.gpkg"]
    shard_options = ["--edges=straight"]
