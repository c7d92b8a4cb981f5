"""Tables of fixes as their sources write them: the names of columns, times, wild fixes and filters."""
import json
import math
import random
from datetime import datetime, timedelta, timezone
from pathlib import Path

from harness import Case, ogr, read_layer, write_layer

# Two tracks that cross at (1, 0), each half way.
PLUS = [("a", 0, 0), ("a", 2, 0), ("b", 1, -1), ("b", 1, 1)]
START = datetime(2024, 3, 2, 13, 4, 5, tzinfo=timezone.utc)
MOMENTS = [START + timedelta(seconds=seconds) for seconds in (0, 100, 10, 130)]


def table(header, rows):
    Path("in.csv").write_text("\n".join([header, *rows, ""]))
    return ["in.csv", "--crs=EPSG:4326", "--track=id"]


def timed(texts, header="time"):
    return [*table(f"id,lon,lat,{header}", [f"{i},{x},{y},{text}" for (i, x, y), text in zip(PLUS, texts)]),
            f"--time={header}"]


class Columns(Case):
    def test_the_names_that_sources_use(self):
        for names in ("LON,LAT", "location-long,location-lat", "location.long,location.lat",
                      "Longitude (°E),Latitude (°N)",
                      "decimalLongitude,decimalLatitude", "LONG_DD,LAT_DD", "lon [degrees_east],lat [degrees_north]",
                      "GPS Longitude,GPS Latitude", "POINT_X,POINT_Y", "utm-easting,utm-northing", "X (m),Y (m)"):
            with self.subTest(names):
                job = table(f"id,platform,{names}", [f"{i},7,{x},{y}" for i, x, y in PLUS])
                self.assert_points(self.rows(*job), [(1, 0)])

    def test_degrees_win_over_a_grid_and_errors_are_no_coordinates(self):
        job = table("id,utm-easting,utm-northing,lon_error,lat_error,location-long,location-lat",
                    [f"{i},5,5,6,6,{x},{y}" for i, x, y in PLUS])
        self.assert_points(self.rows(*job), [(1, 0)])

    def test_a_doubt_names_the_candidates(self):
        for names in ("start_lon,start_lat,end_lon,end_lat", "lon_deg,lon_min,lat_deg,lat_min",
                      "longitudeE7,latitudeE7",
                      "lon (rad),lat (rad)", "Longitude (W),Latitude (N)", "gps_lon,gps_lat,ship_lon,ship_lat"):
            with self.subTest(names):
                job = table(f"Log\nid,{names}", ["a" + ",1" * len(names.split(","))] * 2)
                self.refused(*job, saying=[f"among {names.replace(',', ', ')})", "--xy"])

    def test_one_column_holds_both(self):
        for name, spelling, warns in (("lat_lon", "{y},{x}", []), ("LonLat", "({x}.0, {y}.0)", []),
                                      ("latlng", "{y},0; {x},0", []), ("Position", "{y} {x}", ["latitude and then"])):
            job = table(f"Log\nid;n;{name}", [f'{i};1;"{spelling.format(x=x, y=y)}"' for i, x, y in PLUS])
            self.assert_points(self.rows(*job, warns=warns), [(1, 0)])
        self.refused(*table("id,lat_lon", ["a,5", 'a,"1,2"']), saying=["row 1", "not two coordinates"])

    def test_units_are_passed_over_only_below_the_header(self):
        fixes, units = [f"{i},{x},{y},5" for i, x, y in PLUS], ",degrees_east,degrees_north,knots"
        expected = self.geox(*table("id,lon,lat,sog", fixes)).stdout
        self.assertEqual(self.geox(*table("id,lon,lat,sog", [units, *fixes])).stdout, expected)
        self.assertEqual(self.counts(*table("id,lon,lat,sog", [units, *fixes]), "--where=sog > 1"), {"cross": 1})
        self.refused(*table("id,lon,lat,sog", [*fixes, units]), saying=["row 5", "degrees_east"])

    def test_rows_that_are_in_no_track_are_counted(self):
        job = table("id,lon,lat", [*(f"{i},{x},{y}" for i, x, y in PLUS), "a,,", "b,NA,NA", " ,0,1", ",2,-2", ",3,3"])
        self.assert_points(self.rows(*job, "--summary=s.json", warns=["2 in all", "3 in all"]), [(1, 0)])
        self.assertEqual(json.loads(Path("s.json").read_text())["inputs"][0]["fixes"],
                         {"without_position": 2, "without_id": 3, "dropped": 0, "speed_breaks": 0})
        self.refused(*table("id,lon,lat", ["a,,", "a,,"]), saying=["row 1", "no position"])
        nameless = table("id,lon,lat", [f",{x},{y}" for _, x, y in PLUS])
        self.assertEqual(self.counts(*nameless, warns=["one track"]), {"cross": 1})

    def test_spaces_round_an_id_make_no_other_track(self):
        job = table("id,lon,lat", ["a,0,0", "a  ,2,0", " b,1,-1", "b,1,1"])
        self.assert_points(self.rows(*job), [(1, 0)])

    def test_a_null_point_is_skipped_and_a_malformed_one_is_not(self):
        write_layer("in.gpkg", [None, *(f"POINT({x} {y})" for _, x, y in PLUS)], kind=ogr.wkbPoint,
                    fields=[("id", ogr.OFTString, "aaabb")])
        self.assertEqual(self.counts("in.gpkg", "--track=id", warns=["no position"]), {"cross": 1})
        self.refused(*table("id,WKT", ["a,POINT(0 0)", "a,POINT(1", "a,POINT(1 1)"]), saying=["row 2", "malformed"])

    def test_a_field_is_the_z(self):
        def heights(*cells):
            return table("id,lon,lat,alt", [f"{i},{x},{y},{z}" for (i, x, y), z in zip(PLUS, cells)]) + ["--z=alt"]
        [row] = self.rows(*heights(0, 100, 10, 30))
        self.assertEqual((round(float(row["dz"]), 6), "a_alt" in row), (30, False))
        self.assertEqual(self.counts(*heights(0, 100, 10, 30), "--max-dz=29"), {})
        self.assertEqual(self.rows(*heights(0, "", 10, 30))[0]["z_a"], "")
        self.refused(*heights(0, "high", 10, 30), saying=["row 2", "'high'"])


class Times(Case):
    def assert_met(self, *job):
        [row] = self.rows(*job)
        self.assertEqual((row["time_a"], round(float(row["dt"]), 3)), ("2024-03-02T13:04:55Z", -20), job)

    def test_counts(self):
        for name, scale in ("unix", 1), ("unix-ms", 10**3), ("unix-us", 10**6), ("unix-ns", 10**9):
            job = timed(int(moment.timestamp()) * scale for moment in MOMENTS)
            self.geox(*job, warns=[f"--time-format {name} "] if scale > 1 else [])
            self.assert_met(*job, f"--time-format={name}")
        day_zero = datetime(1899, 12, 30, tzinfo=timezone.utc)
        self.assert_met(*timed(f"{(moment - day_zero) / timedelta(1):.10f}" for moment in MOMENTS),
                        "--time-format=excel")

    def test_patterns_read_what_strftime_writes(self):
        zone = timezone(timedelta(minutes=-330))
        for pattern in ("%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S %p", "%Y%m%d%H%M%S%f", "%Y-%j %T", "%FT%T.%f%z",
                        "%a, %d %b %Y %T %z", "%A %B %d %Y, %H%%%M%%%S"):
            texts = [(moment.astimezone(zone) if "%z" in pattern else moment).strftime(pattern) for moment in MOMENTS]
            self.assert_met(*timed(f'"{text}"' for text in texts), f"--time-format={pattern}")

    def test_a_message_names_the_pattern_that_works(self):
        for pattern in "%d-%b-%Y %H:%M:%S", "%d-%m-%Y %H:%M:%S", "%Y-%m-%d_%H%M%S", "%d/%m/%y %I:%M:%S %p":
            job = timed(moment.strftime(pattern) for moment in MOMENTS)
            self.refused(*job, saying=["in.csv", "row 1", "--time-format", f"'{pattern}'"])
            self.assert_met(*job, f"--time-format={pattern}")
        for pattern in "%Y%m%d%H%M", "%Y%m%d%H", "%Y%m%d", "%y%m%d%H%M%S":
            self.geox(*timed(moment.strftime(pattern) for moment in MOMENTS), warns=[f"--time-format {pattern} "])

    def test_a_value_that_does_not_fit(self):
        for pattern, good, bad in (("%d/%m/%Y", "1/2/2023", "29/2/2023"),
                                   ("%F %H%M%S", "2024-01-01 010203", "2024-01-01 10203"),
                                   ("%Y-%j", "2024-366", "2023-366"), ("%F", "2024-01-01", "2024-01-01 12:00"),
                                   ("unix", "1714550400", "1714550400000"), ("excel", "45000", "")):
            self.refused(*timed([good, good, bad, good]), f"--time-format={pattern}",
                         saying=["in.csv", "row 3", f"'{bad}'", "does not fit"])
        for pattern in "%H:%M", "%F %Q", "%F %I:%M", "%F %", "millis":
            self.refused(*timed("1234"), f"--time-format={pattern}", saying=["--time-format needs"], status=2)

    def test_a_date_and_a_clock(self):
        self.assert_met(*timed((moment.strftime("%F,%T") for moment in MOMENTS), "day,clock"))
        self.assert_met(*timed((moment.strftime("%d%m%y,%H%M%S.00") for moment in MOMENTS), "day,clock"),
                        "--time-format=%d%m%y %H%M%S")
        self.refused(*timed(["2024-01-01,"] * 4, "day,clock"), saying=["row 1", "clock"])
        job = timed((moment.isoformat() for moment in MOMENTS), '"time, UTC"')
        self.assert_met(*job[:-1], "--time=time, UTC")

    def test_options_that_need_others(self):
        job = timed("1234")
        self.refused(*job[:-1], "--time-format=unix", saying=["--time-format needs --time"], status=2)
        self.refused(*job[:-1], "--max-speed=3", saying=["--max-speed needs --time"], status=2)
        self.refused("in.csv", "in.csv", "--other-z=alt", saying=["--other-z needs --other-track"], status=2)


class MaxSpeed(Case):
    def parts(self, fixes, speed):
        """Of one track in a plane, whose fixes are time, x and y."""
        table("id,time,x,y", ["a,%r,%r,%r" % fix for fix in fixes])
        self.geox("in.csv", "--track=id", "--time=time", "--edges=straight", f"--max-speed={speed}", "--kinds=overlap",
                  "--split=out.gpkg", "--summary=s.json", "--overwrite", "--count")
        counts = json.loads(Path("s.json").read_text())["inputs"][0]["fixes"]
        return [part["points"] for part in read_layer("out.gpkg")], counts["dropped"], counts["speed_breaks"]

    def test_bursts_of_up_to_five_are_dropped_and_longer_ones_are_parts(self):
        dice, fixes, expected, dropped = random.Random(24), [], [[]], 0
        for burst in range(60):
            length = dice.randint(1, 7)
            for is_wild in [False] * dice.randint(7, 9) + [True] * length * (burst < 59):
                fixes.append((10 * len(fixes), len(fixes) + dice.random(), 1e4 * (burst + 1) * is_wild + dice.random()))
                if is_wild and length <= 5:
                    dropped += 1
                    continue
                if expected[-1] and math.dist(expected[-1][-1], fixes[-1][1:]) > 1000:
                    expected.append([])
                expected[-1].append(fixes[-1][1:])
        dice.shuffle(fixes)
        self.assertEqual(self.parts(fixes, 1), (expected, dropped, len(expected) - 1))

    def test_a_step_counts_as_a_second_at_least(self):
        self.assertEqual(self.parts([(0, 0, 0), (0, 5, 0), (0.1, 10, 0), (0.1, 16, 0), (1.1, 17, 0)], 5),
                         ([[(0, 0), (5, 0), (10, 0)], [(16, 0), (17, 0)]], 0, 1))

    def test_the_speed_is_on_the_ellipsoid(self):
        job = [*table("id,lon,lat,time", ["a,179,0,0", "a,-179,0,1000", "b,180,-0.1,0", "b,180,0.1,1000"]),
               "--time=time"]
        speed = 2 * math.radians(6378137) / 1000
        self.assertEqual(self.counts(*job, f"--max-speed={speed + 1e-6}"), {"cross": 1})
        self.assertEqual(self.counts(*job, f"--max-speed={speed - 1e-6}", warns=["zero-length"]), {})


class Filters(Case):
    def kept(self, where, *cells, warns=()):
        """The ids of the lines that pass. Each crosses a gate once."""
        rows = [f'"LINESTRING({i} -1,{i} 1)",{row}' for i, row in enumerate(cells)]
        Path("in.csv").write_text("\n".join(["WKT,code,length,width", *rows, ""]))
        Path("gate.csv").write_text('WKT,name\n"LINESTRING(-1 0,9 0)",gate\n')
        return [int(row["fid_a"]) for row in self.rows("in.csv", "gate.csv", "--edges=straight", f"--where={where}",
                                                       warns=warns)]

    def test_numbers_are_numbers_and_texts_stay_texts(self):
        cells = "007,9,10", "7,10,9", '07,"9,5",', "x,NA,2", "7,1e2,20"
        for where, expected in (("length > 9", [2, 3, 5]), ("length BETWEEN 9.2 AND 10", [2, 3]),
                                ("width IN (2, 9)", [2, 4]),
                                ("length > width", [2, 5]), ("length - width < 0", [1]),
                                ("NOT length < 50 AND FID > 4", [5]),
                                ("code = '007' OR length = 10", [1, 2]), ("code LIKE '0%' AND \"length\" > 9", [3]),
                                ("length > '9'", [3, 4]), ("code > width", [4, 5]),
                                ("CAST(width AS float) > 9", [1, 5])):
            self.assertEqual(self.kept(where, *cells), expected, where)

    def test_what_is_no_number_is_not_taken_for_one(self):
        self.assertEqual(self.kept("length < 5", "a,1,1", "b,short,1", warns=["'length'", "row 2"]), [1])
        Path("in.csv").write_text(Path("in.csv").read_text().replace("short", '"1,010"'))
        self.refused("in.csv", "--crs=EPSG:4326", "--where=length < 5", saying=["comma in '1,010'"])
        self.refused("in.csv", "--crs=EPSG:4326", "--where=lenght < 5", saying=["cannot apply --where", "lenght"])
