"""XLSX and ODS as people fill them in."""
from osgeo import ogr

from harness import Case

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
