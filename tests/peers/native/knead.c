/* Steps the baked scene on the standard input, on one thread, with the widest instruction set. */
#include "knead.h"

#include "peers/native/record.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_BYTES = 64 << 20 }; /* far more than any of the scenes bakes to */

typedef struct scene {
    kn_world *world;
    uint32_t body_count;
    size_t nodes_each;
} scene;

static void step(void *subject) {
    kn_world_step(((scene *)subject)->world);
}

static void read_nodes(void *subject, float *places) {
    scene *s = subject;
    for (uint32_t i = 0; i < s->body_count; i++) {
        kn_output output = kn_default_output(places + 3 * s->nodes_each * i);
        kn_body_read_nodes(s->world, kn_world_scene_body(s->world, i), &output);
    }
}

int main(int count, char **arguments) {
    static _Alignas(64) char file[MOST_BYTES];
    kn_error error = {0};
    kn_blob *blob = kn_blob_load(file, fread(file, 1, sizeof file, stdin), NULL, &error);
    kn_world_def def = kn_default_world_def(blob);
    scene s = {blob ? kn_world_create(&def, &error) : NULL};
    if (!s.world) {
        fprintf(stderr, "%s\n", error.message);
        return EXIT_FAILURE;
    }
    s.body_count = kn_blob_scene(blob)->body_count;
    s.nodes_each =
        kn_model_describe(kn_body_model(s.world, kn_world_scene_body(s.world, 0)))->node_count;
    recorded_engine engine = {&s, step, read_nodes, s.nodes_each * s.body_count};
    int status = record(&engine, count, arguments);
    kn_world_destroy(s.world);
    kn_blob_destroy(blob);
    return status;
}
