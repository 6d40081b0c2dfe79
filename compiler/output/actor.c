#include "output/actor.h"

#include "base/rigid.h"

#include <string.h>

actor actor_at(kn_world *world, const run_plan *plan, uint32_t index) {
    if (index >= plan->end_body) return (actor){0};
    const kn_placement *placement = kn_blob_body(plan->world.blob, index);
    kn_body_id id = kn_world_scene_body(world, index);
    const kn_model *model = world ? kn_body_model(world, id) : placement->model;
    const kn_model_info *info =
        model == placement->model ? &plan->infos[index] : kn_model_describe(model);
    const kn_shading *first = kn_model_shading(model, 0);
    return (actor){index,
                   world,
                   id,
                   placement,
                   model,
                   info,
                   (uint32_t)plan->detail,
                   first ? first->first_triangle : info->triangle_count};
}

static kn_output output_for(arena *memory, uint32_t count, vec origin) {
    kn_output output = kn_default_output(NEW(memory, float, 3 * (size_t)count));
    memcpy(output.origin, origin.at, sizeof output.origin);
    return output;
}

float *read_vertices(arena *memory, const actor *a, vec origin, float **normals) {
    kn_output output = output_for(memory, a->info->vertex_count, origin);
    output.detail = a->detail;
    if (normals) output.normals = *normals = NEW(memory, float, 3 * (size_t)a->info->vertex_count);
    kn_body_read_vertices(a->world, a->id, &output);
    return output.positions;
}

float *read_nodes(arena *memory, const actor *a, vec origin) {
    kn_output output = output_for(memory, a->info->node_count, origin);
    kn_body_read_nodes(a->world, a->id, &output);
    return output.positions;
}

vec read_center(const actor *a) {
    vec center;
    kn_body_read_motion(a->world, a->id, center.at, NULL);
    return center;
}

double read_radius(const actor *a) {
    arena scratch = {0};
    const float *nodes = read_nodes(&scratch, a, read_center(a));
    double radius = 0;
    for (size_t i = 0; i < a->info->node_count; i++)
        radius = greater(radius, length(vec_of(nodes + 3 * i)));
    arena_free(&scratch);
    return radius;
}

double diagonal_of(const float *places, size_t count) {
    box bounds = empty_box();
    for (size_t i = 0; i < count; i++) bounds = box_with(bounds, vec_of(places + 3 * i));
    return length(box_size(bounds));
}

quat rotation_between(const float *from, const float *to, size_t count, quat guess) {
    mat moment = diagonal(all(0));
    for (size_t i = 0; i < 3 * count; i += 3) add_outer(&moment, vec_of(to + i), vec_of(from + i));
    return nearest_rotation(&moment, guess);
}

bool has_vertex_colors(const actor *a) {
    for (size_t i = 0; i < a->info->vertex_count; i++)
        if (a->info->colors[4 * i + 3]) return true;
    return false;
}

pixel *blend_colors(arena *memory, const actor *a) {
    const kn_model_info *info = a->info;
    const uint8_t *base = a->placement->color;
    pixel *colors = NEW(memory, pixel, info->vertex_count);
    memset(colors, 255, info->vertex_count * sizeof *colors);
    for (size_t i = 0; i < 3 * (size_t)a->plain_count; i++)
        memcpy(colors[info->triangles[i]].rgba, base, 3);
    for (size_t i = 0; i < info->vertex_count; i++) {
        const uint8_t *own = info->colors + 4 * i;
        for (int k = 0; k < 3; k++)
            colors[i].rgba[k] =
                (uint8_t)((own[k] * own[3] + colors[i].rgba[k] * (255 - own[3]) + 127) / 255);
    }
    return colors;
}
