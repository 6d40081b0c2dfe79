/* Each run's files are named by its settings, and a run is done once its manifest is there and
 * names the present files. So a sweep can be stopped, resumed and widened. */
#include "cli/sweep.h"
#include "base/quote.h"
#include "base/staging.h"
#include "base/table.h"
#include "cli/manifest.h"
#include "script/script.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

typedef struct sweeper {
    arena *memory;
    const options *o;
    const char *folder, *scene;
} sweeper;

/* Ends with a null. */
static const char **settings_of(arena *memory, const options *o, uint32_t run) {
    LIST(const char *) settings = {0};
    for (const char **fixed = o->settings; *fixed; fixed++) PUSH(memory, settings, *fixed);
    for (uint32_t i = 0; i < o->grid.axes.count; i++)
        PUSH(memory, settings,
             arena_print(memory, "%s=%s", o->grid.axes.at[i].name, grid_value(&o->grid, run, i)));
    PUSH(memory, settings, NULL);
    return settings.at;
}

static const char *file_of(const sweeper *s, uint32_t run, const char *extension) {
    uint64_t key =
        scramble(scramble(s->o->has_steps ? s->o->plan.steps + 1 : 0) + s->o->plan.every);
    key = hash_bytes(key, name_of(s->scene), strlen(name_of(s->scene)));
    arena scratch = {0};
    for (const char **setting = settings_of(&scratch, s->o, run); *setting; setting++)
        key = hash_bytes(key, *setting, strlen(*setting) + 1);
    arena_free(&scratch);
    return arena_print(s->memory, "%s/%016llx%s", s->folder, (unsigned long long)key, extension);
}

/* Null if the run is not done. */
static json_t *result_of(const sweeper *s, uint32_t run, bool checks_files) {
    arena scratch = {0};
    fault unused;
    const char *path = file_of(s, run, ".json");
    json_t *manifest = read_manifest(&scratch, path, &unused);
    const char *version = json_string_value(json_object_get(manifest, "version")),
               *scene = json_string_value(json_object_get(manifest, "input"));
    bool is_current =
        version && (!checks_files || (strcmp(version, kn_version()) == 0 &&
                                      strcmp(scene, path_from(&scratch, path, s->scene)) == 0 &&
                                      !list_changed_files(&scratch, path, manifest, NULL)));
    arena_free(&scratch);
    if (is_current) return manifest;
    json_decref(manifest);
    return NULL;
}

static const char *job_of(const sweeper *s, uint32_t run) {
    job_line line = begin_job(s->memory);
    const job_line *out = &line;
    add_argument(out, " run ", s->scene);
    add_argument(
        out, s->o->skips_cache ? " --no-cache --threads 1 --manifest " : " --threads 1 --manifest ",
        file_of(s, run, ".json"));
    if (s->o->has_steps)
        fprintf(line.stream, " --steps %llu", (unsigned long long)s->o->plan.steps);
    if (s->o->plan.every)
        add_argument(
            out, arena_print(s->memory, " --every %llu -o ", (unsigned long long)s->o->plan.every),
            file_of(s, run, ".csv"));
    for (const char **setting = settings_of(s->memory, s->o, run); *setting; setting++)
        add_argument(out, " --set ", *setting);
    add_argument(out, " 2>", file_of(s, run, ".log"));
    return end_job(s->memory, out);
}

/* Where to look, as the end of a sentence. */
static const char *scheduler_messages(const sweeper *s) {
    return s->o->scheduler == BY_SLURM
               ? arena_print(s->memory, "see what sbatch said above, and any %s/slurm-*.log",
                             s->folder)
               : "see what was said above";
}

/* A job's first act is to open its log. The scheduler's own status does not tell as much: it is the
 * same for a job that was rejected as for one that failed. */
static bool check_started(const sweeper *s, index_list runs, fault *error) {
    uint32_t missing = 0;
    for (uint32_t i = 0; i < runs.count; i++)
        missing += access(file_of(s, runs.at[i], ".log"), F_OK) != 0;
    return missing == 0 ||
           FAIL(error, in_file(s->o->output),
                "%u of %u runs were never started, so this table was not written; %s", missing,
                runs.count, scheduler_messages(s));
}

static bool run_the_rest(const sweeper *s, fault *error) {
    job_list jobs = {0};
    index_list runs = {0};
    for (uint32_t run = 0; run < s->o->grid.run_count; run++) {
        json_t *result = result_of(s, run, true);
        json_decref(result);
        if (result) continue;
        unlink(file_of(s, run, ".json"));
        unlink(file_of(s, run, ".log"));
        PUSH(s->memory, runs, run);
        PUSH(s->memory, jobs, job_of(s, run));
    }
    note_at(in_file(s->o->output), "%u of %u runs are to be done", jobs.count,
            s->o->grid.run_count);
    return !jobs.count ||
           (run_jobs(s->memory, jobs, s->o->scheduler, s->o->jobs, s->folder, error) &&
            check_started(s, runs, error));
}

static void write_row(const sweeper *s, FILE *out, uint32_t run, const json_t *result,
                      const json_t *body, json_t *columns) {
    const char *hash = json_string_value(json_object_get(result, "hash")), *name;
    for (uint32_t i = 0; i < s->o->grid.axes.count; i++) {
        quote_csv_value(out, grid_value(&s->o->grid, run, i));
        fputc(',', out);
    }
    fprintf(out, "%s,", name_of(file_of(s, run, "")));
    quote_csv(out, hash ? hash : "failed");
    json_t *unused;
    json_object_foreach(columns, name, unused) {
        const json_t *cell = json_object_get(body, name);
        fputc(',', out);
        if (json_is_string(cell)) quote_csv(out, json_string_value(cell));
        if (json_is_number(cell)) fprintf(out, "%.12g", json_number_value(cell));
    }
    fputc('\n', out);
}

/* Gives the first run that has failed, or NO_INDEX. */
static uint32_t write_table(const sweeper *s, FILE *out) {
    json_t *columns = json_object(), *body;
    const char *name;
    uint32_t failed = NO_INDEX;
    size_t index;
    for (uint32_t run = 0; run < s->o->grid.run_count; run++) {
        json_t *result = result_of(s, run, false), *bodies = json_object_get(result, "bodies");
        json_array_foreach(bodies, index, body) json_object_update_missing(columns, body);
        json_decref(result);
    }
    for (uint32_t i = 0; i < s->o->grid.axes.count; i++) {
        quote_csv(out, s->o->grid.axes.at[i].name);
        fputc(',', out);
    }
    fputs("run,hash", out);
    json_object_foreach(columns, name, body) {
        fputc(',', out);
        quote_csv(out, name);
    }
    fputc('\n', out);
    for (uint32_t run = 0; run < s->o->grid.run_count; run++) {
        json_t *result = result_of(s, run, false), *bodies = json_object_get(result, "bodies");
        json_array_foreach(bodies, index, body) write_row(s, out, run, result, body, columns);
        if (!result) write_row(s, out, run, NULL, NULL, columns);
        if (!result && failed == NO_INDEX) failed = run;
        json_decref(result);
    }
    json_decref(columns);
    return failed;
}

bool sweep(arena *memory, const options *o, fault *error) {
    script *trial = script_open(o->input, settings_of(memory, o, 0), SCRIPT_LIMITS,
                                error); /* finds a misspelt name at once */
    if (!trial) return false;
    script_close(trial);
    const char *table_path = whole_path(memory, o->output);
    sweeper s = {
        memory, o,
        arena_print(memory, "%.*s.runs", (int)(extension_of(table_path) - table_path), table_path),
        whole_path(memory, o->input)};
    if (!make_folder(s.folder, error) || !run_the_rest(&s, error)) return false;
    staged_file *file = stage_file(memory, o->output, error);
    uint32_t failed = file ? write_table(&s, file->stream) : NO_INDEX;
    if (!finish_staging(file != NULL, error)) return false;
    bytes log;
    if (failed == NO_INDEX) return true;
    bool has_log =
        read_text(memory, file_of(&s, failed, ".log"), MEGABYTE, &log, error) && log.size > 0;
    return FAIL(error, in_file(o->output),
                "some runs failed, and the same command tries them again. The first %s%.*s",
                has_log ? "said:\n" : "did not finish; ", has_log ? (int)log.size - 1 : INT_MAX,
                has_log ? log.at : scheduler_messages(&s));
}
