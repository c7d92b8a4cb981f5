"""Reading a layer of faces, checking what it guarantees, and making dirty polygons to try it on."""
import collections
import math
import subprocess

from osgeo import ogr

RADIUS, FLATTENING = 6378137, 1 / 298.257223563

Face = collections.namedtuple("Face", "shape area perimeter cover a b")


def zone_area(south, north, degrees=360):
    """Between two parallels of WGS 84, in closed form."""
    e = math.sqrt(FLATTENING * (2 - FLATTENING))

    def from_equator(latitude):
        sine = math.sin(math.radians(latitude))
        return (RADIUS * (1 - FLATTENING)) ** 2 / 2 * (sine / (1 - (e * sine) ** 2) + math.atanh(e * sine) / e)
    return (from_equator(north) - from_equator(south)) * math.radians(degrees)


WHOLE = zone_area(-90, 90)


def planimeter(ring, *options):
    """The perimeter and the area of the smaller side, by GeographicLib."""
    text = "".join(f"{y:.17f} {x:.17f}\n" for x, y in ring)
    words = subprocess.run(["Planimeter", "-p", "10", *options], input=text, text=True, capture_output=True, check=True,
                           timeout=60).stdout.split()
    return float(words[1]), abs(float(words[2]))


def polygon(*rings):
    return "POLYGON(" + ",".join("(" + ",".join(f"{x!r} {y!r}" for x, y in [*r, r[0]]) + ")" for r in rings) + ")"


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def read_rows(path):
    dataset = ogr.Open(str(path))
    return [row.items() for row in dataset.GetLayer(0)]


def read_faces(path):
    """Each face once, with the sets of the features that cover it."""
    dataset = ogr.Open(str(path))
    faces = {}
    for row in dataset.GetLayer(0):
        values = row.items()
        face = faces.setdefault(values["face"], Face(row.GetGeometryRef().Clone(), float(values["area_m2"]),
                                                     float(values["perimeter_m"]), values.get("cover"), set(), set()))
        face.a.update({values.get("fid_a")} - {None})
        face.b.update({values.get("fid_b")} - {None})
    return list(faces.values())


def faults_in_drawing(faces):
    """Each face must be valid by GEOS, with its shells anticlockwise, and no two may share any of their insides."""
    faults = [f"invalid: {face.shape}"[:2000] for face in faces if face.shape.IsEmpty() or not face.shape.IsValid()]
    if faults:
        return faults
    for face in faces:
        for part in face.shape:
            for index, ring in enumerate(part):
                (x, y), *rest = ring.GetPoints()
                area = math.fsum((a - x) * (d - y) - (b - y) * (c - x) for (a, b), (c, d) in zip(rest, rest[1:]))
                if (area < 0) != (index > 0):
                    faults.append(f"wound the wrong way: {face.shape}"[:2000])
    boxes = [face.shape.GetEnvelope() for face in faces]
    for i, (one, a) in enumerate(zip(faces, boxes)):
        for other, b in zip(faces[:i], boxes):
            if (a[0] < b[1] and b[0] < a[1] and a[2] < b[3] and b[2] < a[3] and one.shape.Intersects(other.shape)
                    and not one.shape.Touches(other.shape)):
                faults.append(f"overlap: {one.shape} and {other.shape}"[:2000])
    return faults


def dirty_rings(random, count, place):
    """Rings on a coarse grid, so that they cross themselves, touch and share borders; some are near copies of others.
    `place` takes the grid's 0 to 1 to coordinates."""
    rings = []
    for _ in range(count):
        if rings and random.random() < 0.3:
            nudge = random.choice([0, 1e-13, 1e-11, 1e-8, 1e-5])
            ring = [(u + nudge * random.random(), v - nudge * random.random() * v) for u, v in random.choice(rings)]
            rings.append(ring[::-1] if random.random() < 0.5 else ring[:-1] + [(random.random(), random.random())])
        else:
            rings.append([(random.randrange(5) / 4, random.randrange(5) / 4) for _ in range(random.randint(3, 6))])
    return [[place(u, v) for u, v in ring] for ring in rings]
