"""Values that a format cannot hold in their own type: each survives as text, or a warning says what is lost."""
import math
import re
from pathlib import Path

from osgeo import ogr

from harness import CROSSINGS, PLUS, Case, read_layer, write_layer

AWKWARD = [("zoned", ogr.OFTDateTime, "2024/05/01 12:00:00+02", "2024-05-01T12:00:00+02:00"),
           ("fine", ogr.OFTDateTime, "2024/05/01 12:00:59.700", "2024-05-01T12:00:59.700"),
           ("old", ogr.OFTDate, "1850/05/01", "1850-05-01"),
           ("clock", ogr.OFTTime, "12:30:15.250", "12:30:15.250"),
           ("long", ogr.OFTInteger64, 2 ** 53 + 1, "9007199254740993"),
           ("tiny", ogr.OFTReal, 1e-20, "1e-20"),
           ("endless", ogr.OFTReal, math.inf, "inf")]
# Each track is at the crossing half way through.
TRACKS = """id,lon,lat,t,usual,tiny
a,0,0,2024-05-01T12:00:00Z,0,1e-20
a,2,0,2024-05-01T12:01:59.400Z,0.5,1e-20
b,1,-1,2024-05-01T12:00:00Z,1,1e-20
b,1,1,2024-05-01T12:01:00Z,2,1e-20
"""
AS_TRACKS = ["in.csv", "--crs=EPSG:4326", "--track=id", "--time=t"]


class LostValues(Case):
    def write(self, *arguments):
        """The row, and the warnings."""
        warnings = self.call(CROSSINGS, *arguments).stderr
        [row] = read_layer(arguments[-1])
        return row, warnings

    def check_copies(self, path, retyped, dubious=()):
        """The `retyped` fields are text, and the `dubious` may be. The rest are as they were."""
        fields = [(name, kind, [value] * 2) for name, kind, value, _ in AWKWARD]
        write_layer("in.sqlite", PLUS, fields=fields)
        row, warnings = self.write("in.sqlite", "-o", path)
        named = set(re.findall(r"a_(\w+) as text", warnings))
        self.assertEqual(named - set(dubious), set(retyped))
        for name, _, value, text in AWKWARD:
            if name in named or name not in dubious:
                self.assertEqual(row[f"a_{name}"], text if name in named else value, name)
        return row

    def test_xlsx(self):
        self.check_copies("out.xlsx", ["zoned", "old", "long", "endless"])

    def test_ods(self):
        self.check_copies("out.ods", ["zoned", "clock", "long", "tiny", "endless"])

    def test_mapinfo(self):
        self.check_copies("out.mif", ["zoned"], dubious=["long", "endless"])

    def test_a_geodatabase_keeps_milliseconds_or_says_not(self):
        row = self.check_copies("out.gdb", [], dubious=["zoned", "fine", "old", "clock", "long"])
        self.assertIn("12:00:59.700", row["a_fine"])
        Path("in.csv").write_text(TRACKS)
        row, warnings = self.write(*AS_TRACKS, "-o", "tracks.gdb")
        self.assertRegex(row["time_a"], "^2024/05/01 ")
        self.assertEqual("field time_a: the format rounds" in warnings, "12:00:59.700" not in row["time_a"])

    def test_values_of_tracks_that_lose_digits_are_named(self):
        Path("in.csv").write_text(TRACKS)
        for path in "out.ods", "out.shp":
            row, warnings = self.write(*AS_TRACKS, "--values=usual,tiny", "-o", path)
            self.assertRegex(warnings, r"'tiny'.*\[changed-values\]")
            self.assertNotIn("usual", warnings)
            self.assertAlmostEqual(row["a_usual"], 0.25)

    def test_control_characters_that_xml_drops_are_named(self):
        fields = [("bell", ogr.OFTString, ["a\ab"] * 2), ("tab", ogr.OFTString, ["a\tb"] * 2)]
        write_layer("in.gpkg", PLUS, fields=fields)
        for path in "out.xlsx", "out.ods", "out.gml", "out.kml", "out.gpx":
            _, warnings = self.write("in.gpkg", "-o", path)
            self.assertIn("field a_bell: the format drops control characters", warnings)
            self.assertNotIn("a_tab", warnings)
