"""Bakes, steps and directs soft bodies.

Units are metres, kilograms and seconds, and a quaternion is (x, y, z, w).
`library` has every function of knead.h, and `native` has its structs.
"""
from . import native
from .blob import Blob, bake
from .body import Body, Hold
from .calls import KneadError, check, library
from .native import Material, Shape, Status
from .native import VERSION as __version__
from .world import Collider, World

__all__ = [
    "Blob", "Body", "Collider", "Hold", "KneadError", "Material", "Shape",
    "Status", "World", "__version__", "bake", "check", "library", "native",
]
