"""--nodes, and the rows of --free-ends."""
import itertools
import json
import random
from collections import Counter
from pathlib import Path

import networkx
import postgres
from harness import DATA, Case, linestring, not_sanitized, ogr, read_layer, write_layer
from network_guarantees import dirty_network
from shapely.geometry import LineString, Point

PLANE = ["in.gpkg", "--edges=straight"]


def graph_of(pieces):
    graph = networkx.MultiGraph()
    graph.add_weighted_edges_from((piece["from_node"], piece["to_node"], piece["length_m"]) for piece in pieces)
    return graph


class Nodes(Case):
    def setUp(self):
        super().setUp()
        write_layer("in.gpkg", map(linestring, dirty_network(random.Random(3), 50, 300)), None)

    def test_nodes_and_components_agree_with_the_pieces(self):
        self.geox(*PLANE, "--snap=1", "--count", "--split=out.gpkg", "--nodes=out.gpkg", "--summary=run.json")
        pieces, nodes = read_layer("out.gpkg", "split"), read_layer("out.gpkg", "nodes")
        self.assertEqual(list(pieces[0])[:8],
                         ["src_fid", "part", "from_m", "to_m", "from_node", "to_node", "length_m", "component"])
        self.assertEqual([node["node"] for node in nodes], list(range(1, len(nodes) + 1)))
        graph = graph_of(pieces)
        self.assertEqual({node["node"]: node["degree"] for node in nodes}, dict(graph.degree))
        for piece in pieces:
            first, last = nodes[piece["from_node"] - 1], nodes[piece["to_node"] - 1]
            self.assertEqual((first["points"][0], last["points"][0], first["component"]),
                             (piece["points"][0], piece["points"][-1], piece["component"]))
            self.assertAlmostEqual(piece["length_m"], LineString(piece["points"]).length, 6)
        parts = sorted(networkx.connected_components(graph), key=lambda part: -graph.subgraph(part).size("weight"))
        self.assertGreater(len(parts), 1)
        self.assertEqual([{nodes[node - 1]["component"] for node in part} for part in parts],
                         [{number + 1} for number in range(len(parts))])
        counted = json.loads(Path("run.json").read_text())["network"]
        self.assertEqual([counted[key] for key in ("pieces", "nodes", "components")],
                         [len(pieces), len(nodes), len(parts)])

    @not_sanitized
    def test_pgrouting_and_networkx_find_the_same_routes_and_components(self):
        with postgres.server() as port:
            database = postgres.connection(port)

            def sql(statement):
                return postgres.value_of(ogr.Open(database, update=1), statement)
            sql("CREATE EXTENSION pgrouting CASCADE")
            self.geox(*PLANE, "--snap=1", "--free-ends", "--count", "--split", database, "--nodes", database)
            graph = graph_of(read_layer(database, "split"))
            edges = ("'SELECT ogc_fid id, from_node source, to_node target, length_m AS cost, length_m reverse_cost "
                     "FROM split'")
            costs = json.loads(sql(f"SELECT json_object_agg(end_vid, agg_cost)::text FROM pgr_dijkstraCost({edges}, 1, "
                                   "ARRAY(SELECT node FROM nodes))"))
            expected = networkx.single_source_dijkstra_path_length(graph, 1)
            self.assertGreater(len(costs), 20)
            self.assertEqual({1, *map(int, costs)}, set(expected))
            for node, cost in costs.items():
                self.assertAlmostEqual(cost, expected[int(node)], 6)
            pairs = sql("SELECT count(DISTINCT (theirs.component, nodes.component)) "
                        f"FROM pgr_connectedComponents({edges}) theirs JOIN nodes USING (node)")
            self.assertEqual(pairs, networkx.number_connected_components(graph))

    def test_a_bridge_and_a_road_have_two_nodes_at_one_place(self):
        write_layer("levels.gpkg", ["LINESTRING(0 0,1 0)", "LINESTRING(1 0,2 0)", "LINESTRING(1 -9,1 0)",
                                    "LINESTRING(1 0,1 9)"], fields=[("level", ogr.OFTInteger, [0, 0, 1, 1])])
        self.geox("levels.gpkg", "--same=level", "--count", "--nodes=nodes.csv")
        self.assertEqual(Path("nodes.csv").read_text().split(), ["x,y,node,degree,component", "0,0,1,1,2", "1,0,2,2,2",
                                                                 "2,0,3,1,2", "1,-9,4,1,1", "1,0,5,2,1", "1,9,6,1,1"])

    def test_a_ring_goes_on_through_its_seams(self):
        write_layer("cut.gpkg", ["MULTIPOLYGON(((170 0,180 0,180 9,170 9,170 0)),"
                                 "((-180 0,-170 0,-170 9,-180 9,-180 0)))"])
        for edges in "geodesic", "straight":
            self.geox("cut.gpkg", "--edges", edges, "--count", "--split=out.gpkg", "--nodes=out.gpkg", "--overwrite")
            self.assertEqual([piece["points"] for piece in read_layer("out.gpkg", "split")],
                             [[(170, 0), (180, 0)], [(180, 9), (170, 9), (170, 0)],
                              [(-180, 0), (-170, 0), (-170, 9), (-180, 9)]])
            self.assertEqual([(node["degree"], node["component"]) for node in read_layer("out.gpkg", "nodes")],
                             [(2, 1)] * 3)

    def test_shards_are_refused(self):
        self.refused(*PLANE, "--nodes=out.gpkg", "--shard=1/2", saying=["--nodes does not go with --shard"], status=2)


class FreeEnds(Case):
    def test_each_free_end_in_reach_gives_one_row_at_its_nearest_line(self):
        lines = [line for line in dirty_network(random.Random(4), 80, 80) if len(line) == 2]
        write_layer("in.gpkg", map(linestring, lines), None)
        expected = []
        for (number, line), end in itertools.product(enumerate(lines), (0, 1)):
            gaps = {place: LineString(other).distance(Point(line[end]))
                    for place, other in enumerate(lines) if place != number}
            if 1e-6 < (least := min(gaps.values())) <= 1.5:
                expected.append({frozenset((number + 1, place + 1)) for place in gaps if gaps[place] < least + 1e-9})
        rows = [row for row in self.rows(*PLANE, "--snap=1.5", "--free-ends") if float(row["gap_m"])]
        self.assertGreater(len(expected), 5)
        pairs = {frozenset((int(row["fid_a"]), int(row["fid_b"]))) for row in rows}
        self.assertEqual([tied for tied in expected if not tied & pairs], [])
        self.assertLessEqual(pairs, set().union(*expected))
        self.assertLessEqual(len(rows), len(expected))
        free, every = (Counter((row["kind"], row["fid_a"], row["fid_b"], row["gap_m"]) for row in found)
                       for found in (rows, self.rows(*PLANE, "--snap=1.5")))
        self.assertLess(free, every)

    def test_an_overshoot_gives_its_snap_and_a_joined_end_gives_none(self):
        write_layer("in.gpkg", ["LINESTRING(0 0,20 0)", "LINESTRING(5 9,5 -0.5)", "LINESTRING(9 9,10 0.5)",
                                "LINESTRING(10 0.5,11 9)"], None)
        rows = self.rows(*PLANE, "--snap=1", "--free-ends", "--kinds=all,dangle")
        self.assertEqual([(row["kind"], row["x"], row["gap_m"]) for row in rows if row["kind"] != "dangle"],
                         [("junction", "5", "0.5"), ("end", "10", "0")])
        self.assertEqual(sum(row["kind"] == "dangle" for row in rows), 5)

    def test_a_noded_end_is_no_dangle_when_noded_rows_are_left_out(self):
        write_layer("in.gpkg", ["LINESTRING(0 0,1 0)", "LINESTRING(1 0,2 1)"], None)
        self.assertEqual(self.counts(*PLANE, "--noded=no", "--kinds=all,dangle"), {"dangle": 2})

    def test_shards_give_the_same_rows(self):
        job = [DATA / "rivers.shp", "--edges=straight", "--snap=30000", "--free-ends", "-q"]
        whole = self.geox(*job).stdout.splitlines()[1:]
        parts = [row for shard in range(1, 5) for row in self.geox(*job, f"--shard={shard}/4").stdout.splitlines()[1:]]
        self.assertNotEqual(whole, self.geox(*job[:2], "-q").stdout.splitlines()[1:])
        self.assertEqual(sorted(parts), sorted(whole))
