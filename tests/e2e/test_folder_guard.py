"""No output replaces a file of a folder that is read as one data set. test_parquet.py has folders of Parquet files."""
import os
from pathlib import Path

from harness import PLUS, Case, gdal, ogr, read_layer, write_layer


def write_vrt(source):
    Path("in.vrt").write_text(f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{source}</SrcDataSource>'
                              "</OGRVRTLayer></OGRVRTDataSource>")


class Folders(Case):
    def fill(self, folder, driver, *options):
        if not Path("plus.geojson").exists():
            write_layer("plus.geojson", PLUS, fields=[("n", ogr.OFTInteger, [1, 2])])
        os.mkdir(folder)
        for name in "ab":
            gdal.VectorTranslate(f"{folder}/{name}.{folder}", "plus.geojson", format=driver, layerName=name,
                                 layerCreationOptions=list(options))

    def test_a_layers_files_are_kept(self):
        for folder, companion, *how in (("shp", "dbf", "ESRI Shapefile"), ("fgb", "fgb", "FlatGeobuf"),
                                        ("csv", "prj", "CSV", "GEOMETRY=AS_WKT", "CREATE_CSVT=YES"),
                                        ("tab", "map", "MapInfo File")):
            self.fill(folder, *how)
            # GDAL 3.6 reads a folder as CSV only if most of its files are.
            for extra in *Path(folder).glob("*.csvt"), *Path().glob("csv/b.prj"):
                extra.unlink()
            write_vrt(folder)
            for source in [folder, "--layer=a"], ["in.vrt"]:
                for output in f"--output={folder}/a.{folder}", f"--summary={folder}/a.{companion}":
                    with self.subTest(source=source, output=output):
                        self.refused(*source, output, "--overwrite", saying=["would replace the input"])

    def test_a_shapefile_behind_a_vrt_keeps_its_table(self):
        self.fill("shp", "ESRI Shapefile")
        write_vrt("shp/a.shp")
        self.refused("in.vrt", "--summary=shp/a.dbf", "--overwrite", saying=["would replace the input"])

    def test_a_vrt_whose_source_is_gone_is_not_called_damaged(self):
        write_vrt("gone.shp")
        self.refused("in.vrt", saying=["a source that it names, cannot be read", "gone.shp"])

    def test_new_files_may_go_beside_shapefiles(self):
        self.fill("shp", "ESRI Shapefile")
        self.geox("shp", "--layer=a", "--fields=none", "--output=shp/new.shp", "--map=shp/a.svg")
        self.assertEqual(len(read_layer("shp/new.shp")), 1)
