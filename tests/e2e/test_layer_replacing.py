"""A layer of an SQLite file is replaced with all that belongs to it, and never while an input reads it."""
import os
import shutil
import struct
from pathlib import Path

from osgeo_utils.samples import validate_gpkg

from harness import PLUS, Case, crs_of, lattice, ogr, read_layer, write_layer
from sqlite_files import crs_in, declared_id, ids_in_geometries, query

SPATIALITE = ["--dsco", "SPATIALITE=YES", "--dsco", "INIT_WITH_EPSG=NO"]
FLAVOURS = {"a.gpkg": [], "uncounted.gpkg": ["--dsco", "ADD_GPKG_OGR_CONTENTS=NO", "--dsco", "VERSION=1.0"],
            "plain.sqlite": [], "bare.sqlite": ["--dsco", "METADATA=NO"], "lite.sqlite": SPATIALITE}
# These hold the time, or every system that was ever used.
CHANGING = "last_change spatialite_history geometry_columns_time gpkg_spatial_ref_sys spatial_ref_sys last_verified"


def contents(path):
    """The schema, and every row of every plain table."""
    schema = query(path, "SELECT name, sql, type = 'table' AND rootpage FROM sqlite_master ORDER BY name")
    rows = {}
    for name, _, is_table in schema:
        if is_table and name not in CHANGING.split():
            columns = [column for _, column, *_ in query(path, f"PRAGMA table_info('{name}')")]
            kept = ", ".join(f'"{column}"' for column in columns if column not in CHANGING.split())
            rows[name] = sorted(query(path, f'SELECT {kept} FROM "{name}"'), key=repr)
    return schema, rows


def vrt(body):
    return f"<OGRVRTDataSource>{body}</OGRVRTDataSource>"


def vrt_layer(name, source, choice=""):
    return f'<OGRVRTLayer name="{name}"><SrcDataSource relativeToVRT="1">{source}</SrcDataSource>{choice}</OGRVRTLayer>'


class LayerReplacing(Case):
    def setUp(self):
        super().setUp()
        write_layer("one.gpkg", PLUS)
        write_layer("nine.gpkg", lattice(3))

    def test_a_crs_that_needs_wkt_2_leaves_a_valid_geopackage(self):
        for code in "4979", "8857":
            for path in f"old{code}.gpkg", f"new{code}.gpkg":
                if path.startswith("old"):
                    write_layer(path, PLUS, name="roads")
                    query(path, "CREATE INDEX mine ON gpkg_spatial_ref_sys (srs_name)")
                self.geox("one.gpkg", "-o", path, "--output-crs", f"EPSG:{code}")
                self.assertEqual(validate_gpkg.check(path, abort_at_first_error=False), [], path)
                dataset = ogr.Open(path)
                self.assertEqual(dataset.GetLayerByName("crossings").GetSpatialRef().GetAuthorityCode(None), code)
            self.assertTrue(query(f"old{code}.gpkg", "SELECT 1 FROM sqlite_master WHERE name = 'mine'"))

    def test_a_file_whose_layers_were_replaced_is_like_a_new_one(self):
        write_layer("many.gpkg", lattice(9))  # more points than an R-tree's root holds
        os.mkdir("new")
        for path, options in FLAVOURS.items():
            with self.subTest(path):
                self.geox("one.gpkg", "-o", path, "--split", path, "--output-crs", "EPSG:3857", *options)
                self.geox("many.gpkg", "-o", path, "--split", path, "--overwrite")
                self.geox("many.gpkg", "-o", f"new/{path}", "--split", f"new/{path}", *options)
                self.assertEqual(contents(path), contents(f"new/{path}"))
                self.assertEqual(query(path, "PRAGMA integrity_check"), [("ok",)])
                self.assertEqual(query(path, "PRAGMA foreign_key_check"), [])
        index = "rtree_crossings_geom"
        self.assertEqual(query("a.gpkg", f"SELECT rtreecheck('{index}'), count(*) FROM {index}"), [("ok", 81)])

    def test_a_crs_is_added_once_and_with_what_it_needs(self):
        write_layer("city.gpkg", PLUS, crs="+proj=tmerc +lon_0=1 +datum=WGS84")
        own = "+proj=tmerc +lon_0=2 +datum=WGS84"
        systems = {"own": own, "solid": "EPSG:4979", "again": own}  # the second needs WKT 2
        for name, crs in systems.items():
            with self.subTest(name):
                self.geox("one.gpkg", "-o", "city.gpkg", "--output-layer", name, "--output-crs", crs, "-q")
                self.assertTrue(crs_in("city.gpkg", name).IsSame(crs_of(crs)))
                self.assertEqual(ids_in_geometries("city.gpkg", name), {declared_id("city.gpkg", name)})
        self.assertEqual(declared_id("city.gpkg", "again"), declared_id("city.gpkg", "own"))
        self.assertEqual(crs_in("city.gpkg", "city").GetProjParm("central_meridian"), 1)

    def test_odd_names_and_encodings_are_no_obstacle(self):
        path, layer = "a?b#c%41 'd.sqlite", 'it\'s "%s"'
        query(path, "PRAGMA encoding = 'UTF-16be'", "CREATE TABLE notes (text)")
        shutil.copy("one.gpkg", path + ".gpkg")
        for name in path, path + ".gpkg":
            for source in "one.gpkg", "nine.gpkg":
                self.geox(source, "-o", name, "--output-layer", layer, "--overwrite")
            self.assertEqual(query(name, 'SELECT count(*) FROM "it\'s ""%s"""'), [(9,)])

    def test_a_users_indexes_triggers_and_views_stay(self):
        for path in "a.gpkg", "lite.sqlite":
            with self.subTest(path):
                self.geox("one.gpkg", "-o", path, *FLAVOURS[path])
                query(path, "CREATE TABLE audit (kind)", "CREATE INDEX by_kind ON crossings (kind)",
                      "CREATE VIEW kinds AS SELECT kind FROM crossings",
                      "CREATE TRIGGER mine AFTER INSERT ON crossings BEGIN INSERT INTO audit VALUES (new.kind); END")
                before = contents(path)[0]
                self.geox("nine.gpkg", "-o", path, "--overwrite")
                self.assertEqual(contents(path)[0], before)
                self.assertEqual(query(path, "SELECT count(*), (SELECT count(*) FROM audit) FROM kinds"), [(9, 0)])
                self.assertEqual(query(path, "PRAGMA integrity_check"), [("ok",)])

    def test_what_does_not_fit_the_new_layer_is_named(self):
        self.geox("one.gpkg", "-o", "a.gpkg")
        query("a.gpkg", "ALTER TABLE crossings ADD COLUMN seen", 'CREATE INDEX by_seen ON crossings ("seen")',
              "CREATE UNIQUE INDEX one_each ON crossings (kind)", "CREATE VIEW unseen AS SELECT seen FROM crossings",
              "CREATE TABLE visits (place REFERENCES crossings ON DELETE CASCADE)", "INSERT INTO visits VALUES (1)")
        self.geox("nine.gpkg", "-o", "a.gpkg", "--overwrite",
                  warns=["index 'by_seen'", "CREATE UNIQUE INDEX one_each", "view 'unseen'", "table 'visits'"])
        self.assertEqual(query("a.gpkg", "SELECT count(*), (SELECT count(*) FROM visits) FROM crossings"), [(9, 1)])

    def test_metadata_goes_with_its_layer_and_no_other(self):
        write_layer("a.gpkg", PLUS, name="roads")
        self.geox("one.gpkg", "-o", "a.gpkg")
        dataset = ogr.Open("a.gpkg", update=1)
        for name in "roads", "crossings":
            dataset.GetLayerByName(name).SetMetadataItem("about", f"old {name}")
        del dataset
        self.geox("nine.gpkg", "-o", "a.gpkg", "--overwrite", "--lco", "DESCRIPTION=tonight")
        self.assertEqual(query("a.gpkg", "SELECT table_name FROM gpkg_metadata LEFT JOIN gpkg_metadata_reference "
                                         "ON id = md_file_id WHERE metadata LIKE '%old %'"), [("roads",)])
        self.assertEqual(query("a.gpkg", "SELECT description FROM gpkg_contents WHERE table_name = 'crossings'"),
                         [("tonight",)])

    def test_what_is_no_vector_layer_is_never_replaced(self):
        self.call("gdal_create", "-outsize", 1, 1, "-a_srs", "EPSG:4326", "-a_ullr", 0, 1, 1, 0, "relief.gpkg")
        self.geox("one.gpkg", "-o", "relief.gpkg")
        for name in "relief", "rtree_crossings_geom_node", "gpkg_contents":
            self.refused("one.gpkg", "-o", "relief.gpkg", "--output-layer", name, "--overwrite",
                         saying=["no vector layer"])
        query("other.gpkg", "CREATE TABLE notes (text)")
        self.refused("one.gpkg", "-o", "other.gpkg", "--overwrite", saying=["no GeoPackage"])

    def test_an_input_is_not_replaced_through_a_view_a_vrt_or_a_prefix(self):
        write_layer("city.gpkg", PLUS, name="roads")
        write_layer("city.gpkg", PLUS, name="rails")
        views = {"v": "* FROM roads", "w": "* FROM v", "long": "* FROM w WHERE ST_MaxX(geom) > -1",
                 "apart": "fid, geom, 1 AS roads FROM rails"}
        for name, text in views.items():
            query("city.gpkg", f"CREATE VIEW {name} AS SELECT {text}",
                  f"INSERT INTO gpkg_contents (table_name, data_type, srs_id) VALUES ('{name}', 'features', 4326)",
                  f"INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', 'GEOMETRY', 4326, 0, 0)")
        os.mkdir("in")
        for name, body in {"two": vrt_layer("roads", "../city.gpkg") + vrt_layer("rails", "../city.gpkg"),
                           "sql": vrt_layer("a", "../city.gpkg", "<SrcSQL>SELECT * FROM w</SrcSQL>"),
                           "nested": vrt_layer("a", "two.vrt", "<SrcLayer>roads</SrcLayer>"),
                           "union": f'<OGRVRTUnionLayer name="a">{vrt_layer("v", "../city.gpkg")}</OGRVRTUnionLayer>',
                           "file": f'<OGRVRTUnionLayer name="a">{vrt_layer("b", "../b.geojson")}</OGRVRTUnionLayer>'
                           }.items():
            Path(f"in/{name}.vrt").write_text(vrt(body))
        output = "-o", "city.gpkg", "--output-layer", "roads", "--overwrite", "-q"
        for source in (["city.gpkg", "--layer", "w"], ["city.gpkg", "--layer", "long"],
                       ["city.gpkg", "--sql", "SELECT * FROM v"], ["GPKG:city.gpkg", "--layer", "roads"],
                       ["GPKG:city.gpkg:roads", "--layer", "roads"], ["in/two.vrt", "--layer", "roads"],
                       ["in/sql.vrt"], ["in/nested.vrt"], ["in/union.vrt"]):
            with self.subTest(source):
                self.refused(*source, *output, saying=["would replace the input"])
        write_layer("b.geojson", PLUS)
        self.refused("in/file.vrt", "-o", "b.geojson", "--overwrite", saying=["would replace the input"])
        self.refused("GeoJSON:b.geojson", "-o", "b.geojson", "--overwrite", saying=["would replace the input"])
        for source in ["city.gpkg", "--layer", "apart"], ["in/two.vrt", "--layer", "rails"]:
            self.geox(*source, *output)
            self.assertEqual(len(read_layer("city.gpkg", "roads")), 1)

    def test_a_folders_default_access_list_does_not_widen_a_files(self):
        paths = "out.gpkg", "out.csv", "out.shp", "out.gdb"
        for path in paths:
            self.geox("one.gpkg", "-o", path, "-q")
        # Linux's layout: a version, then each entry's tag, rights and id. The second is for user 65534.
        entries = [(1, 7, -1), (2, 7, 65534), (4, 5, -1), (16, 7, -1), (32, 0, -1)]
        try:
            os.setxattr(".", "system.posix_acl_default",
                        struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries))
        except OSError:
            self.skipTest("the file system has no access lists")
        for path in paths:
            self.geox("nine.gpkg", "-o", path, "--overwrite", "-q")
        self.assertEqual([path for path in Path().rglob("*") if any("acl" in key for key in os.listxattr(path))], [])
