/* These are first, since the baker's types would shadow their names. */
#include "base/vector.h"
#include "body/registry.h"

#include "base/progress.h"
#include "base/world_size.h"
#include "train/motion.h"

#include <lapacke.h>

#define MOST_STEPS 1e6
#define FLATTEST 0.1 /* a ratio of lengths: a skin's crease may be flatter, and no muscle can */

enum { WARM_PERIODS = 3, MOST_NODES = 5000 };

mat map_eigenvalues(mat symmetric, double (*function)(double)) {
    vec values;
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, symmetric.column->at, 3, values.at);
    mat result = diagonal(all(0));
    for (int i = 0; i < 3; i++)
        add_outer(&result, symmetric.column[i], scale(symmetric.column[i], function(values.at[i])));
    return result;
}

/* 0 if nothing of it repeats. */
static double period_of(const kn_model *model) {
    const kn_model_data *data = &model->data;
    return data->rig.count       ? model->rig.period
           : data->keys.count    ? data->keyframes.at->period
           : data->muscles.count ? data->muscles.at->period
                                 : 0;
}

static uint32_t choose_body(const kn_blob *blob, const char *name) {
    if (name) return kn_blob_find_body(blob, name);
    for (uint32_t i = 0; i < kn_blob_scene(blob)->body_count; i++)
        if (period_of(kn_blob_body(blob, i)->model) > 0) return i;
    return KN_NONE;
}

static void copy_cage(arena *memory, const kn_model *model, motion *m) {
    uint32_t count = model->info.node_count;
    float *rest = NEW(memory, float, 3 * (size_t)count);
    kn_model_read_rest(model, rest, 0);
    m->masses = NEW(memory, double, count);
    for (size_t i = 0; i < count; i++) {
        PUSH(memory, m->cage.nodes, vec_of(rest + 3 * i));
        m->masses[i] = kn_model_mass_share(model, model->data.slots.at[i]);
    }
    m->cage.tets.count = model->info.tet_count;
    m->cage.tets.at = arena_copy(memory, model->info.tets, m->cage.tets.count, sizeof(tet));
    node_lists tets_at = tets_at_nodes(memory, &m->cage);
    m->rings = rings_of_nodes(memory, &m->cage, &tets_at);
}

/* Adds a share of the body's shape, about its first node, to a frame. */
static void add_shape(const kn_body *body, double share, vec *shape) {
    const kn_quad *places = body->keys.pose ? body->keys.pose : body->position;
    const uint32_t *slots = body->model->data.slots.at;
    for (uint32_t i = 0; i < body->model->info.node_count; i++) {
        kn_vec place = kn_sub(kn_xyz(places[slots[i]]), kn_xyz(places[slots[0]]));
        shape[i] = add_scaled(shape[i], xyz(place.x, place.y, place.z), share);
    }
}

static double half_log(double square_ratio) {
    return log(clamp(square_ratio, FLATTEST * FLATTEST, 1 / (FLATTEST * FLATTEST))) / 2;
}

mat strain_at(const motion *m, const vec *shape, uint32_t node) {
    const vec *rest = m->cage.nodes.at;
    mat moment = diagonal(all(0)), spread = moment;
    for (uint32_t k = m->rings.start[node]; k < m->rings.start[node + 1]; k++) {
        vec edge = sub(rest[m->rings.at[k]], rest[node]);
        add_outer(&moment, sub(shape[m->rings.at[k]], shape[node]), edge);
        add_outer(&spread, edge, edge);
    }
    mat inverse = inverse_transposed(&spread), gradient = multiply(&moment, &inverse),
        flipped = transpose(&gradient);
    return map_eigenvalues(multiply(&flipped, &gradient), half_log);
}

bool record_motion(arena *memory, const kn_blob *blob, const char *name, location where, motion *m,
                   fault *error) {
    uint32_t index = choose_body(blob, name);
    const kn_placement *placed = kn_blob_body(blob, index);
    *m = (motion){.period = placed ? period_of(placed->model) : 0};
    if (!(m->period > 0))
        return FAIL(
            error, where,
            "no body%s%s repeats a motion; give one a looping clip, or keyframes with a loop",
            name ? " named " : "", name ? name : "");
    if (placed->model->info.node_count > MOST_NODES)
        return FAIL(error, where, "the body has over %d nodes; fit muscles on a coarser cage",
                    MOST_NODES);
    /* Frame 0 is at a whole number of periods on the clock of what it plays. */
    double step = kn_blob_scene(blob)->step,
           begun = placed->model->rig.last_start - placed->time_offset,
           start = begun + m->period * (WARM_PERIODS + greater(ceil(-begun / m->period), 0));
    if (start + m->period > MOST_STEPS * step)
        return FAIL(error, where, "its motion takes over %.0f steps to repeat; shorten it",
                    MOST_STEPS);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = create_world(&def, where, error);
    if (!world) return false;
    copy_cage(memory, placed->model, m);
    for (int i = 0; i < FRAMES; i++) m->shapes[i] = NEW(memory, vec, m->cage.nodes.count);
    for (int done = 0; done * step < start + m->period + step; done++) {
        progress_show("recording the motion", done * step / (start + m->period));
        for (int i = 0; i < FRAMES; i++) {
            double share = 1 - fabs((start + m->period * i / FRAMES) / step - done);
            if (share > 0)
                add_shape(kn_find_body(world, kn_world_scene_body(world, index)), share,
                          m->shapes[i]);
        }
        kn_world_step(world);
    }
    kn_world_destroy(world);
    for (int i = 0; i < FRAMES; i++) {
        m->strains[i] = NEW(memory, mat, m->cage.nodes.count);
        for (uint32_t node = 0; node < m->cage.nodes.count; node++)
            m->strains[i][node] = strain_at(m, m->shapes[i], node);
    }
    return true;
}
