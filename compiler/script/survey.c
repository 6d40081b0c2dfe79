#include "script/survey.h"

#include "base/child.h"
#include "base/sources.h"
#include "geometry/import.h"
#include "geometry/read/volume.h"

#include <string.h>

/* Well above those of the readers' own children, so that it is they that say what is wrong. */
#define LIMITS ((child_limits){300, 16384 * MEGABYTE})

static bool measure_tets(arena *memory, const char *path, mesh_survey *found, fault *error) {
    tet_mesh read;
    if (!read_tets(memory, path, &read, error)) return false;
    found->sides = box_size(bounds_of(read.nodes));
    found->node_count = read.nodes.count;
    return true;
}

static bool measure_surface(arena *memory, const char *path, mesh_survey *found, fault *error) {
    textured_mesh read;
    rig its_rig = {0};
    if (!read_surface(memory, path, NULL, &read, error)) return false;
    if (*read.file.clip_names &&
        !read_rigged_surface(memory, path, (part_choice){0}, &read, &its_rig, error))
        return false;
    gather_loose_points(&read.mesh);
    transform_mesh(&read.mesh, &read.file.upright, all(0));
    found->sides = scale(box_size(bounds_of(read.mesh.points)), read.file.unit);
    for (uint32_t i = 0; i < its_rig.clips.count; i++)
        PUSH(memory, found->clips, its_rig.clips.at[i].shown);
    return largest_of(found->sides) > 0 ||
           FAIL(error, in_file(path), "all of its faces lie at one point; export it again");
}

static void send_text(FILE *reply, const char *text) {
    send_array(reply, text, strlen(text) + 1, 1);
}

static void survey_as_child(void *path, FILE *reply) {
    arena memory = {0};
    mesh_survey found = {0};
    fault error;
    start_listing_sources();
    bool is_read =
        (is_tets_file(path) ? measure_tets : measure_surface)(&memory, path, &found, &error);
    send_text(reply, is_read ? "" : error.message);
    send_array(reply, &found, 1, sizeof found);
    SEND_LIST(reply, found.clips);
    for (uint32_t i = 0; i < listed_sources().count; i++)
        send_text(reply, listed_sources().at[i].path);
    arena_free(&memory);
}

static const char *receive_text(arena *memory, bytes *reply) {
    uint32_t size;
    const char *text = receive_array(memory, reply, &size, 1);
    return text && size > 0 && !text[size - 1] ? text : NULL;
}

bool survey_mesh(arena *memory, const char *path, mesh_survey *found, fault *error) {
    bytes reply;
    const char *problem =
        run_in_child(memory, survey_as_child, arena_print(memory, "%s", path), LIMITS, &reply)
            ? receive_text(memory, &reply)
            : NULL;
    if (problem && *problem) return FAIL(error, NOWHERE, "%s", problem);
    uint32_t count = 0;
    const mesh_survey *sent = problem ? receive_array(memory, &reply, &count, sizeof *sent) : NULL;
    if (sent && count == 1) *found = (mesh_survey){sent->node_count, sent->sides};
    if (!sent || count != 1 || !RECEIVE_LIST(memory, &reply, found->clips))
        return FAIL(error, in_file(path),
                    "it is damaged, or takes over %.0f s or %zu MB to read; export it again",
                    LIMITS.seconds, LIMITS.bytes / MEGABYTE);
    for (const char *file; (file = receive_text(memory, &reply)) != NULL;)
        PUSH(memory, found->files, file);
    return true;
}
