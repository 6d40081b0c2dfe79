-- The scenes that the blobs beside this file were baked from, with `--set feature=NAME`.
-- The first five were baked by version 0.1.
local kn = require "knead"

local function beam(fields)
  fields.shape = fields.shape or kn.box { size = { 2, 0.5, 0.5 }, position = { 0, 0.25, 0 } }
  fields.cage, fields.vertices = kn.lattice { cells = { 4, 1, 2 } }, 100
  return kn.body(fields)
end

local function directed(material)
  return beam {
    material = material,
    muscles = { kn.muscle {
      fibers = { 1, 0, 0 }, phase = function(x) return 0.5 + x / 2.2 end,
      graph = kn.graph { along = { { 0, 1.2 }, { 0.5, 0.8 } }, ease_in = 0.2 },
    } },
    examples = kn.examples { kn.squash { ratio = 0.8 }, kn.taper { ratio = 0.8 } },
    keyframes = { { time = 0.3, pose = kn.twist { angle = 10 } }, loop = 1 },
    follow = 0.2,
    trajectory = { { time = 1, position = { 1, 0.4, 0 }, rotation = { 9, 0, 0 } }, strength = 0.1 },
    grip = kn.grip { direction = { 1, 0, 0 }, forward = 0.2 },
    probes = { { name = "tip", point = { 1, 0.25, 0 } } },
  }
end

local function hanging(material)
  return beam {
    material = material, position = { 0, 1, 2 }, start = kn.bend { angle = 20, axis = { 1, 0, 1 } },
    pins = { kn.pin { where = function(x) return x < -0.9 end, releasable = true } },
  }
end

local function solid(material)
  return {
    colliders = { kn.ground { static_friction = 0.8 } },
    water = kn.water { level = 0.3, flow = { 0, 0, 0.5 } },
    bodies = { directed(material), hanging(material) },
  }
end

local function puppet(mode)
  return kn.puppet {
    name = mode, mode = mode, shape = kn.sphere { radius = 1 }, vertices = 100, radius = 1.5,
    affine = true, events = { { time = 0.2, action = "commit" } },
    handles = { { path = function(t) return 1 + t, t, 0 end, radius = 1 } },
  }
end

local function cloth(pins)
  return kn.body {
    shape = kn.weave { threads = { 2, 2 }, warp = { diameter = 0.2, spacing = 0.5 }, detail = 2 },
    cage = kn.lattice { cells = { 2, 2, 1 } }, pins = pins, spin = { 90, 9, 0 },
    material = kn.modal { modes = 4, warp = true, density = 9, young = 1e3 },
  }
end

local wedge = kn.mesh { file = "../gltf/wedge.obj", size = 1 }

local features = {
  soft = solid(kn.soft { iterations = 2 }),
  elastic = solid(kn.elastic { damping = { stiffness = 0.01 } }),
  cloth = {
    wind = kn.wind { velocity = { 1, 0, 3 } },
    bodies = { cloth {}, cloth { function(x) return x < -0.4 end } },
  },
  puppets = {
    bodies = { puppet "anchored", puppet "sculpt" },
    gloves = { kn.glove {
      scale = 5, path = { { time = 0.5, rotation = { 20, 0, 0 } } },
      puppets = { { name = "anchored" }, { name = "sculpt" } },
    } },
  },
  contact = {
    colliders = {
      kn.ground {},
      kn.collider { shape = wedge, position = { 1, -0.3, 0 } },
      kn.collider { shape = kn.sphere { radius = 0.2 }, position = { -1, 0.2, -0.5 },
        path = { { time = 1, position = { -1, 0.2, 0 } } } },
    },
    gloves = { kn.glove { scale = 3, position = { 0, -0.3, 0.3 } } },
    bodies = {
      beam { name = "cut", cutting = {}, self_collision = true },
      beam { name = "elastic", material = kn.elastic {}, position = { 0, 0.6, 0 } },
      beam { name = "mesh", shape = wedge, material = kn.soft { iterations = 60 },
        position = { 0, 1.7, 0 } },
    },
    events = {
      kn.cut { body = "cut", time = 0.1, normal = { 1, 0.2, 0 } },
      kn.cut { body = "cut", time = 0.5, normal = { 0, 0.1, 1 } },
      kn.grab { body = "elastic", point = { 1, 0.5, 0 }, release = 0.6,
        path = { { time = 0.5, position = { 1, 1.3, 0 } } } },
      kn.attach { body = "mesh", to = "elastic", time = 0.2, point = { 0, -0.4, 0 } },
    },
  },
}

features.substeps = solid(kn.soft { sag = 0.01 })
features.substeps.bodies[2] = hanging(kn.elastic { young = 3e5, keep_volume = true })
features.explicit = solid(kn.elastic {})
features.implicit = solid(kn.elastic { young = 1e7, damping = { stiffness = 0.01 }, substeps = 2 })
features.rigid = {
  colliders = {
    kn.ground {},
    kn.collider { shape = kn.sphere { radius = 0.2 }, position = { 0, 1.4, 0 }, mass = 30 },
    kn.collider { shape = wedge, position = { 1, 1.8, 0 }, mass = 9, spin = { 0, 90, 0 } },
  },
  bodies = {
    beam { material = kn.elastic { young = 1e9 } },
    beam { material = kn.modal { modes = 4, young = 1e7 }, position = { 0, 0.6, 0 } },
  },
}

features.flesh = {
  colliders = { kn.ground {} },
  bodies = {
    kn.body {
      name = "arm", shape = kn.mesh { file = "../gltf/arm.gltf" },
      cage = kn.lattice { cells = { 4, 1, 2 } },
      animation = { kn.clip { speed = 2 }, kn.clip { name = "Swell", start = 0.3 } },
      muscles = { kn.muscle {
        fibers = { 1, 0, 0 }, graph = kn.graph { along = { { 0, 0.8 } } },
        joint = { bone = "Lower" },
      } },
    },
    beam {
      position = { 2, 0.6, 0 },
      pins = { kn.pin { where = function(x) return x < -0.9 end, on = "arm", bone = "Lower" } },
    },
  },
}

local function slab(fields)
  fields.shape, fields.vertices = kn.box { size = { 0.4, 0.1, 0.2 } }, 100
  fields.cage = kn.lattice { cells = { 3, 1, 2 } }
  fields.gait = kn.gait {
    forward = { 1, 0, 0 }, file = "slab.gait.lua", speed = 0.2, loop = 2,
    toward = { { time = 0, position = { 1, 0, 0 } }, { time = 1, position = { 1, 0, 1 } } },
  }
  return kn.body(fields)
end

features.gait = {
  step = 1 / 30,
  colliders = { kn.ground { friction = 0.8 } },
  bodies = {
    slab { position = { 0, 0.05, 0 } },
    slab {
      position = { 0, 0.05, 1 }, material = kn.elastic {},
      trajectory = { upright = true, strength = 0.3 },
    },
  },
}

features.matter = {
  step = 1 / 30,
  wind = kn.wind { velocity = { 1, 0, 0 } },
  colliders = { kn.ground {}, kn.collider { shape = kn.box { size = { 0.1, 0.2, 0.1 } } } },
  events = {
    kn.grab {
      body = "clay", point = { 0.15, 0, 0 }, radius = 0.06,
      path = { { time = 0.6, position = { 0.6, 0.1, 1 } } },
    },
    kn.cut { body = "cloth", time = 0.5, normal = { 1, 0, 0.2 } },
  },
  bodies = {
    kn.body {
      name = "cloth", shape = kn.sheet { size = { 0.4, 0.4 } }, vertices = 100,
      cage = kn.fit { nodes = 64 }, material = kn.cloth {}, cutting = { cuts = 1 },
      rotation = { -90, 10, 0 }, position = { 0, 0.15, 0 },
    },
    kn.body {
      name = "clay", shape = kn.box { size = { 0.3, 0.1, 0.1 } }, vertices = 100,
      cage = kn.lattice { cells = { 6, 2, 2 } }, cutting = { cuts = 2 },
      material = kn.elastic { young = 1e4, yield = 0.1, tear = 0.4 },
      pins = { function(x) return x < -0.14 end }, position = { 0, 0.1, 1 },
    },
    kn.body {
      shape = kn.sphere { radius = 0.1 }, vertices = 100, cage = kn.fit { nodes = 40 },
      material = kn.cloth { preset = "latex" }, gas = { amount = 1.5 }, position = { 1, 0.2, 0 },
    },
  },
}

local scene = features[kn.param("feature", "soft")]
scene.duration = 1
return kn.scene(scene)
