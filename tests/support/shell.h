/* Runs the built command, as a user does. */
#ifndef SUPPORT_SHELL_H
#define SUPPORT_SHELL_H

#include "support/workbench.h"

typedef struct outcome {
    int status; /* -1 if it was killed */
    const char *out, *err;
} outcome;

/* In the temporary folder. $BUILD is the folder of what has been built, and $ROOT the project's. */
outcome run_shell(const char *line);
outcome knead(const char *arguments);

/* Whether the build has sanitizers, which a plain program cannot link with. */
bool is_sanitized(void);

/* Of a file in the temporary folder; null if it cannot be read. */
bytes contents_of(const char *name);

#endif
