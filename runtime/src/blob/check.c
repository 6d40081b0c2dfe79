#include "blob/check.h"

bool kn_is_name(const char name[KN_NAME_SIZE]) {
    return name[KN_NAME_SIZE - 1] == '\0';
}

bool kn_is_time(double seconds) {
    return seconds >= 1e-6 && seconds <= 1e6;
}

bool kn_all_below(const void *indices, uint64_t count, uint32_t limit) {
    for (uint64_t i = 0; i < count; i++)
        if (((const uint32_t *)indices)[i] >= limit) return false;
    return true;
}

/* Whether `starts` cuts `rows` into one run for each block, with no link past `last_slot`. */
bool kn_links_fit(const uint32_t *starts, uint32_t blocks, const kn_link_row *rows,
                  uint32_t row_count, uint32_t last_slot) {
    for (uint32_t block = 0; block < blocks; block++)
        if (starts[block] > starts[block + 1]) return false;
    for (uint32_t row = 0; row < row_count; row++)
        for (int lane = 0; lane < KN_BLOCK; lane++) {
            uint32_t link = rows[row].link[lane];
            if (link % sizeof(kn_quad) != 0 || link / sizeof(kn_quad) > last_slot) return false;
        }
    return starts[blocks] == row_count;
}

bool kn_faces_fit(const kn_face_block *blocks, uint32_t count, uint32_t points) {
    for (uint32_t i = 0; i < count; i++)
        if (points == 0 ||
            !kn_links_fit((const uint32_t[]){3}, 0, blocks[i].corners, 3, points - 1))
            return false;
    return true;
}

bool kn_lies_in(uint32_t first, uint32_t count, uint32_t total) {
    return (uint64_t)first + count <= total;
}

/* Whether `starts` cuts `total` items into `count` runs of at least `least`. */
bool kn_runs_fit(const uint32_t *starts, uint32_t count, uint32_t total, uint32_t least) {
    for (uint32_t i = 0; i < count; i++)
        if ((uint64_t)starts[i] + least > starts[i + 1]) return false;
    return starts[count] == total;
}
