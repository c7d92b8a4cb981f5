"""The files of testdata/tracks, each made after a form or a question seen in public, and their known answers."""
from datetime import datetime

from harness import DATA, Case, read_layer

SAMPLES = DATA / "tracks"


def sample(name, *options, track="id", time="time"):
    return [SAMPLES / f"{name}.csv", "--crs=EPSG:4326", f"--track={track}", *[f"--time={time}"] * bool(time), *options]


def seconds_after(text, clock):
    return (datetime.fromisoformat(text) - datetime.fromisoformat(f"2024-05-01T{clock}Z")).total_seconds()


class Questions(Case):
    """The answers are good to 0.5 m and 1 s."""

    def assert_closest(self, row, metres, clock):
        self.assertAlmostEqual(float(row["gap_m"]), metres, delta=0.5)
        self.assertAlmostEqual(seconds_after(row["time_a"], clock), 0, delta=1)

    def test_closest_approaches(self):
        for name, metres, clock in (("head-on", 100, "08:16:40"), ("near-crossing", 318.2, "08:17:25"),
                                    ("same-lane", 0, "08:16:40"), ("anchored", 100, "08:16:40")):
            with self.subTest(name):
                [row] = self.rows(*sample(name, "--encounter=500"))
                self.assert_closest(row, metres, clock)

    def test_a_crossing_is_no_encounter_if_they_pass_clear(self):
        self.assertEqual(self.rows(*sample("clear-crossing", "--encounter=500")), [])
        [row] = self.rows(*sample("clear-crossing", "--encounter=600"))
        self.assertAlmostEqual(float(row["gap_m"]), 583.4, delta=0.5)

    def test_hours_side_by_side(self):
        [row] = self.rows(*sample("side-by-side", "--encounter=500", "--min-seconds=7200"))
        self.assertLess(seconds_after(row["time_in"], "09:00:00"), 0)
        self.assertGreater(seconds_after(row["time_out"], "12:00:00"), 0)

    def test_loss_of_separation(self):
        [row] = self.rows(*sample("separation", "--encounter=9260", "--z=alt", "--max-dz=1000"))
        self.assertEqual((row["a_id"], row["b_id"], float(row["dz"])), ("A", "B", -300))

    def test_a_stop_on_a_crossing(self):
        [row] = self.rows(*sample("stop-on-crossing", "--max-dt=60"))
        self.assertEqual(float(row["dt"]), 0)

    def test_past_a_turbine(self):
        [row] = self.rows(*sample("past-a-turbine", SAMPLES / "turbines.geojson", "--encounter=500"))
        self.assertEqual(row["b_name"], "T1")
        self.assert_closest(row, 120, "08:20:00")

    def test_through_the_corner_of_a_gate(self):
        rows = self.rows(SAMPLES / "gate-corner.csv", SAMPLES / "gate.csv", "--track=id", "--time=time",
                         "--edges=straight", "--sides")
        sides = {row["a_id"]: (row["from_side"], row["to_side"]) for row in rows if float(row["y"]) == 0}
        self.assertEqual(sides, {"u": ("right", "left"), "v": ("left", "right")})

    def test_time_in_port(self):
        self.geox(*sample("inside-moored", SAMPLES / "port.geojson", "--inside=in.gpkg", "--count"))
        runs = {run["a_id"]: run["seconds"] for run in read_layer("in.gpkg")}
        self.assertEqual(sorted(runs), ["arrives", "calls", "leaves", "stays"])
        self.assertEqual((len(read_layer("in.gpkg")), runs["stays"]), (4, 36000))


class Forms(Case):
    def test_a_spike(self):
        self.assertEqual(self.rows(*sample("spike", "--max-speed=30")), [])

    def test_null_island(self):
        [row] = self.rows(*sample("null-island", "--max-speed=30"))
        self.assertEqual((row["a_id"], row["b_id"]), ("A", "C"))

    def test_milliseconds(self):
        job = sample("epoch-ms", "--max-dt=600", time="timestamp")
        self.geox(*job, warns=["--time-format unix-ms"])
        [row] = self.rows(*job, "--time-format=unix-ms")
        self.assertAlmostEqual(seconds_after(row["time_a"], "08:08:20"), 0, delta=1)

    def test_compact_times(self):
        self.geox(*sample("compact-time"), warns=["--time-format %Y%m%d%H%M%S"])
        [row] = self.rows(*sample("compact-time", "--time-format=%Y%m%d%H%M%S"))
        self.assertAlmostEqual(float(row["dt"]), -60, delta=1)

    def test_slashed_dates(self):
        job = sample("slashed-dates", track="MMSI", time="# Timestamp")
        self.refused(*job, saying=["slashed-dates.csv", "row 1", "--time-format '%d/%m/%Y %H:%M:%S' or '%m/%d/%Y"])
        [row] = self.rows(*job, "--time-format=%d/%m/%Y %H:%M:%S")
        self.assertEqual(row["time_a"][:16], "2018-06-01T00:15")

    def test_thousands(self):
        job = sample("thousands", "--values=depth", track="line", time=None)
        [row] = self.rows(*job, warns=["comma"])
        self.assertAlmostEqual(float(row["a_depth"]), 1000)

    def test_fixes_with_no_id(self):
        self.assertEqual(self.rows(*sample("empty-id", "--self=exclude"), warns=["row 3", "no id", "4 in all"]), [])

    def test_a_filter_on_numbers(self):
        [row] = self.rows(*sample("where-number", "--where=sog > 1"))
        self.assertEqual(row["a_status"], "under way")

    def test_movebank(self):
        job = sample("movebank", track="individual-local-identifier", time="timestamp")
        [row] = self.rows(*job, warns=["row 2", "no position", "1 in all"])
        self.assertAlmostEqual(seconds_after(row["time_a"], "08:05:00"), 0, delta=1)

    def test_one_column_of_positions(self):
        self.geox(*sample("one-position-column", "--split=lines.gpkg", "--count", track="Callsign", time="UTC"))
        self.assertEqual([line["points"] for line in read_layer("lines.gpkg")], [[(3.9, 54), (4.1, 54)]])
