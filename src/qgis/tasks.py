"""The algorithms: for each, its help, its parameters in the order of its dialog, and its results."""
from dataclasses import replace

from qgis.core import QgsProcessingException

from . import shared as p
from .algorithm import Algorithm
from .parameters import Call, Choice, Distance, Fields, Number, Sink, Source, TimeField, Values
from .shared import LINE, POINT, POLYGON

LINES = Source("INPUT", "Lines", "The rings of polygons count as lines.", required=True, types=(LINE, POLYGON))
POINTS = Source("INPUT", "Points", required=True, types=(POINT,))
AREAS = Source("OTHER", "Areas", required=True, types=(POLYGON,))
AREA_FIELDS = replace(p.OTHER_FIELDS, label="Fields to copy from the areas")
LEVELS = replace(p.SAME, label="Level fields, such as bridge and tunnel",
                 tip="Lines that differ in any of these fields pass over each other.")
NETWORK_NODES = Sink("NETWORK_NODES", "Nodes", "nodes", POINT)
TRACKS = POINTS, replace(p.EDGES, label="Edges between points", default=p.GEODESIC, tip=""), p.TRACK
TIME = TimeField("TIME", "Time field", "Date-times, ISO 8601 text or seconds. It orders the points of each track.")
IN_UTC = "The result's times are in UTC. A time with no zone is taken to be in UTC already."

BOTH_FEATURES = {"fid_a, fid_b": "the ids of the two features, A and B", "a_…, b_…": "their attributes"}
PIECE_FIELDS = {"src_fid": "the id of the line that was cut",
                "from_m, to_m": "where the piece starts and ends along it"}
GRAPH_FIELDS = "from_node, to_node, length_m, component"
COMPONENTS = "Component 1 is the longest connected part, so any other is cut off from it"


class FindCrossings(Algorithm):
    identifier, title = "crossings", "Find crossings"
    keywords = "intersections", "lines", "overlaps", "near"
    about = ("Makes a point wherever two lines meet, within one layer or between two.",
             "The second layer may hold lines, polygons or points. With two layers, feature A is from the first.")
    columns = {"kind": "cross, touch, junction (one line ends), end (both end), overlap_start, overlap_end, dangle or "
               "near", **BOTH_FEATURES, "dist_a, dist_b": "metres along each line", "angle": "between them, in degrees",
               "gap_m": "the gap of a near miss"}
    main = (LINES, p.EDGES, p.OTHER, p.OTHER_EDGES,
            Choice("KINDS", "Kinds of point", default=[0, 1, 2, 3, 4], several=True, labels={
                "cross": "Crossings", "touch": "Touches", "junction": "Junctions, where one line ends on another",
                "end": "Shared ends", "overlap": "Ends of shared stretches",
                "dangle": "Dangles: ends that join nothing"}),
            p.NEAR)
    advanced = (p.SAME, p.DIFFER, p.KEEP_ENDS, p.NODED, p.SELF, p.MIN_ANGLE, p.MAX_DZ, p.MAX_DM, p.SNAP, p.FREE_ENDS,
                p.TOLERANCE, p.BBOX, p.BASELINE, p.SIDES, p.FIELDS, p.OTHER_FIELDS, p.OUTPUT_CRS, p.DENSIFY)
    sinks = Sink("OUTPUT", "Crossings", "output", POINT, True), Sink("OVERLAPS", "Shared stretches", "overlaps", LINE)


class SplitAtCrossings(Algorithm):
    identifier, title = "split", "Split at crossings"
    keywords = "cut", "node", "routing", "graph"
    about = ("Cuts lines where they meet, into pieces whose ends are exactly the same, as a router needs.",
             "To leave bridges whole, name the level fields, or cut only where both lines have a vertex.",
             "With a second layer, lines are cut only where they meet its lines or points.")
    columns = {**PIECE_FIELDS, GRAPH_FIELDS: f"added if you ask for the nodes. {COMPONENTS}"}
    main = (LINES, p.EDGES, p.OTHER, p.OTHER_EDGES, replace(p.NODED, label="Where to cut, if not at every meeting"),
            LEVELS, replace(p.KEEP_ENDS, default=True), p.SNAP, p.FREE_ENDS)
    advanced = (p.KINDS_AS_TEXT, p.DIFFER, p.SELF, p.MIN_ANGLE, p.MAX_DZ, p.MAX_DM, p.TOLERANCE, p.BBOX, p.FIELDS,
                p.OTHER_FIELDS, replace(p.OUTPUT_CRS, label="CRS of the meetings"), p.DENSIFY)
    retired = (p.NEAR,)
    sinks = Sink("OUTPUT", "Pieces", "split", LINE, True), NETWORK_NODES, Sink("NODES", "Meetings", "output", POINT)


class CheckNetwork(Algorithm):
    identifier, title = "network", "Check a network"
    keywords = "topology", "dangles", "undershoots", "faults"
    about = ("Marks the places where a network may be broken.",
             "Name the level fields, or every bridge and tunnel will be marked too.",
             "<i>Repair a network</i> closes the gaps and adds the missing nodes.",
             "A repaired network can have more near misses, because it is cut into pieces: two that are joined only "
             "through a short third one count as near each other.")
    columns = {"kind": "cross, touch or junction where lines meet with no shared vertex; dangle at an end that joins "
               "nothing, which may be a true dead end; near for a near miss",
               "gap_m": "the gap of a near miss", **BOTH_FEATURES}
    legend = {"cross": "Crossing with no node", "touch": "Touch with no node", "junction": "Junction with no node",
              "dangle": "Dead end", "near": "Near miss"}
    main = replace(LINES, label="Network"), p.EDGES, LEVELS, p.NEAR
    advanced = (p.DIFFER, p.SELF, p.MIN_ANGLE, p.MAX_DZ, p.MAX_DM, p.SNAP, p.TOLERANCE, p.BBOX, p.BASELINE, p.FIELDS,
                p.OUTPUT_CRS, p.DENSIFY)
    sinks = Sink("OUTPUT", "Faults", "output", POINT, True), Sink("OVERLAPS", "Stretches drawn twice", "overlaps", LINE)

    def searches(self, arguments: list[str]) -> list[list[str]]:
        """A bridge's end may land on any level, so the dangles need a search of their own."""
        near = [word for word in arguments if word.startswith("--near=")]
        rest = [word for word in arguments if word not in near]
        return [[*rest, "--noded=no"], [*rest, *near, "--kinds=dangle", "--keep-ends"]]


class RepairNetwork(Algorithm):
    identifier, title = "repair", "Repair a network"
    keywords = "snap", "clean", "extend", "trim", "undershoots", "overshoots"
    about = ("Extends each free end to the nearest line within a distance, trims the ends that run just past a line, "
             "and cuts the lines wherever they meet.",
             "An end that already joins something stays where it is. Nothing moves further than the distance.",
             "Ask for the repairs to review them: a point marks each place where a free end was within the distance of "
             "a line, with the gap in <b>gap_m</b>. The log counts only the ends that moved. Some stay, such as that "
             "of a line shorter than the distance that already joins at its other end.")
    columns = {**PIECE_FIELDS, GRAPH_FIELDS: f"what a router needs. {COMPONENTS}"}
    fixed = "--free-ends", "--nodes=unwanted_nodes.gpkg"  # the pieces have the graph's fields only with the nodes
    main = (replace(LINES, label="Network"), p.EDGES,
            Distance("SNAP", "Close gaps and trim overshoots up to", p.IN_METRES, 1), LEVELS,
            replace(p.KEEP_ENDS, default=True))
    advanced = p.MAX_DZ, p.TOLERANCE, p.FIELDS, p.DENSIFY
    sinks = (Sink("OUTPUT", "Repaired lines", "split", LINE, True),
             Sink("REPAIRS", "Repairs", "output", POINT, subset="gap_m > 0"), NETWORK_NODES)

    def report(self, summary: Values) -> str:
        return ("Ends joined: {ends_joined}. Ends trimmed: {ends_trimmed}. Greatest move: {greatest_move_m:.3f} m. "
                "Connected parts: {components}.").format(**summary["network"])


class TrackCrossovers(Algorithm):
    identifier, title = "tracks", "Track crossovers"
    keywords = "gps", "ais", "survey", "trajectories"
    about = ("Joins points into tracks and finds where those cross, with each track's time and values there.",
             "With a time field, the points may be in any order.", IN_UTC,
             "To find who was close to whom at one moment, use <i>Track encounters</i>.")
    columns = {"time_a, time_b": "when the two tracks, A and B, passed", "dt": "A's time minus B's, in seconds",
               "a_…, b_…": "each track's attributes, and its values at the crossover", "d_…": "A's value minus B's"}
    fixed = ("--track=none",)
    main = (*TRACKS, TIME,
            Fields("VALUES", "Values to compare, such as depth", "Each is interpolated at the crossover."),
            Number("MAX_DT", "Greatest difference in time (seconds)"), p.BREAK_AFTER)
    advanced = (*p.TIMES, p.BREAK_BEYOND, p.MAX_SPEED, p.Z, p.MAX_DZ, p.MAX_DM, p.KINDS_AS_TEXT, p.NEAR,
                replace(p.SELF, label="Where a track meets itself", tip=""), p.SAME, p.DIFFER, p.MIN_ANGLE, p.SNAP,
                p.TOLERANCE, p.BBOX, p.SIDES, p.FIELDS, p.OUTPUT_CRS)
    retired = p.NODED, p.KEEP_ENDS
    sinks = (Sink("OUTPUT", "Crossovers", "output", POINT, True),)


class TrackEncounters(Algorithm):
    identifier, title = "encounters", "Track encounters"
    keywords = "gps", "ais", "proximity", "closest approach", "trajectories"
    about = ("Joins points into tracks and finds who was close to whom at the same moment.",
             "Each encounter is one point, where the first track was when the two were closest. Tracks move at a "
             "steady speed between their points, which need not have the same times.",
             "With fixed places, such as buoys, it finds when tracks were close to those instead.", IN_UTC)
    columns = {"gap_m": "the least distance", "time_a": "when that was",
               "time_in, time_out, seconds": "when the encounter began and ended, and how long it lasted",
               "a_…, b_…": "each track's attributes"}
    fixed = ("--track=none",)
    main = (*TRACKS, replace(TIME, required=True), Distance("ENCOUNTER", "Close means within", p.IN_METRES, 500),
            Number("MIN_SECONDS", "Shortest encounter to keep (seconds)"), p.BREAK_AFTER,
            Source("OTHER", "Fixed places", "Each of these points stands there at all times.", types=(POINT,)))
    advanced = (*p.TIMES, p.BREAK_BEYOND, p.MAX_SPEED, p.Z, p.MAX_DZ, p.SAME, p.DIFFER, p.BBOX, p.FIELDS,
                replace(p.OTHER_FIELDS, label="Fields to copy from the fixed places"), p.OUTPUT_CRS)
    sinks = (Sink("OUTPUT", "Encounters", "output", POINT, True),)
    phrases = {"give --other-track and --other-time": "merge the two layers, and give no fixed places"}

    def arguments(self, call: Call) -> list[str]:
        if "OTHER" not in call.sources and p.TRACK.names(call) in ([], ["none"]):
            raise QgsProcessingException(f'Choose the "{p.TRACK.label}", or give "Fixed places". With neither, all the '
                                         "points form one track, which has nothing to meet.")
        return super().arguments(call)


class PartsInsideAreas(Algorithm):
    identifier, title = "inside", "Parts inside areas"
    keywords = "clip", "length", "polygons", "zones"
    about = ("Makes a line for each part of a route that lies in a polygon, boundary included.",
             "To total the distance in each area, sum <b>length_m</b> by <b>fid_b</b>.")
    columns = {"length_m": "the part's true length", "from_m, to_m": "where it starts and ends along the route",
               "fid_a, fid_b": "the ids of the route and the area", "a_…, b_…": "their attributes"}
    main = (replace(LINES, label="Routes"), replace(p.EDGES, label="Edges of the routes"), AREAS,
            replace(p.OTHER_EDGES, label="Edges of the areas", default=p.STRAIGHT))
    advanced = (p.SAME, p.DIFFER, p.TOLERANCE, p.BBOX, p.FIELDS, AREA_FIELDS,
                replace(p.OUTPUT_CRS, label="CRS of the border crossings"), p.DENSIFY)
    retired = p.KINDS_AS_TEXT, p.NEAR, p.NODED, p.SELF, p.SNAP, p.MIN_ANGLE, p.MAX_DZ, p.MAX_DM, p.KEEP_ENDS
    sinks = Sink("OUTPUT", "Parts inside", "inside", LINE, True), Sink("CROSSINGS", "Border crossings", "output", POINT)


class NearestLine(Algorithm):
    identifier, title = "nearest", "Nearest line to points"
    keywords = "closest", "distance", "chainage", "linear referencing"
    about = ("For each point, marks the nearest place on any line.",
             "A polygon counts as its boundary, so a point inside one has the distance to its border.")
    columns = {"gap_m": "the true distance from the point", "dist_b": "metres along the line",
               "fid_a, fid_b": "the ids of the point and the line", "a_…, b_…": "their attributes"}
    legend = {"near": "Nearest place"}
    fixed = ("--nearest",)
    main = (POINTS, replace(LINES, name="OTHER"), replace(p.EDGES, label="Edges of the lines"),
            replace(p.NEAR, label="Look no further than"),
            replace(p.SAME, label="Only lines that agree with the point in these fields"),
            replace(p.SIDES, label="Add the side of the line that each point is on"))
    advanced = (p.DIFFER, p.MAX_DZ, p.BBOX, p.FIELDS, replace(p.OTHER_FIELDS, label="Fields to copy from the lines"),
                p.OUTPUT_CRS)
    sinks = (Sink("OUTPUT", "Nearest places", "output", POINT, True),)


class PointsInsideAreas(Algorithm):
    identifier, title = "locate", "Points inside areas"
    keywords = "point in polygon", "spatial join", "zones"
    about = ("Copies each point once for every polygon that holds it, boundary included.",
             "A point that is in no polygon is left out.")
    columns = {"fid_a, fid_b": "the ids of the point and the area", "a_…, b_…": "their attributes"}
    main = POINTS, AREAS, replace(p.EDGES, label="Edges of the areas")
    advanced = p.SAME, p.DIFFER, p.TOLERANCE, p.BBOX, p.FIELDS, AREA_FIELDS
    sinks = (Sink("OUTPUT", "Points inside", "inside", POINT, True),)


class FacesAndOverlay(Algorithm):
    identifier, title = "faces", "Faces and overlay"
    keywords = "polygonize", "union", "intersection", "difference", "gaps", "overlaps"
    about = ("Makes a polygon, called a face, for each area that the lines and rings of one or two layers enclose. "
             "Invalid polygons need no repair first.",
             "In one layer of parcels, gaps are covered by nothing and overlaps by two features.",
             "For an intersection, merge the faces that both layers cover; for a difference, those of the first "
             "alone; for a union, those of either or both.")
    columns = {"area_m2, perimeter_m": "true ones, on the ellipsoid", "cover": "none, a, b or both",
               "count_a, count_b": "how many features of each layer cover it", **BOTH_FEATURES}
    main = (replace(LINES, label="Polygons or lines"), p.EDGES,
            replace(p.OTHER, tip="It is laid over the first.", types=(LINE, POLYGON)), p.OTHER_EDGES,
            Choice("COVER", "Only faces covered by", several=True, labels={
                "none": "Nothing", "a": "The first layer alone", "b": "The second layer alone", "both": "Both layers",
                "multiple": "Two features of one layer"}),
            Choice("FACE_ROWS", "What to write", default=0, labels={
                "pairs": "Each face, with the features that cover it", "faces": "Each face once, with no attributes",
                "merged": "Neighbouring faces merged"}))
    advanced = p.SNAP, p.FREE_ENDS, p.TOLERANCE, p.FIELDS, p.OTHER_FIELDS, p.DENSIFY
    sinks = (Sink("OUTPUT", "Faces", "faces", POLYGON, True),)
    phrases = {"--cover b and both need a second input; where one input overlaps itself, the cover is multiple":
               '"The second layer alone" and "Both layers" need a second layer. To find where one layer overlaps '
               'itself, choose "Two features of one layer"',
               "leave its covers out of --cover": "under --cover, choose nothing that it would have to cover"}


TASKS = (FindCrossings, SplitAtCrossings, CheckNetwork, RepairNetwork, TrackCrossovers, TrackEncounters,
         PartsInsideAreas, NearestLine, PointsInsideAreas, FacesAndOverlay)
