"""Times on their way to the program and back, on a computer whose zone is not UTC."""
import os
import time
from unittest import mock

from qgis.PyQt.QtCore import QDateTime, Qt
from support import InQgis, memory_layer, run, table


def moment(text):
    return QDateTime.fromString(text, Qt.DateFormat.ISODate)


class Times(InQgis):
    def setUp(self):
        zone = mock.patch.dict(os.environ, TZ="EST5EDT,M3.2.0,M11.1.0")
        self.addCleanup(time.tzset)
        self.addCleanup(zone.stop)
        zone.start()
        time.tzset()

    def assert_they_cross_at(self, expected, kind, *times):
        """The times are the start and end of A, and then of B. Each track is halfway when they cross."""
        places = "POINT(-1 0)", "POINT(1 0)", "POINT(0 -1)", "POINT(0 1)"
        ships = memory_layer(f"Point?crs=EPSG:4326&field=ship:string&field=t:{kind}", *zip(places, "AABB", times))
        for task, names in ("tracks", ["time_a", "time_b"]), ("encounters", ["time_a", "time_in", "time_out"]):
            [row] = table(run(task, INPUT=ships, TRACK="ship", TIME="t", ENCOUNTER=0.01), *names)
            self.assertEqual([each.toString(Qt.DateFormat.ISODate) for each in row], [expected] * len(names))

    def test_results_are_in_utc_even_in_the_hour_that_local_clocks_skip(self):
        for day in "2020-06-30", "2020-03-08":
            self.assert_they_cross_at(f"{day}T02:30:00Z", "string", *[f"{day}T02:29:00Z", f"{day}T02:31:00Z"] * 2)

    def test_a_date_time_field_keeps_its_offsets(self):
        clocks = "12:00:00Z", "14:02:00+02:00", "07:00:00-05:00", "12:02:00"
        self.assert_they_cross_at("2020-06-30T12:01:00Z", "datetime", *(moment(f"2020-06-30T{at}") for at in clocks))
