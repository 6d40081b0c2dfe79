"""See run, beside it."""
import ctypes
import gc
import os
import unittest

import numpy as np

import knead

check = unittest.TestCase()


def jellyfish():
    blob = knead.bake(os.environ["SCENES"] + "/jellyfish.lua")
    world = knead.World(blob)
    body = world.body()
    world.spawn(blob, position=(3, 0, 0), scale=0.5)
    del blob
    gc.collect()
    body.set_muscle("ring", tempo=1.5)
    body.apply_force((0, 0, 40))
    world.step(60)
    saved = world.save()
    world.step(5)
    world.restore(saved)
    body.teleport(np.array([1, 2, 3]), (0, 1, 0, 1))
    world.step(seconds=0.01)
    print(f"{world.hash:016x}")


def block():
    world = knead.World(step=0.01, pair_room=4)
    body = world.spawn(knead.Blob("props.knb"), "block", position=(0, 0.11, 0))
    floor = world.add_mesh([(-9, 0, -9), (0, 0, 9), (9, 0, -9)], [(0, 1, 2)])
    begun = []
    for _ in range(200):
        world.step()
        begun += world.begun_contacts()
    check.assertEqual(begun[0][:2], (body, floor))
    check.assertEqual(world.bodies, [body])
    check.assertAlmostEqual(-floor.load[0, 1] / body.info.mass, 9.81, delta=1)
    check.assertAlmostEqual(
        world.cast_ray((0, 1, 0), (0, -1, 0)).distance, 0.8, delta=0.02)
    corners = body.nodes()[body.tets()]
    check.assertAlmostEqual(
        np.linalg.det(corners[:, 1:] - corners[:, :1]).sum() / 6,
        body.measure().volume)
    check.assertTrue((body.vertices() >= body.bounds[0]).all())
    np.testing.assert_allclose(np.linalg.norm(body.normals(), axis=1), 1, 1e-5)

    world.change(gravity=(0, 0, 0))
    body.change(user_data=2**63 + 1, damping=9)
    check.assertEqual(body.settings.user_data, 2**63 + 1)
    body.grab(body.center, 0.3).drag((0, 1, 0))
    world.step(100)
    np.testing.assert_allclose(body.center, (0, 1, 0), atol=0.02)
    body.cut((0.01, 0, 0), (1, 0, 0))
    check.assertEqual(body.triangles().max() + 1, len(body.vertices()))
    body.remove()
    with check.assertRaises(knead.KneadError) as caught:
        body.vertices()
    check.assertEqual(caught.exception.status, knead.Status.NO_BODY)


def mistakes():
    check.assertRaisesRegex(knead.KneadError, "not a Knead", knead.Blob, b"x")
    check.assertRaisesRegex(knead.KneadError, "no.lua", knead.bake, "no.lua")
    world = knead.World(knead.Blob("props.knb"))
    check.assertRaisesRegex(KeyError, "block", world.body, "brick")
    check.assertRaisesRegex(TypeError, "gravity", world.change, weight=1)
    check.assertRaises(ValueError, world.body().teleport, (1, 2))


jellyfish()
block()
mistakes()
for each in vars(knead.native).values():
    if isinstance(each, type) and hasattr(each, "_fields_"):
        print(ctypes.sizeof(each))
