#include "cli/jobs.h"
#include "base/progress.h"
#include "base/quote.h"
#include "base/staging.h"
#include "base/system.h"
#include "cli/pool.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { LARGEST_ARRAY = 1000 }; /* within Slurm's default MaxArraySize */

extern char **environ;

job_line begin_job(arena *memory) {
    char command[PATH_MAX] = "";
    job_line line = {.text = NEW(memory, bytes, 1)};
    line.stream = open_memstream(&line.text->at, &line.text->size);
    if (!line.stream) run_out_of_memory();
    add_argument(&line, "", find_own_path(command) ? command : "knead");
    return line;
}

void add_argument(const job_line *line, const char *flag, const char *text) {
    fputs(flag, line->stream);
    quote_shell(line->stream, text);
}

const char *end_job(arena *memory, const job_line *line) {
    if (fclose(line->stream) != 0) run_out_of_memory();
    const char *job = arena_print(memory, "%s", line->text->at);
    free(line->text->at);
    return job;
}

static bool start(const char *const *arguments, fault *error) {
    pid_t child;
    int problem = posix_spawnp(&child, *arguments, NULL, NULL, (char *const *)arguments, environ);
    return !problem ||
           FAIL(error, in_file(*arguments),
                "cannot start it: %s; install it, or choose another --with", strerror(problem));
}

static void wait_for_one(void) {
    while (wait(NULL) < 0 && errno == EINTR) continue;
}

static bool run_here(job_list jobs, uint32_t at_once, fault *error) {
    uint32_t started = 0;
    bool is_sound = true;
    for (uint32_t done = 0; done < started || (is_sound && started < jobs.count); done++) {
        while (is_sound && started < jobs.count && started - done < at_once)
            started += is_sound =
                start((const char *[]){"sh", "-c", jobs.at[started], NULL}, error);
        progress_show("running", (double)done / jobs.count);
        wait_for_one();
    }
    return is_sound;
}

/* Slurm splits a directive into words much as a shell does, and fills in what follows a %. */
static void put_log_directive(FILE *out, const char *folder) {
    const char *mark = strpbrk(folder, " \t#'") ? "\"" : "";
    fprintf(out, "#SBATCH --output=%s", mark);
    for (const char *c = folder; *c; c++) {
        if (strchr("\"\\%", *c)) fputc(*c == '%' ? '%' : '\\', out);
        fputc(*c, out);
    }
    fprintf(out, "/slurm-%%A_%%a.log%s\n", mark);
}

/* Each task of the array takes every n-th line. */
static void write_batch_script(FILE *out, const char *folder, const char *list, uint32_t count,
                               uint32_t at_once) {
    uint32_t tasks = count < LARGEST_ARRAY ? count : LARGEST_ARRAY;
    fputs("#!/bin/sh\n#SBATCH --job-name=knead\n", out);
    put_log_directive(out, folder);
    fprintf(out, "#SBATCH --array=0-%u", tasks - 1);
    if (at_once) fprintf(out, "%%%u", at_once);
    fprintf(out, "\nawk -v task=\"$SLURM_ARRAY_TASK_ID\" 'NR %% %u == task' ", tasks);
    quote_shell(out, list);
    fputs(" | sh\n", out);
}

bool run_jobs(arena *memory, job_list jobs, scheduler by, uint32_t at_once, const char *folder,
              fault *error) {
    const char *list = arena_print(memory, "%s/jobs.txt", folder),
               *script = arena_print(memory, "%s/jobs.sbatch", folder);
    for (uint32_t i = 0; i < jobs.count; i++)
        if (strchr(jobs.at[i], '\n'))
            return FAIL(error, in_file("knead"), "a path or a value has a line break; take it out");
    staged_file *file = stage_file(memory, list, error);
    for (uint32_t i = 0; file && i < jobs.count; i++) fprintf(file->stream, "%s\n", jobs.at[i]);
    if (file && by == BY_SLURM && (file = stage_file(memory, script, error)) != NULL)
        write_batch_script(file->stream, folder, list, jobs.count, at_once);
    if (!finish_staging(file != NULL, error)) return false;
    if (by == ON_THIS_MACHINE) return run_here(jobs, at_once ? at_once : processor_count(), error);
    const char *sbatch[] = {"sbatch", "--wait", script, NULL},
               *parallel[] = {"parallel", "--arg-file", list,
                              at_once ? arena_print(memory, "--jobs=%u", at_once) : NULL, NULL};
    if (!start(by == BY_SLURM ? sbatch : parallel, error)) return false;
    wait_for_one();
    return true;
}
