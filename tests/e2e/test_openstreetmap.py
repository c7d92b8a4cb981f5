"""OpenStreetMap XML as editors, history extracts and Overpass save it."""
import random
from pathlib import Path

from harness import Case

# Ways 1-2 and 3-4 cross at (1, 0). Way 5-6 crosses the first at (1.5, 0).
PLACES = {1: (0.5, 0), 2: (2, 0), 3: (1, -1), 4: (1, 1), 5: (1.5, -1), 6: (1.5, 1)}
NODES = "".join(f'<node id="{number}" lon="{lon}" lat="{lat}"/>' for number, (lon, lat) in PLACES.items())


def way(number, *nodes, name="road", extra="", nd='<nd ref="{0}"/>'):
    refs = "".join(nd.format(node, *PLACES.get(node, ())) for node in nodes)
    return f'<way id="{number}" {extra}>{refs}<tag k="highway" v="path"/><tag k="name" v="{name}"/></way>'


def osm(*parts, encoding="UTF-8", prologue="", root="osm"):
    text = f'<?xml version="1.0" encoding="{encoding}"?>{prologue}<{root} version="0.6">\n{"".join(parts)}\n</{root}>'
    Path("in.osm").write_bytes(text.encode(encoding))
    return "in.osm"


class OpenStreetMap(Case):
    def met(self, *arguments, **how):
        return [(round(float(row["x"]), 9), row["b_name"]) for row in self.rows(*arguments, **how)]

    def test_only_elements_are_elements(self):
        hidden = way(12, 5, 6)
        for text in (f"<!-- it's > {hidden} {hidden} -->", f"<note><![CDATA[ > {hidden}]]></note>",
                     f"<?old > {hidden} ?>", f"<!--{' ' * 700000}-->"):
            for ways in [way(10, 1, 2), text, way(11, 3, 4)], [way(11, 3, 4), text, way(10, 1, 2)]:
                self.assertEqual(self.met(osm(NODES, *ways)), [(1, "road")], text[:20])
        path = osm(NODES, way(10, 1, 2), way(11, 3, 4), prologue=f"<!--{'licence ' * 999}-->")
        self.assertEqual(self.met(path), [(1, "road")])

    def test_a_node_on_null_island_keeps_its_way(self):
        self.assertEqual(self.met(osm(NODES.replace('lon="0.5"', 'lon="0"'), way(10, 1, 2), way(11, 3, 4))),
                         [(1, "road")])

    def test_any_spelling_of_the_markup(self):
        name = "&street; &lt;&amp;&quot;&#10;&#x20AC; action=&quot;delete&quot;"
        for second in (way(11, 3, 4, name=name).replace("=\"", " = \"").replace('"', "'"),
                       way(11, 3, 4, name=name, nd='<nd role="" ref="{0}"></nd>'),
                       way(11, 3, 4, name=name).replace('/></way>', ' visible="true"/></way>')):
            for parts in (NODES, way(10, 1, 2), second), (second, way(10, 1, 2), NODES):
                path = osm(*parts, prologue='<!DOCTYPE osm [<!ENTITY street "Rue">]>')
                self.assertEqual(self.met(path), [(1, 'Rue <&"\n€ action="delete"')])

    def test_encodings(self):
        for encoding, name in ("ISO-8859-1", "Straße"), ("windows-1251", "Улица"), ("UTF-16", "通り"):
            ordered = [NODES, way(10, 1, 2), way(11, 3, 4, name=name)]
            for parts in ordered, ordered[::-1]:
                self.assertEqual(self.met(osm(*parts, encoding=encoding)), [(1, name)])
        self.refused(osm(NODES, encoding="Shift_JIS"), saying=["save it as UTF-8"])

    def test_the_newest_version_counts_in_any_order(self):
        parts = [NODES, way(10, 1, 2), way(11, 5, 6, name="a long old name", extra='version="9"'),
                 way(11, 3, 4, name="new", extra='version="10"'),
                 way(12, 5, 6, extra='version="1"'), '<way id="12" version="2" visible="false"/>',
                 way(13, 5, 6, extra="action='delete'"),
                 '<way id="14" version="2" visible="false"/>', way(14, 7, 8, name="back", extra='version="3"'),
                 '<node id="7" version="1" lon="1.2500000" lat="-1"/>',
                 '<node id="7" version="2" lon="1.75" lat="-1"/>',
                 '<node id="8" lon="1.75" lat="1"/>', '<node id="8"/>']
        dice = random.Random(19)
        for _ in range(4):
            self.assertEqual(self.met(osm(*parts)), [(1, "new"), (1.75, "back")])
            dice.shuffle(parts)

    def test_a_file_of_changes(self):
        path = osm("<create>", NODES, way(10, 1, 2), way(11, 3, 4), "</create><delete>", way(12, 5, 6), "</delete>",
                   root="osmChange")
        self.assertEqual(self.met(path), [(1, "road")])
        path = osm(NODES, way(10, 1, 2), "<action><old>", way(11, 5, 6), "</old><new>", way(11, 3, 4),
                   "</new></action>")
        self.assertEqual(self.met(path), [(1, "road")])

    def test_positions_inside_ways_and_relations(self):
        for nd in '<nd ref="{0}" lon="{1}" lat="{2}"/>', '<nd lat="{2}" lon="{1}"/>':
            self.assertEqual(self.met(osm(way(10, 1, 2, nd=nd), way(11, 3, 4, nd=nd))), [(1, "road")])
            ring = way(10, 3, 4, 6, 5, 3, nd=nd).replace("highway", "building")
            self.assertEqual(self.counts(osm(ring, way(11, 1, 2, nd=nd)), "in.osm", "--other-layer=multipolygons"),
                             {"cross": 2})
        routes = (f'<relation id="{one}"><member type="way" ref="{one}" role="">'
                  + "".join('<nd lon="{}" lat="{}"/>'.format(*PLACES[node]) for node in (one, one + 1))
                  + '</member><tag k="type" v="route"/><tag k="name" v="bus"/></relation>' for one in (1, 3))
        self.assertEqual(self.met(osm(*routes)), [(1, "bus")])

    def test_what_is_missing_is_named(self):
        for more in "", '<node id="9"/>', '<node id="9" lon="1" lat="5" action="delete"/>':
            path = osm(NODES, more, way(10, 1, 2), way(11, 3, 9, 4), way(12, 5, 9))
            self.assertEqual(self.met(path, warns=["lacks nodes of 2 of its ways", "way 11"]), [(1, "road")])
        self.geox(osm(way(10, 1, 2, nd="<nd/>"), way(11)), warns=["lacks nodes of 2 of its ways"])
        self.geox(osm(NODES, '<way id="1"><nd ref="1"/><nd ref="2"/></way>'), warns=["no way has a tag"])
        self.geox(osm(NODES, way(10, 1, 2), way(10, 3, 4)), warns=["way 10 twice"])
        path = osm(NODES, way(10, 1, 2), '<relation id="7"><member type="way" ref="10"/><member type="way" ref="11"/>'
                   '<tag k="type" v="route"/></relation>')
        self.geox(path)
        self.geox(path, "--layer=multilinestrings", warns=["relation 7"])

    def test_damage_is_refused(self):
        for part, saying in (('<node id="9" lon="1,5" lat="1"/>', 'line 2: lon="1,5"'),
                             ('<node id="9" lat="1"/>', "lon"),
                             ('<way id="x"/>', 'id="x"'), ("<way id='9'>", "line 3: mismatched tag"),
                             ("<remark> runtime error: Query timed out </remark>", "Query timed out")):
            self.refused(osm(NODES, way(10, 1, 2), part), saying=[saying])
        self.refused(osm(NODES, "&more;", prologue='<!DOCTYPE osm [<!ENTITY more SYSTEM "more.xml">]>'),
                     saying=["external entity"])

    def test_a_tag_that_leaves_other_tags_is_named_if_those_select(self):
        path = osm(NODES, way(10, 1, 2), way(11, 3, 4).replace("</way>", '<tag k="bridge" v="yes"/></way>'))
        where = "--where=other_tags LIKE '%bridge%' OR osm_id = '10'"
        self.assertEqual(self.met(path, where, "--fields=name,highway"), [(1, "road")])
        for selecting in where, "--same=other_tags", "--differ=OTHER_TAGS":
            self.geox(path, selecting, "--fields=bridge", warns=["'bridge'", "not in other_tags", "[unknown-tag]"])
        self.geox(path, "--where=name <> 'other_tags'", "--fields=bridge,other_tags")
