#include "script/export.h"

#include "base/files.h"

#include <lauxlib.h>
#include <stdlib.h>
#include <string.h>

typedef struct exporter {
    lua_State *state;
    arena *memory;
    const char *scene_path;
    int done; /* the stack index of a table from what has been exported to its value */
} exporter;

static const value *take_value(const exporter *e);

static const char *take_text(const exporter *e) {
    const char *text = arena_print(e->memory, "%s", lua_tostring(e->state, -1));
    lua_pop(e->state, 1);
    return text;
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void read_object(const exporter *e, value *v) {
    lua_State *state = e->state;
    v->form = VALUE_OBJECT;
    lua_getfield(state, -1, "kind");
    v->text = take_text(e);
    lua_getfield(state, -1, "file");
    v->where.file = take_text(e);
    lua_getfield(state, -1, "line");
    v->where.line = (int)lua_tointeger(state, -1);
    lua_getfield(state, -2, "fields");
    LIST(const char *) names = {0};
    for (lua_pushnil(state); lua_next(state, -2); lua_pop(state, 1))
        PUSH(e->memory, names, lua_tostring(state, -2)); /* the state outlives the values */
    if (names.count) qsort((void *)names.at, names.count, sizeof *names.at, compare_names);
    v->count = names.count;
    v->names = names.at;
    v->items = NEW(e->memory, const value *, v->count);
    for (uint32_t i = 0; i < v->count; i++) {
        lua_getfield(state, -1, v->names[i]);
        v->items[i] = take_value(e);
    }
    lua_pop(state, 2);
}

static void read_list(const exporter *e, value *v) {
    v->form = VALUE_LIST;
    v->count = (uint32_t)lua_rawlen(e->state, -1);
    v->items = NEW(e->memory, const value *, v->count);
    for (uint32_t i = 0; i < v->count; i++) {
        lua_rawgeti(e->state, -1, i + 1);
        v->items[i] = take_value(e);
    }
}

static void read_function(const exporter *e, value *v) {
    lua_Debug about;
    v->form = VALUE_FUNCTION;
    lua_pushvalue(e->state, -1);
    lua_getinfo(e->state, ">S", &about);
    v->where = in_file(e->scene_path);
    if (about.source[0] == '@')
        v->where =
            (location){path_beside(e->memory, e->scene_path, about.source + 1), about.linedefined};
    lua_pushvalue(e->state, -1);
    v->function = luaL_ref(e->state, LUA_REGISTRYINDEX);
}

static void read_value(const exporter *e, value *v) {
    switch (lua_type(e->state, -1)) {
    case LUA_TBOOLEAN: v->number = lua_toboolean(e->state, -1); break;
    case LUA_TNUMBER: v->number = lua_tonumber(e->state, -1); break;
    case LUA_TSTRING: *v = (value){.form = VALUE_TEXT, .text = lua_tostring(e->state, -1)}; break;
    case LUA_TFUNCTION: read_function(e, v); break;
    default: {
        bool is_object = lua_getfield(e->state, -1, "kind") != LUA_TNIL;
        lua_pop(e->state, 1);
        (is_object ? read_object : read_list)(e, v);
    }
    }
}

/* Pops what it exports. */
static const value *take_value(const exporter *e) {
    lua_State *state = e->state;
    luaL_checkstack(state, 8, NULL);
    lua_pushvalue(state, -1);
    lua_rawget(state, e->done);
    value *v = lua_touserdata(state, -1);
    lua_pop(state, 1);
    if (!v) {
        read_value(e, v = NEW(e->memory, value, 1));
        lua_pushvalue(state, -1);
        lua_pushlightuserdata(state, v);
        lua_rawset(state, e->done);
    }
    lua_pop(state, 1);
    return v;
}

const value *export_scene(lua_State *state, arena *memory, const char *scene_path) {
    lua_newtable(state);
    lua_insert(state, -2);
    exporter e = {state, memory, scene_path, lua_absindex(state, -2)};
    const value *scene = take_value(&e);
    luaL_ref(state, LUA_REGISTRYINDEX); /* keeps the strings that the values point to */
    return scene;
}
