"""The direct writer of shapefiles, on lines, held to GDAL's bytes."""
import random
import sqlite3
import struct
from pathlib import Path

from harness import Case, ogr, write_layer
from test_direct import BY_GDAL, ODD_VALUES, both_ways, write_columns

SQUARE = "POLYGON((0 0,2.5 0,2.5 2.5,0 2.5,0 0),(0.25 0.25,0.75 0.25,0.75 0.75,0.25 0.25))"


def files(_):
    """All but the table's date."""
    return {path.name: path.read_bytes()[4 * (path.suffix == ".dbf"):] for path in Path().glob("out.*")}


def shape_count(contents, name="out"):
    return (len(contents[f"{name}.shx"]) - 100) // 8


def awkward_lines(dice, modifiers):
    """On a coarse grid, so that they share stretches, and with zeros of both signs."""
    def part(modifier):
        places = [[dice.choice(["-0.0", "0", "1", "-3", "2.5"]) for _ in "xy"] for _ in range(dice.randrange(1, 9))]
        return "(" + ",".join(" ".join([*place, *dice.choices(["-0.0", "0", "-7.5", "1e30"], k=len(modifier))])
                              for place in [*places, ["4", "4"]]) + ")"
    return [f"MULTILINESTRING {modifier}({','.join(part(modifier) for _ in range(dice.randrange(1, 3)))})"
            for modifier in modifiers * 20]


class DirectLines(Case):
    def same_bytes(self, *arguments, direct=1, **settings):
        taken, ours, gdals = both_ways(*arguments, "--count", look=files, **settings)
        self.assertEqual((taken, ours[0]), (direct, 0), arguments)
        self.assertEqual(ours, gdals, arguments)
        return ours[1]

    def test_pieces_and_sections_of_any_dimensions(self):
        write_layer("square.fgb", [SQUARE])
        for seed, modifiers in enumerate(([""], ["Z", ""], ["", "M"], ["M", "", "ZM", "Z"])):
            lines = awkward_lines(random.Random(seed), modifiers)
            Path("in.csv").write_text("WKT,name\n" + "".join(f'"{line}",é{i}\n' for i, line in enumerate(lines)))
            outputs = "split", "overlaps", "inside"
            contents = self.same_bytes("in.csv", "square.fgb", "--crs=EPSG:4326",
                                       *(f"--{output}=out.{output}.shp" for output in outputs), direct=3)
            for output in outputs:
                self.assertGreater(shape_count(contents, f"out.{output}"), 0, (seed, output))

    def test_odd_values_another_crs_and_no_lines(self):
        write_columns(ODD_VALUES[:9] + ODD_VALUES[10:])
        contents = self.same_bytes("in.gpkg", "--split=out.shp", "--overlaps=out.none.shp", "--output-crs=EPSG:3857",
                                   direct=2)
        self.assertEqual((shape_count(contents), shape_count(contents, "out.none")), (9 + 8 * 2, 0))

    def test_lines_in_two_parts(self):
        write_layer("in.gpkg", ["LINESTRING ZM(170 10 1 2,-170 20 3 4)", "LINESTRING ZM(175 0 5 6,175 30 7 8)"])
        self.same_bytes("in.gpkg", "--split=out.shp", "--densify=1000", "--edges=geodesic", direct=1)
        dataset = ogr.Open("out.shp")
        self.assertIn(2, [feature.GetGeometryRef().GetGeometryCount() for feature in dataset.GetLayer(0)])

    def test_what_it_does_not_know_is_left_to_gdal(self):
        write_layer("in.fgb", ["LINESTRING(0 0,1 1)", "LINESTRING(0 1,1 0)"])
        self.same_bytes("in.fgb", "--split=out.shp", direct=0, OGR_SHAPE_ALLOW_NON_FINITE_COORDINATES="YES")

    def test_a_height_that_is_no_number_is_refused(self):
        write_layer("in.gpkg", ["LINESTRING Z(0 0 1,1 1 77)", "LINESTRING Z(0 1 1,1 0 1)"], kind=ogr.wkbLineString25D,
                    options=["SPATIAL_INDEX=NO"])
        with sqlite3.connect("in.gpkg") as database:
            [blob] = database.execute('SELECT geom FROM "in" WHERE fid = 1').fetchone()
            database.execute('UPDATE "in" SET geom = ? WHERE fid = 1', [blob[:-8] + struct.pack("<d", float("nan"))])
        for how in {}, BY_GDAL:
            self.refused("in.gpkg", "--count", "--split=out.shp", saying=["finite"], **how)
