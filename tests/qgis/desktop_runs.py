"""The algorithms' results, through processing.run."""
import math
import os
import subprocess
from pathlib import Path
from unittest import mock

from geox_qgis import program, tasks
from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import (QgsCoordinateReferenceSystem, QgsProcessingException, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingFeedback, QgsProcessingUtils, QgsProject, QgsProperty)
from support import DATA, TOWN, InQgis, add_feature, fixes, memory_layer, run, table, town_with_levels

ROADS, STOPS = str(DATA / "roads.geojson"), str(DATA / "stops.geojson")
METRES_PER_DEGREE = 6378137 * math.pi / 180  # along the equator


class Tasks(InQgis):
    def test_network_passes_over_bridges_and_tunnels(self):
        faults = table(run("network", INPUT=town_with_levels(), NEAR=5, SAME=["bridge", "tunnel"]), "kind", "b_name")
        self.assertEqual([fault for fault in faults if fault[0] != "dangle"],
                         [("cross", "New Street"), ("near", "Back Alley")])
        self.assertEqual(len(faults), 2 + 7)

    def test_the_manuals_repair_leaves_only_dead_ends(self):
        repaired = run("repair", INPUT=town_with_levels(), SNAP=5, SAME=["bridge", "tunnel"])["OUTPUT"]
        faults = run("network", INPUT=repaired, NEAR=5, SAME=["bridge", "tunnel"])
        self.assertEqual(table(faults, "kind"), [("dangle",)] * 7)

    def test_split(self):
        self.assertEqual(len(table(run("split", INPUT=TOWN, NODED=0), "src_fid")), 10)
        self.assertEqual(len(table(run("split", INPUT=TOWN, OTHER=STOPS, SNAP=20), "src_fid")), 10)

    def test_repair_joins_and_trims(self):
        lines = memory_layer("LineString?crs=none&field=name:string", ("LINESTRING(0 0,100 0)", "road"),
                             ("LINESTRING(20 50,20 3)", "short"), ("LINESTRING(40 50,40 -2)", "long"),
                             ("LINESTRING(60 50,60 0)", "sound"), ("LINESTRING(80 50,80 9)", "far"))
        lines.setCrs(QgsCoordinateReferenceSystem())
        log = QgsProcessingFeedback()
        done = run("repair", log, INPUT=lines, SNAP=5, REPAIRS="TEMPORARY_OUTPUT", NETWORK_NODES="TEMPORARY_OUTPUT")
        self.assertIn("Ends joined: 1. Ends trimmed: 1. Greatest move: 3.000 m. Connected parts: 2.", log.textLog())
        self.assertEqual([(name, round(gap, 9)) for name, gap in table(done, "b_name", "gap_m", output="REPAIRS")],
                         [("short", 3), ("long", 2)])
        self.assertEqual([(name, round(length, 9), part) for name, length, part in
                          table(done, "name", "length_m", "component") if name != "road"],
                         [("short", 50, 1), ("long", 50, 1), ("sound", 50, 1), ("far", 41, 2)])
        self.assertEqual(table(done, "degree", output="NETWORK_NODES").count((3,)), 3)
        graph = "from_node", "to_node", "length_m", "component"
        self.assertEqual(table(run("repair", INPUT=lines, SNAP=5), *graph), table(done, *graph))

    def test_tracks(self):
        ships = {"INPUT": fixes("ais.csv"), "TRACK": ["mmsi"], "TIME": "time"}
        self.assertEqual(table(run("tracks", **ships, MAX_DT=600), "a_mmsi", "b_mmsi"), [(230000001, 276000002)])
        self.assertEqual(table(run("encounters", **ships, MIN_SECONDS=60), "kind", "a_mmsi", "b_mmsi"),
                         [("encounter", 230000001, 276000002)])

    def test_an_encounter_with_a_place_by_date_and_clock(self):
        ship = memory_layer("Point?crs=EPSG:4326&field=day:string&field=clock:string",
                            ("POINT(0 0)", "01/05/2024", "08:00"), ("POINT(1 0)", "01/05/2024", "09:00"))
        buoy = memory_layer("Point?crs=EPSG:4326", ("POINT(0.5 0)",))
        [(seconds,)] = table(run("encounters", INPUT=ship, OTHER=buoy, TIME="day", CLOCK="clock", ENCOUNTER=1000,
                                 TIME_FORMAT="%d/%m/%Y %H:%M"), "seconds")
        self.assertAlmostEqual(seconds, 3600 * 2000 / METRES_PER_DEGREE, delta=0.01)

    def test_areas(self):
        borders = str(DATA / "borders.shp")
        legs = run("inside", INPUT=str(DATA / "routes.shp"), EDGES=1, OTHER=borders)
        self.assertIn(("Auckland-Doha", "AUS"), table(legs, "a_route", "b_country"))
        faces = run("faces", INPUT=f"{borders}|subset=country IN ('LSO', 'ZAF')", COVER=[1])
        self.assertEqual({row[0] for row in table(faces, "a_country")}, {"LSO", "ZAF"})
        self.assertEqual(table(run("locate", INPUT=STOPS, OTHER=borders), "b_country"), [("DEU",)] * 3)

    def test_nearest(self):
        self.assertEqual(table(run("nearest", INPUT=STOPS, OTHER=TOWN, SIDES=True), "b_name", "from_side"),
                         [("High Street", "left"), ("Mill Lane", "right"), ("North Road", "left")])


class Parameters(InQgis):
    def test_every_option_of_the_program_is_offered_or_is_left_to_qgis(self):
        listed = subprocess.run([program.find(), "--list-options"], capture_output=True, text=True, check=True).stdout
        options = {line.split("\t")[0] for line in listed.splitlines()}
        offered = {"nearest"} | {each.option for task in tasks.TASKS for each in (*task().parameters(), *task.sinks)}
        self.assertEqual(offered - options, {"input", "other", "clock"})
        self.assertEqual({name for name in options - offered if not name.startswith("other-")},
                         set("format output-layer layer-prefix lco dsco overwrite raw-text shard plan layer where oo "
                             "crs encoding sql dialect xy map summary".split()))

    def test_the_program_takes_all_of_each_dialogs_parameters_at_once(self):
        fields = "?crs=EPSG:4326&field=one:integer&field=own:integer&field=day:string&field=clock:string"
        lines = memory_layer(f"LineStringZM{fields}", ("LINESTRING ZM(0 -1 0 0,0 1 0 0)", 1, 1, "", ""),
                             ("LINESTRING ZM(-1 0 0 0,1 0 0 0)", 1, 2, "", ""))
        areas = memory_layer(f"PolygonZM{fields}", ("POLYGON ZM((-2 -2 0 0,2 -2 0 0,0 2 0 0,-2 -2 0 0))", 1, 3, "", ""))
        points = memory_layer(f"PointZM{fields}", *((f"POINT ZM({x} 0 0 0)", 1, 4, "2024-05-01", f"0{x}:00")
                                                    for x in (0, 1)))
        samples = {"SAME": "one", "DIFFER": "own", "FIELDS": "own", "OTHER_FIELDS": "own", "TRACK": "own", "Z": "one",
                   "VALUES": "one", "TIME": "day", "CLOCK": "clock", "TIME_FORMAT": "%F %H:%M", "BASELINE": points,
                   "OUTPUT_CRS": "EPSG:3857", "BBOX": "-5,5,-5,5", "ELLIPSOID": "6371000,0", "NO_WARN": "gdal",
                   "BREAK_AFTER": 9999, "BREAK_BEYOND": 2e5, "MAX_SPEED": 99, "SELF": 0, "TOLERANCE": 0.01,
                   "COVER": 0}
        for task in tasks.TASKS:
            values = {each.name: samples.get(each.name, 1) for each in task().parameters() if each not in task.retired}
            values["INPUT"] = points if task.main[0].label == "Points" else lines
            values["OTHER"] = points if task is tasks.TrackEncounters else areas
            values["KINDS"] = 0 if task is tasks.FindCrossings else "cross"
            with self.subTest(task.identifier):
                self.assertTrue(run(task.identifier, **values)["OUTPUT"].isValid())

    def test_ids_are_right_for_edits_filters_and_selections(self):
        name = "a; $(touch x) 'é'"
        layer = memory_layer("LineString?crs=EPSG:4326&field=fid:string&field=name:string",
                             *((f"LINESTRING({x} -1,{x} 1)", "same", name if x < 3 else "other") for x in (9, 1, 2, 3)))
        QgsProject.instance().addMapLayer(layer)
        layer.setSubsetString("$id <> 4")
        layer.startEditing()
        add_feature(layer, "LINESTRING(0 0,5 0)", "same", name)
        [new] = layer.editBuffer().addedFeatures()
        self.assertEqual({frozenset(pair) for pair in table(run("crossings", INPUT=layer), "fid_a", "fid_b")},
                         {frozenset((new, 2)), frozenset((new, 3))})
        layer.selectByIds([new, 3])
        selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
        [(a, b, text, fid)] = table(run("crossings", INPUT=selected, SAME="name"), "fid_a", "fid_b", "a_name", "b_fid")
        self.assertEqual(({a, b}, text, fid), ({new, 3}, name, "same"))
        layer.rollBack()

    def test_two_fields_in_every_form(self):
        town = town_with_levels()
        for task in "crossings", "network":
            for same in (["bridge", "tunnel"], "bridge;tunnel", "bridge,tunnel", ["bridge, tunnel"],
                         QgsProperty.fromExpression("'bridge;' || 'tunnel'")):
                rows = table(run(task, INPUT=town, SAME=same), "kind", "b_name")
                self.assertEqual({name for kind, name in rows if kind == "cross"} - {"Mill Lane"}, {"New Street"}, same)

    def test_field_names_that_hold_separators(self):
        layer = memory_layer("LineString?crs=EPSG:4326&field=a:string&field=b:string",
                             ("LINESTRING(0 -1,0 1)", "x", "y"), ("LINESTRING(-1 0,1 0)", "x", "z"))
        layer.dataProvider().renameAttributes({0: "höhe; m", 1: "b,c"})
        layer.updateFields()
        done = run("crossings", INPUT=layer, SAME="höhe; m", DIFFER="b,c", FIELDS=["b,c"])
        self.assertEqual(done["OUTPUT"].fields().names()[-3:], ["gap_m", "a_b,c", "b_b,c"])
        self.assertEqual(table(done, "a_b,c", "b_b,c"), [("y", "z")])

    def test_errors_use_the_dialogs_labels(self):
        with self.assertRaisesRegex(QgsProcessingException, r'''^"Lines" has no field '\$\(touch é\)\''''):
            run("crossings", INPUT=ROADS, DIFFER="$(touch é)")
        with self.assertRaisesRegex(QgsProcessingException, r'^"Greatest difference in time .*" needs "Time field"'):
            run("tracks", INPUT=fixes("ais.csv"), MAX_DT=5)
        with self.assertRaisesRegex(QgsProcessingException, '^"Polygons or lines" has no polygons'):
            run("faces", INPUT=ROADS, COVER=1)

    def test_a_crs_in_every_form(self):
        layer = memory_layer("LineString?crs=EPSG:4326", ("LINESTRING(1 -1,1 1)",), ("LINESTRING(0 0,2 0)",))
        custom = "+proj=eqc +lon_0=3 +datum=WGS84"
        project = QgsProject.instance()
        project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
        other = project.addMapLayer(memory_layer("Point?crs=EPSG:3857"))
        for crs, degrees in (("EPSG:3857", 1), (project.crs(), 1), ("ProjectCrs", 1), (other.id(), 1), (other, 1),
                             (custom, -2), (f"PROJ4:{custom}", -2),
                             (QgsCoordinateReferenceSystem.fromProj(custom), -2)):
            [point] = run("crossings", INPUT=layer, OUTPUT_CRS=crs)["OUTPUT"].getFeatures()
            self.assertAlmostEqual(point.geometry().asPoint().x(), degrees * METRES_PER_DEGREE, 3, crs)
        unset = run("crossings", INPUT=layer, OUTPUT_CRS=QgsCoordinateReferenceSystem())
        self.assertEqual(unset["OUTPUT"].crs().authid(), "EPSG:4326")

    def test_an_extent_in_any_crs_and_beyond_the_map(self):
        layer = memory_layer("LineString?crs=EPSG:4326&field=x:integer", ("LINESTRING(-179 0,0 0,179 0)", None),
                             *((f"LINESTRING({x} -1,{x} 1)", x) for x in (-175, 1, 5, 175)))
        for box, kept in (("0,2,-1,1 [EPSG:4326]", [1]), ("500000,600000,-9,9 [EPSG:3857]", [5]),
                          ("170,190,-1,1", [-175, 175]), ("-200,250,-120,120", [-175, 1, 5, 175])):
            self.assertEqual([x for x, in table(run("crossings", INPUT=layer, BBOX=box), "b_x")], kept, box)

    def test_a_baseline(self):
        known = run("crossings", INPUT=ROADS, SAME="level")["OUTPUT"]
        rows = table(run("crossings", INPUT=ROADS, BASELINE=known), "b_name", "is_new")
        self.assertEqual({(name == "Bypass bridge", is_new) for name, is_new in rows}, {(True, 1), (False, 0)})


class Program(InQgis):
    maxDiff = None

    def stand_in(self, script):
        """Sets a shell script as the program, as a user would set its path."""
        path = Path.home() / "пробный путь" / "geox-crossings"
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        ProcessingConfig.setSettingValue(program.SETTING, str(path))
        self.addCleanup(ProcessingConfig.setSettingValue, program.SETTING, "")

    def assert_nothing_is_left(self):
        self.assertEqual(list(Path(QgsProcessingUtils.tempFolder()).glob("geox-*")), [])
        # Windows could not have removed a file that is still open.
        self.assertEqual([path for path in map(os.path.realpath, Path("/proc/self/fd").iterdir())
                          if path.startswith(f"{QgsProcessingUtils.tempFolder()}/geox-")], [])

    def test_progress_and_cancelling(self):
        for stop_at in 10, 30, 60, 90, 101:
            feedback, seen = QgsProcessingFeedback(), []
            feedback.progressChanged.connect(lambda done: feedback.cancel() if done > stop_at else seen.append(done))
            results = run("crossings", feedback, INPUT=str(DATA / "rivers.shp"), OTHER=str(DATA / "borders.shp"))
            self.assertEqual("OUTPUT" in results, stop_at > 75)
            self.assert_nothing_is_left()
        self.assertGreater(max(seen), 99)

    def test_cancelling_ends_a_program_that_ignores_signals_and_removes_its_files(self):
        note = Path.home() / "note"
        self.stand_in(f"trap '' INT TERM; echo $$ $(mktemp) >{note}; printf 'searching 50%%\\r\\n' >&2; exec sleep 100")
        feedback = QgsProcessingFeedback()
        feedback.progressChanged.connect(lambda done: done > 45 and feedback.cancel())
        self.assertEqual(run("crossings", feedback, INPUT=ROADS), {})
        process, temporary = note.read_text().split(maxsplit=1)
        self.assertFalse(Path("/proc", process).exists() or Path(temporary.strip()).exists())
        self.assert_nothing_is_left()

    def test_a_program_that_is_old_broken_or_absent(self):
        self.stand_in("""echo "geox-crossings: unknown option '--free-ends'" >&2; exit 2""")
        with self.assertRaisesRegex(QgsProcessingException, "пробный путь/geox-crossings is older than this plugin"):
            run("repair", INPUT=ROADS)
        self.stand_in("exit 9")
        with self.assertRaisesRegex(QgsProcessingException, "ended with status 9"):
            run("repair", INPUT=ROADS)
        with mock.patch.dict(os.environ, GEOX_CROSSINGS="/absent"):
            with self.assertRaisesRegex(QgsProcessingException, "not found at /absent, which the variable"):
                run("repair", INPUT=ROADS)
        self.assert_nothing_is_left()

    def test_the_proj_data_of_a_bundled_qgis_does_not_reach_the_program(self):
        bundle = Path.home() / "bundle"
        bundle.mkdir()
        (bundle / "proj.db").write_text("of another version")
        with mock.patch.dict(os.environ, PROJ_DATA=str(bundle), PROJ_LIB=str(bundle)):
            with self.assertRaises(QgsProcessingException):
                run("crossings", INPUT=ROADS, OUTPUT_CRS="EPSG:3857")
            with mock.patch.dict(os.environ, OSGEO4W_ROOT=str(bundle)):
                self.assertEqual(run("crossings", INPUT=ROADS, OUTPUT_CRS="EPSG:3857")["OUTPUT"].featureCount(), 5)

    def test_as_on_windows_it_is_started_with_no_console(self):
        """Linux refuses that flag, so it is noted and taken off."""
        folder, flags, start = Path.home() / "Program Files", [], subprocess.Popen
        folder.mkdir()
        (folder / "geox-crossings.exe").symlink_to(program.find())
        windows = program.this_system()._replace(is_windows=True, variables={"PATH": f"C:\\Windows;{folder}"})

        def note_and_start(command, creationflags, **how):
            flags.append((Path(command[0]).name, creationflags))
            return start(command, **how)

        with mock.patch.object(program, "this_system", lambda: windows):
            with mock.patch.object(subprocess, "Popen", note_and_start):
                self.assertEqual(run("crossings", INPUT=ROADS)["OUTPUT"].featureCount(), 5)
        self.assertEqual(flags, [("geox-crossings.exe", 0x08000000)])
