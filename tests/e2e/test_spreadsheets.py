"""XLSX and ODS as people fill them in."""
from osgeo import ogr

from harness import Case, write_layer

IN_DEGREES = "--crs=EPSG:4326"


def sheet(path, header, *rows):
    """The header is a row like any other in the file. A column has numbers if its last cell is one."""
    dataset = ogr.GetDriverByName(path.split(".")[1].upper()).CreateDataSource(path)
    layer = dataset.CreateLayer("log", geom_type=ogr.wkbNone)
    for name, last in zip(header, rows[-1]):
        layer.CreateField(ogr.FieldDefn(name, ogr.OFTString if isinstance(last, str) else ogr.OFTReal))
    for row in rows:
        feature = ogr.Feature(layer.GetLayerDefn())
        for column, cell in enumerate(row):
            feature[column] = cell
        layer.CreateFeature(feature)
    return path


class Headers(Case):
    def test_a_row_with_ticks_is_no_header(self):
        path = sheet("lines.xlsx", ["x", "y", "x2", "y2", "checked"], [0, 0, 2, 0, "X"], [1, -1, 1, 1, "X"])
        self.assert_points(self.rows(path, "--xy=x,y,x2,y2", IN_DEGREES), [(1, 0)])
        path = sheet("fixes.ods", ["id", "lat_lon", "checked", "moving"], [1, "0, 0", "X", "Y"], [1, "0, 2", "X", "Y"],
                     [2, "-1, 1", "X", "Y"], [2, "1, 1", "X", "Y"])
        self.assert_points(self.rows(path, "--track=id", IN_DEGREES), [(1, 0)])


class Titles(Case):
    def titled(self, path):
        """Track a crosses b at longitude 1, and c at 1.5. As text, 10 is less than 5."""
        return sheet(path, ["Ship position", "", " ", "  ", "   "], ["id", "lon", "lat", "sog", "code"],
                     ["", "deg", "deg", "kn", ""],
                     ["a", "0", "0", "10", "007"], ["a", "2", "0", "10.125", "007"],
                     ["b", "1", "-1", "9", "007"], ["b", "1", "1", "9", "007"],
                     ["c", "1.5", "-1", "2", "7"], ["c", "1.5", "1", "2", "7"])

    def test_numbers_below_a_title_are_filtered_as_numbers(self):
        xlsx, ods = self.titled("log.xlsx"), self.titled("log.ods")
        for path, where in ((xlsx, "sog > 5"), (xlsx, "sog > '5'"), (ods, "sog BETWEEN '5' AND '20'"),
                            (ods, "code = '007'")):
            self.assert_points(self.rows(path, "--track=id", IN_DEGREES, "--where", where), [(1, 0)])

    def test_so_are_points(self):
        write_layer("line.gpkg", ["LINESTRING(0 0,2 0)"])
        rows = self.rows(self.titled("log.xlsx"), "line.gpkg", IN_DEGREES, "--where=sog > 10")
        self.assert_points(rows, [(2, 0)])
