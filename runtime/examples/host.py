"""Steps a blob for a second. Usage: host.py SCENE.knb

It needs the package in runtime/bindings/python.
"""
import sys

import knead

blob = knead.Blob(sys.argv[1])
world = knead.World(blob)
world.step(round(1 / blob.scene.step))
print("centre of mass at (%.2f, %.2f, %.2f)" % tuple(world.body().center))
