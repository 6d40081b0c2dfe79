/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "cli/grid.h"
#include "cli/jobs.h"
#include "output/output.h"

#define COMMANDS "bake, run, info, record, verify, sweep, new, studio, train, fit"
#define MOST_STEPS 1e12

typedef enum command {
    BAKE,
    RUN,
    INFO,
    RECORD,
    VERIFY,
    SWEEP,
    START,
    STUDIO,
    TRAIN,
    FIT,
    HELP,
    VERSION
} command;

typedef struct options {
    command command;
    const char *input, *output, *manifest;
    const char *mesh;      /* to start a project from, or null */
    const char **settings; /* "NAME=VALUE", ending with a null */
    bool has_steps, wants_json, skips_cache, skips_browser, wants_raw;
    uint16_t port;              /* 0 for any that is free */
    const char *device, *glove; /* to record from; null for the scene's first */
    double seconds;             /* to record for; 0 until it is stopped */
    uint32_t threads;           /* 0 for one on each processor */
    const char **varied;        /* as `settings`, with lists of values */
    grid grid;
    scheduler scheduler;
    uint32_t jobs;                /* at once; 0 for the scheduler's choice */
    uint32_t seed, seeds, rounds; /* for training; each may be 0 */
    uint32_t muscles;             /* to fit; 0 for as many as are worth having */
    bool is_fresh;
    run_plan plan; /* without its blob or threads */
} options;

bool parse_options(arena *memory, int count, char **arguments, options *parsed, fault *error);

void print_help(void);

#endif
