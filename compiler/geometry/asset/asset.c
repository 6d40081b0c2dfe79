#include "geometry/asset/asset.h"

#include "geometry/textured_mesh.h"

#include <stdarg.h>
#include <string.h>

enum { MOST_WARNINGS = 40 }; /* more would bury the first */

asset empty_asset(arena *memory) {
    return (asset){memory, .unit = 1, .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

asset_transform no_transform(void) {
    return (asset_transform){.rotation = {0, 0, 0, 1}, .scale = {1, 1, 1}};
}

asset_node *add_asset_node(asset *a, const char *name, uint32_t parent) {
    PUSH(a->memory, a->nodes,
         (asset_node){arena_print(a->memory, "%s", name), parent, no_transform()});
    return &a->nodes.at[a->nodes.count - 1];
}

asset_material *add_asset_material(asset *a, const char *name) {
    asset_material material = {plain_shading(name), .normal_scale = 1, .occlusion_strength = 1};
    for (int map = 0; map < MAP_KINDS; map++)
        material.uv_sources[map] = (uv_source){0, {{1, 0, 0}, {0, 1, 0}}};
    PUSH(a->memory, a->materials, material);
    return &a->materials.at[a->materials.count - 1];
}

void add_asset_warning(asset *a, const char *format, ...) {
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (uint32_t i = 0; i < a->warnings.count; i++)
        if (strcmp(a->warnings.at[i], text) == 0) return;
    if (a->warnings.count < MOST_WARNINGS)
        PUSH(a->memory, a->warnings, arena_print(a->memory, "%s", text));
}
