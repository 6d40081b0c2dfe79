/* Copies a checked scene out of Lua. */
#ifndef SCRIPT_EXPORT_H
#define SCRIPT_EXPORT_H

#include "base/arena.h"
#include "script/value.h"

#include <lua.h>

/* Takes the object on top of the stack. What Lua shares, the values share. */
const value *export_scene(lua_State *state, arena *memory, const char *scene_path);

#endif
