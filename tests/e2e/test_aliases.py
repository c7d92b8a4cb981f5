"""One file with two paths, in a folder that is mounted twice or that ignores letter case. Mounting needs root."""
import os
import shutil
import subprocess
from pathlib import Path

from harness import PLUS, Case, read_layer, write_layer


class Mounted(Case):
    def mount(self, *how, at):
        if subprocess.run(["mount", *how, at], capture_output=True, check=False).returncode:
            self.skipTest("this user or system cannot mount that")
        self.addCleanup(subprocess.run, ["umount", "--lazy", os.path.abspath(at)], check=True)


class MountedTwice(Mounted):
    def setUp(self):
        super().setUp()
        for folder in "in", "out":
            os.mkdir(folder)
        write_layer("in/roads.shp", PLUS)
        write_layer("in/roads.geojson", PLUS)
        self.mount("--bind", "in", at="out")

    def test_an_input_is_not_replaced(self):
        os.link("in/roads.geojson", "backup.geojson")
        for source, output in (("roads.shp", "--output=out/roads.shp"), ("roads.shp", "--summary=out/roads.dbf"),
                               ("roads.geojson", "--split=out/roads.geojson")):
            with self.subTest(output):
                self.refused(f"in/{source}", output, "--overwrite", saying=["would replace the input"])

    def test_nor_is_one_that_is_mounted_by_itself(self):
        Path("alone.geojson").touch()
        self.mount("--bind", "in/roads.geojson", at="alone.geojson")
        self.refused("alone.geojson", "-o", "in/roads.geojson", "--overwrite", saying=["would replace the input"])

    def test_two_outputs_share_only_a_container(self):
        self.refused("in/roads.shp", "-o", "in/a.csv", "--summary", "out/a.csv", status=2, saying=["two outputs"])
        self.geox("in/roads.shp", "-o", "in/a.gpkg", "--split", "out/a.gpkg", "--fields=none")
        self.assertEqual([len(read_layer("in/a.gpkg", name)) for name in ("crossings", "split")], [1, 4])


class IgnoringCase(Mounted):
    """On exFAT, as on a memory stick."""

    def setUp(self):
        super().setUp()
        os.mkdir("stick")
        with open("image", "wb") as image:
            image.truncate(4 << 20)
        self.call(shutil.which("mkfs.exfat") or "/usr/sbin/mkfs.exfat", "image")
        self.mount("-t", "exfat-fuse", "-o", "loop", "image", at="stick")
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir("stick")
        os.mkdir("data")
        for name in "roads.shp", "roads.geojson", "roads.gpkg":
            write_layer(f"data/{name}", PLUS)

    def test_an_input_is_not_replaced(self):
        for source, *output in (("roads.shp", "-o", "data/Roads.shp"), ("ROADS.shp", "-o", "DATA/roads.shp"),
                                ("roads.geojson", "--split", "Data/Roads.geojson"),
                                ("roads.gpkg", "-o", "data/Roads.gpkg", "--output-layer=roads")):
            with self.subTest(output):
                self.refused(f"data/{source}", *output, "--overwrite", saying=["would replace the input"])

    def test_a_shapefile_is_spelt_as_it_was_named(self):
        for _ in "new", "replacing":
            self.geox("data/roads.shp", "-o", "Points.shp", "--overwrite")
            self.assertEqual({*os.listdir()}, {"data", *(f"Points.{end}" for end in "cpg dbf prj shp shx".split())})


class OtherFiles(Case):
    def test_a_hard_link_or_a_copy_in_other_letters_may_be_replaced(self):
        write_layer("roads.geojson", PLUS)
        for output, make in ("Roads.geojson", shutil.copy2), ("linked.geojson", os.link):
            make("roads.geojson", output)
            self.geox("roads.geojson", "-o", output, "--overwrite")
            self.assertEqual((len(read_layer(output)), len(read_layer("roads.geojson"))), (1, 2))

    def test_a_sidecar_that_is_a_link_to_the_inputs_is_replaced_by_itself(self):
        write_layer("in.shp", PLUS)
        self.geox("in.shp", "-o", "out.shp")
        os.remove("out.dbf")
        os.symlink("in.dbf", "out.dbf")
        before = Path("in.dbf").read_bytes()
        self.geox("in.shp", "-o", "out.shp", "--overwrite")
        self.assertEqual((Path("in.dbf").read_bytes(), os.path.islink("out.dbf")), (before, False))
