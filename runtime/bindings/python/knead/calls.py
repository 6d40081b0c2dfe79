"""Loads the library, and carries arrays, structs and errors across."""
import ctypes as c
from pathlib import Path
from typing import Any, Optional, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import native

Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Struct = TypeVar("Struct", bound=c.Structure)

library = c.CDLL(str(Path(__file__).with_name("libknead.so.1")))
for _name, (_result, *_parameters) in native.SIGNATURES.items():
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _parameters


class KneadError(Exception):
    """A call or a bake that was refused. `status` says why."""

    def __init__(self, status: int, message: str = "") -> None:
        self.status = native.Status(status)
        super().__init__(message or library.kn_status_text(status).decode())


def check(status: int, error: Optional[native.Error] = None) -> None:
    """Raises KneadError for any status but OK."""
    if status:
        raise KneadError(status, error.message.decode() if error else "")


def vector(values: Optional[ArrayLike], kind: Any, length: int = 3) -> Any:
    """As a C array. None stays None."""
    if values is None:
        return None
    array = np.asarray(values, kind)
    if array.shape != (length,):
        raise ValueError(f"expected {length} numbers, not {values!r}")
    return (kind * length)(*array.tolist())


def whole(value: int, kind: Any = c.c_uint32) -> int:
    """ctypes would wrap a number that is too large."""
    if kind(value).value != value:
        raise ValueError(f"{value} is out of range")
    return value


def copy_from(address: Optional[int], kind: Any, rows: int,
              columns: int) -> NDArray[Any]:
    """Of an array that the library owns. It has no rows if that is null."""
    array = np.empty((rows if address else 0, columns), kind)
    c.memmove(array.ctypes.data, address or 0, array.nbytes)
    return array


def copy_of(pointer: Any, status: int = native.Status.NO_BODY) -> Any:
    """Of a struct that the library owns. Null raises `status`."""
    if not pointer:
        raise KneadError(status)
    return type(pointer.contents).from_buffer_copy(pointer.contents)


def fill(struct: Struct, members: dict[str, Any]) -> Struct:
    """Sets members by their names in knead.h."""
    kinds = {each[0]: each[1] for each in struct._fields_}
    for name, value in members.items():
        kind: Any = kinds.get(name)
        if kind is None:
            raise TypeError(f"{type(struct).__name__} has no {name}; "
                            f"it has {', '.join(list(kinds)[1:])}")
        if issubclass(kind, c.Array):
            value = vector(value, kind._type_, kind._length_)
        elif isinstance(value, int) and kind in (c.c_uint32, c.c_uint64):
            whole(value, kind)
        setattr(struct, name, value)
    return struct


def default(struct: Struct, init: Any, **members: Any) -> Struct:
    """`init` is the struct's kn_init_ function."""
    init(struct, c.sizeof(struct))
    return fill(struct, members)
