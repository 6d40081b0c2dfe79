#include "support/workbench.h"

#include "base/table.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>

static arena memory;
arena *const bench_memory = &memory;

static const char *folder;
static LIST(kn_world *) worlds;
static LIST(kn_blob *) blobs;

static void insist(bool holds, const char *problem) {
    if (holds) return;
    fprintf(stderr, "%s\n", problem);
    abort();
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

void clear_workbench(void) {
    while (worlds.count) kn_world_destroy(worlds.at[--worlds.count]);
    while (blobs.count) kn_blob_destroy(blobs.at[--blobs.count]);
    if (folder) nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
    memset(&worlds, 0, sizeof worlds);
    memset(&blobs, 0, sizeof blobs);
    arena_free(&memory);
}

const char *temporary(const char *name) {
    const char *root = getenv("TMPDIR");
    if (!folder) folder = mkdtemp(TEXT("%s/knead-test-XXXXXX", root ? root : "/tmp"));
    insist(folder, "cannot make a temporary folder");
    return TEXT("%s/%s", folder, name);
}

const char *write_bytes(const char *name, const void *data, size_t size) {
    FILE *file = fopen(temporary(name), "wb");
    insist(file && fwrite(data, 1, size, file) == size && fclose(file) == 0, "cannot write a file");
    return temporary(name);
}

const char *write_text(const char *name, const char *text) {
    return write_bytes(name, text, strlen(text));
}

/* Six tets round a cell's diagonal. */
static void add_cell(tet_mesh *m, uint32_t first, const uint32_t stride[3]) {
    for (int a = 0; a < 3; a++)
        for (int turn = 1; turn <= 2; turn++) {
            uint32_t near = first + stride[a], far = near + stride[(a + turn) % 3];
            uint32_t last = first + stride[0] + stride[1] + stride[2];
            PUSH(&memory, m->tets,
                 (tet){{first, turn == 1 ? near : far, turn == 1 ? far : near, last}});
        }
}

tet_mesh make_beam(int nx, int ny, int nz, vec size) {
    tet_mesh m = {0};
    const int counts[3] = {nx, ny, nz};
    const uint32_t stride[3] = {1, (uint32_t)nx, (uint32_t)(nx * ny)};
    for (uint32_t i = 0; i < stride[2] * nz; i++) {
        vec place;
        bool starts_cell = true;
        for (int k = 0; k < 3; k++) {
            int at = (int)(i / stride[k]) % counts[k], last = counts[k] - 1;
            double wobble =
                at > 0 && at < last ? (double)(scramble(3 * i + k) % 301) / 1000 - 0.15 : 0;
            place.at[k] = (at + wobble) / last * size.at[k];
            starts_cell = starts_cell && at < last;
        }
        PUSH(&memory, m.nodes, place);
        if (starts_cell) add_cell(&m, i, stride);
    }
    return m;
}

const char *cage_field(const tet_mesh *cage) {
    FILE *nodes = fopen(temporary("cage.node"), "w"), *tets = fopen(temporary("cage.ele"), "w");
    insist(nodes && tets, "cannot write a cage");
    fprintf(nodes, "%u 3 0 0\n", cage->nodes.count);
    for (uint32_t i = 0; i < cage->nodes.count; i++) {
        vec p = cage->nodes.at[i];
        fprintf(nodes, "%u %.17g %.17g %.17g\n", i, p.x, p.y, p.z);
    }
    fprintf(tets, "%u 4 0\n", cage->tets.count);
    for (uint32_t i = 0; i < cage->tets.count; i++) {
        const uint32_t *n = cage->tets.at[i].node;
        fprintf(tets, "%u %u %u %u %u\n", i, n[0], n[1], n[2], n[3]);
    }
    fclose(nodes);
    fclose(tets);
    return "cage = kn.tets { file = 'cage.node' }";
}

const char *one_body(const char *world, const char *body) {
    return TEXT("local kn = require 'knead'\n"
                "return kn.scene { gravity = { 0, 0, 0 }, bodies = { kn.body {\n%s\n} }, %s }\n",
                body, world);
}

const char *bake_error(const char *script) {
    bytes blob;
    fault error;
    bool is_baked = bake_scene(&memory, write_text("scene.lua", script), NULL, NULL, &blob, &error);
    return is_baked ? "" : TEXT("%s", error.message);
}

session reopen(session s, kn_isa isa, kn_threads threads) {
    kn_error error = {0};
    kn_world_def def = kn_default_world_def(s.blob);
    def.isa = isa;
    def.threads = threads;
    s.world = kn_world_create(&def, &error);
    insist(s.world, error.message);
    PUSH(&memory, worlds, s.world);
    s.body = kn_world_scene_body(s.world, 0);
    s.model = kn_body_model(s.world, s.body);
    s.info = kn_model_describe(s.model);
    return s;
}

session open_scene(const char *path, const char *setting) {
    session s = {0};
    fault error;
    kn_error refusal = {0};
    insist(bake_scene(&memory, path, (const char *[]){setting, NULL}, NULL, &s.file, &error),
           error.message);
    s.blob = kn_blob_load(s.file.at, s.file.size, NULL, &refusal);
    insist(s.blob, refusal.message);
    PUSH(&memory, blobs, s.blob);
    return reopen(s, KN_ISA_BEST, (kn_threads){0});
}

session open_body(const char *world, const char *body) {
    return open_scene(write_text("scene.lua", one_body(world, body)), NULL);
}

void advance(session s, int steps) {
    while (steps-- > 0) kn_world_step(s.world);
}

vec center_of(session s) {
    vec center = all(NAN);
    kn_body_read_motion(s.world, s.body, center.at, NULL);
    return center;
}

static vec_list widen(const float *floats, uint32_t count) {
    vec_list list = {NEW(&memory, vec, count), count, count};
    for (size_t i = 0; i < count; i++)
        list.at[i] = xyz(floats[3 * i], floats[3 * i + 1], floats[3 * i + 2]);
    return list;
}

vec velocity_of(session s) {
    float velocity[3] = {NAN, NAN, NAN};
    kn_body_read_motion(s.world, s.body, NULL, velocity);
    return xyz(velocity[0], velocity[1], velocity[2]);
}

vec_list nodes_of(session s) {
    kn_output output = kn_default_output(NEW(&memory, float, 3 * (size_t)s.info->node_count));
    insist(kn_body_read_nodes(s.world, s.body, &output) == KN_OK, "cannot read nodes");
    return widen(output.positions, s.info->node_count);
}

mesh surface_of(session s) {
    kn_output output = kn_default_output(NEW(&memory, float, 3 * (size_t)s.info->vertex_count));
    insist(kn_body_read_vertices(s.world, s.body, &output) == KN_OK, "cannot read vertices");
    return (mesh){widen(output.positions, s.info->vertex_count),
                  {(triangle *)s.info->triangles, s.info->triangle_count, 0}};
}

tet_mesh cage_of(session s) {
    return (tet_mesh){nodes_of(s), {(tet *)s.info->tets, s.info->tet_count, 0}};
}

vec *normals_of(session s) {
    kn_output output = kn_default_output(NULL);
    output.normals = NEW(&memory, float, 3 * (size_t)s.info->vertex_count);
    insist(kn_body_read_vertices(s.world, s.body, &output) == KN_OK, "cannot read normals");
    return widen(output.normals, s.info->vertex_count).at;
}

double farthest_apart(vec_list a, vec_list b) {
    double farthest = a.count == b.count ? 0 : INFINITY;
    for (uint32_t i = 0; i < a.count && i < b.count; i++) {
        if (isnan(distance(a.at[i], b.at[i]))) return INFINITY;
        farthest = greater(farthest, distance(a.at[i], b.at[i]));
    }
    return farthest;
}

mesh boundary_of(session s) {
    mesh m = {nodes_of(s),
              {arena_copy(&memory, s.info->faces, s.info->face_count, sizeof(triangle)),
               s.info->face_count, 0}};
    mesh_compact(&m);
    return m;
}
