/* The first pass takes each frame's rigid motion out, and grows an orthonormal basis until that
 * holds what is left. Principal components then put the basis in order of use. The second pass
 * measures how many are needed. So memory grows with the variety of the motion, and hardly with its
 * length. */
#include "output/gltf/morphs.h"

#include "output/actor.h"

#include <lapacke.h>
#include <string.h>

#define USUAL_AIM 0.0015 /* of the diagonal of a body's box; it is met if FEW_TARGETS can */
#define BASIS_SHARE 0.5  /* of the aim: what the basis may miss */
#define BASIS_MEMORY 2e9 /* bytes for all bodies */

enum {
    MOST_TARGETS = 255, /* of a mesh: engines such as Filament hold no more */
    FEW_TARGETS = 24,
    NORMAL_SHARE = 6, /* one target in so many has normals too: the later ones hardly show */
};

typedef struct study {
    morphs *result;
    struct study *next; /* as its result's */
    size_t size;        /* floats in a shape */
    uint32_t count, room;
    float **basis, **tilt_sums;
    float *shares;      /* of each basis vector in each frame */
    double *covariance; /* room x room */
    double *errors;     /* by the count of targets in use */
    double aim;         /* m */
    quat rotation;
    float *offsets, *tilts; /* of this frame's places and normals from those of frame 0 */
} study;

static double dot_floats(const float *a, const float *b, size_t size) {
    vec sum = all(0);
    for (size_t i = 0; i < size; i += 3) sum = add(sum, times(vec_of(a + i), vec_of(b + i)));
    return sum.x + sum.y + sum.z;
}

static void add_floats(float *restrict sum, const float *restrict more, double factor,
                       size_t size) {
    for (size_t i = 0; i < size; i++) sum[i] += (float)factor * more[i];
}

static void scale_floats(float *values, double factor, size_t size) {
    for (size_t i = 0; i < size; i++) values[i] *= (float)factor;
}

static double longest_of(const float *vectors, size_t size) {
    double longest = 0;
    for (size_t i = 0; i < size; i += 3) longest = greater(square(vec_of(vectors + i)), longest);
    return sqrt(longest);
}

/* Reads a frame into the study, and gives the body's centre. */
static vec take_frame(arena *scratch, study *s, const actor *a, uint64_t frame) {
    vec center = read_center(a);
    if (s->result->rigged) {
        s->offsets = record_rigged_frame(scratch, s->result->rigged, a, (uint32_t)frame, &s->tilts);
        return center;
    }
    s->offsets = read_vertices(scratch, a, center, &s->tilts);
    s->rotation = rotation_between(s->result->places, s->offsets, s->size / 3, s->rotation);
    for (size_t i = 0; i < s->size; i += 3) {
        vec place = rotate(conjugate(s->rotation), vec_of(s->offsets + i)),
            normal = rotate(conjugate(s->rotation), vec_of(s->tilts + i));
        for (size_t k = 0; k < 3; k++) {
            s->offsets[i + k] = (float)place.at[k] - s->result->places[i + k];
            s->tilts[i + k] = (float)normal.at[k] - s->result->normals[i + k];
        }
    }
    return center;
}

/* Takes one basis vector's share out of the frame. */
static double take_out(study *s, uint32_t index) {
    double share = dot_floats(s->offsets, s->basis[index], s->size);
    add_floats(s->offsets, s->basis[index], -share, s->size);
    return share;
}

static void grow_basis(arena *memory, study *s) {
    double shares[MOST_TARGETS] = {0};
    for (uint32_t i = 0; i < s->count; i++) shares[i] = take_out(s, i);
    if (s->count < s->room && longest_of(s->offsets, s->size) > BASIS_SHARE * s->aim) {
        for (uint32_t i = 0; i < s->count; i++) shares[i] += take_out(s, i); /* for the rounding */
        shares[s->count] = sqrt(dot_floats(s->offsets, s->offsets, s->size));
        scale_floats(s->offsets, 1 / greater(shares[s->count], 1e-30), s->size);
        s->basis[s->count++] = arena_copy(memory, s->offsets, s->size, sizeof(float));
    }
    for (uint32_t i = 0; i < s->count; i++)
        for (uint32_t j = 0; j <= i; j++) s->covariance[i * s->room + j] += shares[i] * shares[j];
}

static void order_basis(arena *memory, study *s, uint64_t frames) {
    double variances[MOST_TARGETS];
    float **ordered = NEW(memory, float *, s->count);
    bool is_ordered = s->count > 0 && LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', (int)s->count,
                                                    s->covariance, (int)s->room, variances) == 0;
    for (uint32_t i = 0; i < s->count && is_ordered; i++) {
        ordered[i] = NEW(memory, float, s->size);
        for (uint32_t j = 0; j < s->count; j++)
            add_floats(ordered[i], s->basis[j], s->covariance[(s->count - 1 - i) * s->room + j],
                       s->size);
    }
    for (uint32_t i = 0; i < s->count && is_ordered; i++) arena_release(memory, s->basis[i]);
    if (is_ordered) s->basis = ordered;
    s->tilt_sums = NEW(memory, float *, s->count);
    for (uint32_t i = 0; i < s->count; i++) s->tilt_sums[i] = NEW(memory, float, s->size);
    s->shares = NEW(memory, float, s->count *frames);
    s->errors = NEW(memory, double, s->count + 1);
    s->rotation = (quat){.w = 1};
}

static void weigh_frame(study *s, vec center, uint64_t frame) {
    set_rigid_key(&s->result->motion, (uint32_t)frame, center, s->rotation);
    for (uint32_t i = 0;; i++) {
        s->errors[i] = greater(longest_of(s->offsets, s->size), s->errors[i]);
        if (i == s->count) return;
        double share = take_out(s, i);
        s->shares[frame * s->count + i] = (float)share;
        add_floats(s->tilt_sums[i], s->tilts, share, s->size);
    }
}

/* Some programs take only weights from 0 to 1. So each target is scaled to that range, and its
 * least share goes into one more, whose weight is always 1. Weights are uncorrelated, so each
 * normal target is its own least-squares fit. */
static void normalize_target(study *s, uint32_t index, uint64_t frames) {
    morphs *m = s->result;
    uint32_t last = m->target_count - 1;
    double squares = 1e-60, low = 0, high = 1e-30;
    for (uint64_t f = 0; f < frames; f++) {
        double share = s->shares[f * s->count + index];
        low = lesser(low, share);
        high = greater(high, share);
        squares += share * share;
    }
    for (uint64_t f = 0; f < frames; f++)
        m->weights[f * m->target_count + index] =
            (float)((s->shares[f * s->count + index] - low) / (high - low));
    float *places = m->place_targets[index] = s->basis[index], *tilts = s->tilt_sums[index];
    add_floats(m->place_targets[last], places, low, s->size);
    scale_floats(places, high - low, s->size);
    if (NORMAL_SHARE * index >= greater(last, FEW_TARGETS)) return;
    add_floats(m->normal_targets[last], tilts, low / squares, s->size);
    scale_floats(m->normal_targets[index] = tilts, (high - low) / squares, s->size);
}

static void keep_targets(arena *memory, study *s, uint64_t frames) {
    morphs *m = s->result;
    uint32_t kept = 0;
    while (kept < s->count && s->errors[kept] > (kept < FEW_TARGETS ? s->aim : m->tolerance))
        kept++;
    m->error = s->errors[kept];
    if (kept == 0) return;
    m->target_count = kept + 1;
    m->weights = NEW(memory, float, m->target_count *frames);
    m->place_targets = NEW(memory, float *, m->target_count);
    m->normal_targets = NEW(memory, float *, m->target_count);
    m->place_targets[kept] = NEW(memory, float, s->size);
    m->normal_targets[kept] = NEW(memory, float, s->size);
    for (uint64_t f = 0; f < frames; f++) m->weights[f * m->target_count + kept] = 1;
    for (uint32_t i = 0; i < kept; i++) normalize_target(s, i, frames);
}

/* Turns the flesh's targets from metres into the bind pose's units, and puts the body's own first.
 */
static void add_own_targets(arena *memory, study *s, uint64_t frames) {
    morphs *m = s->result, flesh = *m;
    const rigged_body *b = m->rigged;
    size_t own = b->morph_count;
    m->error += b->lost;
    m->places = b->places;
    m->normals = b->normals;
    m->target_count += b->morph_count;
    m->weights = NEW(memory, float, m->target_count *frames);
    m->place_targets = NEW(memory, float *, m->target_count);
    m->normal_targets = NEW(memory, float *, m->target_count);
    for (uint32_t i = 0; i < own; i++)
        m->place_targets[i] =
            spread_morph(memory, b, (uint32_t)(s->size / 3), i, &m->normal_targets[i]);
    for (size_t i = 0; i < flesh.target_count; i++) {
        float *places = m->place_targets[own + i] = flesh.place_targets[i];
        m->normal_targets[own + i] = flesh.normal_targets[i];
        for (size_t k = 0; k < s->size; k++)
            places[k] = b->units[k / 3] > 0 ? places[k] / b->units[k / 3] : 0;
    }
    for (size_t f = 0; f < frames; f++)
        for (size_t i = 0; i < m->target_count; i++)
            m->weights[f * m->target_count + i] =
                i < own ? b->morph_weights[f * own + i]
                        : flesh.weights[f * flesh.target_count + i - own];
}

static void begin_study(arena *memory, study *s, const actor *a, double tolerance) {
    morphs *m = s->result;
    s->size = 3 * (size_t)a->info->vertex_count;
    keys frames = m->motion.translations;
    if (kn_model_rig(a->model)) {
        m->rigged = begin_rigged_body(memory, a, frames.times, frames.count,
                                      MOST_TARGETS - 1 - FEW_TARGETS);
        s->room = (uint32_t)lesser(s->room, MOST_TARGETS - 1 - m->rigged->morph_count);
    }
    s->basis = NEW(memory, float *, s->room);
    s->covariance = NEW(memory, double, (size_t)s->room * s->room);
    m->places = read_vertices(memory, a, read_center(a), &m->normals);
    double size = diagonal_of(m->places, a->info->vertex_count);
    m->tolerance = tolerance > 0 ? tolerance : USUAL_TOLERANCE * size;
    s->aim = tolerance > 0 ? tolerance : USUAL_AIM * size;
}

static void keep_mesh(arena *memory, morphs *m, const actor *a) {
    const kn_model_info *info = a->info;
    m->mesh = *info;
    m->shadings = kn_model_shading(a->model, 0);
    if (!info->cut_count) return;
    m->mesh.triangles =
        arena_copy(memory, info->triangles, info->triangle_count, 3 * sizeof *info->triangles);
    m->mesh.colors = arena_copy(memory, info->colors, info->vertex_count, 4);
    if (info->uvs)
        m->mesh.uvs = arena_copy(memory, info->uvs, info->vertex_count, 2 * sizeof *info->uvs);
    if (m->shadings)
        m->shadings = arena_copy(memory, m->shadings, info->shading_count, sizeof *m->shadings);
}

/* Gives the study of the mesh that the body has now. `first` is of the one that it began with. */
static study *follow_mesh(arena *memory, study *first, const actor *a, const player *p,
                          const float *times) {
    study *s = first;
    while (s->next) s = s->next;
    if (p->frame > 0 && s->result->mesh.vertex_count == a->info->vertex_count) return s;
    if (p->frame > 0) {
        s->result->next = NEW(memory, morphs, 1);
        s->next = NEW(memory, study, 1);
        *s->next = (study){s->result->next, .room = s->room, .rotation.w = 1};
        s = s->next;
    }
    s->result->first_frame = (uint32_t)p->frame;
    s->result->motion =
        new_rigid_motion(memory, times + p->frame, (uint32_t)(p->frames.count - p->frame));
    keep_mesh(memory, s->result, a);
    begin_study(memory, s, a, p->plan->tolerance);
    return s;
}

static bool play(arena *memory, const run_plan *plan, schedule frames, study *studies,
                 collider_log *log, fault *error) {
    bool is_first = !studies->errors;
    player p;
    if (!player_open(&p, plan, frames,
                     is_first ? "finding morph targets" : "weighing morph targets", error))
        return false;
    while (player_next(&p)) {
        if (is_first) log_colliders(log, &p);
        FOR_EACH_ACTOR(a, p.world, plan) {
            arena scratch = {0};
            study *s = &studies[a.index - plan->first_body];
            if (is_first) s = follow_mesh(memory, s, &a, &p, log->times);
            while (s->next && s->next->result->first_frame <= p.frame) s = s->next;
            vec center = take_frame(&scratch, s, &a, p.frame);
            s->result->frame_count += is_first;
            if (is_first) grow_basis(memory, s);
            else weigh_frame(s, center, p.frame - s->result->first_frame);
            arena_free(&scratch);
        }
    }
    if (is_first) player_report(&p);
    player_close(&p);
    return true;
}

morphs *find_morphs(arena *memory, const run_plan *plan, schedule frames, collider_log *log,
                    fault *error) {
    uint32_t count = plan->end_body - plan->first_body;
    morphs *results = NEW(memory, morphs, count);
    study *studies = NEW(memory, study, count);
    double bytes_for_one = 0;
    FOR_EACH_ACTOR(a, NULL, plan)
        bytes_for_one +=
            24.0 * a.info->vertex_count + 8.0 * (double)frames.count + 8 * MOST_TARGETS;
    /* One target is not of the basis: see normalize_target. */
    uint32_t room = (uint32_t)clamp(BASIS_MEMORY / bytes_for_one, FEW_TARGETS, MOST_TARGETS - 1);
    if (room * bytes_for_one > 2 * BASIS_MEMORY) {
        describe_fault(
            error, in_file("knead"),
            "there are too many vertices and frames for a .glb; pick a --body, or raise --every");
        return NULL;
    }
    for (uint32_t i = 0; i < count; i++)
        studies[i] = (study){&results[i], .room = room, .rotation.w = 1};
    if (count == 0 || !play(memory, plan, frames, studies, log, error))
        return count ? NULL : results;
    for (uint32_t i = 0; i < count; i++)
        for (study *s = &studies[i]; s; s = s->next) order_basis(memory, s, s->result->frame_count);
    if (!play(memory, plan, frames, studies, log, error)) return NULL;
    for (uint32_t i = 0; i < count; i++)
        for (study *s = &studies[i]; s; s = s->next) {
            morphs *m = s->result;
            m->motion.translations.count = m->motion.rotations.count = m->frame_count;
            keep_targets(memory, s, m->frame_count);
            if (m->rigged) add_own_targets(memory, s, m->frame_count);
        }
    return results;
}
