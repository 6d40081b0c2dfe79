/* A Lua state with limits on memory, instructions and time. */
#ifndef SCRIPT_METER_H
#define SCRIPT_METER_H

#include "script/script.h"

#include <lua.h>

typedef struct meter {
    script_limits limits;
    const char *path; /* of the scene */
    size_t bytes;
    double instructions, seconds;
    bool is_running; /* limits apply only while it is */
    lua_State *state;
    lua_State *thread; /* what runs; an error leaves its stack standing, to show the place */
} meter;

/* `m` has its limits and path, and must not move afterwards. */
bool meter_open(meter *m);
void meter_close(meter *m);

/* Between these, `thread` is held to the limits. A script that is stuck inside a library function
 * cannot be stopped, so it ends the process, with a message and status 1. */
void meter_start(meter *m);
void meter_stop(meter *m);

#endif
