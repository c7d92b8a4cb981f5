"""The keywords that each function offers, and what help() shows. typed_calls.py has what mypy makes of them."""
import inspect
import pydoc
import runpy
import unittest
from pathlib import Path

import geox
import pandas
import shapely

ROOT = Path(__file__).resolve().parents[2]
LAYERS = "crossings nearest encounters inside overlaps split repair nodes faces draw".split()
GEODESICS = "closest segment next all interception segment_interception".split()
PLUS = [shapely.LineString([(0, 0), (2, 0)]), shapely.LineString([(1, -1), (1, 1)])]


def keywords_of(name):
    return inspect.signature(getattr(geox, name)).parameters


class Keywords(unittest.TestCase):
    def test_the_generated_files_agree_with_the_librarys_table(self):
        generate = runpy.run_path(str(ROOT / "src" / "python" / "generate.py"))
        for name, text in ("_option_table.py", generate["option_table"]()), ("__init__.pyi", generate["stub"]()):
            self.assertEqual(Path(geox.__file__).with_name(name).read_text(), text, "run src/python/generate.py")

    def test_every_option_is_offered_unless_it_only_concerns_the_programs_files(self):
        offered = {keyword for name in LAYERS for keyword in keywords_of(name)}
        self.assertEqual(set(geox.options()) - offered, {"output", "format", "output_layer", "layer_prefix", "lco",
                                                         "dsco", "raw_text", "split", "other_split", "overlaps"})

    def test_a_function_offers_no_keyword_that_its_layer_refuses_or_ignores(self):
        for name, unused in {"faces": "kinds same bbox shard", "nodes": "bbox densify fields", "overlaps": "snap kinds",
                             "inside": "snap other_track", "nearest": "kinds track", "encounters": "noded self",
                             "split": "near shard cover", "crossings": "densify cover"}.items():
            self.assertEqual(set(unused.split()) & set(keywords_of(name)), set(), name)
        with self.assertRaisesRegex(TypeError, r"faces\(\) has no keyword 'kinds'; help"):
            geox.faces(PLUS, kinds="cross")

    def test_a_keyword_that_defines_the_question_cannot_be_none(self):
        self.assertRaisesRegex(TypeError, "value for snap", geox.repair, PLUS, snap=None)
        self.assertRaisesRegex(TypeError, "value for within", geox.encounters, PLUS, within=None, time="t")

    def test_the_functions_of_1_1_0_still_take_any_option(self):
        unused = {"output_layer": "x", "raw_text": True, "near": 0.5, "snap": 0, "kinds": "all", "min_angle": None}
        for name in "crossings", "split", "overlaps", "inside":
            found = getattr(geox, name)(PLUS, shapely.box(1.5, 0, 3, 1), edges="straight", **unused)
            self.assertGreater(len(found), 0, name)

    def test_help_is_narrow_and_explains_every_argument(self):
        for name in LAYERS + GEODESICS:
            text = pydoc.plain(pydoc.render_doc(getattr(geox, name)))
            self.assertLessEqual(max(map(len, text.splitlines())), 120, name)
            self.assertIn("    Returns\n", text)
            explained = {word for line in text.splitlines() if " : " in line
                         for word in line.split(" : ")[0].replace(",", " ").split()}
            self.assertEqual(explained, set(keywords_of(name)), name)

    def test_help_speaks_of_cuts_and_of_the_inputs_that_there_are(self):
        for name in "split", "repair", "nodes":
            self.assertNotRegex(getattr(geox, name).__doc__, r"Keep\s+rows|Rows\s+where|of\s+row\b")
        self.assertNotRegex(geox.repair.__doc__, r"(second|other)\s+input")
        self.assertRegex(geox.split.__doc__, r"A\s+second\s+input")

    def test_a_docstring_names_its_layers_columns(self):
        lots = [shapely.box(0, 0, 2, 2), shapely.box(1, 0, 3, 2)]
        fixes = pandas.DataFrame({"id": list("AABB"), "t": [0, 1] * 2, "x": [0, 1, 1, 0], "y": 0})
        calls = {"crossings": ([lots], {}), "overlaps": ([lots], {}), "inside": ([PLUS, lots], {}),
                 "faces": ([lots, PLUS], {}), "nodes": ([lots], {}), "split": ([lots], {"nodes": True}),
                 "encounters": ([fixes], {"within": 1, "track": "id", "time": "t", "fields": []})}
        for name, (inputs, keywords) in calls.items():
            text = getattr(geox, name).__doc__ + geox.crossings.__doc__ * (name == "encounters")
            for column in getattr(geox, name)(*inputs, edges="straight", **keywords).columns.drop("geometry"):
                self.assertRegex(text, rf"\b{column}\b", name)
