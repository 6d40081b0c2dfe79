#include "cli/new.h"
#include "base/assets.h"
#include "base/staging.h"
#include "script/script.h"

#include <string.h>
#include <sys/stat.h>

typedef struct project_file {
    const char *path;
    const void *contents;
    size_t size;
} project_file;

typedef struct project {
    arena *memory;
    const char *folder;
    LIST(project_file) files; /* the scene is first */
    fault *error;
} project;

static bool is_there(const char *path) {
    return lstat(path, &(struct stat){0}) == 0;
}

static bool add_file(project *p, const char *name, const void *contents, size_t size) {
    const char *path = arena_print(p->memory, "%s/%s", p->folder, name);
    if (is_there(path))
        return FAIL(p->error, in_file(path), "this is there already; name a new folder");
    PUSH(p->memory, p->files, (project_file){path, contents, size});
    return true;
}

static bool add_asset(project *p, const char *name, const char *asset_path) {
    const asset *contents = find_asset(asset_path);
    return add_file(p, name, contents->at, contents->size);
}

static bool has_contents(bytes file, const void *contents, size_t size) {
    return file.size == size && memcmp(file.at, contents, size) == 0;
}

/* A file in or below the mesh's folder keeps its place. Any other goes beside the mesh, where
 * find_companion looks for it. */
static const char *name_in_project(arena *memory, const char *mesh_path, const char *path) {
    size_t folder = (size_t)(name_of(mesh_path) - mesh_path);
    if (strncmp(path, mesh_path, folder) == 0 && path[folder] != '/' &&
        !strstr(path + folder, "../"))
        return path + folder;
    const char *relative = path_from(memory, mesh_path, path);
    return strncmp(relative, "../", strlen("../")) == 0 ? name_of(path) : relative;
}

/* One that the folder has already is left as it is, so a project may start where its mesh lies. */
static bool add_copy(project *p, const char *mesh_path, const char *path) {
    const char *name = name_in_project(p->memory, mesh_path, path),
               *target = arena_print(p->memory, "%s/%s", p->folder, name);
    bytes file, old;
    fault unused;
    if (!read_unlisted(p->memory, path, SIZE_MAX, &file, p->error)) return false;
    for (const project_file *f = p->files.at; f < p->files.at + p->files.count; f++)
        if (strcmp(f->path, target) == 0)
            return has_contents(file, f->contents, f->size) ||
                   FAIL(p->error, in_file(path),
                        "another file of the project is also named '%s'; rename one", name);
    return (read_unlisted(p->memory, target, file.size, &old, &unused) &&
            has_contents(old, file.at, file.size)) ||
           add_file(p, name, file.at, file.size);
}

/* What the studio has saved for the mesh comes along. */
static bool add_mesh_scene(project *p, const char *mesh_path) {
    script *s = script_open(mesh_path, NULL, SCRIPT_LIMITS, p->error);
    if (!s) return false;
    const char *text = arena_print(p->memory, "%s", field(script_scene(s), "written")->text),
               *edits = path_beside(p->memory, mesh_path, field(script_scene(s), "edits")->text);
    bool is_whole = add_file(p, "scene.lua", text, strlen(text));
    for (uint32_t i = 0; is_whole && i < script_survey(s)->files.count; i++)
        is_whole = add_copy(p, mesh_path, script_survey(s)->files.at[i]);
    script_close(s);
    return is_whole && (!is_there(edits) || add_copy(p, mesh_path, edits));
}

static bool write_file(const project *p, const project_file *f) {
    for (const char *slash = f->path + strlen(p->folder); slash; slash = strchr(slash + 1, '/'))
        if (!make_folder(arena_print(p->memory, "%.*s", (int)(slash - f->path), f->path), p->error))
            return false;
    staged_file *file = stage_file(p->memory, f->path, p->error);
    if (file) fwrite(f->contents, 1, f->size, file->stream);
    return file && close_staged(file, p->error);
}

bool start_project(arena *memory, const char *folder, const char *mesh_path, fault *error) {
    project p = {memory, folder, .error = error};
    bool is_whole = (mesh_path ? add_mesh_scene(&p, mesh_path)
                               : add_asset(&p, "scene.lua", "lua/starter/scene.lua")) &&
                    add_asset(&p, ".luarc.json", "lua/starter/luarc.json") &&
                    add_asset(&p, ".knead/knead.lua", "lua/annotations/knead.lua");
    for (uint32_t i = 0; is_whole && i < p.files.count; i++)
        is_whole = write_file(&p, &p.files.at[i]);
    if (!finish_staging(is_whole, error)) return false;
    printf("Now try: knead run %s/scene.lua -o %s/scene.gif\n", folder, folder);
    return true;
}
