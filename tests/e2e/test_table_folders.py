"""A table that is named by its folder is checked and tidied as if it were named itself."""
import os
import shutil
import zipfile
from pathlib import Path

from harness import PLUS, Case, crs_of

LINES = f'WKT,name\n"{PLUS[0]}",a\n"{PLUS[1]}",b\n'
NOTES = "key,value\na,b\n"
CRS = "--crs=EPSG:4326"


class Folders(Case):
    def setUp(self):
        super().setUp()
        os.mkdir("in")

    def test_damage_is_refused(self):
        for text, fault in ((LINES.replace(",a", ',12" pipe').replace(",b", ',8" pipe'), "a lone quote"),
                            (LINES[:-3], "stops before its last column"), (LINES.replace(",a", ",a,b"), "3 cells")):
            Path("in/roads.csv").write_text(text)
            self.refused("in", CRS, saying=[fault])

    def test_one_table_among_several_is_checked(self):
        Path("in/notes.csv").write_text(NOTES)
        Path("in/roads.csv").write_text(LINES[:-3])
        with zipfile.ZipFile("in.zip", "w") as archive:
            for name in "notes.csv", "roads.csv":
                archive.write(f"in/{name}", name)
        for job in ["in"], ["in.zip"], ["in", "--layer=roads"], ["in", "--sql=SELECT * FROM roads"]:
            self.refused(*job, CRS, saying=["stops before its last column"])

    def test_it_is_tidied_and_still_guarded(self):
        Path("in/roads.csv").write_text("Roads, 2020\n" + LINES)
        self.assert_points(self.rows("in", CRS), [(1, 0)])
        self.refused("in", CRS, "--output=in/roads.csv", "--overwrite", saying=["would replace the input"])

    def test_a_table_with_its_prj_is_one_data_set(self):
        Path("in/roads.csv").write_text(LINES)
        Path("in/roads.prj").write_text(crs_of("EPSG:4326").ExportToWkt())
        for source in "in", shutil.make_archive("in", "zip", "in"):
            self.assert_points(self.rows(source), [(1, 0)])

    def test_two_tables_are_two_inputs_and_fixes_have_their_crs(self):
        Path("in/fixes.csv").write_text("id,x,y\na,0.5,-1\na,0.5,1\n")
        Path("in/fixes.prj").write_text(crs_of("EPSG:4326").ExportToWkt())
        Path("in/roads.csv").write_text(LINES)
        rows = self.rows("in", "--layer=fixes", "--track=id", "--other-layer=roads", "--other-crs=EPSG:4326")
        self.assert_points(rows, [(0.5, 0)])
