"""Replacing a PostgreSQL table beside other sessions, and all that belongs to it. On a server of the test's own."""
import contextlib
import signal

import postgres
from harness import CROSSINGS, PLUS, WITH_PROGRAMS, Case, not_sanitized, ogr, write_layer
from stopping import stop_when

BELONGINGS = """
CREATE ROLE editor; CREATE ROLE keeper; GRANT CREATE ON SCHEMA public TO keeper;
CREATE TABLE kinds (kind text PRIMARY KEY); INSERT INTO kinds VALUES ('cross');
ALTER TABLE "Odd 'one" OWNER TO keeper, ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY,
  SET (fillfactor = 70, autovacuum_enabled = off, toast.autovacuum_enabled = off),
  ALTER kind SET NOT NULL, ALTER kind SET DEFAULT 'it''s', ALTER kind SET STATISTICS 500, ALTER kind SET STORAGE MAIN,
  ALTER kind SET COMPRESSION pglz, ALTER kind SET (n_distinct = 5), ALTER kind TYPE varchar COLLATE "C",
  ALTER fid_a SET NOT NULL, ADD CONSTRAINT "is sharp" CHECK (angle >= 0), ADD CONSTRAINT once UNIQUE (fid_a)
  WITH (fillfactor = 60), ADD CONSTRAINT known FOREIGN KEY (kind) REFERENCES kinds,
  ADD CONSTRAINT apart EXCLUDE (dist_a WITH =);
ALTER TABLE "Odd 'one" ADD CONSTRAINT own FOREIGN KEY (fid_a) REFERENCES "Odd 'one" (fid_a),
  REPLICA IDENTITY USING INDEX once, CLUSTER ON once;
CREATE INDEX " USING " ON "Odd 'one" (lower(kind), angle DESC) WHERE angle > 1;
ALTER INDEX " USING " ALTER 1 SET STATISTICS 50;
CREATE STATISTICS together ON kind, angle FROM "Odd 'one"; ALTER STATISTICS together SET STATISTICS 20;
GRANT SELECT, UPDATE (kind) ON "Odd 'one" TO editor WITH GRANT OPTION; GRANT SELECT (angle) ON "Odd 'one" TO PUBLIC;
REVOKE TRUNCATE ON "Odd 'one" FROM keeper;
ALTER SEQUENCE "Odd 'one_ogc_fid_seq" RENAME TO counter; GRANT USAGE ON counter TO editor;
ALTER SEQUENCE counter CACHE 7;
COMMENT ON TABLE "Odd 'one" IS 'a $$ \\ -- b'; COMMENT ON COLUMN "Odd 'one".kind IS 'c';
COMMENT ON INDEX " USING " IS 'd';
COMMENT ON CONSTRAINT once ON "Odd 'one" IS 'e'; COMMENT ON SEQUENCE counter IS 'f';
COMMENT ON STATISTICS together IS 'g';
CREATE PUBLICATION feed FOR TABLE "Odd 'one" (fid_a, kind) WHERE (fid_a > 0);
ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO editor; ALTER DEFAULT PRIVILEGES GRANT ALL ON SEQUENCES TO PUBLIC
"""


class Swapping(Case):
    @classmethod
    def setUpClass(cls):
        cls.database = postgres.connection(cls.enterClassContext(postgres.server()))
        cls.sql("CREATE EXTENSION postgis")

    @classmethod
    def sql(cls, statement):
        return postgres.value_of(ogr.Open(cls.database, update=1), statement)

    def make(self, table, *more):
        """Gives the arguments that replace it. Its old row has the kind 'old'."""
        write_layer("in.gpkg", PLUS)
        job = ["in.gpkg", "-o", self.database, "--output-layer", table, "--overwrite", *more]
        self.geox(*job)
        self.sql(f"""UPDATE "{table}" SET kind = 'old'""")
        return job

    @contextlib.contextmanager
    def reading(self, table):
        session = ogr.Open(self.database, update=1)
        session.StartTransaction()
        postgres.value_of(session, f"SELECT count(*) FROM {table}")
        try:
            yield session
        finally:
            session.RollbackTransaction()

    def is_waiting(self):
        return self.sql("SELECT count(*) FROM pg_locks WHERE NOT granted")

    def dump(self):
        text = self.call(postgres.program("pg_dump"), "--schema-only", self.database.removeprefix("PG:")).stdout
        return [line for line in text.splitlines() if "restrict " not in line]

    def test_pg_dump_sees_no_change_but_the_rows(self):
        job = self.make("Odd 'one")
        self.sql("""UPDATE "Odd 'one" SET kind = 'cross', angle = 7;""" + BELONGINGS)
        before = self.dump()
        said = self.geox(*job, warns=["publication 'feed', whose subscribers are not sent the new rows"]).stderr
        self.assertEqual(len(said.splitlines()), 1, said)
        self.maxDiff = None
        self.assertEqual(self.dump(), before)
        self.assertEqual(self.sql("""SELECT angle FROM "Odd 'one" """), 90)

    def test_what_does_not_fit_the_new_rows_is_named(self):
        job = self.make("unfit")
        self.sql("ALTER TABLE unfit ADD CONSTRAINT aged CHECK (kind = 'old'), ADD note text DEFAULT 'x', "
                 "ADD twice float8 GENERATED ALWAYS AS (2 * angle) STORED, ADD n serial, SET UNLOGGED; "
                 "CREATE INDEX by_note ON unfit (note); COMMENT ON COLUMN unfit.note IS 'mine'")
        self.geox(*job, warns=["constraint 'aged'", "index 'by_note'", "default of column 'note'", "'twice' as a gen",
                               "comment on column 'note'", "sequence 'unfit_n_seq'"])
        self.assertEqual(self.sql("SELECT kind || relpersistence::text FROM unfit, pg_class WHERE relname = 'unfit'"),
                         "crossu")
        self.sql("CREATE RULE quiet AS ON DELETE TO unfit DO INSTEAD NOTHING")
        self.refused(*job, saying=["would drop the rule 'quiet'"])

    def test_the_wait_for_a_lock_ends(self):
        job = self.make("held")
        with self.reading("held"):
            self.refused(*job, saying=["holds a lock on it after 0.2 s"],
                         env={**WITH_PROGRAMS, "GEOX_LOCK_WAIT": "0.2"})
            with self.started(CROSSINGS, *job) as run:
                self.wait_for(self.is_waiting, run)
                run.terminate()
                self.assertEqual(run.wait(10), -signal.SIGTERM)
        self.assertEqual(self.sql("SELECT kind FROM held"), "old")

    def test_new_readers_pass_while_the_run_waits_for_an_old_one(self):
        job = self.make("busy", "--split", self.database)
        with self.reading("split") as session, self.started(CROSSINGS, *job) as run:
            self.wait_for(self.is_waiting, run)
            self.assertEqual(self.sql("SET lock_timeout = '10s'; SELECT DISTINCT kind FROM busy, split"), "old")
            session.ExecuteSQL("ROLLBACK")
            self.assertEqual((run.wait(20), run.stderr.read()), (0, b""))
        self.assertEqual(self.sql("SELECT kind FROM busy"), "cross")

    def test_a_policy_made_during_the_run_is_not_lost(self):
        job = self.make("guarded")
        with self.reading("guarded") as session:
            session.ExecuteSQL("LOCK guarded IN SHARE MODE")
            with self.started(CROSSINGS, *job) as run:
                self.wait_for(self.is_waiting, run)
                session.ExecuteSQL("CREATE POLICY late ON guarded USING (false); COMMIT")
                self.assertEqual(run.wait(20), 1)
                self.assertIn(b"would drop the policy 'late'", run.stderr.read())

    def test_no_filter_or_view_of_an_input_can_write(self):
        self.sql(f"CREATE TABLE roads AS SELECT 1 id, 'SRID=4326;{PLUS[0]}'::geometry(LineString, 4326) geom; "
                 "CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM roads RETURNING 1'; "
                 "CREATE VIEW wiping AS SELECT * FROM roads WHERE wipe() = 1")
        for options in (["--layer=roads", "--where=wipe() = 1"], ["--layer=wiping"],
                        ["--layer=roads", "--other-layer=roads", "--other-where=wipe() = 1"]):
            self.refused(self.database, *options, "--count", saying=["read-only"])
        self.assertEqual(self.sql("SELECT count(*) FROM roads"), 1)

    @not_sanitized
    def test_a_slow_query_is_cancelled_on_the_server(self):
        self.sql(f"CREATE TABLE slow AS SELECT 'SRID=4326;{PLUS[0]}'::geometry(LineString, 4326) geom")

        def sleepers():
            return self.sql("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'")
        for options in ({"sql": "SELECT geom FROM slow, pg_sleep(60)"},
                        {"layer": "slow", "where": "pg_sleep(60) IS NULL"}):
            stop_when(self, sleepers, self.database, options)
            self.assertEqual(sleepers(), 0)
