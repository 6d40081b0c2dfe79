/* Scenes of several bodies. */
#ifndef SUPPORT_CROWDS_H
#define SUPPORT_CROWDS_H

#include "support/workbench.h"

#define SOFT_BLOCK "material = kn.soft { iterations = 24, damping = 10 }"
#define ELASTIC_BLOCK "material = kn.elastic { young = 1e6, damping = { stiffness = 0.01 } }"
#define ON_GROUND "colliders = { kn.ground {} }"
#define WEIGHTLESS "gravity = { 0, 0, 0 }"
#define BLOCK_WEIGHT (125 * 9.81) /* N */

/* A half-metre cube from its origin up, with more fields. */
const char *block(const char *fields);

/* `world` has fields of the scene, and `bodies` is a list without its braces. */
session open_crowd(const char *world, const char *bodies);

session body_at(session s, uint32_t index);

/* Drops bodies of random materials and sizes among colliders, and grabs and cuts them. Gives what
 * went wrong, or null. */
const char *run_random_scene(uint32_t seed, int steps);

#endif
