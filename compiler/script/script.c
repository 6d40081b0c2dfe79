#include "script/script.h"

#include "base/assets.h"
#include "base/files.h"
#include "script/export.h"
#include "script/meter.h"

#include <lauxlib.h>
#include <lualib.h>
#include <string.h>

#define LARGEST_SCRIPT (64 * MEGABYTE)

/* What stays at the bottom of the main stack. lua/knead/session.lua describes both. */
enum { SESSION = 1, HOST = 2 };

struct script {
    arena memory;
    meter meter;
    mesh_survey survey;
    const value *scene;
};

static int host_read(lua_State *state) {
    const char *path = luaL_checkstring(state, 1);
    arena *memory = lua_touserdata(state, lua_upvalueindex(1));
    bytes text;
    fault error;
    if (read_text(memory, path, LARGEST_SCRIPT, &text, &error)) {
        lua_pushlstring(state, text.at, text.size);
        arena_release(memory, text.at);
        return 1;
    }
    lua_pushnil(state);
    lua_pushstring(state, error.message);
    return 2;
}

static int host_note(lua_State *state) {
    note_at(in_file(luaL_checkstring(state, 1)), "%s", luaL_checkstring(state, 2));
    return 0;
}

static int call_framed(lua_State *state) {
    lua_pushvalue(state, lua_upvalueindex(1));
    lua_insert(state, 1);
    lua_call(state, lua_gettop(state) - 1, 1);
    return 1;
}

static int host_framed(lua_State *state) {
    lua_pushcclosure(state, call_framed, 1);
    return 1;
}

static void push_session(arena *memory, lua_State *state) {
    luaL_openlibs(state);
    luaL_getsubtable(state, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
    for (const asset *module = assets; module->path; module++) {
        if (strncmp(module->path, "lua/knead/", strlen("lua/knead/")) != 0) continue;
        char *name = arena_print(memory, "=%s", module->path + strlen("lua/"));
        *strrchr(name, '.') = '\0';
        for (char *slash = name; (slash = strchr(slash, '/')) != NULL;) *slash = '.';
        if (luaL_loadbuffer(state, (const char *)module->at, module->size, name) != LUA_OK)
            lua_error(state);
        lua_setfield(state, -2, name + 1);
    }
    lua_pop(state, 1);
    lua_getglobal(state, "require");
    lua_pushliteral(state, "knead.session");
    lua_call(state, 1, 1);
}

static void push_survey(lua_State *state, const mesh_survey *survey) {
    lua_newtable(state);
    lua_pushinteger(state, survey->node_count);
    lua_setfield(state, -2, "node_count");
    lua_newtable(state);
    for (int i = 0; i < 3; i++) {
        lua_pushnumber(state, survey->sides.at[i]);
        lua_rawseti(state, -2, i + 1);
    }
    lua_setfield(state, -2, "sides");
    lua_newtable(state);
    for (uint32_t i = 0; i < survey->clips.count; i++) {
        lua_newtable(state);
        lua_pushstring(state, survey->clips.at[i].name);
        lua_setfield(state, -2, "name");
        lua_pushnumber(state, survey->clips.at[i].duration);
        lua_setfield(state, -2, "duration");
        lua_rawseti(state, -2, i + 1);
    }
    lua_setfield(state, -2, "clips");
}

static void push_host(script *s, const char *const *settings) {
    lua_State *state = s->meter.state;
    lua_newtable(state);
    lua_pushstring(state, s->meter.path);
    lua_setfield(state, -2, "path");
    lua_pushlightuserdata(state, &s->memory);
    lua_pushcclosure(state, host_read, 1);
    lua_setfield(state, -2, "read");
    lua_pushcfunction(state, host_framed);
    lua_setfield(state, -2, "framed");
    lua_pushcfunction(state, host_note);
    lua_setfield(state, -2, "note");
    if (s->survey.files.count) {
        push_survey(state, &s->survey);
        lua_setfield(state, -2, "survey");
    }
    lua_newtable(state);
    for (; settings && *settings; settings++) {
        size_t name_length = strcspn(*settings, "=");
        lua_pushlstring(state, *settings, name_length);
        lua_pushstring(state, *settings + name_length + ((*settings)[name_length] == '='));
        lua_rawset(state, -3);
    }
    lua_setfield(state, -2, "settings");
}

/* Words the error on top of the thread's stack. */
static bool explain(script *s, fault *error) {
    lua_State *state = s->meter.state, *thread = s->meter.thread;
    lua_getfield(state, SESSION, "explain");
    lua_pushvalue(state, HOST);
    lua_checkstack(thread, 1);
    lua_pushthread(thread);
    lua_xmove(thread, state, 1);
    lua_xmove(thread, state, 1);
    if (lua_type(state, -1) == LUA_TSTRING &&
        !strcmp(lua_tostring(state, -1), "not enough memory")) {
        lua_pop(state, 1);
        lua_pushfstring(state,
                        "the script ran past its limit of %I MB of memory; look for a table or a "
                        "string that grows without end",
                        (lua_Integer)s->meter.limits.megabytes);
    }
    lua_pcall(state, 3, 1, 0); /* on failure too, the top is a message */
    describe_fault(error, NOWHERE, "%s", lua_tostring(state, -1));
    lua_pop(state, 1);
    return false;
}

static bool run_session(script *s, const char *entry, const char *const *settings, fault *error) {
    lua_State *state = s->meter.state, *thread = s->meter.thread;
    if (is_mesh_file(s->meter.path) && !survey_mesh(&s->memory, s->meter.path, &s->survey, error))
        return false;
    push_session(&s->memory, state);
    push_host(s, settings);
    lua_getfield(state, SESSION, entry);
    lua_pushvalue(state, HOST);
    lua_xmove(state, thread, 2);
    int results;
    meter_start(&s->meter);
    int status = lua_resume(thread, state, 1, &results);
    meter_stop(&s->meter);
    if (status != LUA_OK) return explain(s, error);
    lua_xmove(thread, state, 1);
    s->scene = export_scene(state, &s->memory, s->meter.path);
    return true;
}

static script *open_by(const char *entry, const char *path, const char *const *settings,
                       script_limits limits, fault *error) {
    arena memory = {0};
    script *s = NEW(&memory, script, 1);
    s->meter = (meter){.limits = limits, .path = arena_print(&memory, "%s", path)};
    s->memory = memory;
    if (!meter_open(&s->meter)) describe_fault(error, in_file(path), "out of memory for Lua");
    else if (run_session(s, entry, settings, error)) return s;
    script_close(s);
    return NULL;
}

bool is_scene_file(const char *path) {
    return has_extension(path, ".lua") || is_mesh_file(path);
}

script *script_open(const char *path, const char *const *settings, script_limits limits,
                    fault *error) {
    return open_by("run", path, settings, limits, error);
}

script *script_open_gait(const char *path, fault *error) {
    return open_by("read_gait", path, NULL, SCRIPT_LIMITS, error);
}

void script_close(script *s) {
    if (!s) return;
    meter_close(&s->meter);
    arena memory = s->memory;
    arena_free(&memory);
}

const value *script_scene(const script *s) {
    return s->scene;
}

const char *script_path(const script *s) {
    return s->meter.path;
}

const mesh_survey *script_survey(const script *s) {
    return &s->survey;
}

/* Reads one call's results. If they are wrong, `got` says what they were. */
static bool read_results(lua_State *thread, signature form, double *outputs, char got[64]) {
    if (form.outputs == 3 && lua_gettop(thread) == 1 && lua_istable(thread, 1)) {
        for (int i = 1; i <= 3; i++) lua_rawgeti(thread, 1, i); /* {x, y, z} serves as well */
        lua_remove(thread, 1);
    }
    int count = lua_gettop(thread);
    if (form.outputs == 0) {
        outputs[0] = lua_toboolean(thread, 1);
        if (lua_isnoneornil(thread, 1) || lua_isboolean(thread, 1)) return true;
        snprintf(got, 64, "a %s", luaL_typename(thread, 1));
        return false;
    }
    for (int i = 0; i < form.outputs; i++) {
        outputs[i] = lua_tonumber(thread, i + 1);
        if (count == 0) snprintf(got, 64, "nothing");
        else if (count != form.outputs)
            snprintf(got, 64, "%d value%s", count, count > 1 ? "s" : "");
        else if (lua_isnil(thread, i + 1)) snprintf(got, 64, "nil");
        else if (lua_type(thread, i + 1) != LUA_TNUMBER)
            snprintf(got, 64, "a %s", luaL_typename(thread, i + 1));
        else if (isnan(outputs[i])) snprintf(got, 64, "nan (from 0 / 0, or a root of less than 0)");
        else if (outputs[i] < form.low || outputs[i] > form.high)
            snprintf(got, 64, "%g", outputs[i]);
        else continue;
        return false;
    }
    return true;
}

static bool refuse_results(const value *function, signature form, const double *at, const char *got,
                           fault *error) {
    char input[96], wanted[96] = "true or false";
    if (form.inputs == 1) snprintf(input, sizeof input, "time %g", at[0]);
    else snprintf(input, sizeof input, "(%g, %g, %g)", at[0], at[1], at[2]);
    if (form.outputs)
        snprintf(wanted, sizeof wanted, "%s from %g to %g",
                 form.outputs == 1 ? "one number" : "three numbers", form.low, form.high);
    return FAIL(error, function->where, "%s returned %s at %s, but must return %s", form.name, got,
                input, wanted);
}

bool script_call(script *s, const value *function, signature form, const double *inputs,
                 size_t count, double *outputs, fault *error) {
    lua_State *thread = s->meter.thread;
    int status = LUA_OK, results;
    char got[64] = "";
    meter_start(&s->meter);
    for (; count > 0; count--, inputs += form.inputs, outputs += form.outputs ? form.outputs : 1) {
        lua_settop(thread, 0);
        lua_rawgeti(thread, LUA_REGISTRYINDEX, function->function);
        for (int i = 0; i < form.inputs; i++) lua_pushnumber(thread, inputs[i]);
        status = lua_resume(thread, s->meter.state, form.inputs, &results);
        if (status != LUA_OK || !read_results(thread, form, outputs, got)) break;
    }
    meter_stop(&s->meter);
    if (status != LUA_OK) return explain(s, error);
    return count == 0 || refuse_results(function, form, inputs, got, error);
}
