/* Scenes, files and running worlds, for the tests and the benchmarks. Failures abort. */
#ifndef SUPPORT_WORKBENCH_H
#define SUPPORT_WORKBENCH_H

#include "bake/bake.h"
#include "geometry/tets.h"
#include "knead.h"

/* Freed, with every world and file below, by clear_workbench. */
extern arena *const bench_memory;
void clear_workbench(void);

#define TEXT(...) arena_print(bench_memory, __VA_ARGS__)

/* In a temporary folder. */
const char *temporary(const char *name);
const char *write_bytes(const char *name, const void *data, size_t size);
const char *write_text(const char *name, const char *text);

/* A box of nx x ny x nz nodes from the origin to `size`, with its inner nodes out of line. */
tet_mesh make_beam(int nx, int ny, int nz, vec size);

/* Writes it, and gives the field of a body that reads it. */
const char *cage_field(const tet_mesh *cage);

/* A script with one body. `world` and `body` are fields; gravity is off unless `world` has it. */
const char *one_body(const char *world, const char *body);

/* The error from baking a script, or "" if there is none. */
const char *bake_error(const char *script);

typedef struct session {
    bytes file;
    kn_blob *blob;
    kn_world *world;
    kn_body_id body; /* the first */
    const kn_model *model;
    const kn_model_info *info;
} session;

/* `setting` is "NAME=VALUE" or null. */
session open_scene(const char *path, const char *setting);
session open_body(const char *world, const char *body);

/* The same blob in a fresh world. */
session reopen(session s, kn_isa isa, kn_threads threads);

void advance(session s, int steps);
vec center_of(session s);
vec velocity_of(session s);
vec_list nodes_of(session s);
mesh surface_of(session s);
tet_mesh cage_of(session s);
mesh boundary_of(session s);
vec *normals_of(session s);

double farthest_apart(vec_list a, vec_list b);

#endif
