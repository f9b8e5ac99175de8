"""Builds libzsnf with cargo, and links it into the extension with all its symbols hidden."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.sdist import sdist

HERE = Path(__file__).resolve().parent
# A source package carries the Rust crate in this folder; a checkout has it two levels up.
CARRIED = "libzsnf"
CRATE = HERE / CARRIED if (HERE / CARRIED).is_dir() else HERE.parents[1]
CRATE_PARTS = ["Cargo.toml", "Cargo.lock", "build.rs", "src", "include", "benches", "examples"]

if sys.platform == "darwin":
    LINK_ARGUMENTS = ["-Wl,-exported_symbol,_PyInit__library", "-Wl,-dead_strip"]
else:
    LINK_ARGUMENTS = ["-Wl,--exclude-libs,ALL", "-Wl,--gc-sections", "-Wl,--strip-debug", "-pthread", "-ldl", "-lm"]


def version() -> str:
    return str(re.findall(r'^version = "(.*)"', (CRATE / "Cargo.toml").read_text(), re.MULTILINE)[0])


def build_library() -> Path:
    cargo = os.environ.get("CARGO", "cargo")
    for tool, remedy in [
        (cargo, "see https://rustup.rs"),
        ("m4", "GMP's build uses it"),
        ("make", "GMP's build uses it"),
    ]:
        if not shutil.which(tool):
            sys.exit(f"zsnf needs {tool} on the path: {remedy}")
    if sys.byteorder != "little":
        sys.exit("zsnf's Sage package needs a little-endian machine")
    target = Path(os.environ.get("CARGO_TARGET_DIR", CRATE / "target")).resolve()
    subprocess.run([cargo, "build", "--release", "--lib", "--locked", "--target-dir", target], cwd=CRATE, check=True)
    return target / "release" / "libzsnf.a"


class BuildWithLibrary(build_ext):
    def build_extensions(self) -> None:
        from Cython.Build import cythonize

        [extension] = self.extensions
        extension.sources = cythonize([extension], build_dir=self.build_temp, force=True)[0].sources
        extension.include_dirs = [str(CRATE / "include")]
        extension.extra_objects = [str(build_library())]
        super().build_extensions()


class SourcesWithCrate(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        carried = Path(base_dir, CARRIED)
        carried.mkdir(exist_ok=True)
        for part in (CRATE / name for name in CRATE_PARTS):
            if part.is_dir():
                shutil.copytree(part, carried / part.name, ignore=shutil.ignore_patterns("__pycache__"))
            elif part.exists():
                shutil.copy(part, carried)


setup(
    version=version(),
    ext_modules=[Extension("zsnf._library", ["src/zsnf/_library.pyx"], extra_link_args=LINK_ARGUMENTS)],
    cmdclass={"build_ext": BuildWithLibrary, "sdist": SourcesWithCrate},
)
