"""PostGIS in and out, on a server of the test's own that listens on loopback only."""
import resource
import signal
from pathlib import Path

import postgres
from harness import CROSSINGS, DATA, PLUS, Case, gdal, lattice, limit, ogr, read_layer, write_layer
from postgres import PASSWORD


class PostGIS(Case):
    @classmethod
    def setUpClass(cls):
        cls.port = cls.enterClassContext(postgres.server())
        cls.database = postgres.connection(cls.port)
        cls.sql("CREATE EXTENSION postgis")
        gdal.VectorTranslate(cls.database, str(DATA / "routes.shp"), format="PostgreSQL")

    @classmethod
    def sql(cls, statement):
        return postgres.value_of(ogr.Open(cls.database, update=1), statement)

    def test_a_table_gives_the_rows_of_its_file(self):
        expected = self.rows(DATA / "routes.shp")
        self.geox(self.database, "--layer", "routes", "-o", self.database, "--split", self.database)
        rows = read_layer(self.database, "crossings")
        self.assert_points(rows, [(row["x"], row["y"]) for row in expected], 0)
        self.assertEqual([row["a_route"] for row in rows], [row["a_route"] for row in expected])
        self.assertEqual(list(self.counts(self.database, "--layer", "split")), ["end"])
        self.assertEqual(self.counts(self.database, "--layer", "routes", "--where", "route LIKE 'London%'"), {"end": 3})

    def test_a_route_goes_over_a_bridge_and_never_down_from_it(self):
        self.sql("CREATE EXTENSION pgrouting")
        self.addCleanup(self.sql, "DROP TABLE split")
        self.sql("DROP TABLE IF EXISTS split")
        for filters in ["--noded=yes"], ["--same=layer", "--keep-ends"]:
            self.geox(DATA / "town.osm", "--edges=straight", *filters, "--count", "--split", self.database,
                      "--overwrite")
            node = "hashtext(ST_AsEWKB({}(wkb_geometry))::text)"
            edges = (f"SELECT ogc_fid id, {node.format('ST_StartPoint')} source, {node.format('ST_EndPoint')} target, "
                     "to_m - from_m AS cost, to_m - from_m AS reverse_cost FROM split")

            def route(start, end):
                ends = [f"(SELECT {node.format('ST_EndPoint')} FROM split WHERE name = '{name}' "
                        "ORDER BY to_m DESC LIMIT 1)::bigint" for name in (start, end)]
                return self.sql(f"SELECT string_agg(name, ', ' ORDER BY seq) FROM pgr_dijkstra('{edges}', {ends[0]}, "
                                f"{ends[1]}) JOIN split ON ogc_fid = edge")
            self.assertEqual(route("South Road", "North Road"), "Bypass")
            self.assertRegex(route("South Road", "High Street"), "^South Road, Mill Lane(, High Street)+$")

    def test_shards_read_only_their_part_of_a_table(self):
        write_layer("in.gpkg", [f"LINESTRING({x} 0,{x + 0.9} 0.5,{x} 0.5,{x + 0.9} 0)" for x in range(40)], name="bows")
        gdal.VectorTranslate(self.database, "in.gpkg", format="PostgreSQL")
        job = [self.database, "--layer=bows", "--edges=geodesic"]
        self.assertEqual(self.rows(*job, "--shard=1/2") + self.rows(*job, "--shard=2/2", "--summary=s.json"),
                         self.rows(*job))
        self.assertRegex(Path("s.json").read_text(), '"features": 2[0-2],')

    def test_a_query_cannot_write_and_points_make_tracks(self):
        self.assertEqual(self.counts(self.database, "--sql=SELECT * FROM routes"), self.counts(DATA / "routes.shp"))
        self.refused(self.database, "--sql=WITH gone AS (DELETE FROM routes RETURNING *) SELECT * FROM gone",
                     saying=["read-only"])
        self.assertEqual(self.sql("SELECT count(*) FROM routes"), 36)
        self.sql("CREATE TABLE fixes AS SELECT i / 2 ship, to_timestamp(i * 10) seen, ST_Point((ARRAY[0, 2, 1, "
                 "1])[i + 1], "
                 "(ARRAY[0, 0, -1, 1])[i + 1], 4326) geom FROM generate_series(0, 3) i")
        [row] = self.rows(self.database, "--layer=fixes", "--track=ship", "--time=seen")
        self.assertEqual((row["time_a"], row["time_b"]), ("1970-01-01T00:00:05Z", "1970-01-01T00:00:25Z"))

    def test_tables_are_replaced_only_when_that_is_safe(self):
        write_layer("in.gpkg", PLUS)
        output = ["-o", self.database, "--output-layer", "kept"]
        self.geox(DATA / "routes.shp", *output)
        self.refused("in.gpkg", *output, saying=["exists", "--overwrite"])
        # PostgreSQL 17.12 keeps such a note on every column. It is no option to pass on, or to warn of.
        self.sql("UPDATE pg_attribute SET attoptions = '{pg_attver=1}' WHERE attrelid = 'kept'::regclass "
                 "AND attnum > 0 AND attoptions IS NULL")
        self.geox("in.gpkg", *output, "--overwrite")
        self.assertEqual(self.sql("SELECT count(*) FROM kept"), 1)
        self.refused(self.database, "--layer", "routes", "--where", "EXISTS (SELECT 1 FROM public.kept)", *output,
                     "--overwrite", saying=["would replace the input"])
        self.sql("CREATE VIEW watcher AS SELECT kind FROM kept")
        self.refused("in.gpkg", *output, "--overwrite", saying=["view 'watcher'"])
        self.refused(self.database, "--layer", "routes", "-o", self.database + " connect_timeout=9",
                     "--output-layer", "public.routes", "--overwrite", saying=["would replace the input"])

    def test_only_the_named_table_is_replaced(self):
        write_layer("in.gpkg", PLUS)
        self.sql('CREATE SCHEMA night; CREATE TABLE mine AS SELECT 7 n; CREATE TABLE bridges AS SELECT 7 n')
        forms = {"night.mine": ["mine", "--lco", "SCHEMA=night"], '"Bridges"': ["Bridges"],
                 "night.dotted": ["night.dotted"], "my_rows": ["My-Rows", "--lco", "LAUNDER=YES"]}
        for table, options in forms.items():
            output = ["in.gpkg", "-o", self.database, "-q", "--output-layer", *options]
            for _ in range(2):
                self.geox(*output, "--overwrite")
                self.assertEqual(self.sql(f"SELECT count(kind) FROM {table}"), 1)
            self.refused(*output, "--lco", "OVERWRITE=YES", saying=["exists"])
        self.assertEqual(self.sql("SELECT mine.n + bridges.n FROM mine, bridges"), 14)
        self.assertEqual(self.sql("SELECT count(*) FROM pg_class WHERE relname LIKE 'geox%'"), 0)

    def test_grants_stay_and_dependents_are_named(self):
        write_layer("in.gpkg", PLUS)
        output = ["in.gpkg", "-o", self.database, "--output-layer", "shared", "--overwrite"]
        self.geox(*output)
        self.sql("CREATE ROLE reader; GRANT SELECT, UPDATE (kind) ON shared TO reader; CREATE INDEX ON shared (kind)")
        self.geox(*output)
        self.assertEqual(self.sql("SELECT concat(has_table_privilege('reader', 'shared', 'SELECT'), "
                                  "has_table_privilege('reader', 'shared', 'UPDATE'), "
                                  "has_column_privilege('reader', 'shared', 'kind', 'UPDATE'))"), "tft")
        for kind, rest in (("TABLE", "() INHERITS (shared)"), ("TABLE", "(id integer REFERENCES shared)"),
                           ("FUNCTION", "() RETURNS SETOF shared LANGUAGE sql AS 'TABLE shared'")):
            self.sql(f"CREATE {kind} leaning {rest}")
            self.refused(*output, saying=["would drop", "leaning"])
            self.sql(f"DROP {kind} leaning")

    def test_mixed_srids_are_refused(self):
        self.sql("CREATE TABLE mixed (id integer PRIMARY KEY, shape geometry); INSERT INTO mixed VALUES "
                 f"(1, 'SRID=3857;{PLUS[0]}'), (2, 'SRID=4326;{PLUS[0]}'), (3, 'SRID=4326;{PLUS[1]}')")
        self.refused(self.database, "--layer", "mixed", saying=["SRIDs 3857, 4326"])
        [row] = self.rows(self.database, "--layer", "mixed", "--where", "id > 1")
        self.assertAlmostEqual(float(row["dist_a"]), 111319.49, 2)
        for way in (["--layer=mixed(shape)"], ["--sql=SELECT ST_AsEWKB(shape) FROM mixed; -- all"],
                    ["--sql=SELECT * FROM mixed", "--dialect=OGRSQL"]):
            with self.subTest(way):
                self.refused(self.database, *way, saying=["SRIDs 3857, 4326"])
        self.assertEqual(self.rows(self.database, "--sql=SELECT shape FROM mixed WHERE id > 1")[0]["dist_a"],
                         row["dist_a"])

    def test_a_failed_or_killed_run_leaves_the_old_table(self):
        write_layer("in.gpkg", PLUS)
        write_layer("many.gpkg", lattice(2000))
        output = ["-o", self.database, "--output-layer", "nightly", "--overwrite"]
        self.geox("in.gpkg", *output)
        self.refused(DATA / "routes.shp", *output, "--split", "split.geojson", saying=["split.geojson"],
                     preexec_fn=limit(resource.RLIMIT_FSIZE, 1000))
        for number in signal.SIGTERM, signal.SIGKILL:
            with self.started(CROSSINGS, "many.gpkg", *output) as run:
                self.wait_for(lambda: self.sql("SELECT count(*) FROM pg_stat_progress_copy WHERE tuples_processed > 0"),
                              run)
                self.assertEqual(self.sql("SELECT count(*) FROM nightly"), 1)
                run.send_signal(number)
                self.assertEqual(run.wait(), -number)
            self.assertEqual(self.sql("SELECT count(*) FROM nightly"), 1)

    def test_shards_of_a_table_add_up(self):
        parts = [self.rows(self.database, "--layer", "routes", "--shard", f"{k}/2") for k in (1, 2)]
        self.assertCountEqual(parts[0] + parts[1], self.rows(self.database, "--layer", "routes"))

    def test_passwords_never_show(self):
        url = f"postgresql://geox:{PASSWORD}@127.0.0.1:{self.port}"
        wrong = self.database.replace("user=geox", "user=nobody")
        failures = [[self.database, "--layer", "absent"], [wrong], [self.database + " bogus"], [f"{url}/absent"],
                    [self.database.replace(PASSWORD, f"'{PASSWORD} x'")], [DATA / "routes.shp", "-o", wrong],
                    [self.database, "--layer", "routes", "--where", "nonsense("],
                    [f"PG:host=127.0.0.1 port={self.port} user=nobody", "--oo", f"PASSWORD={PASSWORD}"]]
        for arguments in failures:
            with self.subTest(arguments):
                self.assertNotRegex(self.refused(*arguments, saying=["127.0.0.1"]).stderr, "s3cret|Pa55")
        for source in self.database, f"{url}/postgres":
            self.counts(source, "--layer", "routes", "--summary", "run.json", "--map", "map.svg", "--overwrite")
            self.assertNotRegex(Path("run.json").read_text() + Path("map.svg").read_text(), "s3cret|Pa55")
