"""No output replaces what an input reads by a way that its name does not show."""
import contextlib
import gzip
import sqlite3
import tarfile
import zipfile
from pathlib import Path

from harness import PLUS, Case, ogr, write_layer

NAMES = [("name", ogr.OFTString, ["a", "split"])]


def write_vrt(source, more=""):
    Path("in.vrt").write_text(f'<OGRVRTDataSource><OGRVRTLayer name="r"><SrcDataSource>{source}</SrcDataSource>{more}'
                              "</OGRVRTLayer></OGRVRTDataSource>")


class HiddenInputs(Case):
    def kept(self, *arguments, **how):
        with self.subTest(arguments):
            self.refused(*arguments, "--overwrite", saying=["would replace the input"], **how)

    def test_what_a_query_joins(self):
        write_layer("r.shp", PLUS, fields=NAMES)
        write_layer("more.gpkg", PLUS, fields=NAMES, name="crossings")
        Path("lanes.csv").write_text("name,lanes\na,2\n")
        Path("lanes.csvt").write_text("String,Integer\n")
        join = "SELECT r.name FROM r JOIN '{}'.{} j ON r.name = j.name".format
        self.kept("r.shp", "--sql", join("lanes.csv", "lanes"), "-o", "lanes.csv")
        self.kept("r.shp", "--sql", join("./" * 130 + "more.gpkg", "crossings"), "-o", "more.gpkg")
        self.kept("r.shp", "--dialect=SQLite", "--sql", 'SELECT r.geometry FROM r, "lanes.csv".lanes', "--count",
                  "--summary=lanes.csvt")
        write_vrt("r.shp", f"<SrcSQL>{join('lanes.csv', 'lanes')}</SrcSQL>")
        self.kept("in.vrt", "-o", "lanes.csv")
        self.geox("r.shp", "--sql", join("more.gpkg", "crossings"), "-o", "more.gpkg", "--output-layer=new")

    def test_an_archive(self):
        write_layer("r.geojson", PLUS)
        with zipfile.ZipFile("z.shp.zip", "w") as archive:
            archive.write("r.geojson")
        with tarfile.open("t.tar", "w") as archive:
            archive.add("z.shp.zip")
        Path("r.gz").write_bytes(gzip.compress(Path("r.geojson").read_bytes()))
        write_vrt("GeoJSON:/vsizip/z.shp.zip/r.geojson")
        for source in "/vsizip/z.shp.zip", "in.vrt":
            self.kept(source, "-o", "z.shp.zip")
        self.kept("/vsigzip/r.gz", "--count", "--summary=r.gz")
        self.kept("/vsizip/{/vsitar/{t.tar}/z.shp.zip}/r.geojson", "--count", "--summary=t.tar")
        self.geox("/vsizip/z.shp.zip/r.geojson", "-o", "r.geojson", "--overwrite")

    def test_a_table_in_a_filter(self):
        for name in "r", "split", "my split":
            write_layer("r.gpkg", PLUS, fields=[*NAMES, ("split", ogr.OFTInteger, [1, 2])], name=name)
        with contextlib.closing(sqlite3.connect("r.gpkg")) as database:
            database.execute("CREATE VIEW names AS SELECT name FROM split")
        job = "r.gpkg", "--layer=r", "--count", "--split=r.gpkg", "--where"
        for where in ("name in (select name from split)", "name IN names",
                      'EXISTS (SELECT 1 FROM (SELECT 1, 2 FROM r WHERE 1) a, (main."SPLIT"))'):
            self.kept(*job, where)
        self.kept(*job, "name IN (SELECT b.name FROM r JOIN [my split] b)", "--layer-prefix=my ")
        self.geox(*job, "name IN ('a', 'split') AND split IN (SELECT split FROM r ORDER BY name, split)", "--overwrite")

    def test_the_file_on_standard_input(self):
        for name in "r.geojson", "r.gpkg":
            write_layer(name, PLUS)
            with open(name) as file:
                self.kept("-", "-o", name, "--output-layer=r", stdin=file)
        with open("r.gpkg") as file:
            self.geox("-", "-o", "r.gpkg", stdin=file)

    def test_a_schema(self):
        write_layer("r.gml", PLUS)
        write_vrt("r.gml")
        for source in "r.gml", "in.vrt":
            self.kept(source, "--count", "--summary=r.xsd")
        Path("r.xsd").rename("other.xsd")
        self.kept("r.gml", "--oo", "XSD=other.xsd", "--count", "--summary=other.xsd")
        ogr.Open("r.gml")  # which writes r.gfs
        self.kept("r.gml", "--count", "--summary=r.gfs")

    def test_the_log_of_a_database(self):
        write_layer("r.gpkg", PLUS)
        with contextlib.closing(sqlite3.connect("r.gpkg")) as database:
            database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE latest (n)")
            self.geox("r.gpkg", "--count", "--summary=r.gpkg-wal", "--overwrite", status=1, warns=["replace the input"])
