/* An animated .glb. A body is a node that carries its rigid motion, and a mesh with morph targets
 * for the rest. A rigged body has its own skeleton in place of that node. With --skin, any body is
 * a mesh on fitted bones. */
#include "base/quote.h"
#include "output/formats.h"
#include "output/gltf/materials.h"
#include "output/gltf/morphs.h"
#include "output/gltf/skinning.h"

#define FRAME_TIME (1.0 / 60) /* s, unless --every says otherwise */

enum { MOST_FRAMES = 1000000, ACTIVE_TARGETS = 8 /* that many viewers play at once */ };

/* The accessors that all primitives of a mesh share. */
typedef struct vertex_data {
    uint32_t places, normals;
    uint32_t uvs, colors, joints, weights; /* each may be NO_INDEX */
    uint32_t *targets, target_count;       /* places and normals by turns */
    const kn_shading *shadings;
    const rigged_body *rigged; /* null unless its first targets have names */
} vertex_data;

static uint32_t add_colors(document *d, const actor *a) {
    const uint8_t *colors = (const uint8_t *)blend_colors(d->memory, a);
    uint16_t *linear = NEW(d->memory, uint16_t, 4 * (size_t)a->info->vertex_count);
    for (size_t i = 0; i < 4 * (size_t)a->info->vertex_count; i++)
        linear[i] = (uint16_t)lround(65535 * to_linear(colors[i] / 255.0));
    return add_accessor(d, COLORS, linear, a->info->vertex_count);
}

static vertex_data add_vertices(document *d, const actor *a, const float *places,
                                const float *normals) {
    uint32_t count = a->info->vertex_count;
    vertex_data v = {
        .joints = NO_INDEX, .weights = NO_INDEX, .shadings = kn_model_shading(a->model, 0)};
    v.places = add_accessor(d, PLACES, places, count);
    v.normals = add_accessor(d, DIRECTIONS, normals, count);
    v.uvs = a->info->uvs ? add_accessor(d, UVS, a->info->uvs, count) : NO_INDEX;
    v.colors = has_vertex_colors(a) ? add_colors(d, a) : NO_INDEX;
    return v;
}

static void add_targets(document *d, const morphs *m, uint32_t count, vertex_data *v) {
    v->targets = NEW(d->memory, uint32_t, 2 * (size_t)m->target_count);
    v->target_count = m->target_count;
    uint32_t zeros =
        NO_INDEX; /* some viewers need normals in every target, and data in every accessor */
    for (size_t i = 0; i < m->target_count; i++) {
        const float *tilts = m->normal_targets[i];
        if (!tilts && zeros == NO_INDEX)
            zeros = add_accessor(d, DIRECTIONS, NEW(d->memory, float, 3 * (size_t)count), count);
        v->targets[2 * i] = add_accessor(d, PLACES, m->place_targets[i], count);
        v->targets[2 * i + 1] = tilts ? add_accessor(d, DIRECTIONS, tilts, count) : zeros;
    }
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
    if (v->joints != NO_INDEX)
        fprintf(out, ",\"JOINTS_0\":%u,\"WEIGHTS_0\":%u", v->joints, v->weights);
    fputc('}', out);
    for (size_t i = 0; i < v->target_count; i++)
        fprintf(out, "%s{\"POSITION\":%u,\"NORMAL\":%u}", i ? "," : ",\"targets\":[",
                v->targets[2 * i], v->targets[2 * i + 1]);
    fputs(v->target_count ? "]}" : "}", out);
}

/* `first_materials` is by model. */
static uint32_t add_mesh(document *d, const actor *a, const vertex_data *v, double error,
                         table *first_materials) {
    const kn_placement *body = a->placement;
    uint32_t *first_material = table_slot(d->memory, first_materials, (uintptr_t)body->model);
    if (*first_material == NO_INDEX) *first_material = add_shadings(d, body->model);
    FILE *out = add_object(d, MESHES);
    fputs("{\"name\":", out);
    quote_json(out, body->name);
    fprintf(out, ",\"extras\":{\"error\":%g", clamp(error, 0, 1e30));
    for (uint32_t i = 0; v->rigged && i < v->target_count; i++) {
        fputs(i ? "," : ",\"targetNames\":[", out);
        if (i < v->rigged->morph_count) quote_json(out, v->rigged->rig->morphs[i].name);
        else fprintf(out, "\"flesh%u\"", i - v->rigged->morph_count + 1);
    }
    fputs(v->rigged && v->target_count ? "]},\"primitives\":[" : "},\"primitives\":[", out);
    if (a->plain_count) /* white, if vertex colours carry the body's */
        put_primitive(
            d, a, v, 0, a->plain_count,
            add_plain_material(d, body->name, v->colors == NO_INDEX ? body->color : NULL));
    for (uint32_t i = 0; i < a->info->shading_count; i++) {
        const kn_shading *shading = &v->shadings[i];
        put_primitive(d, a, v, shading->first_triangle, shading->triangle_count,
                      *first_material + i);
    }
    fputs("]}", out);
    return last_index(d, MESHES);
}

/* `lap` has the frames' times, and then that of the end of the lap; it is null unless the run is
 * one. */
static uint32_t add_joints(document *d, joint *joints, uint32_t count, const float *lap) {
    for (joint *j = joints; j < joints + count; j++) {
        drop_idle_keys(&j->motion.translations, 3);
        drop_idle_keys(&j->motion.rotations, 4);
        drop_idle_keys(&j->motion.scales, 3);
        if (lap) close_motion(d->memory, &j->motion, lap);
    }
    return add_skin(d, joints, count);
}

/* A mesh that a body has for only a part of the run is scaled to nothing outside it. */
static keys find_showing(arena *memory, const morphs *m) {
    const float *times = m->motion.translations.times,
                all[] = {times[-(int64_t)m->first_frame], *times,
                         times[m->next ? m->frame_count : 0]};
    size_t first = m->first_frame == 0, end = m->next ? 3 : 2;
    float *scales = NEW(memory, float, 9);
    scales[3] = scales[4] = scales[5] = 1;
    return (keys){(uint32_t)(end - first), scales + 3 * first,
                  arena_copy(memory, all + first, end - first, sizeof *all), true};
}

static void add_morphed_body(document *d, const actor *a, const morphs *m, const float *lap,
                             table *first_materials) {
    const rigged_body *b = m->rigged;
    vertex_data v = add_vertices(d, a, m->places, m->normals);
    v.shadings = m->shadings;
    add_targets(d, m, a->info->vertex_count, &v);
    if ((v.rigged = b) != NULL) {
        v.joints = add_accessor(d, JOINTS, b->vertex_joints, a->info->vertex_count);
        v.weights = add_accessor(d, JOINT_WEIGHTS, b->vertex_weights, a->info->vertex_count);
    }
    uint32_t mesh = add_mesh(d, a, &v, m->error, first_materials),
             skin = b ? add_joints(d, b->joints, b->joint_count, lap) : NO_INDEX;
    node_motion motion = b ? (node_motion){0} : m->motion;
    keys weights = {m->motion.translations.count, m->weights, m->motion.translations.times};
    if (m->first_frame || m->next) {
        motion.scales = find_showing(d->memory, m);
        lap = NULL;
    }
    if (lap) close_motion(d->memory, &motion, lap);
    if (lap && m->target_count) close_keys(d->memory, &weights, m->target_count, lap, false);
    FILE *out = open_node(d, a->placement->name, true, &motion);
    if (b) fprintf(out, ",\"skin\":%u", skin);
    fprintf(out, ",\"mesh\":%u", mesh);
    if (b && m->target_count) {
        fputc(',', out);
        put_numbers(out, "weights", m->weights, (int)m->target_count);
    }
    fputc('}', out);
    if (m->target_count && weights.count > 1)
        add_channel(d, "weights", &weights,
                    add_accessor(d, MORPH_WEIGHTS, weights.values,
                                 (uint64_t)weights.count * m->target_count));
    if (b && b->rig->last_clip != KN_NONE && !d->clip_name)
        d->clip_name = b->rig->clips[b->rig->last_clip].name;
}

static void add_skinned_body(document *d, const actor *a, const skinned_body *s, const float *lap,
                             table *first_materials) {
    vertex_data v = add_vertices(d, a, s->places, s->normals);
    v.joints = add_accessor(d, JOINTS, s->vertex_joints, a->info->vertex_count);
    v.weights = add_accessor(d, JOINT_WEIGHTS, s->vertex_weights, a->info->vertex_count);
    uint32_t mesh = add_mesh(d, a, &v, s->error, first_materials),
             skin = add_joints(d, s->joints, s->joint_count, lap);
    fprintf(open_node(d, a->placement->name, true, &(node_motion){0}), ",\"mesh\":%u,\"skin\":%u}",
            mesh, skin);
}

static const float *times_of(arena *memory, const run_plan *plan, schedule frames) {
    float *times = NEW(memory, float, frames.count + 1);
    times[frames.count] = (float)plan->period;
    for (uint64_t i = 0; i < frames.count; i++)
        times[i] =
            (float)((double)step_of_frame(frames, i) * kn_blob_scene(plan->world.blob)->step);
    return times;
}

static void report_morphs(const export_job *job, const morphs *bodies) {
    uint32_t targets = 0;
    bool has_many = false, is_cut = false;
    double error = 0;
    FOR_EACH_ACTOR(a, NULL, &job->plan)
        for (const morphs *m = &bodies[a.index - job->plan.first_body]; m; m = m->next) {
            targets += m->target_count;
            has_many |= m->target_count > ACTIVE_TARGETS;
            is_cut |= m->next != NULL;
            error = greater(error, m->error);
            if (m->error > m->tolerance)
                warn_at(in_file(job->path),
                        "'%s' moves in too many ways to keep within %.2g m; write a shorter run, "
                        "or a .pc2",
                        a.placement->name, m->tolerance);
        }
    note_at(in_file(job->path),
            "%u morph targets; every vertex is within %.2g m of its true place%s", targets, error,
            has_many && !is_cut ? ". For a viewer that plays only eight at once, add --skin" : "");
}

static void report_skins(const export_job *job, const skinned_body *bodies) {
    uint32_t bones = 0;
    double error = 0;
    FOR_EACH_ACTOR(a, NULL, &job->plan) {
        const skinned_body *s = &bodies[a.index - job->plan.first_body];
        bones += s->joint_count - 1;
        error = greater(error, s->error);
        if (s->error > s->tolerance)
            warn_at(in_file(job->path),
                    "with %u bone%s, '%s' is off by %.3g m, which is over %.3g; %s",
                    s->joint_count - 1, s->joint_count == 2 ? "" : "s", a.placement->name, s->error,
                    s->tolerance,
                    s->joint_count - 1 == job->plan.most_bones && job->plan.most_bones < MOST_BONES
                        ? "raise --bones or --tolerance"
                        : "raise --tolerance, or leave out --skin");
    }
    note_at(in_file(job->path), "%u bone%s; every vertex is within %.2g m of its true place", bones,
            bones == 1 ? "" : "s", error);
}

bool write_glb(export_job *job) {
    const run_plan *plan = &job->plan;
    schedule frames =
        schedule_every(plan->steps, plan->every ? plan->every : steps_in(plan, FRAME_TIME));
    if (frames.count > MOST_FRAMES)
        return FAIL(job->error, in_file(job->path),
                    "a .glb holds up to %d frames, not %llu; raise --every or lower --steps",
                    MOST_FRAMES, (unsigned long long)frames.count);
    if (plan->wants_skin && !check_uncut(plan, job->path, job->error)) return false;
    collider_log log = {job->memory, times_of(job->memory, plan, frames)};
    const skinned_body *skinned = NULL;
    const morphs *morphed = NULL;
    if (plan->wants_skin) skinned = find_skins(job->memory, plan, frames, &log, job->error);
    else morphed = find_morphs(job->memory, plan, frames, &log, job->error);
    if ((!skinned && !morphed) || !check_colliders(&log, job->path, job->error)) return false;
    document d;
    open_document(&d, job->memory);
    table first_materials = {0};
    const float *lap = plan->period > log.times[frames.count - 1] ? log.times : NULL;
    FOR_EACH_ACTOR(a, NULL, plan)
        if (skinned)
            add_skinned_body(&d, &a, &skinned[a.index - plan->first_body], lap, &first_materials);
        else
            for (const morphs *m = &morphed[a.index - plan->first_body]; m; m = m->next) {
                a.info = &m->mesh;
                a.plain_count =
                    m->mesh.shading_count ? m->shadings->first_triangle : m->mesh.triangle_count;
                add_morphed_body(&d, &a, m, lap, &first_materials);
            }
    add_colliders(&d, &log);
    if (!close_document(&d, job->file->stream))
        return FAIL(
            job->error, in_file(job->path),
            "it would pass the 4 GB that a .glb can hold; raise --tolerance, or pick a --body");
    if (skinned) report_skins(job, skinned);
    else report_morphs(job, morphed);
    return true;
}
