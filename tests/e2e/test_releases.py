"""Today's build keeps what each earlier release offered, and opens what it stored."""
import json
import os
import re
import shutil
from pathlib import Path

from osgeo import ogr

from harness import BUILD, DATA, ROOT, Case, not_sanitized, read_layer

RELEASES = ROOT / "tests" / "releases"
DECIMAL = re.compile(r"-?\d+\.\d+(?:e[-+]\d+)?")
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]\d+)?")
# The releases were silent about the three features that their sample had wrong.
WARNING_NAME = re.compile(r"(?m)^(geox-crossings: warning: .*) \[[a-z-]+\]$")
WARNING_TEXT = re.compile(r"(?m)^(geox-crossings: warning:) .*( \[[a-z-]+\])$")
LATER_WARNING = re.compile(r".*borders\.shp.*features 74, 169, 237 seem to jump the antimeridian.*\n")


def contents_of(path):
    dataset = ogr.Open(path)
    return str(sorted((layer.GetName(), [(feature.items(), feature.GetGeometryRef() and vertices_of(feature.geometry()))
                                         for feature in layer]) for layer in dataset))


def vertices_of(shape):
    return shape.GetPoints() if shape.GetPointCount() else [vertices_of(part) for part in shape]


class Release:
    absolute, relative = 1e-9, 1e-13

    def setUp(self):
        super().setUp()
        os.mkdir("testdata")
        for name, path in {path.name: path for path in [*DATA.iterdir(), *(RELEASES / "testdata").iterdir()]}.items():
            os.symlink(path, Path("testdata", name))

    def assert_same_text(self, actual, expected):
        """The last digits of a decimal number depend on the versions of PROJ and libm."""
        self.assertEqual(self.inexact.sub("#", actual), self.inexact.sub("#", expected))
        for number, pinned in zip(self.inexact.findall(actual), self.inexact.findall(expected)):
            self.assertAlmostEqual(float(number), float(pinned),
                                   delta=self.absolute + self.relative * abs(float(pinned)))

    def pinned_part_of(self, messages):
        return WARNING_NAME.sub(r"\1", LATER_WARNING.sub("", messages))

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
                messages = self.pinned_part_of(done.stderr).replace(f"{os.getcwd()}/", "")
                messages = re.sub(r"^(?=.)", "stderr: ", messages, flags=re.M)
                self.assert_same_text(done.stdout + messages, output)

    def test_its_geopackage_and_summary_are_read_and_refreshed(self):
        def assert_holds(actual, expected):
            if isinstance(expected, dict):
                for name in expected.keys() - {"seconds", "started", "geox_version"}:
                    assert_holds(actual[name], expected[name])
            elif isinstance(expected, list):
                for pair in zip(actual, expected, strict=True):
                    assert_holds(*pair)
            else:
                self.assertEqual(actual, expected)

        shutil.copytree(self.folder / "stored", ".", dirs_exist_ok=True)
        stored, summary = contents_of("city.gpkg"), json.loads(Path("run.json").read_text())
        self.geox("city.gpkg", "--layer", "roads", *self.city_options, "-o", "city.gpkg", "--split", "city.gpkg",
                  "--summary", "run.json", "--overwrite")
        self.assert_same_text(contents_of("city.gpkg"), stored)
        assert_holds(json.loads(Path("run.json").read_text()), summary)

    def half_finished_job(self):
        shutil.copytree(self.folder / "stored", ".", dirs_exist_ok=True)
        shutil.copy("testdata/roads.geojson", ".")
        os.utime("roads.geojson", (1700000000, 1700000000))
        return "roads.geojson", *self.shard_options

    def test_its_half_finished_shards_are_finished_and_not_done_again(self):
        job = self.half_finished_job()
        self.assertEqual(self.call("geox-shards", "-n3", "-o", "merged.gpkg", "--", *job).stderr, "")
        for name in "merged.gpkg.shards/1.json", "merged.gpkg.shards/3.gpkg":
            self.assertEqual(Path(name).read_bytes(), (self.folder / "stored" / name).read_bytes())
        self.geox(*job, "-o", "whole.gpkg")
        self.assert_same_text(*(str(sorted(map(str, read_layer(path)))) for path in ("merged.gpkg", "whole.gpkg")))


class WithPlan(Release):
    def test_a_shard_follows_its_plan(self):
        job = *self.half_finished_job(), "--lco=SPATIAL_INDEX=NO"  # as geox-shards ran it
        self.geox(*job, "--shard=1/3", "--plan=merged.gpkg.shards/plan", "-o", "1.gpkg")
        self.assert_same_text(contents_of("1.gpkg"), contents_of("merged.gpkg.shards/1.gpkg"))


class First(Release, Case):
    folder, commands = RELEASES / "1.0.0", 27
    inexact = DECIMAL
    city_options, shard_options = ["--same=level"], []

    def test_its_pieces_meet_only_at_their_ends(self):
        shutil.copy(self.folder / "stored" / "city.gpkg", ".")
        self.assertEqual(list(self.counts("city.gpkg", "--layer", "split", "--same", "level")), ["end"])


class Second(WithPlan, Case):
    folder, commands = RELEASES / "1.1.0", 21
    inexact = NUMBER  # some of its results round to whole numbers, such as an azimuth of 90
    city_options = ["--other-layer=yard", "--edges=straight", "--overlaps=city.gpkg", "--inside=city.gpkg"]
    shard_options = ["--edges=straight"]


class Third(WithPlan, Case):
    folder, commands = RELEASES / "1.2.0", 19
    inexact = NUMBER
    absolute, relative = 1e-7, 1e-8  # areas and an encounter's times are not found to the last digit
    city_options = ["--edges=straight", "--sides", "--nodes=city.gpkg", "--faces=city.gpkg", "--baseline=city.gpkg"]
    shard_options = ["--edges=straight", "--sides", "--free-ends", "--bbox=11.56,48.14,11.58,48.1445"]

    def setUp(self):
        super().setUp()
        shutil.copytree(self.folder / "scenes", "scenes")

    def pinned_part_of(self, messages):
        """A warning keeps its name, and may be reworded."""
        return WARNING_TEXT.sub(r"\1\2", messages)

    def test_its_program_calls_every_function_that_it_added(self):
        def declared(release):
            headers = "".join(path.read_text() for path in release.glob("include/geox/*.h"))
            return set(re.findall(r"^GEOX_API .*?(geox_\w+)\(", headers, re.M))

        added = declared(self.folder) - declared(Second.folder)
        self.assertEqual(len(added), 49)
        self.assertEqual(added - set(re.findall(r"(geox_\w+)\(", (self.folder / "program.c").read_text())), set())
