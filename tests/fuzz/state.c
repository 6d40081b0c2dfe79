/* Restores any bytes as a state with a right checksum, into each golden blob, and plays it. */
#include "base/files.h"
#include "fuzz/host.h"

#include <glob.h>

static arena memory;
static LIST(kn_blob *) blobs;

static void load_blobs(void) {
    glob_t found;
    if (glob("tests/golden/*.knb", 0, NULL, &found) != 0) abort();
    for (size_t i = 0; i < found.gl_pathc; i++) {
        bytes file;
        fault error;
        if (!read_file(&memory, found.gl_pathv[i], SIZE_MAX, &file, &error)) abort();
        PUSH(&memory, blobs, kn_blob_load(file.at, file.size, NULL, NULL));
    }
    globfree(&found);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!blobs.count) load_blobs();
    void *state = resealed(data, &size, 8);
    for (uint32_t i = 0; i < blobs.count; i++) {
        kn_world *world = create_world(blobs.at[i]);
        kn_status status = kn_world_restore(world, state, size, NULL, NULL);
        if (status == KN_OK || status == KN_ERROR_MALFORMED) play(world);
        if (status == KN_OK) kn_world_restore(world, state, size, NULL, NULL);
        kn_world_destroy(world);
    }
    free(state);
    return 0;
}
