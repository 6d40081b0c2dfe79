/* An animated .glb: for each body a node that carries its rigid motion, and a mesh with morph
 * targets for the rest. */
#include "base/quote.h"
#include "base/table.h"
#include "output/formats.h"
#include "output/gltf/materials.h"
#include "output/gltf/morphs.h"

#define FRAME_TIME (1.0 / 60) /* s, unless --every says otherwise */

enum { MOST_FRAMES = 1000000 };

/* The accessors that all primitives of a mesh share. */
typedef struct vertex_data {
    uint32_t places, normals, uvs, colors; /* the last two may be NO_INDEX */
    uint32_t *targets, target_count;       /* places and normals by turns */
} vertex_data;

static uint32_t add_colors(document *d, const actor *a) {
    const uint8_t *colors = (const uint8_t *)blend_colors(d->memory, a);
    uint16_t *linear = NEW(d->memory, uint16_t, 4 * (size_t)a->info->vertex_count);
    for (size_t i = 0; i < 4 * (size_t)a->info->vertex_count; i++)
        linear[i] = (uint16_t)lround(65535 * to_linear(colors[i] / 255.0));
    return add_accessor(d, COLORS, linear, a->info->vertex_count);
}

static vertex_data add_vertices(document *d, const actor *a, const morphs *m) {
    uint32_t count = a->info->vertex_count;
    vertex_data v = {.targets = NEW(d->memory, uint32_t, 2 * (size_t)m->target_count),
                     .target_count = m->target_count};
    uint32_t zeros =
        NO_INDEX; /* some viewers need normals in every target, and data in every accessor */
    for (size_t i = 0; i < m->target_count; i++) {
        const float *tilts = m->normal_targets[i];
        if (!tilts && zeros == NO_INDEX)
            zeros = add_accessor(d, DIRECTIONS, NEW(d->memory, float, 3 * (size_t)count), count);
        v.targets[2 * i] = add_accessor(d, PLACES, m->place_targets[i], count);
        v.targets[2 * i + 1] = tilts ? add_accessor(d, DIRECTIONS, tilts, count) : zeros;
    }
    v.places = add_accessor(d, PLACES, m->places, count);
    v.normals = add_accessor(d, DIRECTIONS, m->normals, count);
    v.uvs = a->info->uvs ? add_accessor(d, UVS, a->info->uvs, count) : NO_INDEX;
    v.colors = has_vertex_colors(a) ? add_colors(d, a) : NO_INDEX;
    return v;
}

static void put_primitive(document *d, const actor *a, const vertex_data *v, uint32_t first,
                          uint32_t count, uint32_t material) {
    FILE *out = d->lists[MESHES].stream;
    uint32_t indices =
        add_accessor(d, INDICES, a->info->triangles + 3 * (size_t)first, 3 * (uint64_t)count);
    fprintf(out, "%s{\"indices\":%u,\"material\":%u,\"attributes\":{\"POSITION\":%u,\"NORMAL\":%u",
            first ? "," : "", indices, material, v->places, v->normals);
    if (v->uvs != NO_INDEX) fprintf(out, ",\"TEXCOORD_0\":%u", v->uvs);
    if (v->colors != NO_INDEX) fprintf(out, ",\"COLOR_0\":%u", v->colors);
    fputc('}', out);
    for (size_t i = 0; i < v->target_count; i++)
        fprintf(out, "%s{\"POSITION\":%u,\"NORMAL\":%u}", i ? "," : ",\"targets\":[",
                v->targets[2 * i], v->targets[2 * i + 1]);
    fputs(v->target_count ? "]}" : "}", out);
}

static void add_body(document *d, const actor *a, const morphs *m, uint32_t first_material) {
    vertex_data v = add_vertices(d, a, m);
    FILE *out = add_object(d, MESHES);
    fputs("{\"name\":", out);
    quote_json(out, a->placement->name);
    fprintf(out, ",\"extras\":{\"error\":%g},\"primitives\":[", clamp(m->error, 0, 1e30));
    if (plain_triangle_count(a))
        put_primitive(d, a, &v, 0, plain_triangle_count(a),
                      add_plain_material(d, a, v.colors != NO_INDEX));
    for (uint32_t i = 0; i < a->info->shading_count; i++) {
        const kn_shading *shading = kn_model_shading(a->placement->model, i);
        put_primitive(d, a, &v, shading->first_triangle, shading->triangle_count,
                      first_material + i);
    }
    fputs("]}", out);

    out = add_object(d, NODES);
    fputs("{\"name\":", out);
    quote_json(out, a->placement->name);
    fprintf(out, ",\"mesh\":%u,", last_index(d, MESHES));
    put_numbers(out, "translation", m->translations, 3);
    fputc('}', out);
}

/* For the node that was added last. */
static void add_channel(document *d, const char *path, uint32_t times, uint32_t values) {
    fprintf(add_object(d, CURVES), "{\"input\":%u,\"output\":%u}", times, values);
    fprintf(add_object(d, CHANNELS), "{\"sampler\":%u,\"target\":{\"node\":%u,\"path\":\"%s\"}}",
            last_index(d, CURVES), last_index(d, NODES), path);
}

static void animate(document *d, const morphs *m, uint32_t times, uint64_t frames) {
    add_channel(d, "translation", times, add_accessor(d, TRANSLATIONS, m->translations, frames));
    add_channel(d, "rotation", times, add_accessor(d, ROTATIONS, m->rotations, frames));
    if (m->target_count)
        add_channel(d, "weights", times,
                    add_accessor(d, WEIGHTS, m->weights, frames * m->target_count));
}

static uint32_t add_times(document *d, const run_plan *plan, schedule frames) {
    float *times = NEW(d->memory, float, frames.count);
    for (uint64_t i = 0; i < frames.count; i++)
        times[i] =
            (float)((double)step_of_frame(frames, i) * kn_blob_scene(plan->world.blob)->step);
    return add_accessor(d, TIMES, times, frames.count);
}

static void report(const export_job *job, const morphs *bodies) {
    uint32_t targets = 0;
    double error = 0;
    FOR_EACH_ACTOR(a, NULL, &job->plan) {
        const morphs *m = &bodies[a.index - job->plan.first_body];
        targets += m->target_count;
        error = greater(error, m->error);
        if (m->error > m->tolerance)
            warn_at(
                in_file(job->path),
                "'%s' moves in too many ways to keep within %.2g m; write a shorter run, or a .pc2",
                a.placement->name, m->tolerance);
    }
    note_at(in_file(job->path), "%u morph targets; every vertex is within %.2g m of its true place",
            targets, error);
}

bool write_glb(export_job *job) {
    const run_plan *plan = &job->plan;
    schedule frames =
        schedule_every(plan->steps, plan->every ? plan->every : steps_in(plan, FRAME_TIME));
    if (frames.count > MOST_FRAMES)
        return FAIL(job->error, in_file(job->path),
                    "a .glb holds up to %d frames, not %llu; raise --every or lower --steps",
                    MOST_FRAMES, (unsigned long long)frames.count);
    if (!check_uncut(plan, job->path, job->error)) return false;
    const morphs *bodies = find_morphs(job->memory, plan, frames, job->error);
    if (!bodies) return false;
    document d;
    open_document(&d, job->memory);
    table first_materials = {0}; /* by model */
    uint32_t times = frames.count > 1 ? add_times(&d, plan, frames) : NO_INDEX;
    FOR_EACH_ACTOR(a, NULL, plan) {
        const morphs *m = &bodies[a.index - plan->first_body];
        uint32_t *first_material =
            table_slot(job->memory, &first_materials, (uintptr_t)a.placement->model);
        if (*first_material == NO_INDEX) *first_material = add_shadings(&d, a.placement->model);
        add_body(&d, &a, m, *first_material);
        if (times != NO_INDEX) animate(&d, m, times, frames.count);
    }
    if (!close_document(&d, job->file->stream))
        return FAIL(
            job->error, in_file(job->path),
            "it would pass the 4 GB that a .glb can hold; raise --tolerance, or pick a --body");
    report(job, bodies);
    return true;
}
