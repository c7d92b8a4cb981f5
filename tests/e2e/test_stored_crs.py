"""The CRS that an output is read back with is one that puts its points where they are."""
from pathlib import Path

from harness import PLUS, Case, crs_of, metres_apart, ogr, write_layer

PLACE = 20, 40


def write_point(driver, path, crs):
    dataset = ogr.GetDriverByName(driver).CreateDataSource(path)
    layer = dataset.CreateLayer("point", crs, ogr.wkbPoint)
    layer.CreateField(ogr.FieldDefn("n"))
    point = ogr.CreateGeometryFromWkt("POINT(%r %r)" % PLACE, crs_of("EPSG:4326"))
    point.TransformTo(crs)
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(point)
    layer.CreateFeature(feature)


def is_in_place(path):
    dataset = ogr.Open(path)
    feature = dataset[0].GetNextFeature()
    point = feature.GetGeometryRef()
    point.AssignSpatialReference(dataset[0].GetSpatialRef())
    point.TransformTo(crs_of("EPSG:4326"))
    return metres_apart(PLACE, point.GetPoint_2D()) < 2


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

    def test_a_table_may_share_an_inputs_prj_file_in_a_crs_with_the_northing_first(self):
        for code in 3035, 31467:
            write_layer(f"{code}.shp", ["LINESTRING(35e5 55e5,36e5 55e5)", "LINESTRING(35e5 54e5,35e5 56e5)"],
                        f"EPSG:{code}")
            self.geox(f"{code}.shp", "--edges=straight", "-o", f"{code}.csv")
        self.refused("3035.shp", "-o", "3035.csv", "--overwrite", "--output-crs=EPSG:25832", saying=["another CRS"])

    def test_an_output_is_refused_only_if_its_crs_would_misplace_it(self):
        """What GDAL loses depends on its version, so a point that GDAL alone writes says what to expect."""
        write_layer("in.geojson", ["LINESTRING(20 40,21 40)", "LINESTRING(20 39,20 41)"])
        for driver, name, crs in (("MapInfo File", "a.tab", "EPSG:3035"),  # GDAL 3.6 loses the false origin
                                  ("MapInfo File", "b.mif", "EPSG:2100"),  # and here the datum's shift, of 300 m
                                  ("MapInfo File", "c.tab", "EPSG:32634"),  # and here only names
                                  ("MapML", "d.mapml", "EPSG:32634")):  # whose driver transforms the points
            with self.subTest(name):
                write_point(driver, f"gdal-{name}", crs_of(crs))
                job = "in.geojson", "-q", "-f", driver, "-o", name, "--output-crs", crs
                if is_in_place(f"gdal-{name}"):
                    self.geox(*job)
                    self.assertTrue(is_in_place(name))
                else:
                    self.refused(*job, saying=["in the wrong place", "--output-crs"])
