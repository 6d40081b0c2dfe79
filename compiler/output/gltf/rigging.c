#include "output/gltf/rigging.h"

#include <string.h>

/* Of its size at rest: where a skin is flatter than this, flesh is not pushed through it. */
#define FLATTEST 0.05

static affine affine_of_keys(const node_motion *m, size_t key) {
    const float *q = m->rotations.values + 4 * key;
    return affine_from_parts(vec_of(m->translations.values + 3 * key), (quat){vec_of(q), q[3]},
                             vec_of(m->scales.values + 3 * key));
}

static node_motion new_motion(arena *memory, const float *times, uint32_t count) {
    node_motion m = new_rigid_motion(memory, times, count);
    m.scales = (keys){count, NEW(memory, float, 3 * (size_t)count), times};
    return m;
}

static void set_keys(node_motion *m, uint32_t key, const affine *place) {
    vec factors;
    set_rigid_key(m, key, place->shift, split_linear(&place->linear, &factors));
    to_floats(m->scales.values + 3 * (size_t)key, factors);
}

static affine undo(const affine *a) {
    return is_flat(&a->linear) ? identity_affine() : invert_affine(a);
}

/* A bone that holds no skin is bound as its file was saved. */
static void add_bones(arena *memory, rigged_body *b, const float *times, uint32_t frame_count) {
    affine *saved = NEW(memory, affine, b->rig->bone_count);
    for (uint32_t i = 0; i < b->rig->bone_count; i++) {
        const kn_bone *bone = &b->rig->bones[i];
        const float *q = bone->rest.rotation;
        saved[i] = affine_from_parts(vec_of(bone->rest.translation), (quat){vec_of(q), q[3]},
                                     vec_of(bone->rest.scale));
        if (bone->parent != KN_NONE) saved[i] = compose_affine(&saved[bone->parent], &saved[i]);
        joint *j = &b->joints[b->joint_count++];
        *j =
            (joint){bone->name, bone->parent + 1, .motion = new_motion(memory, times, frame_count)};
        affine inverse = undo(&saved[i]);
        store_columns(&inverse, j->inverse_bind);
    }
}

/* Gives each bind's joint. */
static uint32_t *add_binds(arena *memory, rigged_body *b) {
    uint32_t *joint_of = NEW(memory, uint32_t, b->rig->bind_count);
    bool *is_bound = NEW(memory, bool, b->joint_count);
    for (uint32_t i = 0; i < b->rig->bind_count; i++) {
        uint32_t own = joint_of[i] = b->rig->binds[i].bone + 1;
        if (is_bound[own])
            b->joints[joint_of[i] = b->joint_count++] =
                (joint){arena_print(memory, "%s.%u", b->joints[own].name, i), own};
        is_bound[own] = true;
        memcpy(b->joints[joint_of[i]].inverse_bind, b->rig->binds[i].inverse,
               sizeof b->joints->inverse_bind);
    }
    return joint_of;
}

/* A joint may be named only once for a vertex. */
static void keep_heaviest(rigged_body *b, size_t vertex, const uint32_t *joint_of) {
    const kn_skinned_vertex *v = &b->rig->vertices[vertex];
    uint16_t *joints = b->vertex_joints + 4 * vertex;
    float *weights = b->vertex_weights + 4 * vertex;
    for (uint32_t i = 0; i < v->influence_count; i++) {
        kn_influence each = b->rig->influences[v->first_influence + i];
        int at = 0, same = 0;
        for (int k = 1; k < 4; k++)
            if (weights[k] < weights[at]) at = k;
        while (same < 4 && !(weights[same] > 0 && joints[same] == joint_of[each.bind])) same++;
        if (same < 4) weights[same] += each.weight;
        if (same < 4 || !(each.weight > weights[at])) continue;
        joints[at] = (uint16_t)joint_of[each.bind];
        weights[at] = each.weight;
    }
    float sum = weights[0] + weights[1] + weights[2] + weights[3];
    for (int k = 0; k < 4; k++) weights[k] = sum > 0 ? weights[k] / sum : (float)(k == 0);
}

rigged_body *begin_rigged_body(arena *memory, const actor *a, const float *times,
                               uint32_t frame_count, uint32_t most_morphs) {
    const kn_rig_info *rig = kn_model_rig(a->model);
    size_t count = a->info->vertex_count;
    rigged_body *b = NEW(memory, rigged_body, 1);
    *b = (rigged_body){rig,
                       NEW(memory, float, 3 * count),
                       NEW(memory, float, 3 * count),
                       NEW(memory, uint16_t, 4 * count),
                       NEW(memory, float, 4 * count),
                       NEW(memory, float, count),
                       NEW(memory, joint, 1 + (size_t)rig->bone_count + rig->bind_count),
                       1,
                       rig->morph_count < most_morphs ? rig->morph_count : most_morphs};
    b->morph_weights = NEW(memory, float, (size_t)b->morph_count *frame_count);
    const float *q = a->placement->rotation;
    const double *position = a->placement->position;
    affine frame = affine_from_columns(rig->frame),
           placement = affine_from_parts(xyz(position[0], position[1], position[2]),
                                         (quat){vec_of(q), q[3]}, all(1)),
           root = compose_affine(&placement, &frame), identity = identity_affine();
    b->joints[0] = (joint){arena_print(memory, "%s.skeleton", a->placement->name),
                           .motion = new_motion(memory, NULL, 1)};
    set_keys(&b->joints->motion, 0, &root);
    store_columns(&identity, b->joints->inverse_bind);
    add_bones(memory, b, times, frame_count);
    const uint32_t *joint_of = add_binds(memory, b);
    for (size_t i = 0; i < count; i++) {
        vec normal = normalize(vec_of(rig->vertices[i].normal));
        to_floats(b->places + 3 * i, vec_of(rig->vertices[i].position));
        to_floats(b->normals + 3 * i, square(normal) > 0 ? normal : unit_axis(1));
        keep_heaviest(b, i, joint_of);
    }
    return b;
}

/* Gives the matrices that an engine will skin by, less `origin`. They are made from the keys, so
 * that any shear which those lose is left to the flesh. */
static affine *key_joints(arena *scratch, rigged_body *b, const float *bones, vec origin,
                          uint32_t frame) {
    affine *places = NEW(scratch, affine, b->joint_count),
           *skin = NEW(scratch, affine, b->joint_count);
    places[0] = affine_of_keys(&b->joints->motion, 0);
    places[0].shift = sub(places[0].shift, origin);
    for (size_t i = 1; i < b->joint_count; i++) {
        joint *j = &b->joints[i];
        places[i] = places[j->parent];
        if (i <= b->rig->bone_count) {
            affine back = undo(&places[i]), wanted = affine_from_columns(bones + 16 * (i - 1)),
                   local = compose_affine(&back, &wanted);
            set_keys(&j->motion, frame, &local);
            local = affine_of_keys(&j->motion, frame);
            places[i] = compose_affine(&places[j->parent], &local);
        }
        affine inverse = affine_from_columns(j->inverse_bind);
        skin[i] = compose_affine(&places[i], &inverse);
    }
    return skin;
}

static vec morphed(const rigged_body *b, size_t vertex, const float *weights, vec *normal) {
    const kn_skinned_vertex *v = &b->rig->vertices[vertex];
    vec place = vec_of(v->position);
    *normal = vec_of(b->normals + 3 * vertex);
    for (uint32_t i = 0; i < v->offset_count; i++) {
        const kn_morph_offset *offset = &b->rig->morph_offsets[v->first_offset + i];
        if (offset->morph >= b->morph_count) continue;
        place = add_scaled(place, vec_of(offset->position), weights[offset->morph]);
        *normal = add_scaled(*normal, vec_of(offset->normal), weights[offset->morph]);
    }
    return place;
}

/* The least squares, damped where `m` is nearly flat. Its sizes are about 1. */
static vec solve_damped(const mat *m, vec wanted) {
    mat transposed = transpose(m), normal = multiply(&transposed, m);
    for (int i = 0; i < 3 && fabs(determinant(m)) < FLATTEST; i++)
        normal.column[i].at[i] += FLATTEST * FLATTEST;
    mat inverse = inverse_transposed(&normal);
    return apply(&inverse, apply(&transposed, wanted));
}

float *record_rigged_frame(arena *scratch, rigged_body *b, const actor *a, uint32_t frame,
                           float **tilts) {
    vec origin = read_center(a);
    float *bones = NEW(scratch, float, 16 * (size_t)b->rig->bone_count),
          *weights = NEW(scratch, float, b->rig->morph_count),
          *places = read_vertices(scratch, a, origin, tilts);
    kn_body_read_bones(a->world, a->id, origin.at, bones, 0, weights);
    memcpy(b->morph_weights + (size_t)frame * b->morph_count, weights,
           b->morph_count * sizeof *weights);
    const affine *skin = key_joints(scratch, b, bones, origin, frame);
    for (size_t i = 0; i < a->info->vertex_count; i++) {
        affine blend = {0};
        for (size_t k = 4 * i; k < 4 * i + 4; k++)
            add_affine(&blend, &skin[b->vertex_joints[k]], b->vertex_weights[k]);
        const vec *c = blend.linear.column;
        double size = sqrt((square(c[0]) + square(c[1]) + square(c[2])) / 3);
        if (b->units[i] == 0) b->units[i] = (float)size;
        mat unit = diagonal(all(b->units[i] > 0 ? 1 / b->units[i] : 0)),
            turn = multiply(&blend.linear, &unit);
        vec normal,
            flesh = sub(vec_of(places + 3 * i), map_point(&blend, morphed(b, i, weights, &normal))),
            bound = solve_damped(&turn, flesh);
        b->lost = greater(distance(apply(&turn, bound), flesh), b->lost);
        to_floats(places + 3 * i, bound);
        to_floats(*tilts + 3 * i, sub(normalize(apply_transposed(&turn, vec_of(*tilts + 3 * i))),
                                      normalize(normal)));
    }
    return places;
}

float *spread_morph(arena *memory, const rigged_body *b, uint32_t vertex_count, uint32_t morph,
                    float **tilts) {
    float *places = NEW(memory, float, 3 * (size_t)vertex_count);
    *tilts = NEW(memory, float, 3 * (size_t)vertex_count);
    for (size_t i = 0; i < vertex_count; i++)
        for (uint32_t k = 0; k < b->rig->vertices[i].offset_count; k++) {
            const kn_morph_offset *offset =
                &b->rig->morph_offsets[b->rig->vertices[i].first_offset + k];
            if (offset->morph != morph) continue;
            to_floats(places + 3 * i, vec_of(offset->position));
            to_floats(*tilts + 3 * i, vec_of(offset->normal));
        }
    return places;
}
