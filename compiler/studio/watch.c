#include "studio/watch.h"
#include "bake/bake.h"
#include "base/system.h"
#include "base/table.h"
#include "studio/describe.h"
#include "studio/edits.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LIMITS ((child_limits){600, 16384 * MEGABYTE})

static const char *path_in(arena *memory, const char *scene, const json_t *described) {
    const char *name = json_string_value(json_object_get(described, "file"));
    return name && strcmp(name, name_of(scene)) != 0 ? path_beside(memory, scene, name) : NULL;
}

const char *edits_path(arena *memory, const watch *w) {
    return path_in(memory, w->scene, json_object_get(w->report, "scene"));
}

static void add_sources(json_t *report) {
    for (uint32_t i = 0; i < listed_sources().count; i++)
        json_array_append_new(json_object_get(report, "sources"),
                              json_text(listed_sources().at[i].path));
}

/* Training makes them, so they are watched before they exist. */
static void add_gait_files(arena *memory, const watch *w, const script *s, json_t *report) {
    const value *bodies = field(script_scene(s), "bodies");
    for (uint32_t i = 0; i < bodies->count; i++) {
        const value *gait = field(bodies->items[i], "gait");
        if (gait)
            json_array_append_new(
                json_object_get(report, "sources"),
                json_text(path_beside(memory, w->scene, field(gait, "file")->text)));
    }
}

static bool describe(arena *memory, const watch *w, const char **settings, json_t *report,
                     fault *error) {
    start_listing_sources();
    script *s = script_open(w->scene, settings, SCRIPT_LIMITS, error);
    add_sources(report);
    if (!s) return false;
    json_t *described = describe_scene(s);
    const char *path = path_in(memory, w->scene, described), *revision = "";
    for (uint32_t i = 0; path && i < listed_sources().count; i++)
        if (strcmp(listed_sources().at[i].path, path) == 0)
            revision = listed_sources().at[i].digest.hex;
    if (path) json_array_append_new(json_object_get(report, "sources"), json_text(path));
    json_object_update_new(report,
                           json_pack("{s:o, s:s}", "scene", described, "revision", revision));
    add_gait_files(memory, w, s, report);
    script_close(s);
    return true;
}

static void bake_as_child(void *context, FILE *reply) {
    const watch *w = context;
    arena memory = {0};
    const char **settings = NEW(&memory, const char *, json_array_size(w->settings) + 1);
    for (size_t i = 0; i < json_array_size(w->settings); i++)
        settings[i] = json_string_value(json_array_get(w->settings, i));
    json_t *report = json_pack("{s:[]}", "sources");
    fault error = {""}, warnings = {""};
    bytes blob = {0};
    if (describe(&memory, w, settings, report, &error)) {
        FILE *log = tmpfile();
        if (log) dup2(fileno(log), STDERR_FILENO);
        if (bake_scene(&memory, w->scene, settings, w->cache_folder, &blob, &error))
            *error.message = '\0';
        else blob.size = 0;
        add_sources(report);
        if (log && pread(STDERR_FILENO, warnings.message, sizeof warnings.message - 1, 0) < 0)
            *warnings.message = '\0';
    }
    json_object_update_new(report, json_pack("{s:o, s:o}", "error", json_text(error.message),
                                             "warnings", json_text(warnings.message)));
    const char *text = json_dumps(report, 0);
    send_array(reply, text, text ? strlen(text) : 0, 1);
    send_array(reply, blob.at, blob.size, 1);
}

static uint64_t stamp_of(uint64_t stamp, const char *path) {
    uint64_t own = path ? stamp_of_file(path) : 0;
    return hash_bytes(stamp, &own, sizeof own) | 1;
}

/* After a failure the folder counts too, for a file that was missing. */
static uint64_t stamp_sources(const watch *w) {
    arena scratch = {0};
    const json_t *sources = json_object_get(w->report, "sources");
    uint64_t stamp = stamp_of(0, w->scene);
    for (size_t i = 0; i < json_array_size(sources); i++)
        stamp = stamp_of(stamp, json_string_value(json_array_get(sources, i)));
    if (json_string_length(json_object_get(w->report, "error")))
        stamp = stamp_of(stamp, path_beside(&scratch, w->scene, "."));
    arena_free(&scratch);
    return stamp;
}

/* Gives its report, or null if the reply is not whole. A good blob replaces the last. */
static json_t *receive_bake(arena *scratch, watch *w, bytes reply) {
    arena kept = {0};
    uint32_t size = 0;
    const char *text = receive_array(scratch, &reply, &size, 1);
    json_t *report = text ? json_loadb(text, size, 0, NULL) : NULL;
    char *blob = report ? receive_array(&kept, &reply, &size, 1) : NULL;
    bool is_good = blob && size > 0;
    arena_free(is_good ? &w->memory : &kept);
    if (is_good) {
        w->memory = kept;
        w->blob = (bytes){blob, size};
    }
    return report;
}

/* Takes over the report. Without one, `problem` is the error. */
static void publish(watch *w, json_t *report, const char *problem) {
    json_object_update_new(w->report, report ? report : json_pack("{s:s}", "error", problem));
    json_object_set_new(w->report, "serial",
                        json_integer(json_integer_value(json_object_get(w->report, "serial")) + 1));
    json_object_set(w->report, "settings", w->settings);
    w->stamp = stamp_sources(w);
}

bool keep_baked(watch *w) {
    uint64_t now = stamp_sources(w);
    if (now != w->stamp) {
        stop_child(&w->baker, SIGKILL);
        w->stamp = now;
        if (start_child(&w->baker, bake_as_child, w, LIMITS)) return false;
        publish(w, NULL, "the system has no room to start a bake; free some, and save again");
        return true;
    }
    arena scratch = {0};
    bytes reply;
    bool is_whole, has_ended = has_child_ended(&scratch, &w->baker, &reply, &is_whole);
    if (has_ended)
        publish(w, is_whole ? receive_bake(&scratch, w, reply) : NULL,
                "the bake ran out of time or of memory; use fewer nodes");
    arena_free(&scratch);
    return has_ended;
}
