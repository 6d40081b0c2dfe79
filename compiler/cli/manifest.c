#include "cli/manifest.h"
#include "base/sources.h"
#include "base/staging.h"
#include "cli/pool.h"
#include "output/measures.h"
#include "output/player.h"
#include "script/script.h"

#include <math.h>
#include <string.h>

#define LARGEST_MANIFEST (256 * MEGABYTE)

enum { MANIFEST_FORMAT = 1, CHECKPOINTS = 17 };

static const char *text_at(const json_t *object, const char *key) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "nothing";
}

static json_t *describe_bodies(const kn_blob *blob, const kn_world *world) {
    json_t *bodies = json_array();
    for (uint32_t i = 0; kn_blob_body(blob, i); i++) {
        arena scratch = {0};
        json_t *body = json_pack("{s:s}", "body", kn_blob_body(blob, i)->name);
        figure_list figures = measure_body(&scratch, blob, world, i);
        for (const figure *f = figures.at; f < figures.at + figures.count; f++)
            json_object_set_new(body, f->name,
                                isfinite(f->value) ? json_real(f->value) : json_null());
        json_array_append_new(bodies, body);
        arena_free(&scratch);
    }
    return bodies;
}

/* Runs the plan, and adds to the manifest what it was made from and what came of it. */
static bool record_run(arena *memory, json_t *manifest, const input *in, const run_plan *plan,
                       fault *error) {
    player p;
    if (!player_open(
            &p, plan,
            (schedule){0, plan->steps, plan->steps < CHECKPOINTS ? plan->steps + 1 : CHECKPOINTS},
            "hashing", error))
        return false;
    json_t *notes = json_object(), *checkpoints = json_object();
    const char *name, *text, *hash = "";
    for (uint32_t i = 0; (text = kn_blob_note(in->blob, i, &name)) != NULL; i++)
        json_object_set_new(notes, name, json_string(text));
    while (player_next(&p)) {
        hash = arena_print(memory, "%016llx", (unsigned long long)kn_world_hash(p.world));
        json_object_set_new(
            checkpoints,
            arena_print(memory, "%llu", (unsigned long long)step_of_frame(p.frames, p.frame)),
            json_string(hash));
    }
    json_object_update_new(manifest,
                           json_pack("{s:s, s:I, s:s, s:s, s:o, s:o, s:o}", "version", kn_version(),
                                     "steps", (json_int_t)plan->steps, "hash", hash, "blob",
                                     digest_of(in->file).hex, "baked_from", notes, "checkpoints",
                                     checkpoints, "bodies", describe_bodies(in->blob, p.world)));
    player_close(&p);
    return true;
}

bool write_manifest(arena *memory, const options *o, const input *in, const run_plan *plan,
                    fault *error) {
    json_t *settings = json_array();
    bool is_text = true;
    for (const char **setting = o->settings; *setting; setting++)
        is_text &= json_array_append_new(settings, json_string(*setting)) == 0;
    json_t *manifest = json_pack("{s:i, s:s, s:o}", "knead_manifest", MANIFEST_FORMAT, "input",
                                 path_from(memory, o->manifest, o->input), "settings", settings);
    bool is_ready =
        ((manifest && is_text) ||
         FAIL(error, in_file(o->manifest), "a path or a setting is not UTF-8; rename it")) &&
        record_run(memory, manifest, in, plan, error);
    staged_file *file = is_ready ? stage_file(memory, o->manifest, error) : NULL;
    if (file) {
        json_dumpf(manifest, file->stream, JSON_INDENT(2) | JSON_REAL_PRECISION(12));
        fputc('\n', file->stream);
    }
    json_decref(manifest);
    return finish_staging(file != NULL, error);
}

static bool check_manifest(const char *path, json_t *manifest, fault *error) {
    json_int_t format = json_integer_value(json_object_get(manifest, "knead_manifest")), steps;
    if (format < 1)
        return FAIL(error, in_file(path),
                    "this is no manifest; write one with `knead run --manifest`");
    if (format > MANIFEST_FORMAT)
        return FAIL(error, in_file(path), "its format is %lld; use a newer Knead",
                    (long long)format);
    json_error_t problem;
    const char *text;
    if (json_unpack_ex(manifest, &problem, 0, "{s:s, s:s, s:I, s:[], s:{}, s:{}, s:[]}", "input",
                       &text, "hash", &text, "steps", &steps, "settings", "baked_from",
                       "checkpoints", "bodies") != 0)
        return FAIL(error, in_file(path), "%s; use the manifest as it was written", problem.text);
    const json_t *settings = json_object_get(manifest, "settings");
    for (size_t i = 0; i < json_array_size(settings); i++)
        if (!json_is_string(json_array_get(settings, i)))
            return FAIL(error, in_file(path), "a setting is not text; write it as \"NAME=VALUE\"");
    return (steps >= 0 && (double)steps <= MOST_STEPS) ||
           FAIL(error, in_file(path), "its steps are not from 0 to %g", MOST_STEPS);
}

json_t *read_manifest(arena *memory, const char *path, fault *error) {
    bytes text;
    if (!read_text(memory, path, LARGEST_MANIFEST, &text, error)) return NULL;
    json_error_t problem;
    json_t *manifest = json_loadb(text.at, text.size, 0, &problem);
    arena_release(memory, text.at);
    if (!manifest)
        describe_fault(error, (location){path, problem.line}, "%s; a manifest is JSON",
                       problem.text);
    if (manifest && check_manifest(path, manifest, error)) return manifest;
    json_decref(manifest);
    return NULL;
}

static bool has_changed(arena *memory, const char *path, const char *hex, FILE *out) {
    bytes file = {0};
    fault unused;
    bool is_there = read_unlisted(memory, path, SIZE_MAX, &file, &unused),
         is_same = is_there && strcmp(digest_of(file).hex, hex) == 0;
    arena_release(memory, file.at);
    if (out && !is_same)
        fprintf(out, "file %s: %s\n", path, is_there ? "has changed" : "is missing");
    return !is_same;
}

int list_changed_files(arena *memory, const char *path, const json_t *manifest, FILE *out) {
    const char *scene = path_beside(memory, path, text_at(manifest, "input")), *name;
    if (!is_scene_file(scene)) return has_changed(memory, scene, text_at(manifest, "blob"), out);
    json_t *notes = json_object_get(manifest, "baked_from"), *note;
    int count = 0;
    json_object_foreach(notes, name, note) if (strncmp(name, "file:", strlen("file:")) == 0)
        count += has_changed(memory, path_beside(memory, scene, name + strlen("file:")),
                             text_at(notes, name), out);
    return count;
}

static bool compare_text(const char *label, const json_t *then, const json_t *now,
                         const char *key) {
    bool is_same = strcmp(text_at(then, key), text_at(now, key)) == 0;
    if (!is_same)
        printf("%s%s: was %s, and is %s\n", label, key, text_at(then, key), text_at(now, key));
    return is_same;
}

static void compare_runs(const json_t *then, const json_t *now) {
    json_t *old = json_object_get(then, "baked_from"), *notes = json_object_get(now, "baked_from"),
           *item;
    const char *name;
    compare_text("", then, now, "version");
    json_object_foreach(old, name, item) if (strncmp(name, "param:", strlen("param:")) == 0)
        compare_text("", old, notes, name);
    json_object_foreach(notes, name, item) if (!json_object_get(old, name))
        compare_text("", old, notes, name);
    compare_text("", then, now, "blob");
    old = json_object_get(then, "checkpoints");
    json_object_foreach(old, name,
                        item) if (!compare_text("state, first by step ", old,
                                                json_object_get(now, "checkpoints"), name)) break;
}

bool verify_manifest(arena *memory, const options *o, fault *error) {
    json_t *then = read_manifest(memory, o->input, error);
    if (!then) return false;
    options again = *o;
    const json_t *settings = json_object_get(then, "settings");
    again.input = path_beside(memory, o->input, text_at(then, "input"));
    again.settings = NEW(memory, const char *, json_array_size(settings) + 1);
    for (size_t i = 0; i < json_array_size(settings); i++)
        again.settings[i] = json_string_value(json_array_get(settings, i));
    again.has_steps = true;
    again.plan.steps = (uint64_t)json_integer_value(json_object_get(then, "steps"));
    list_changed_files(memory, o->input, then, stdout);
    json_t *now = json_object();
    input in = {0};
    bool is_run = open_input(memory, &again, &in, error);
    if (is_run) {
        run_plan plan = plan_run(&again, in.blob);
        is_run = record_run(memory, now, &in, &plan, error);
        pool_close(plan.world.threads);
    }
    if (is_run) compare_runs(then, now);
    bool is_same = is_run && strcmp(text_at(then, "hash"), text_at(now, "hash")) == 0;
    if (is_same)
        printf("the same final state after %llu steps: %s\n", (unsigned long long)again.plan.steps,
               text_at(now, "hash"));
    else if (is_run)
        describe_fault(error, in_file(o->input), "the final state was %s, and is %s",
                       text_at(then, "hash"), text_at(now, "hash"));
    kn_blob_destroy(in.blob);
    json_decref(then);
    json_decref(now);
    return is_same;
}
