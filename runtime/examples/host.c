/* Loads a blob, steps it for a second, and reads its first body. Usage: host SCENE.knb */
#include "knead.h"

#include <stdio.h>
#include <stdlib.h>

static void *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    long end = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    void *bytes = end > 0 && fseek(file, 0, SEEK_SET) == 0 ? malloc((size_t)end) : NULL;
    *size = bytes ? fread(bytes, 1, (size_t)end, file) : 0;
    if (file) fclose(file);
    return bytes;
}

static void play(kn_world *world, double step) {
    kn_body_id body = kn_world_scene_body(world, 0);
    const kn_model_info *mesh = kn_model_describe(kn_body_model(world, body));
    if (!mesh) return;
    kn_output output = kn_default_output(malloc(sizeof(float[3]) * mesh->vertex_count));
    for (int i = 0; i * step < 1; i++) {
        kn_world_step(world);
        kn_body_read_vertices(world, body, &output); /* now draw them, with mesh->triangles */
    }
    double center[3];
    kn_body_read_motion(world, body, center, NULL);
    printf("centre of mass at (%.2f, %.2f, %.2f)\n", center[0], center[1], center[2]);
    free(output.positions);
}

int main(int count, char **arguments) {
    size_t size = 0;
    void *bytes = count == 2 ? read_file(arguments[1], &size) : NULL;
    kn_error error = {KN_ERROR_ARGUMENT, "usage: host SCENE.knb"};
    kn_blob *blob = bytes ? kn_blob_load(bytes, size, NULL, &error) : NULL;
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = blob ? kn_world_create(&def, &error) : NULL;
    if (world) play(world, kn_blob_scene(blob)->step);
    else fprintf(stderr, "%s\n", error.message);
    int status = world ? EXIT_SUCCESS : EXIT_FAILURE;
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    free(bytes); /* only now: the blob reads them in place */
    return status;
}
