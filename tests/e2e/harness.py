"""Running the real programs in a folder of their own, and making and reading layers through GDAL."""
import contextlib
import csv
import io
import math
import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
import unittest
from pathlib import Path

from osgeo import gdal, ogr, osr

from warm_start import WarmStart

PATIENCE = 300  # seconds that any program may take

gdal.UseExceptions()
ogr.UseExceptions()
osr.UseExceptions()
csv.field_size_limit(1 << 30)

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GEOX_BUILD", ROOT / "build" / "release")).resolve()
CROSSINGS = str(BUILD / "bin" / "geox-crossings")
DATA = ROOT / "testdata"
OUTSIDE = Path(os.environ.get("GEOX_OUTSIDE_DATA", ROOT.parent / "shared"))
IS_SANITIZED = bool(os.environ.get("GEOX_SANITIZED"))
EFFORT = math.ceil(float(os.environ.get("GEOX_TEST_EFFORT", 1)))  # times the usual number of seeded cases
WITH_PROGRAMS = {**os.environ, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}
WARM_START = WarmStart(BUILD / "tests" / "e2e" / "warm-start", CROSSINGS)

not_sanitized = unittest.skipIf(IS_SANITIZED, "slow or meaningless under sanitizers")

# The equator and the meridian of 1 degree east: they cross at (1, 0) by construction.
PLUS = ["LINESTRING(0 0,2 0)", "LINESTRING(1 -1,1 1)"]
DRIVERS = {".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".geojson": "GeoJSON", ".geojsonl": "GeoJSONSeq",
           ".fgb": "FlatGeobuf", ".gdb": "OpenFileGDB", ".sqlite": "SQLite", ".gml": "GML", ".kml": "KML"}


def crs_of(text):
    crs = osr.SpatialReference()
    crs.SetFromUserInput(text)
    crs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return crs


def linestring(points):
    return "LINESTRING(" + ",".join(" ".join(map(repr, point)) for point in points) + ")"


def lattice(count):
    """Lines that cross count * count times."""
    steps = [0.001 * (i + 0.5) for i in range(count)]
    size = 0.001 * count
    return [linestring([(0, at), (size, at)]) for at in steps] + [linestring([(at, 0), (at, size)]) for at in steps]


def write_layer(path, geometries, crs="EPSG:4326", fields=(), name=None, kind=None, options=()):
    """Each field is (name, type, values). A container that exists gains the layer."""
    path = Path(path)
    if path.exists() and path.suffix in (".gpkg", ".sqlite", ".gdb"):
        dataset = ogr.Open(str(path), update=1)
    else:
        dataset = ogr.GetDriverByName(DRIVERS[path.suffix]).CreateDataSource(str(path))
    if kind is None:
        kind = ogr.wkbLineString if path.suffix in (".shp", ".gdb") else ogr.wkbUnknown
    layer = dataset.CreateLayer(name or path.stem, crs and crs_of(crs), kind, list(options))
    for field_name, field_type, _ in fields:
        layer.CreateField(ogr.FieldDefn(field_name, field_type))
    layer.StartTransaction()
    for index, wkt in enumerate(geometries):
        feature = ogr.Feature(layer.GetLayerDefn())
        if wkt:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
        for column, (_, _, values) in enumerate(fields):
            feature[column] = values[index]
        layer.CreateFeature(feature)
    layer.CommitTransaction()


def getter_for(field):
    """GetField would look up the field's type again for each value, which is most of the time of reading a layer."""
    plain = {ogr.OFTReal: ogr.Feature.GetFieldAsDouble, ogr.OFTInteger: ogr.Feature.GetFieldAsInteger,
             ogr.OFTInteger64: ogr.Feature.GetFieldAsInteger64}
    return field.GetSubType() == ogr.OFSTNone and plain.get(field.GetType()) or ogr.Feature.GetField


def read_layer(path, name=None):
    """A dict for each feature, with its vertices under "points" and the first of them under "x" and "y"."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    layer = dataset.GetLayerByName(name) if name else dataset.GetLayer(0)
    fields = [(i, field.GetName(), getter_for(field)) for i, field in enumerate(layer.schema)]
    features = []
    for feature in layer:
        values = {key: get(feature, i) if feature.IsFieldSetAndNotNull(i) else None for i, key, get in fields}
        shape = feature.GetGeometryRef()
        if shape and shape.GetGeometryCount():
            shape = shape.GetGeometryRef(0)
        if shape:
            get = shape.GetPointZM if shape.IsMeasured() else shape.GetPoint if shape.Is3D() else shape.GetPoint_2D
            values["points"] = [get(i) for i in range(shape.GetPointCount())]
            values["x"], values["y"] = values["points"][0][:2]
        features.append(values)
    return features


def layer_names(path):
    dataset = ogr.Open(str(path))
    return sorted(layer.GetName() for layer in dataset)


def metres_apart(one, other):
    """Of two (longitude, latitude) pairs that are close together. Within 1% on WGS 84."""
    east = math.remainder(float(one[0]) - float(other[0]), 360) * math.cos(math.radians(float(one[1])))
    return math.hypot(east, float(one[1]) - float(other[1])) * 111320


def size_of(folder):
    """A running program may remove any file or folder between its being listed and measured."""
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with contextlib.suppress(FileNotFoundError):
                total += os.path.getsize(os.path.join(parent, name))
    return total


def snapshot(folder):
    return {str(path): path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def limit(which, amount):
    return lambda: resource.setrlimit(which, (amount, amount))


def heed_interrupts():
    """Under nohup, or in a script's background, the tests inherit these as ignored and would pass that on."""
    for number in signal.SIGINT, signal.SIGHUP:
        signal.signal(number, signal.SIG_DFL)


def run_captured(*command, env=WITH_PROGRAMS, **how):
    """As subprocess.run. Both outputs are captured, as bytes, unless `how` says otherwise."""
    words = [str(word) for word in command]
    done = None if how else WARM_START.run(words, env, PATIENCE)
    return done or subprocess.run(words, env=env,
                                  **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": PATIENCE, **how})


class Case(unittest.TestCase):
    """Each test starts in an empty folder."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="geox-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def call(self, *command, status=0, **how):
        done = run_captured(*command, **how)
        done.stdout, done.stderr = ((text or b"").decode(errors="replace") for text in (done.stdout, done.stderr))
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-2000:]}{done.stderr}")
        return done

    @contextlib.contextmanager
    def started(self, *command):
        """The program and its children are killed if the test fails, or at a deadline, which ends any wait for them."""
        with subprocess.Popen(command, env=WITH_PROGRAMS, stderr=subprocess.PIPE, start_new_session=True,
                              preexec_fn=heed_interrupts) as run:
            deadline = threading.Timer(PATIENCE, os.killpg, (run.pid, signal.SIGKILL))
            deadline.start()
            try:
                yield run
            finally:
                deadline.cancel()
                if run.poll() is None:
                    os.killpg(run.pid, signal.SIGKILL)

    def wait_for(self, find, run):
        """Returns the first true result of `find`, which must come before the program ends."""
        while not (found := find()):
            if run.poll() is not None:
                self.fail(f"{run.args} ended early, with status {run.returncode}: {run.stderr.read()}")
            time.sleep(0.01)
        return found

    def geox(self, *arguments, warns=(), **how):
        """Standard error must hold each of `warns`, or else nothing."""
        done = self.call(CROSSINGS, *arguments, **how)
        self.assert_says(done.stderr, *warns)
        if not warns:
            self.assertEqual(done.stderr, "", arguments)
        return done

    def rows(self, *arguments, **how):
        return list(csv.DictReader(io.StringIO(self.geox(*arguments, **how).stdout, newline="")))

    def counts(self, *arguments, **how):
        lines = self.geox(*arguments, "--count", **how).stdout.splitlines()
        return {kind: int(count) for kind, count in map(str.split, lines) if int(count)}

    def refused(self, *arguments, saying, status=1, **how):
        """Also checks that no file has changed, come or gone."""
        before = snapshot(".")
        done = self.geox(*arguments, warns=saying, status=status, **how)
        after = snapshot(".")
        self.assertEqual([path for path in {*before, *after} if before.get(path) != after.get(path)], [])
        self.assertEqual(done.stdout, "")
        return done

    def assert_says(self, text, *phrases):
        for phrase in phrases:
            self.assertIn(phrase, text)

    def assert_points(self, rows, points, within=1e-6):
        self.assertEqual(len(rows), len(points), rows[:5])
        for row, point in zip(rows, points):
            self.assertLessEqual(metres_apart(point, (row["x"], row["y"])), within, (row, point))
