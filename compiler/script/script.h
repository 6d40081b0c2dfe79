/* Runs a scene script in a sandbox, and later the functions that it declared. */
#ifndef SCRIPT_SCRIPT_H
#define SCRIPT_SCRIPT_H

#include "script/survey.h"
#include "script/value.h"

#include <stddef.h>

typedef struct script script;

/* For a scene and all calls of its functions together. */
typedef struct script_limits {
    size_t megabytes;
    double instructions;
    double seconds; /* of processor time, for work inside Lua's library, which is not counted */
} script_limits;

#define SCRIPT_LIMITS ((script_limits){.megabytes = 512, .instructions = 1e9, .seconds = 20})

/* By its name: a script, or a mesh. */
bool is_scene_file(const char *path);

/* `settings` are "NAME=VALUE", for kn.param, and end with a null. Returns null on failure. For a
 * mesh, a script is written and run, and the scene has its text in the field "written". */
script *script_open(const char *path, const char *const *settings, script_limits limits,
                    fault *error);

/* The same for a file that `knead train` wrote. Its data stands in for the scene. */
script *script_open_gait(const char *path, fault *error);

/* Frees its values too. Null is ignored. */
void script_close(script *s);

const value *script_scene(const script *s);
const char *script_path(const script *s);

/* Empty unless it was opened on a mesh. */
const mesh_survey *script_survey(const script *s);

/* What a function must take and give. */
typedef struct signature {
    const char *name; /* of the field that holds it, for errors */
    int inputs;       /* 3 for a place, 1 for a time */
    int outputs;      /* 1 or 3 numbers; 0 for true or false, which is written as one number */
    double low, high; /* of each output */
} signature;

/* Calls a function `count` times, on consecutive inputs. */
bool script_call(script *s, const value *function, signature form, const double *inputs,
                 size_t count, double *outputs, fault *error);

#endif
