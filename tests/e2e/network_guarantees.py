"""A checker of what a split layer guarantees, by GEOS in a plane. It shares no code with the noder.

Lines and pieces are lists of (x, y) in metres, on a plane where their edges are straight to within `slack`.
"""
import itertools
import math
import warnings
from collections import Counter, defaultdict

import networkx
from shapely.geometry import LineString, MultiLineString, Point, box
from shapely.strtree import STRtree


class Index:
    def __init__(self, shapes):
        with warnings.catch_warnings(action="ignore"):  # of changes in Shapely 2
            self.tree = STRtree(shapes)
        self.query = getattr(self.tree, "query_items", self.tree.query)  # Shapely 1.8, or 2

    def near(self, shape, reach):
        west, south, east, north = shape.bounds
        return sorted(self.query(box(west - reach, south - reach, east + reach, north + reach)))


def samples(line):
    for (x0, y0), (x1, y1) in itertools.pairwise(line):
        yield from (Point(x0 + (x1 - x0) * part, y0 + (y1 - y0) * part) for part in (0, 0.3, 0.7))
    yield Point(line[-1])


def points_of(shape):
    return [Point(at) for part in getattr(shape, "geoms", [shape]) for at in part.coords]


class Checker:
    """`pieces` has (the number of its line, its points) for each. Ends with the same coordinates are one node."""

    def __init__(self, lines, pieces, snap, tolerance, slack):
        self.lines, self.pieces, self.snap, self.tolerance, self.slack = lines, pieces, snap, tolerance, slack
        self.reach = snap + 2 * tolerance + slack
        self.shapes = [LineString(line) for line in lines]
        self.index = Index(self.shapes)
        self.pieces_of = defaultdict(list)
        for number, points in pieces:
            self.pieces_of[number].append(points)
        self.degrees = Counter(points[end] for _, points in pieces for end in (0, -1))
        graph = networkx.Graph()
        graph.add_edges_from((points[0], points[-1]) for _, points in pieces)
        self.component = {node: i for i, nodes in enumerate(networkx.connected_components(graph)) for node in nodes}

    def lost(self):
        return [number for number in range(len(self.lines)) if number not in self.pieces_of]

    def near(self):
        for number, pieces in self.pieces_of.items():
            if any(self.shapes[number].distance(at) > self.reach for piece in pieces for at in samples(piece)):
                yield f"near: a piece strays from line {number}"
            own = MultiLineString(pieces)
            if any(own.distance(at) > self.reach for at in samples(self.lines[number])):
                yield f"near: part of line {number} is far from its pieces"

    def whole(self):
        """A snap alone removes no line at all."""
        for number in self.lost():
            if self.shapes[number].length > 2 * self.tolerance + self.slack:
                yield f"whole: line {number} gives no piece"

    def components_of(self, number):
        return {self.component[piece[0]] for piece in self.pieces_of.get(number, [])}

    def connected(self):
        met = networkx.empty_graph(len(self.lines))
        for number, shape in enumerate(self.shapes):
            met.add_edges_from((number, other) for other in self.index.near(shape, self.tolerance) if other > number
                               and shape.distance(self.shapes[other]) <= max(self.tolerance - self.slack, 0))
        for numbers in networkx.connected_components(met):
            if len(set().union(*map(self.components_of, numbers))) > 1:
                yield f"connected: lines {sorted(numbers)[:9]} met, and are now apart"

    def free_ends(self):
        """Each with its gaps to the other lines in reach, the least first."""
        for number, line in enumerate(self.lines):
            for end, rest in (line[0], line[1:]), (line[-1], line[:-1]):
                at = Point(end)
                gaps = sorted((self.shapes[other].distance(at), other) for other in self.index.near(at, self.reach)
                              if other != number)
                own = (LineString(rest) if len(rest) > 1 else Point(rest[0])).distance(at)
                if gaps and min(gaps[0][0], own) > self.tolerance + self.slack and gaps[0][0] < self.snap - self.slack:
                    yield number, at, gaps, own

    def joined(self):
        for number, at, gaps, own in self.free_ends():
            if own <= gaps[0][0] + self.slack:
                continue  # its own line may be the nearest
            nearest = [other for gap, other in gaps if gap <= gaps[0][0] + self.slack]
            if not all(line in self.pieces_of for line in [number, *nearest]):
                continue
            nodes = {piece[end] for piece in self.pieces_of[number] for end in (0, -1)}
            shared = nodes & {piece[end] for other in nearest for piece in self.pieces_of[other] for end in (0, -1)}
            # An end that has only just crossed the line keeps that node, which a snap may have moved in its turn.
            meetings = (self.shapes[number].intersection(self.shapes[other]) for other in nearest)
            has_crossed = any(not met.is_empty and at.distance(met) <= self.reach for met in meetings)
            if not any(at.distance(Point(node)) <= self.reach + self.snap * has_crossed for node in shared):
                yield f"connected: the free end {at.wkt} of line {number} is not joined to line {nearest[0]}"

    def trimmed(self):
        for number, pieces in self.pieces_of.items():
            for piece, end in (pieces[0], 0), (pieces[-1], -1):
                is_short = LineString(piece).length < self.snap - self.slack
                if len(pieces) > 1 and is_short and self.degrees[piece[end]] == 1:
                    yield f"connected: line {number} keeps a short free tail at {piece[end]}"

    def noded(self):
        """For pieces that are exactly straight in this plane. Shared stretches may weave by a rounding."""
        shapes = [LineString(points) for _, points in self.pieces]
        index = Index(shapes)
        for one, shape in enumerate(shapes):
            for other in index.near(shape, 0):
                if other <= one or not shape.crosses(shapes[other]):
                    continue
                ends = [Point(self.pieces[i][1][end]) for i in (one, other) for end in (0, -1)]
                for at in points_of(shape.intersection(shapes[other])):
                    around = at.buffer(1e-3)
                    is_stretch = shape.intersection(around).intersection(shapes[other].buffer(2e-6)).length > 5e-4
                    if min(at.distance(end) for end in ends) > 1e-3 and not is_stretch:
                        yield f"noded: pieces cross at {at.wkt}"

    def faults(self, is_planar):
        checks = [self.near, self.whole, self.connected, self.joined, self.trimmed] + [self.noded] * is_planar
        return [fault for check in checks for fault in check()]


def dirty_network(draw, count, size):
    """Lines in a square, with each kind of flaw at about the scale of 1."""
    def beside(point, reach):
        return point[0] + draw.uniform(-reach, reach), point[1] + draw.uniform(-reach, reach)

    def walk(start, steps, step):
        return list(itertools.accumulate(range(steps), lambda at, _: beside(at, step), initial=start))

    def on_a_line():
        line = draw.choice(lines)
        at = draw.randrange(len(line) - 1)
        part = draw.random()
        return tuple(a + (b - a) * part for a, b in zip(line[at], line[at + 1]))

    def an_end():
        return draw.choice(lines)[draw.choice((0, -1))]

    def loop():
        (x, y), radius = beside(on_a_line(), 1), draw.uniform(0.2, 2)
        ring = [(x + radius * math.cos(turn), y + radius * math.sin(turn)) for turn in range(6)]
        return ring + [draw.choice((ring[0], beside(ring[0], 0.2)))]

    flaws = (lambda: walk((draw.uniform(0, size), draw.uniform(0, size)), draw.randint(1, 4), size / 4),
             lambda: walk(beside(on_a_line(), 1), draw.randint(1, 3), size / 6),  # an undershoot or an overshoot
             lambda: walk(beside(an_end(), 1), draw.randint(1, 3), size / 6),  # a cluster of ends
             lambda: walk(an_end(), draw.randint(1, 2), size / 6),
             lambda: walk(an_end(), 1, 0.7),  # a short line
             lambda: walk(beside(on_a_line(), 1), draw.randint(1, 12), 0.5),  # a scribble
             lambda: [beside(at, draw.choice((0, 0.05, 0.7))) for at in draw.choice(lines)],  # nearly parallel
             loop)
    lines = [flaws[0]() for _ in range(3)]
    while len(lines) < count:
        lines.append(draw.choice(flaws)()[::draw.choice((1, -1))])
    return lines
