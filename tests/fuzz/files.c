/* Gives any bytes to a reader of files. The first line is the name to save the rest under. */
#include "bake/bake.h"
#include "cli/grid.h"
#include "cli/manifest.h"
#include "geometry/asset/fbx.h"
#include "geometry/asset/gltf.h"
#include "geometry/read/flatten.h"
#include "geometry/read/surface.h"
#include "geometry/read/volume.h"
#include "outline/read.h"
#include "support/workbench.h"

#include <string.h>

/* In this process, since a child's crash would pass for a damaged file. */
static void read_gltf_here(const char *path, fault *error) {
    reading r = {bench_memory, .path = path, .error = error, .rig = &(rig){0}};
    asset a = empty_asset(&r.scratch);
    a.wants_clips = true;
    if (read_gltf(&a, path, error) == GLTF_READ) flatten_asset(&r, &a);
    arena_free(&r.scratch);
}

/* All of it that is ours. */
static void read_fbx_here(const char *path, fault *error) {
    asset a = empty_asset(bench_memory);
    a.wants_clips = true;
    read_fbx_scene(&a, path, &(fbx_scene){0}, error);
}

static void read_as(const char *name, const char *path, const char *text) {
    arena *memory = bench_memory;
    fault error;
    textured_mesh textured;
    tet_mesh cage;
    outline stroke;
    if (has_extension(name, ".mtl"))
        path = write_text(
            "a.obj", "mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n");
    if (has_extension(name, ".node")) write_text("a.ele", "1 4 0\n0 0 1 2 3\n");
    if (has_extension(name, ".ele"))
        write_text("a.node", "4 3 0 0\n0 0 0 0\n1 1 0 0\n2 0 1 0\n3 0 0 1\n");
    if (has_extension(name, ".json")) json_decref(read_manifest(memory, path, &error));
    else if (has_extension(name, ".glb")) read_gltf_here(path, &error);
    else if (has_extension(name, ".fbx")) read_fbx_here(path, &error);
    else if (has_extension(name, ".grid"))
        read_grid(memory, (const char *[]){text, NULL}, &(grid){0}, &error);
    else if (has_extension(name, ".svg"))
        read_outline(memory, path, (svg_choice){NULL, strlen(text) % 8 == 0}, (page){0}, &stroke,
                     &error);
    else if (has_extension(name, ".csv"))
        bake_error("local kn = require 'knead' return kn.scene { duration = 0.1, gloves = { "
                   "kn.glove { source = kn.take { file = 'a.csv' } } }, bodies = { kn.body { cage "
                   "= kn.tets { file = 'none' } } } }");
    else if (!read_surface(memory, path, NULL, &textured, &error))
        read_tets(memory, path, &cage, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"a.obj",  "a.mtl",  "a.ply", "a.off", "a.node", "a.ele",
                                        "a.msh",  "a.mesh", "a.vtk", "a.svg", "a.csv",  "a.json",
                                        "a.grid", "a.glb",  "a.fbx", "a.vtu"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        size_t skipped = strlen(names[i]) + 1;
        if (size < skipped || memcmp(data, TEXT("%s\n", names[i]), skipped) != 0) continue;
        read_as(names[i], write_bytes(names[i], data + skipped, size - skipped),
                TEXT("%.*s", (int)(size - skipped), (const char *)data + skipped));
    }
    clear_workbench();
    return 0;
}
