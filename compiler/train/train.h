/* Finds a gait for a creature, and keeps it in its file. */
#ifndef TRAIN_TRAIN_H
#define TRAIN_TRAIN_H

#include "base/files.h"
#include "knead.h"

/* A body that has a gait. */
typedef struct pupil {
    const char *body, *path; /* its name, and its gait's file */
} pupil;

typedef LIST(pupil) pupil_list;

/* The first body to have each file; or else only the one that `body` names. */
bool list_pupils(arena *memory, const char *scene, const char *const *settings, const char *body,
                 pupil_list *found, fault *error);

typedef struct training {
    const char *scene, *const *settings, *cache_folder; /* as for bake_scene */
    const char *body, *path;                            /* as in a pupil */
    bool is_fresh;   /* what the file holds is passed over, and replaced */
    uint32_t seed;   /* 0 for the file's, or 1 */
    uint32_t rounds; /* that it should have had by the end; 0 to go by their cost */
    kn_threads threads;
} training;

/* The file is replaced after each round, and holds all that the next one needs. */
bool train_gait(const training *t, fault *error);

/* Copies the one with the best score to the training's own file, unless that is better still.
 * Those that are missing are passed over, and counted. */
bool keep_best_gait(const char *const *files, uint32_t count, const training *t, uint32_t *missing,
                    fault *error);

#endif
