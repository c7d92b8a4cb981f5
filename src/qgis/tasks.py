"""The algorithms, by task. Any option of the program that one does not name is among its advanced parameters."""
from collections.abc import Iterator

from qgis.core import QgsProcessing, QgsProcessingContext, QgsProcessingParameterBoolean

from .algorithm import LINES, POINTS, Algorithm, Values
from .program import Option

KINDS = {"cross": "Crossings", "touch": "Touches", "junction": "Junctions, where one line ends on another",
         "end": "Shared ends", "overlap": "Ends of shared stretches", "dangle": "Dangles: ends that join nothing"}
NODED = {"yes": "Only where both lines have a vertex", "no": "Only where they share no vertex"}
COVERS = {"none": "Nothing", "a": "A alone", "b": "B alone", "both": "A and B", "multiple": "Two features of one layer"}
FACE_ROWS = {"pairs": "Each face, for each pair of features that cover it", "faces": "Each face once",
             "merged": "Neighbouring faces merged"}


class TwoLayers(Algorithm):
    def add_inputs(self) -> None:
        self.add_source("INPUT", "Lines", LINES)
        self.add_edges("edges", "Between vertices, they run", "straight")
        self.add_source("OTHER", "Other lines or points to meet, in place of each other", LINES + POINTS, optional=True)
        self.add_edges("other-edges", "The other lines run, if differently", None)


class FindCrossings(TwoLayers):
    identifier, title = "crossings", "Find crossings"
    help = ("Makes a point wherever two lines meet, within one layer or between two. Each point has its kind, the two "
            "features' ids and attributes, the distance along each line and the angle.")

    def add_own(self) -> None:
        self.add_inputs()
        self.add_choice("kinds", "Kinds of point", KINDS, [0, 1, 2, 3, 4], several=True)
        self.add_number("near", "Also find near misses within (metres)")
        self.add("sides", QgsProcessingParameterBoolean, "Add the sides that lines come from and go to", optional=True)
        self.add_sink("OUTPUT", "output", "Crossings")
        self.add_sink("OVERLAPS", "overlaps", "Shared stretches", optional=True)


class SplitAtCrossings(TwoLayers):
    identifier, title = "split", "Split at crossings"
    help = ("Cuts lines where they meet, into pieces whose ends are exactly the same, as a router needs. To "
            "leave bridges "
            "whole, cut only at shared vertices, or name the field that holds each line's level.")

    def add_own(self) -> None:
        self.add_inputs()
        self.add_choice("noded", "Cut", NODED, None)
        self.add_fields("same", "Cut only where these fields are equal")
        self.add("keep-ends", QgsProcessingParameterBoolean, "Join ends whatever those fields hold", defaultValue=True)
        self.add_number("snap", "Join ends to lines within (metres)")
        self.add("free-ends", QgsProcessingParameterBoolean, "Join only the ends that meet nothing", optional=True)
        self.add_sink("OUTPUT", "split", "Pieces")
        self.add_sink("NETWORK_NODES", "nodes", "Nodes, with their components", optional=True, of_points=True)
        self.add_sink("NODES", "output", "Meetings", optional=True)


class CheckNetwork(Algorithm):
    identifier, title = "network", "Check a network"
    help = ("Finds the usual faults of a network: lines that meet with no shared vertex, ends that join nothing "
            "and, if "
            "you give a distance, lines that come that near without meeting. Name a level field to pass over bridges.")

    def add_own(self) -> None:
        self.add_source("INPUT", "Network", LINES)
        self.add_edges("edges", "Between vertices, its lines run", "straight")
        self.add_fields("same", "Level fields, equal where lines meet")
        self.add_number("near", "Near misses within (metres)")
        self.add_sink("OUTPUT", "output", "Faults")
        self.add_sink("OVERLAPS", "overlaps", "Stretches drawn twice", optional=True)

    def add_advanced(self, option: Option) -> None:
        if option.name not in ("kinds", "noded", "keep-ends"):
            super().add_advanced(option)

    def searches(self, arguments: list[str]) -> list[list[str]]:
        """An end is joined by any meeting, noded or not, so the dangles need a search of their own."""
        near = [word for word in arguments if word.startswith("--near=")]
        rest = [word for word in arguments if word not in near]
        return [[*rest, "--noded=no"], [*rest, *near, "--kinds=dangle", "--keep-ends"]]


class TrackCrossovers(Algorithm):
    identifier, title = "tracks", "Track crossovers"
    help = ("Joins points into tracks and finds where those cross, with each track's time and values there and their "
            "differences. The points may be in any order.")
    takes_tracks = True

    def add_tracks(self) -> None:
        self.add_source("INPUT", "Points", POINTS)
        self.add_fields("track", "Fields that tell tracks apart (none: one track)")
        self.add_fields("time", "Time", several=False)
        self.add_fields("values", "Values to compare")
        self.add_edges("edges", "Between points, tracks run", "geodesic")

    def add_own(self) -> None:
        self.add_tracks()
        self.add_number("max-dt", "Keep crossovers within (seconds)")
        self.add_number("break-after", "Break a track at a pause of over (seconds)")
        self.add_sink("OUTPUT", "output", "Crossovers")

    def arguments(self, values: Values, context: QgsProcessingContext) -> Iterator[str]:
        yield from ("--track=none", *super().arguments(values, context))


class TrackEncounters(TrackCrossovers):
    identifier, title = "encounters", "Track encounters"
    help = ("Joins points into tracks and finds who was close to whom at the same moment. Each encounter is a point "
            "where the two were closest, with their distance then and the times at which it began and ended.")
    left_out = Algorithm.left_out | {"kinds", "near", "noded", "self", "snap", "keep-ends", "free-ends", "max-dt"}

    def add_own(self) -> None:
        self.add_tracks()
        self.add_number("encounter", "Close is within (metres)", 500)
        self.add_number("min-seconds", "Keep encounters that last at least (seconds)")
        self.add_number("break-after", "Break a track at a pause of over (seconds)")
        self.add_sink("OUTPUT", "output", "Encounters")


class PartsInsideAreas(Algorithm):
    identifier, title = "inside", "Parts inside areas"
    help = ("Makes a line for each run of a route within one polygon, boundary included, with its true length "
            "in metres "
            "and both features' attributes.")

    def add_own(self) -> None:
        self.add_source("INPUT", "Routes", LINES)
        self.add_edges("edges", "Between vertices, the routes run", "straight")
        self.add_source("OTHER", "Areas", [QgsProcessing.TypeVectorPolygon])
        self.add_edges("other-edges", "The areas' borders run", "straight")
        self.add_sink("OUTPUT", "inside", "Parts inside")
        self.add_sink("CROSSINGS", "output", "Border crossings", optional=True)


class NearestLine(Algorithm):
    identifier, title = "nearest", "Nearest line to points"
    help = ("Makes a point on the nearest line to each point, with the true distance between them, the distance along "
            "the line and both features' attributes.")
    left_out = {"nearest", "kinds", "self", "snap", "min-angle", "keep-ends", "free-ends", "encounter", "min-seconds"}

    def add_own(self) -> None:
        self.add_source("INPUT", "Points", POINTS)
        self.add_source("OTHER", "Lines", LINES)
        self.add_edges("edges", "Between vertices, the lines run", "straight")
        self.add_number("near", "Look no further than (metres)")
        self.add_fields("same", "Take only lines on which these fields are the same")
        self.add("sides", QgsProcessingParameterBoolean, "Add the side that each point is on", optional=True)
        self.add_sink("OUTPUT", "output", "Nearest places")

    def arguments(self, values: Values, context: QgsProcessingContext) -> Iterator[str]:
        yield from ("--nearest", *super().arguments(values, context))


class PointsInsideAreas(Algorithm):
    identifier, title = "locate", "Points inside areas"
    help = "Copies each point once for every polygon that holds it, boundary included, with both features' attributes."
    left_out = NearestLine.left_out | {"near", "noded", "sides", "max-dz", "max-dm"}

    def add_own(self) -> None:
        self.add_source("INPUT", "Points", POINTS)
        self.add_source("OTHER", "Areas", [QgsProcessing.TypeVectorPolygon])
        self.add_edges("edges", "The areas' borders run", "straight")
        self.add_sink("OUTPUT", "inside", "Points inside", of_points=True)


class FacesAndOverlay(Algorithm):
    identifier, title = "faces", "Faces and overlay"
    help = ("Makes a polygon for each area that the lines and rings of one or two layers enclose, with its true area "
            "and the features that cover it. Merge the faces of some covers for a union, an intersection or a "
            "difference. Invalid polygons need no repair first.")

    def add_own(self) -> None:
        self.add_source("INPUT", "Polygons or lines (A)", LINES)
        self.add_edges("edges", "Between vertices, they run", "straight")
        self.add_source("OTHER", "Overlay (B)", LINES, optional=True)
        self.add_edges("other-edges", "The overlay's edges run, if differently", None)
        self.add_choice("cover", "Keep only the faces covered by", COVERS, None, several=True)
        self.add_choice("face-rows", "Write", FACE_ROWS, 0)
        self.add_sink("OUTPUT", "faces", "Faces")


TASKS = (FindCrossings, SplitAtCrossings, CheckNetwork, TrackCrossovers, TrackEncounters, PartsInsideAreas, NearestLine,
         PointsInsideAreas, FacesAndOverlay)
