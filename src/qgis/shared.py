"""The parameters that several algorithms have, with their labels and tips. Models store their names."""
from qgis.core import QgsProcessing

from .parameters import Choice, ClockField, Crs, Distance, Extent, Field, Fields, Number, Source, Switch, Text

POINT = QgsProcessing.SourceType.TypeVectorPoint
LINE = QgsProcessing.SourceType.TypeVectorLine
POLYGON = QgsProcessing.SourceType.TypeVectorPolygon

STRAIGHT, GEODESIC = 0, 1
EDGE_MODELS = {"straight": "Straight, as QGIS draws them",
               "geodesic": "Geodesic: the shortest path, as flights go",
               "rhumb": "Rhumb: a constant bearing, as ships steer"}
EDGES = Choice("EDGES", "Edges between vertices", "Anything that was digitised in a GIS is straight.", STRAIGHT,
               labels=EDGE_MODELS)
OTHER = Source("OTHER", "Second layer", "Without it, the lines of the first layer meet each other.",
               types=(LINE, POLYGON, POINT))
OTHER_EDGES = Choice("OTHER_EDGES", "Edges of the second layer, if they differ", labels=EDGE_MODELS)

# Which meetings count.
SAME = Fields("SAME", "Only pairs that agree in these fields",
              "All the fields must be equal, and NULL equals NULL. A second layer must have them too.", repeats=True)
DIFFER = Fields("DIFFER", "Only pairs that differ in these fields", "Each of the fields must differ.", repeats=True)
KEEP_ENDS = Switch("KEEP_ENDS", "Let ends join even if their fields or heights differ",
                   "No filter by fields or Z applies at an end, so a bridge still lands on the road there.")
NODED = Choice("NODED", "Shared vertices", "Leave it unset to keep meetings of both sorts.",
               labels={"yes": "Only where both lines have a vertex", "no": "Only where they share no vertex"})
SELF = Choice("SELF", "Where a feature meets itself", "This applies only if there is no second layer.",
              labels={"include": "Keep those meetings (the default)", "exclude": "Leave them out",
                      "only": "Keep only those"})
KINDS_AS_TEXT = Text("KINDS", "Only these kinds of meeting, such as cross,junction",
                     "Any of cross, touch, junction, end and overlap, with commas between them.")
MIN_ANGLE = Number("MIN_ANGLE", "Least angle between the lines (degrees)", "From 0 to 90.")
MAX_DZ = Number("MAX_DZ", "Greatest difference in Z", "In the unit of the Z values. A missing value fails.")
MAX_DM = Number("MAX_DM", "Greatest difference in M", "In the unit of the M values. A missing value fails.")

# Distances.
IN_METRES = "Measured on the ground, whatever the CRS. Models, batches and scripts give it in metres."
NEAR = Distance("NEAR", "Also find near misses within", IN_METRES)
SNAP = Distance("SNAP", "Join ends to lines within", f"Unset, it is 1 mm; 0 joins none. {IN_METRES}")
FREE_ENDS = Switch("FREE_ENDS", "Join only free ends, each to its nearest line",
                   "A free end is one that meets nothing. Choose this with a large distance.")
TOLERANCE = Distance("TOLERANCE", "Tolerance for rounded coordinates",
                     "A vertex this near a line counts as on it. Unset, it is a micrometre.")

# Tracks.
TRACK = Fields("TRACK", "Fields that identify a track", "Such as a ship's MMSI. With none, all points form one track.")
TIMES = (
    ClockField("CLOCK", "Time of day, if the time field holds only the date"),
    Text("TIME_FORMAT", "Time format, such as unix-ms or %d/%m/%Y %H:%M",
         "One of unix, unix-ms, unix-us, unix-ns and excel, or a pattern. Date-time fields and ISO text need none."),
)
BREAK_AFTER = Number("BREAK_AFTER", "Break a track at a pause of over (seconds)", "No edge is drawn across the pause.")
BREAK_BEYOND = Distance("BREAK_BEYOND", "Break a track at a step of over", "No edge is drawn across the step.")
MAX_SPEED = Number("MAX_SPEED", "Drop wild points that need a speed of over (m/s)",
                   "Where dropping up to five points does not mend the track, it is broken. A knot is 0.514 m/s.")
Z = Field("Z", "Field of the height or depth (Z)")

# What is written.
SIDES = Switch("SIDES", "Add the sides that each line comes from and goes to",
               "The fields from_side and to_side: left or right of line B, or inside or outside its polygon.")
BBOX = Extent("BBOX", "Only results in this extent", "Lines that reach it are kept whole.")
BASELINE = Source("BASELINE", "Known points, from an earlier run",
                  "Adds the field is_new, which is 1 where this layer has no such point.", types=(POINT,))
FIELDS = Fields("FIELDS", "Fields to copy (all, if none is chosen)", "In a model or script, none copies no field.")
OTHER_FIELDS = Fields("OTHER_FIELDS", "Fields to copy from the second layer", FIELDS.tip, source="OTHER")
OUTPUT_CRS = Crs("OUTPUT_CRS", "CRS of the points found", "Unset, it is the first layer's. Lines keep that CRS.")
DENSIFY = Distance("DENSIFY", "Add vertices to draw curved edges to within",
                   "QGIS joins vertices straight, so it draws a long geodesic far from its true course.")

# These end every dialog.
GENERAL = (
    Text("ELLIPSOID", "Another ellipsoid, as radius,flattening",
         "Such as 6378137,1/298.257223563, or 6371000,0 for a sphere. Unset, it is that of the layer's CRS."),
    Switch("SKIP_INVALID", "Skip unreadable features, with a warning",
           "Such as one with a latitude over 90. A polygon that crosses itself is read in any case."),
    Switch("FAIL_IF_EMPTY", "Fail if a layer has nothing to search"),
    Text("NO_WARN", "Warnings to silence", "By the names that the log shows in brackets, with commas between them."),
    Number("THREADS", "Number of threads", "Unset, all processors are used.", is_whole=True),
)
