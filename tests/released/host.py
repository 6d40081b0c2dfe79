"""Steps a blob through ctypes. Usage: host.py SCENE.knb [LIBRARY]"""
import ctypes as c
import sys


class Error(c.Structure):
    _fields_ = [("status", c.c_int), ("message", c.c_char * 252)]


class BodyId(c.Structure):
    _fields_ = [("index", c.c_uint32), ("generation", c.c_uint32)]


class SceneInfo(c.Structure):  # only its first members
    _fields_ = [("counts", c.c_uint32 * 3), ("step", c.c_double)]


class WorldDef(c.Structure):
    _fields_ = [
        ("size", c.c_size_t), ("blob", c.c_void_p), ("spawn_scene", c.c_bool),
        ("isa", c.c_int), ("allocator", c.c_void_p * 3),
        ("threads", c.c_void_p * 2), ("collider_room", c.c_uint32),
        ("hold_room", c.c_uint32),
    ]


def main(path: str, library: str = "libknead.so.1") -> None:
    kn = c.CDLL(library)
    kn.kn_blob_load.restype = kn.kn_world_create.restype = c.c_void_p
    kn.kn_blob_scene.restype = c.POINTER(SceneInfo)
    kn.kn_world_scene_body.restype = BodyId

    with open(path, "rb") as file:
        data = file.read()
    aligned = (c.c_uint64 * (len(data) // 8)).from_buffer_copy(data)
    error = Error()
    blob = c.c_void_p(kn.kn_blob_load(
        aligned, c.c_size_t(c.sizeof(aligned)), None, c.byref(error)))
    wanted = WorldDef(c.sizeof(WorldDef), blob, True)
    world = c.c_void_p(
        blob.value and kn.kn_world_create(c.byref(wanted), c.byref(error)))
    if not world:
        sys.exit(error.message.decode())

    for _ in range(round(1 / kn.kn_blob_scene(blob).contents.step)):
        kn.kn_world_step(world)
    center = (c.c_double * 3)()
    kn.kn_body_read_motion(
        world, kn.kn_world_scene_body(world, 0), center, None)
    print("centre of mass at (%.2f, %.2f, %.2f)" % tuple(center))
    kn.kn_world_destroy(world)
    kn.kn_blob_destroy(blob)


if __name__ == "__main__":
    main(*sys.argv[1:])
