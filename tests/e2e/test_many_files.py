"""A pattern of files, or a folder of daily ones, as one input."""
import gzip
import random
import shutil
import zipfile
from pathlib import Path

from harness import DATA, Case, lattice, ogr, write_layer

HEADER = "id,time,lon,lat,sog\n"
AS_TRACKS = ["--crs=EPSG:4326", "--track=id", "--time=time"]


def write_days():
    """Writes four days of five ships into days/, and all of them into whole.csv. A ship first appears on each day."""
    dice = random.Random(7)
    days = [[f"s{ship},{day * 100 + step},{dice.uniform(0, 0.01)!r},{dice.uniform(0, 0.01)!r},{dice.randint(0, 20)}\n"
             for step in range(4) for ship in range(day + 2)] for day in range(4)]
    Path("days").mkdir()
    for day in 2, 0, 3, 1:
        Path(f"days/{day}.csv").write_text(HEADER + "".join(days[day]))
    Path("whole.csv").write_text(HEADER + "".join(sum(days, [])))


class ManyFiles(Case):
    def test_the_files_give_the_rows_of_their_sum(self):
        write_days()
        Path("days/2b.csv").write_text(HEADER)
        Path("days/.3.csv").write_text("hidden")
        Path("days/notes.md").write_text("notes")
        for options in [], ["--where=sog > 3"], ["--encounter=200"], ["--max-speed=300"]:
            expected = self.geox("whole.csv", *AS_TRACKS, *options).stdout
            self.assertGreater(expected.count("\n"), 5)
            for path in "days/*.csv", "days", "d?ys/[0-3]*", "*/[!n]*":
                self.assertEqual(self.geox(path, *AS_TRACKS, *options).stdout, expected, (path, options))

    def test_each_file_may_be_saved_in_its_own_way(self):
        write_days()
        expected = self.geox("whole.csv", *AS_TRACKS).stdout
        Path("days/0.csv").write_text("Log\n" + Path("days/0.csv").read_text().replace(",", ";"), "utf-16")
        Path("days/1.csv").write_text(Path("days/1.csv").read_text().replace("\n", "\n,s,deg,deg,kn\n", 1))
        Path("days/2.csv.gz").write_bytes(gzip.compress(Path("days/2.csv").read_bytes()))
        Path("days/2.csv").unlink()
        self.assertEqual(self.geox("days/*", *AS_TRACKS).stdout, expected)

    def test_a_folders_days_may_be_packed_or_named_in_capitals(self):
        write_days()
        expected = self.geox("whole.csv", *AS_TRACKS).stdout
        Path("days/0.csv.gz").write_bytes(gzip.compress(Path("days/0.csv").read_bytes()))
        Path("days/0.csv").unlink()
        self.assertEqual(self.geox("days", *AS_TRACKS).stdout, expected)
        with zipfile.ZipFile("days/1.zip", "w") as packed:
            packed.write("days/1.csv", "1.csv")
        Path("days/1.csv").unlink()
        Path("days/2.csv").rename("days/2.CSV")
        self.assertEqual(self.geox("days/", *AS_TRACKS).stdout, expected)

    def test_no_data_file_of_a_folder_is_left_in_silence(self):
        write_days()
        expected = self.geox("whole.csv", *AS_TRACKS).stdout
        Path("days/README.txt").write_text("notes")
        Path("days/old").mkdir()
        for name in "3.csv.gz", "4.csv.xz", "4.tsv", "old/4.csv":
            Path("days", name).write_bytes(gzip.compress(Path("days/3.csv").read_bytes()))
            self.assertEqual(self.geox("days", *AS_TRACKS, warns=["1 of its", name, "[unread-files]"]).stdout, expected)
            Path("days", name).unlink()
        for ending in "shp", "gpkg":
            Path(ending).mkdir()
            write_layer(f"{ending}/roads.{ending}", lattice(2))
            self.assertEqual(self.counts(ending), {"cross": 4})
            Path(ending, "more.geojson.gz").touch()
            self.assertEqual(self.counts(ending, warns=["1 of its", "more.geojson.gz"]), {"cross": 4})

    def test_lines_are_numbered_on_in_any_format(self):
        lines = lattice(6)
        for ending in ".gpkg", ".shp", ".geojson":
            for name, first, end in ("whole", 0, 12), ("p1", 0, 4), ("p2", 4, 9), ("p3", 9, 12):
                write_layer(name + ending, lines[first:end], fields=[("n", ogr.OFTInteger, range(first, end))],
                            kind=ogr.wkbLineString)
            for options in [], ["--where=n <> 3 AND n <> 8"]:
                self.assertEqual(self.geox("p?" + ending, *options).stdout,
                                 self.geox("whole" + ending, *options).stdout)
            self.assertEqual(self.rows("p?" + ending, "p?" + ending), self.rows("whole" + ending, "whole" + ending))
            shards = [row for k in (1, 2, 3) for row in self.rows("p?" + ending, f"--shard={k}/3")]
            self.assertCountEqual(shards, self.rows("whole" + ending))

    def test_the_tracks_of_gpx_files_stay_apart(self):
        Path("walks").mkdir()
        for name in "a", "b":
            shutil.copy(DATA / "walks.gpx", f"walks/{name}.gpx")
        rows = self.rows("walks", "--time=time", "--kinds=cross")
        self.assertCountEqual([(row["fid_a"], row["fid_b"]) for row in rows], map(tuple, ["01", "03", "12", "23"]))

    def test_shards_add_up_and_notice_any_file(self):
        write_days()
        job = ["days/*.csv", *AS_TRACKS]
        fingerprint = self.geox(*job, "--shard=1/2", "--plan=plan", "--fingerprint").stdout
        self.assertCountEqual([row for k in (1, 2) for row in self.rows(*job, f"--shard={k}/2", "--plan=plan")],
                              self.rows(*job))
        for option in "--time-format=unix", "--z=sog", "--max-speed=1e9":
            self.assertNotEqual(self.geox(*job, option, "--shard=1/2", "--fingerprint").stdout, fingerprint)
        Path("days/3.csv").write_text(Path("days/3.csv").read_text().replace("s1,303", "s1,304"))
        self.refused(*job, "--shard=1/2", "--plan=plan", saying=["plan"])

    def test_bad_input_names_the_file(self):
        write_days()
        self.refused("day/*.csv", *AS_TRACKS, saying=["day/*.csv", "no file"])
        good = Path("days/2.csv").read_text()
        for text, saying in ((good.replace("sog", "cog"), ["days/0.csv", "column 5", "'cog'", "'sog'"]),
                             (good.replace("s1,200", "s1,noon"), ["row 2", "'noon'"]), (good[:-25], ["cut short"])):
            Path("days/2.csv").write_text(text)
            for path in "days/*.csv", "days":
                self.refused(path, *AS_TRACKS, saying=["days/2.csv", *saying])
        write_layer("a.fgb", lattice(1))
        write_layer("b.fgb", lattice(1), crs="EPSG:3857")
        self.refused("?.fgb", saying=["b.fgb", "CRS differs"])

    def test_no_output_is_among_the_files(self):
        write_days()
        Path("link.csv").symlink_to("days/2.csv")
        for option in "--output=days/3.csv", "--output=days/new.csv", "--output=link.csv", "--summary=./days/s.csv":
            for path in "days/*.csv", "days":
                self.refused(path, *AS_TRACKS, option, "--overwrite", saying=["the input"])
        self.geox("days", *AS_TRACKS, "--output=days/met.gpkg")
        for name in "a", "b":
            write_layer(f"{name}.gpkg", lattice(1))
            write_layer(f"{name}.shp", lattice(1))
        self.refused("?.gpkg", "--output=b.gpkg", saying=["the input"])
        self.refused("?.shp", "--summary=b.dbf", "--overwrite", saying=["the input"])

    def test_a_name_or_a_folder_that_is_one_data_set_stays_so(self):
        write_days()
        expected = self.geox("days/3.csv", *AS_TRACKS).stdout
        self.assertEqual(self.geox("days", "--layer=3", *AS_TRACKS).stdout, expected)
        shutil.copy("days/3.csv", "days/[01].csv")
        self.assertEqual(self.geox("days/[01].csv", *AS_TRACKS).stdout, expected)
        Path("one").mkdir()
        shutil.copy("days/3.csv", "one")
        Path("one/ships.csv").write_text("id,name\ns1,Ada\n")
        self.assertEqual(self.geox("one", *AS_TRACKS).stdout, expected)
