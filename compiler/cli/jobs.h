/* Runs lines of shell that do not depend on each other: here, or through another scheduler. */
#ifndef CLI_JOBS_H
#define CLI_JOBS_H

#include "base/files.h"

#define SCHEDULERS "local, parallel, slurm"

typedef enum scheduler { ON_THIS_MACHINE, BY_PARALLEL, BY_SLURM } scheduler;

typedef LIST(const char *) job_list;

/* A line of shell that starts with this command's own path. */
typedef struct job_line {
    FILE *stream;
    bytes *text;
} job_line;

job_line begin_job(arena *memory);

/* Writes `flag` as it is, and then `text` as one word. */
void add_argument(const job_line *line, const char *flag, const char *text);
const char *end_job(arena *memory, const job_line *line);

/* `at_once` may be 0, for the scheduler's own choice. `folder` gets the list as jobs.txt, and
 * Slurm's messages as slurm-*.log. A job that fails, or that the scheduler never starts, is no
 * failure of this: look at what it has left. */
bool run_jobs(arena *memory, job_list jobs, scheduler by, uint32_t at_once, const char *folder,
              fault *error);

#endif
