/* What the other hosts in this folder must print. */
#include "knead.h"

#include <stdio.h>

static uint64_t bytes[1 << 20];

int main(void) {
    kn_blob *blob = kn_blob_load(bytes, fread(bytes, 1, sizeof bytes, stdin), NULL, NULL);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = kn_world_create(&def, NULL);
    kn_body_id body = kn_world_scene_body(world, 0);
    kn_body_def twin = kn_default_body_def(kn_body_model(world, body));
    twin.position[0] = 3;
    twin.scale = 0.5;
    kn_body_spawn(world, &twin, NULL);
    kn_body_set_muscle_tempo(world, body, kn_model_find_muscle(twin.model, "ring"), 1.5f);
    kn_body_apply_force(world, body, (float[]){0, 0, 40});
    for (int i = 0; i < 60; i++) kn_world_step(world);
    kn_body_teleport(world, body, (double[]){1, 2, 3}, (float[]){0, 1, 0, 1});
    kn_world_step_by(world, 0.01);
    printf("%016llx\n", (unsigned long long)kn_world_hash(world));
#define SHOW(name) printf("%zu\n", sizeof(name));
#if __has_include("structs.h")
#include "structs.h"
#endif
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    return 0;
}
