"""Compiles the runtime into the package. That takes make and a C compiler."""
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

ROOT = Path(__file__).resolve().parents[3]


class BuildWithRuntime(build_py):
    def run(self) -> None:
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            library = f"{folder}/libknead.so.1"
            subprocess.run(["make", "-s", "-C", ROOT, "CFLAGS=-O2",
                            f"BUILD={folder}", library], check=True)
            shutil.copy(library, Path(self.build_lib, "knead"))


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True  # so that its wheel names a platform


with tempfile.TemporaryDirectory() as scratch:  # the checkout stays clean
    setup(cmdclass={"build_py": BuildWithRuntime},
          distclass=NativeDistribution,
          options={"build": {"build_base": scratch},
                   "egg_info": {"egg_base": scratch}})
