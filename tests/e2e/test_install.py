"""The installed product, away from the checkout, and programs built against it."""
import os
import re
import shutil
from pathlib import Path

from harness import BUILD, DATA, ROOT, Case, not_sanitized, read_layer


def examples(page):
    """Each program in a manual page, with the output that the page gives for it."""
    blocks = re.findall(r"^\.EX\n(.*?)^\.EE", (ROOT / "man" / page).read_text(), re.M | re.S)
    blocks = [block.replace("\\-", "-").replace("\\(aq", "'").replace("\\e", "\\") for block in blocks]
    return [(block, blocks[i + 1]) for i, block in enumerate(blocks) if "int main" in block]


class Consumer(Case):
    def build_consumer(self, page, library, *options):
        program, output = examples(page)[0]
        Path("example.c").write_text(program)
        self.call("cmake", "-S", ROOT / "tests" / "consumer", "-B", "user", f"-DEXAMPLE={Path('example.c').resolve()}",
                  f"-DLIBRARY={library}", *options)
        self.call("cmake", "--build", "user", "-j2", "--target", "consumer")
        self.assertEqual(self.call(Path("user/consumer").resolve(), cwd=ROOT).stdout, output)


@not_sanitized
class Install(Consumer):
    def install(self):
        """Moved afterwards, since nothing may depend on the prefix."""
        self.call("cmake", "--install", BUILD, "--prefix", Path("first").resolve())
        return Path("first").rename("moved").resolve()

    def check_main_job(self, prefix):
        for path in DATA.glob("r*"):
            shutil.copy(path, ".")
        plain = {"PATH": "/usr/bin:/bin"}
        self.call(prefix / "bin" / "geox-crossings", "rivers.shp", "routes.shp", "-o", "out.gpkg", env=plain)
        self.call(prefix / "bin" / "geox-shards", "-n2", "-o", "merged.gpkg", "rivers.shp", "routes.shp", env=plain)
        expected = len(self.rows("rivers.shp", "routes.shp"))
        self.assertEqual([len(read_layer(path)) for path in ("out.gpkg", "merged.gpkg")], [expected] * 2)
        self.assertNotIn(str(BUILD), self.call("ldd", prefix / "bin" / "geox-crossings", env=plain).stdout)

    def test_an_installation_runs_and_exports_only_what_the_headers_declare(self):
        prefix = self.install()
        self.check_main_job(prefix)
        exported = {line.split()[-1] for library in prefix.rglob("libgeox*.so.1")
                    for line in self.call("nm", "-D", "--defined-only", library).stdout.splitlines()}
        headers = "".join(path.read_text() for path in prefix.glob("include/geox/*.h"))
        self.assertEqual(exported, set(re.findall(r"^GEOX_API .*?(geox_\w+)\(", headers, re.M)))
        pages = "".join(path.read_text() for path in prefix.glob("share/man/man3/*"))
        self.assertEqual([name for name in exported if name not in pages], [])

    def test_the_deb_holds_everything_and_runs(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", os.getcwd())
        [package] = Path().glob("*.deb")
        self.assert_says(self.call("dpkg-deb", "--field", package, "Depends").stdout, "libgdal", "libproj")
        self.assert_says(self.call("dpkg-deb", "--contents", package).stdout, "bin/geox-intersect", "libgeox.so.1.",
                         "libgeox-ogr.so.1.", "geox/ogr.h", "man1/geox-crossings.1", "man3/geox.3", "geox-config.cmake",
                         "completions/geox-crossings", "pkgconfig/geox.pc", "geox/shard.sbatch")
        self.call("dpkg-deb", "--extract", package, "root")
        self.check_main_job(Path("root/usr").resolve())

    def test_manual_examples_build_with_pkg_config_and_print_what_they_say(self):
        [config] = self.install().rglob("geox.pc")
        for name, count in ("geox", 3), ("geox-ogr", 1):
            flags = self.call("pkg-config", "--cflags", "--libs", name,
                              env={**os.environ, "PKG_CONFIG_PATH": config.parent})
            self.assertEqual(len(examples(f"{name}.3")), count)
            for program, output in examples(f"{name}.3"):
                Path("example.c").write_text(program)
                self.call("cc", "-std=c11", "-Wall", "-Wpedantic", "-Werror", "example.c", *flags.stdout.split(),
                          f"-Wl,-rpath,{config.parents[1]}")
                self.assertEqual(self.call(Path("a.out").resolve(), cwd=ROOT).stdout, output)

    def test_find_package_gives_both_libraries(self):
        prefix = self.install()
        for page, library in ("geox.3", "geox::geox"), ("geox-ogr.3", "geox::ogr"):
            self.build_consumer(page, library, f"-DCMAKE_PREFIX_PATH={prefix}")
