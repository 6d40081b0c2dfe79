"""Reading and directing a body. knead.h documents each call in full."""
from __future__ import annotations

import ctypes as c
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import native
from .calls import (Doubles, Floats, check, copy_from, copy_of, default, fill,
                    library, vector, whole)

if TYPE_CHECKING:
    from .world import World

Name = Union[int, str]


@dataclass(frozen=True)
class Thing:
    """What a world knows by an id. Two are equal if they name the same."""

    world: World = field(repr=False)
    index: int
    generation: int

    def _call(self, function: Any, *arguments: Any) -> None:
        own = function.argtypes[1](self.index, self.generation)
        check(function(self.world.handle, own, *arguments))

    def _read_vectors(self, function: Any, *kinds: Any) -> list[Any]:
        arrays = [kind() for kind in kinds]
        self._call(function, *arrays)
        return [np.array(each) for each in arrays]


class Hold(Thing):
    def drag(self, position: ArrayLike) -> None:
        self._call(library.kn_hold_drag, vector(position, c.c_double))

    def release(self) -> None:
        self._call(library.kn_hold_release)

    @property
    def force(self) -> Floats:
        return np.asarray(self._read_vectors(
            library.kn_hold_read_force, c.c_float * 3)[0])


class Body(Thing):
    @property
    def id(self) -> native.BodyId:
        return native.BodyId(self.index, self.generation)

    @property
    def _model(self) -> Optional[int]:
        model: Optional[int] = library.kn_body_model(
            self.world.handle, self.id)
        return model

    @property
    def info(self) -> native.ModelInfo:
        """Its counts, mass and volume. A cut changes them."""
        info: native.ModelInfo = copy_of(
            library.kn_model_describe(self._model))
        return info

    def _find(self, kind: str, name: Name) -> int:
        if not isinstance(name, str):
            return name
        find = getattr(library, f"kn_model_find_{kind}")
        index: int = find(self._model, name.encode())
        if index == native.NONE and self.info:
            raise KeyError(f"the body has no {kind} {name!r}")
        return index

    # Reading

    def _read_points(self, function: Any, count: int, member: str,
                     lag: float) -> Floats:
        points = np.empty((count, 3), np.float32)
        self._call(function, default(
            native.Output(), library.kn_init_output, lag=lag, capacity=count,
            **{member: points.ctypes.data}))
        return points

    def vertices(self, lag: float = 0) -> Floats:
        """Of the drawn mesh. A lag of 1 is as before the last step."""
        return self._read_points(library.kn_body_read_vertices,
                                 self.info.vertex_count, "positions", lag)

    def normals(self, lag: float = 0) -> Floats:
        return self._read_points(library.kn_body_read_vertices,
                                 self.info.vertex_count, "normals", lag)

    def nodes(self, lag: float = 0) -> Floats:
        """Of the cage."""
        return self._read_points(library.kn_body_read_nodes,
                                 self.info.node_count, "positions", lag)

    def triangles(self) -> NDArray[np.uint32]:
        info = self.info
        return copy_from(info.triangles, np.uint32, info.triangle_count, 3)

    def tets(self) -> NDArray[np.uint32]:
        return copy_from(self.info.tets, np.uint32, self.info.tet_count, 4)

    def _read_tensors(self, function: Any) -> Floats:
        tensors = np.empty((self.info.tet_count, 6), np.float32)
        self._call(function, tensors.ctypes.data, 0)
        return tensors

    def strain(self) -> Floats:
        """For each tet: xx yy zz xy yz zx."""
        return self._read_tensors(library.kn_body_read_strain)

    def stress(self) -> Floats:
        return self._read_tensors(library.kn_body_read_stress)

    def _read_motion(self) -> list[Any]:
        return self._read_vectors(library.kn_body_read_motion,
                                  c.c_double * 3, c.c_float * 3)

    @property
    def center(self) -> Doubles:
        """Of mass."""
        return np.asarray(self._read_motion()[0])

    @property
    def velocity(self) -> Floats:
        return np.asarray(self._read_motion()[1])

    @property
    def pose(self) -> tuple[Doubles, Floats]:
        """The position and the rotation of its rest frame."""
        position, rotation = self._read_vectors(
            library.kn_body_read_pose, c.c_double * 3, c.c_float * 4)
        return position, rotation

    @property
    def bounds(self) -> Doubles:
        """The low corner, and the high one."""
        return np.array(self._read_vectors(
            library.kn_body_read_bounds, c.c_double * 3, c.c_double * 3))

    @property
    def is_asleep(self) -> bool:
        return bool(library.kn_body_is_asleep(self.world.handle, self.id))

    def probe(self, probe: Name) -> Doubles:
        place = np.empty(3)
        self._call(library.kn_body_read_probe, self._find("probe", probe),
                   place.ctypes.data)
        return place

    def measure(self) -> native.Measures:
        """Its volume, energies and momenta."""
        measures = native.Measures(c.sizeof(native.Measures))
        self._call(library.kn_body_measure, measures)
        return measures

    @property
    def settings(self) -> native.BodySettings:
        """A copy: see `change`."""
        settings = native.BodySettings(c.sizeof(native.BodySettings))
        self._call(library.kn_body_read_settings, settings)
        return settings

    # Directing

    def change(self, **settings: Any) -> None:
        """Takes members of kn_body_settings, such as stiffness=2."""
        self._call(library.kn_body_set_settings, fill(self.settings, settings))

    def teleport(self, position: ArrayLike,
                 rotation: Optional[ArrayLike] = None) -> None:
        self._call(library.kn_body_teleport, vector(position, c.c_double),
                   vector(rotation, c.c_float, 4))

    def set_velocity(self, velocity: Optional[ArrayLike] = None,
                     spin: Optional[ArrayLike] = None) -> None:
        self._call(library.kn_body_set_velocity, vector(velocity, c.c_float),
                   vector(spin, c.c_float))

    def apply_force(self, force: ArrayLike, point: Optional[ArrayLike] = None,
                    radius: float = 0) -> None:
        """For the next step: near a point, or else on all of it."""
        if point is None:
            self._call(library.kn_body_apply_force, vector(force, c.c_float))
        else:
            self._call(library.kn_body_apply_force_at,
                       vector(force, c.c_float), vector(point, c.c_double),
                       radius)

    def apply_impulse(self, impulse: ArrayLike, point: ArrayLike,
                      radius: float = 0) -> None:
        self._call(library.kn_body_apply_impulse, vector(impulse, c.c_float),
                   vector(point, c.c_double), radius)

    def set_muscle(self, muscle: Name, *, gain: Optional[float] = None,
                   tempo: Optional[float] = None) -> None:
        index = self._find("muscle", muscle)
        if gain is not None:
            self._call(library.kn_body_set_muscle_gain, index, gain)
        if tempo is not None:
            self._call(library.kn_body_set_muscle_tempo, index, tempo)

    def steer(self, goal: ArrayLike, **steering: Any) -> None:
        """For a gait. Takes members of kn_steering, such as pace=0.5."""
        self._call(library.kn_body_steer, default(
            native.Steering(), library.kn_init_steering, goal=goal,
            **steering))

    def move_pin(self, pin: Name, position: ArrayLike,
                 rotation: Optional[ArrayLike] = None) -> None:
        self._call(library.kn_body_move_pin, self._find("pin", pin),
                   vector(position, c.c_double),
                   vector(rotation, c.c_float, 4))

    def release_pin(self, pin: Name) -> None:
        self._call(library.kn_body_release_pin, self._find("pin", pin))

    def pin_node(self, node: int,
                 position: Optional[ArrayLike] = None) -> None:
        self._call(library.kn_body_pin_node, whole(node),
                   vector(position, c.c_double))

    def release_node(self, node: int) -> None:
        self._call(library.kn_body_release_node, whole(node))

    def grab(self, point: ArrayLike, radius: float = 0) -> Hold:
        hold = native.HoldId()
        self._call(library.kn_body_grab, vector(point, c.c_double), radius,
                   hold)
        return Hold(self.world, hold.index, hold.generation)

    def heal(self, seconds: float = 1.0) -> None:
        """Eases clay back to its baked shape."""
        self._call(library.kn_body_heal, seconds)

    def set_gas_amount(self, amount: float) -> None:
        """Seals in this many rest volumes of gas."""
        self._call(library.kn_body_set_gas_amount, amount)

    def set_gas_pressure(self, pascals: float) -> None:
        """Keeps its gas this far over the air's pressure."""
        self._call(library.kn_body_set_gas_pressure, pascals)

    def cut(self, point: ArrayLike, normal: ArrayLike, **blade: Any) -> None:
        """Takes further members of kn_blade."""
        self._call(library.kn_body_cut, default(
            native.Blade(), library.kn_init_blade, point=point, normal=normal,
            **blade))

    def sleep(self) -> None:
        self._call(library.kn_body_sleep)

    def wake(self) -> None:
        self._call(library.kn_body_wake)

    def remove(self) -> None:
        self._call(library.kn_body_remove)
