/* Training and export. Each is the `knead` command itself, run in the background on the scene. */
#ifndef STUDIO_ERRANDS_H
#define STUDIO_ERRANDS_H

#include "studio/watch.h"

/* All zero is one that has never run. */
typedef struct errand {
    background_child child;
    arena memory;                /* of the last run */
    const char *folder, *output; /* of an export, until it has ended */
    const char *body;            /* that it is about; or null */
    const char *log;             /* what the command printed, once it has ended */
    bool has_failed;
    bytes made; /* by an export */
} errand;

/* Each stops the errand's last run, once `wanted` is found to be sound. */
typedef bool errand_starter(errand *e, const watch *w, const json_t *wanted, fault *error);
errand_starter start_training; /* "body", and maybe "rounds" and "fresh" */
errand_starter start_export;   /* "format", and maybe "body" and "view" */

/* Never waits. */
void tend_errand(errand *e);
void stop_errand(errand *e);

/* Its "state", which is "idle", "running", "done" or "failed"; and its progress or its "log". */
json_t *describe_errand(const errand *e);

/* A "share" from 0 to 1, and the "work" in words. */
json_t *describe_progress(const background_child *child);

#endif
