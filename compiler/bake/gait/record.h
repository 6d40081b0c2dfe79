/* What training has found, and the file that holds it. */
#ifndef BAKE_GAIT_RECORD_H
#define BAKE_GAIT_RECORD_H

#include "base/files.h"
#include "blob/format.h"
#include "geometry/mesh.h"

/* The numbers of a kn_drive. */
enum { STANCE, BEAT, TURN_BEAT = 3, TURN = 5, ROLL, PITCH, DRIVE_SIZE };

typedef struct rhythm {
    double period, trim, slowing;
    bool alternates; /* its two sides take turns, as in a trot; or they move together */
    double drives[KN_MAX_MUSCLES][DRIVE_SIZE];
} rhythm;

/* A change of shape. */
typedef struct gait_muscle {
    int mirror;   /* 1 if its two sides do the same, -1 if the opposite, and 0 if that is unknown */
    double reach; /* the root mean square of its motion, over the body's size */
    vec *moves;   /* by point, in any unit */
} gait_muscle;

typedef struct gait_muscles {
    uint32_t count;
    gait_muscle at[KN_MAX_MUSCLES];
    vec_list points; /* from the middle of the body, over its size; none for the scene's muscles */
} gait_muscles;

/* What a gait depends on. lua/knead/gait_file.lua has the same list. */
#define GAIT_CONDITIONS(X)                                                                         \
    X(size)                                                                                        \
    X(mass)                                                                                        \
    X(nodes)                                                                                       \
    X(sag)                                                                                         \
    X(young)                                                                                       \
    X(step)                                                                                        \
    X(gravity)                                                                                     \
    X(friction)                                                                                    \
    X(water)                                                                                       \
    X(speed)                                                                                       \
    X(period) X(modes) X(passive) X(upright) X(stretch) X(forward_x) X(forward_y) X(forward_z)
#define DECLARE_CONDITION(name) double name;

typedef struct conditions {
    GAIT_CONDITIONS(DECLARE_CONDITION)
} conditions;

typedef struct gait_record {
    uint32_t seed, rounds;
    double score, speed; /* the second is m/s, straight on */
    double spread;       /* with which the search goes on */
    conditions trained_on;
    gait_muscles muscles;
    rhythm rhythm;
} gait_record;

/* To what the file holds, so that training goes on from a file as it would have without one. */
double as_written(double number);

bool read_gait(arena *memory, const char *path, gait_record *r, fault *error);
bool write_gait(const char *path, const gait_record *r, fault *error);

/* As in "friction 0.8, now 0"; null if they are much the same. */
const char *list_changes(arena *memory, const conditions *then, const conditions *now);

void store_rhythm(const rhythm *r, uint32_t count, kn_stored_gait *gait, kn_drive *drives);

#endif
