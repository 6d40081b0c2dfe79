/* Loads any bytes as a blob with a right checksum, and plays it. */
#include "fuzz/host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    void *bytes = resealed(data, &size, KN_SECTION_ALIGNMENT);
    kn_blob *blob = kn_blob_load(bytes, size, &THRIFTY, NULL);
    kn_world *world = create_world(blob);
    if (world) play(world);
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    free(bytes);
    return 0;
}
