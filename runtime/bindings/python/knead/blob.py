"""Baked scenes."""
import os
import subprocess
import sys
import tempfile
import weakref
from pathlib import Path
from typing import Any, Union

import numpy as np

from . import native
from .calls import KneadError, check, copy_of, library

File = Union[str, "os.PathLike[str]"]


def _destroy(handle: int, _bytes: Any) -> None:
    library.kn_blob_destroy(handle)


class Blob:
    """A .knb file, or its bytes. It lives as long as its worlds do."""

    def __init__(self, source: Union[bytes, bytearray, File]) -> None:
        self.data = (bytes(source) if isinstance(source, (bytes, bytearray))
                     else Path(source).read_bytes())
        aligned = np.empty(len(self.data) // 8 + 1, np.uint64)
        aligned.view(np.uint8)[:len(self.data)] = memoryview(self.data)
        error = native.Error()
        self.handle: int = library.kn_blob_load(
            aligned.ctypes.data, len(self.data), None, error)
        check(error.status, error)
        weakref.finalize(self, _destroy, self.handle, aligned)
        self.scene: native.SceneInfo = copy_of(
            library.kn_blob_scene(self.handle))

    @property
    def names(self) -> list[str]:
        """Of the scene's bodies."""
        return [self.placement(i).name.decode()
                for i in range(self.scene.body_count)]

    def index(self, body: Union[int, str]) -> int:
        """Of a body of the scene, by its index or its name."""
        index: int = (library.kn_blob_find_body(self.handle, body.encode())
                      if isinstance(body, str) else body)
        if not 0 <= index < self.scene.body_count:
            raise KeyError(f"the scene has no body {body!r}: {self.names}")
        return index

    def placement(self, body: Union[int, str]) -> native.Placement:
        placement: native.Placement = copy_of(
            library.kn_blob_body(self.handle, self.index(body)))
        return placement


def bake(scene: File, **parameters: Union[bool, float, str]) -> Blob:
    """Compiles a Lua scene, with values for its kn.param.

    It runs the command `knead`, or the one that $KNEAD names.
    """
    command = [os.environ.get("KNEAD", "knead"), "bake", os.fspath(scene)]
    for name, value in parameters.items():
        text = str(value).lower() if isinstance(value, bool) else value
        command += ["--set", f"{name}={text}"]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scene.knb")
        try:
            done = subprocess.run([*command, "-o", str(path)], text=True,
                                  capture_output=True, check=False)
        except FileNotFoundError:
            raise FileNotFoundError(
                f"baking needs the command {command[0]}; install it, or "
                "set KNEAD to its path") from None
        if done.returncode:
            raise KneadError(native.Status.ARGUMENT, done.stderr.strip())
        sys.stderr.write(done.stderr)  # its warnings
        return Blob(path)
