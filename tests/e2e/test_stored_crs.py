"""The CRS that an output is read back with is one that puts its points where they are."""
from pathlib import Path

from harness import PLUS, Case, write_layer


class StoredCrs(Case):
    def test_two_outputs_share_a_prj_file_only_in_one_crs(self):
        write_layer("in.gpkg", PLUS)
        with_prj = "--lco=CREATE_CSVT=YES", "--lco=GEOMETRY=AS_WKT"
        for outputs in (["--output=o.shp", "--split=o.csv"], ["--output=o.csv", "--split=o.shp"],
                        ["--output=o.csv", *with_prj, "--split=o.tsv"]):
            self.refused("in.gpkg", "--output-crs=EPSG:3857", *outputs, saying=["'o.prj'", "another CRS"], status=2)
        self.geox("in.gpkg", "--output-crs=EPSG:3857", "-o", "a.csv", "--split=a.tsv")
        self.geox("in.gpkg", "-o", "b.csv", *with_prj, "--split=b.shp", "-q")
        self.assertEqual([path.name for path in Path().glob("*.prj")], ["b.prj"])
