/* Finds a scene's gaits, and chooses among their files. */
#include "bake/gait/gait.h"
#include "base/table.h"
#include "train/train.h"

#include <string.h>
#include <unistd.h>

bool list_pupils(arena *memory, const char *scene, const char *const *settings, const char *body,
                 pupil_list *found, fault *error) {
    script *s = script_open(scene, settings, SCRIPT_LIMITS, error);
    if (!s) return false;
    const value *bodies = field(script_scene(s), "bodies");
    table files = {0};
    *found = (pupil_list){0};
    for (uint32_t i = 0; i < bodies->count; i++) {
        const value *gait = field(bodies->items[i], "gait");
        char name[KN_NAME_SIZE];
        store_name(name, bodies->items[i], "body", i);
        if (!gait || (body && strcmp(name, body) != 0)) continue;
        const char *file = field(gait, "file")->text;
        uint32_t *first = table_slot(memory, &files, hash_bytes(0, file, strlen(file)));
        if (*first != NO_INDEX) continue;
        *first = i;
        PUSH(memory, *found,
             (pupil){arena_print(memory, "%s", name),
                     arena_print(memory, "%s", path_beside(memory, scene, file))});
    }
    script_close(s);
    return found->count ||
           FAIL(error, in_file(scene),
                "no body%s%s has a gait; give one gait = kn.gait { forward = ..., file = ... }",
                body ? " named " : "", body ? body : "");
}

static bool consider(arena *memory, const char *path, const gait_record **best, fault *error) {
    gait_record *r = NEW(memory, gait_record, 1);
    if (!read_gait(memory, path, r, error)) return false;
    /* Scores from other conditions, or from before it could steer, do not compare. */
    if (r->rounds && (!*best || (r->score > (*best)->score &&
                                 !list_changes(memory, &r->trained_on, &(*best)->trained_on))))
        *best = r;
    return true;
}

bool keep_best_gait(const char *const *files, uint32_t count, const training *t, uint32_t *missing,
                    fault *error) {
    arena memory = {0};
    const gait_record *best = NULL;
    bool is_sound = true;
    for (uint32_t i = 0; i < count && is_sound; i++)
        if (access(files[i], F_OK) == 0) is_sound = consider(&memory, files[i], &best, error);
        else ++*missing;
    if (best && is_sound && !t->is_fresh && access(t->path, F_OK) == 0)
        is_sound = consider(&memory, t->path, &best, error);
    if (best && is_sound) {
        is_sound = write_gait(t->path, best, error);
        printf("%s: seed %u is the best, with %.2g m/s and a score of %.2f\n", t->path, best->seed,
               best->speed, best->score);
    }
    arena_free(&memory);
    return is_sound;
}
