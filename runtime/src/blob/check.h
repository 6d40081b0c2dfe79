/* Checks every count and index of a blob, and every value that decides a loop or an address.
 * Other floats may be nonsense, but then only the motion is. */
#ifndef KN_BLOB_CHECK_H
#define KN_BLOB_CHECK_H

#include "base/arguments.h"
#include "blob/format.h"

/* Each gives what is wrong with the sections, or null. Whatever passes is safe to step and read. */
const char *kn_check_scene(const kn_scene_data *scene);
const char *kn_check_cage(const kn_model_data *model); /* with its direction, and its weave */

const char *kn_check_rig(const kn_model_data *model); /* after its cage */

/* `placed` vertices have been given a place by the material or the embedding. */
const char *kn_check_render_mesh(const kn_model_data *model, uint32_t placed);

/* ---- For writing checks ---- */

#define KN_REQUIRE(condition, problem)                                                             \
    do {                                                                                           \
        if (!(condition)) return problem;                                                          \
    } while (0)

bool kn_is_name(const char name[KN_NAME_SIZE]);

bool kn_is_time(double seconds);

bool kn_all_below(const void *indices, uint64_t count, uint32_t limit);

/* Whether `starts` cuts `rows` into one run for each block, with no link past `last_slot`. */
bool kn_links_fit(const uint32_t *starts, uint32_t blocks, const kn_link_row *rows,
                  uint32_t row_count, uint32_t last_slot);

bool kn_faces_fit(const kn_face_block *blocks, uint32_t count, uint32_t points);

bool kn_lies_in(uint32_t first, uint32_t count, uint32_t total);

/* Whether `starts` cuts `total` items into `count` runs of at least `least`. */
bool kn_runs_fit(const uint32_t *starts, uint32_t count, uint32_t total, uint32_t least);

#endif
