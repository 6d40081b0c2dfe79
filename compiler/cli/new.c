#include "cli/new.h"
#include "base/assets.h"
#include "base/staging.h"

#include <sys/stat.h>

static const struct {
    const char *name, *asset;
} project_files[] = {{"scene.lua", "lua/starter/scene.lua"},
                     {".luarc.json", "lua/starter/luarc.json"},
                     {".knead/knead.lua", "lua/annotations/knead.lua"}};

bool start_project(arena *memory, const char *folder, fault *error) {
    const char *paths[COUNT_OF(project_files)];
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        paths[i] = arena_print(memory, "%s/%s", folder, project_files[i].name);
        if (lstat(paths[i], &(struct stat){0}) == 0)
            return FAIL(error, in_file(paths[i]), "this is there already; name a new folder");
    }
    bool is_whole =
        make_folder(folder, error) && make_folder(arena_print(memory, "%s/.knead", folder), error);
    for (size_t i = 0; i < COUNT_OF(paths) && is_whole; i++) {
        const asset *contents = find_asset(project_files[i].asset);
        staged_file *file = stage_file(memory, paths[i], error);
        if (file) fwrite(contents->at, 1, contents->size, file->stream);
        is_whole = file != NULL;
    }
    if (!finish_staging(is_whole, error)) return false;
    printf("Now try: knead run %s -o %s/scene.gif\n", paths[0], folder);
    return true;
}
