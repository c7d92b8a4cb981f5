"""The ways of getting geox that compile it again: pip, and CMake's FetchContent. ./dev test-rebuilds runs these."""
import os
import shutil
import unittest
from pathlib import Path

from harness import DATA, ROOT, not_sanitized
from test_install import Consumer
from test_python import PLAIN, PYTHON, TOOLS, InEnvironment

USE = f"assert len(geox.crossings(geopandas.read_file('{DATA}/roads.geojson').to_crs(32632), edges='straight')) == 5"
AS_USERS_DO = bool(os.environ.get("GEOX_TEST_PIP"))
unless_only_pip = unittest.skipIf(AS_USERS_DO, "./dev test-rebuilds runs it")


@not_sanitized
class Pip(InEnvironment):
    def install(self, *what):
        self.call(TOOLS, "-m", "pip", "--python", PYTHON, "install", "--no-compile", *what, **PLAIN)

    @unless_only_pip
    def test_a_wheel_built_from_the_sdist(self):
        # Unoptimised, which builds much sooner. ./dev test-pip builds as users do.
        self.call(TOOLS, "-m", "build", "--no-isolation", "-Ccmake.build-type=None", "-o", "dist", ROOT, **PLAIN)
        [wheel] = Path("dist").glob("*.whl")
        self.install(wheel)
        version = self.call(PYTHON, "-c", "import geox; print(geox.__version__)").stdout
        self.assertEqual(self.call(PYTHON.with_name("geox-crossings"), "--version").stdout, f"geox-crossings {version}")
        self.run_tests("test_geodesics")
        self.assert_says(self.call(PYTHON, "-c", "import geox; geox.crossings('x')", status=1).stderr,
                         "pip install geopandas")
        self.add_geopandas()
        self.assertTrue((self.packages / "geox" / "py.typed").exists())
        self.run_pinned_scripts()
        for order in ("import geox; geox.options(); import geopandas, pyogrio",
                      "import geopandas, pyogrio, pyproj, shapely; import geox"):
            self.assertEqual(self.call(PYTHON, "-c", f"{order}; {USE}").stderr, "")
        library = self.packages / "geox" / "native" / "lib" / "libgeox-ogr.so.1"
        library.write_bytes(library.read_bytes().replace(b"libgdal.so", b"libgone.so"))
        self.assert_says(self.call(PYTHON, "-c", "import geox; geox.options()", status=1).stderr, "install libgdal-dev")

    @unittest.skipUnless(AS_USERS_DO, "./dev test-pip runs it")
    def test_pip_builds_it_from_git_and_from_the_sdist(self):
        self.call(TOOLS, "-m", "build", "--sdist", "-o", "dist", ROOT, **PLAIN)
        for source in f"git+file://{ROOT}", *Path("dist").glob("*.tar.gz"):
            self.install("--force-reinstall", source, "geopandas")
            self.call(PYTHON, "-c", f"import geox, geopandas; {USE}")


@not_sanitized
@unless_only_pip
class FetchContent(Consumer):
    def test_it_builds_the_library_without_gdal(self):
        shutil.copytree(ROOT, "geox", ignore=shutil.ignore_patterns("build", ".git", "testdata"))
        for words in "init -b main", "add .", "-c user.name=test -c user.email=test@localhost commit -m sources":
            self.call("git", "-C", "geox", *words.split())
        self.build_consumer("geox.3", "geox::geox", f"-DGEOX_GIT={Path('geox').resolve().as_uri()}",
                            "-DGEOX_WITH_GDAL=OFF")
        self.assertNotIn("libgdal", self.call("ldd", "user/consumer").stdout)
