/* Loads a blob, steps it for a second, and reads its first body. Usage: host SCENE.knb */
#include "knead.h"

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    static uint64_t bytes[1 << 23]; /* room for 64 MB, aligned to 8; the blob reads them in place */
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    size_t size = file ? fread(bytes, 1, sizeof bytes, file) : 0;
    if (file) fclose(file);

    kn_error error;
    kn_blob *blob = kn_blob_load(bytes, size, NULL, &error);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = blob ? kn_world_create(&def, &error) : NULL;
    if (!world) fprintf(stderr, "%s\n", error.message);

    kn_body_id body = kn_world_scene_body(world, 0);
    for (int i = 0; body.generation && i * kn_blob_scene(blob)->step < 1; i++) {
        kn_world_step(world);
        const kn_model_info *mesh = kn_model_describe(kn_body_model(world, body));
        kn_output output = kn_default_output(malloc(sizeof(float[3]) * mesh->vertex_count));
        kn_body_read_vertices(world, body, &output); /* now draw them, with mesh->triangles */
        free(output.positions);
    }
    double center[3];
    if (kn_body_read_motion(world, body, center, NULL) == KN_OK)
        printf("centre of mass at (%.2f, %.2f, %.2f)\n", center[0], center[1], center[2]);
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    return body.generation ? EXIT_SUCCESS : EXIT_FAILURE;
}
