"""Worlds and their colliders. knead.h documents each call in full."""
import ctypes as c
import weakref
from typing import Any, NamedTuple, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import native
from .blob import Blob
from .body import Body, Name, Thing
from .calls import (Doubles, Floats, check, copy_of, default, fill, library,
                    vector)


class Collider(Thing):
    @property
    def info(self) -> native.ColliderDef:
        """A copy of it as it is now."""
        info: native.ColliderDef = copy_of(library.kn_collider_describe(
            self.world.handle, native.ColliderId(self.index, self.generation)))
        return info

    def change(self, **members: Any) -> None:
        """Its friction, groups, colour or user data."""
        self._call(library.kn_collider_change, fill(self.info, members))

    def move(self, position: ArrayLike,
             rotation: Optional[ArrayLike] = None) -> None:
        """Sweeps it there over the next step."""
        self._call(library.kn_collider_move, vector(position, c.c_double),
                   vector(rotation, c.c_float, 4))

    def teleport(self, position: ArrayLike,
                 rotation: Optional[ArrayLike] = None) -> None:
        self._call(library.kn_collider_teleport, vector(position, c.c_double),
                   vector(rotation, c.c_float, 4))

    @property
    def load(self) -> Floats:
        """The force and the torque on it in the last step."""
        return np.array(self._read_vectors(
            library.kn_collider_read_load, c.c_float * 3, c.c_float * 3))

    def remove(self) -> None:
        self._call(library.kn_collider_remove)


class Contact(NamedTuple):
    body: Body
    other: Union[Body, Collider]
    point: Doubles
    normal: Floats
    force: Floats


class Hit(NamedTuple):
    body: Body
    distance: float
    point: Doubles
    normal: Floats


def _destroy(handle: int, _blobs: list[Blob]) -> None:
    library.kn_world_destroy(handle)


class World:
    """Takes members of kn_world_def. With no blob, give it a `step`."""

    def __init__(self, blob: Optional[Blob] = None, **members: Any) -> None:
        error = native.Error()
        self.blob = blob
        self._blobs = [blob] if blob else []
        self.handle: int = library.kn_world_create(default(
            native.WorldDef(), library.kn_init_world_def,
            blob=blob and blob.handle, **members), error)
        check(error.status, error)
        weakref.finalize(self, _destroy, self.handle, self._blobs)

    def _keep(self, *blobs: Blob) -> None:
        self._blobs += [each for each in blobs if each not in self._blobs]

    def _body(self, found: native.BodyId) -> Body:
        return Body(self, found.index, found.generation)

    def _collider(self, found: native.ColliderId) -> Collider:
        return Collider(self, found.index, found.generation)

    def step(self, count: int = 1, *, seconds: Optional[float] = None) -> None:
        """Each is of `seconds`, or else of the scene's step."""
        for _ in range(count):
            if seconds is None:
                library.kn_world_step(self.handle)
            else:
                check(library.kn_world_step_by(self.handle, seconds))

    @property
    def info(self) -> native.WorldInfo:
        """Its time and its counts."""
        info: native.WorldInfo = copy_of(
            library.kn_world_describe(self.handle))
        return info

    @property
    def hash(self) -> int:
        return int(library.kn_world_hash(self.handle))

    @property
    def surroundings(self) -> native.Surroundings:
        """A copy: see `change`."""
        now = native.Surroundings(c.sizeof(native.Surroundings))
        check(library.kn_world_read_surroundings(self.handle, now))
        return now

    def change(self, **surroundings: Any) -> None:
        """Takes members of kn_surroundings, such as gravity=(0, -1, 0)."""
        check(library.kn_world_set_surroundings(
            self.handle, fill(self.surroundings, surroundings)))

    def body(self, body: Name = 0) -> Body:
        """One of the scene's, by its index or its name."""
        if not self.blob:
            raise KeyError("a world without a blob has no scene")
        return self._body(
            library.kn_world_scene_body(self.handle, self.blob.index(body)))

    @property
    def bodies(self) -> list[Body]:
        count = library.kn_world_read_bodies(self.handle, None, 0)
        ids = (native.BodyId * count)()
        library.kn_world_read_bodies(self.handle, ids, count)
        return [self._body(each) for each in ids]

    def spawn(self, blob: Blob, body: Name = 0, **members: Any) -> Body:
        """One more of a blob's bodies. Takes members of kn_body_def."""
        error = native.Error()
        self._keep(blob)
        spawned = library.kn_body_spawn(self.handle, default(
            native.BodyDef(), library.kn_init_body_def,
            model=blob.placement(body).model, **members), error)
        check(error.status, error)
        return self._body(spawned)

    def collider(self, collider: Name = 0) -> Collider:
        """One of the scene's, by its index or its name."""
        found = (library.kn_world_find_collider(self.handle, collider.encode())
                 if isinstance(collider, str)
                 else library.kn_world_scene_collider(self.handle, collider))
        if not found.generation:
            raise KeyError(f"the scene has no collider {collider!r}")
        return self._collider(found)

    def add_collider(self, shape: native.Shape, **members: Any) -> Collider:
        """A plane, sphere, capsule or box, by members of kn_collider_def."""
        added = native.ColliderId()
        check(library.kn_collider_add(self.handle, default(
            native.ColliderDef(), library.kn_init_collider_def, shape=shape,
            **members), added))
        return self._collider(added)

    def add_mesh(self, points: ArrayLike, triangles: ArrayLike,
                 **members: Any) -> Collider:
        places = np.ascontiguousarray(points, np.float32).reshape(-1, 3)
        corners = np.ascontiguousarray(triangles, np.uint32).reshape(-1, 3)
        added, error = native.ColliderId(), native.Error()
        check(library.kn_collider_add_mesh(
            self.handle,
            default(native.ColliderDef(), library.kn_init_collider_def,
                    **members),
            default(native.MeshDef(), library.kn_init_mesh_def,
                    points=places.ctypes.data, point_count=len(places),
                    triangles=corners.ctypes.data,
                    triangle_count=len(corners)),
            added, error), error)
        return self._collider(added)

    def _read_contacts(self, function: Any) -> list[Contact]:
        count = function(self.handle, None, 0, 0)
        found = (native.Contact * count)()
        function(self.handle, found, count, c.sizeof(native.Contact))
        return [Contact(self._body(each.body),
                        self._body(each.other) if each.other.generation
                        else self._collider(each.collider),
                        np.array(each.point), np.array(each.normal),
                        np.array(each.force)) for each in found]

    def contacts(self) -> list[Contact]:
        return self._read_contacts(library.kn_world_read_contacts)

    def begun_contacts(self) -> list[Contact]:
        """This and the next need a world with a `pair_room`."""
        return self._read_contacts(library.kn_world_read_begun_contacts)

    def ended_contacts(self) -> list[Contact]:
        return self._read_contacts(library.kn_world_read_ended_contacts)

    def cast_ray(self, origin: ArrayLike, direction: ArrayLike,
                 reach: float = 1e9) -> Optional[Hit]:
        hit = native.Hit(c.sizeof(native.Hit))
        check(library.kn_world_cast_ray(
            self.handle, vector(origin, c.c_double),
            vector(direction, c.c_float), reach, hit))
        if not hit.body.generation:
            return None
        return Hit(self._body(hit.body), hit.distance, np.array(hit.point),
                   np.array(hit.normal))

    def save(self) -> bytes:
        size = library.kn_world_save(self.handle, None, 0)
        state = c.create_string_buffer(size)
        library.kn_world_save(self.handle, state, size)
        return state.raw

    def restore(self, state: bytes, *others: Blob) -> None:
        """It knows the blobs that it has spawned from. Give any others."""
        error = native.Error()
        self._keep(*others)
        known = (c.c_void_p * (len(self._blobs) + 1))(
            *(each.handle for each in self._blobs))
        check(library.kn_world_restore(
            self.handle, state, len(state), known, error), error)

    def reset(self) -> None:
        error = native.Error()
        check(library.kn_world_reset(self.handle, error), error)
