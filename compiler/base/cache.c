#include "base/cache.h"

#include "base/system.h"
#include "base/table.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A key has one place, and takes it from any other; so nothing need be swept. */
enum { ENTRIES = 64 };

const char *find_cache_folder(arena *memory) {
    const char *shared = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!shared || *shared != '/')
        shared = home && *home == '/' ? arena_print(memory, "%s/.cache", home) : NULL;
    if (!shared) return NULL;
    const char *folder = arena_print(memory, "%s/knead", shared);
    mkdir(shared, 0700);
    mkdir(folder, 0700);
    return access(folder, W_OK) == 0 ? folder : NULL;
}

/* Covers the key, the data and the command's own file. 0 if that cannot be found. */
static uint64_t seal_of(uint64_t key, bytes data) {
    char path[PATH_MAX];
    uint64_t build = find_own_path(path) ? stamp_of_file(path) : 0;
    return build ? hash_bytes(key ^ build, data.at, data.size) | 1 : 0;
}

static const char *path_of(arena *memory, const char *folder, uint64_t key) {
    return arena_print(memory, "%s/%02u", folder, (unsigned)(key % ENTRIES));
}

bool read_cached(arena *memory, const char *folder, uint64_t key, bytes *data) {
    fault unused;
    uint64_t seal;
    if (!read_unlisted(memory, path_of(memory, folder, key), LARGEST_CACHED + sizeof seal, data,
                       &unused) ||
        data->size < sizeof seal)
        return false;
    data->size -= sizeof seal;
    memcpy(&seal, data->at + data->size, sizeof seal);
    return seal != 0 && seal == seal_of(key, *data);
}

/* A write that is cut short, or mixed with another's, fails its seal. */
void write_cached(const char *folder, uint64_t key, bytes data) {
    arena scratch = {0};
    const char *path = path_of(&scratch, folder, key);
    unlink(path);
    FILE *out = data.size <= LARGEST_CACHED ? fopen(path, "wbx") : NULL;
    if (out) {
        fwrite(data.at, 1, data.size, out);
        fwrite(&(uint64_t){seal_of(key, data)}, sizeof(uint64_t), 1, out);
        fclose(out);
    }
    arena_free(&scratch);
}
