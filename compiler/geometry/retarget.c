/* Our skeleton is first posed as the source's was saved. From there, each bone turns in the world
 * as its counterpart does. That is a fixed rotation before and after each key, so it holds for
 * every kind of interpolation. */
#include "geometry/retarget.h"

#include "base/rigid.h"

#define SAME_AXES 0.03 /* the mean sine between joints' offsets, in two saves of one skeleton */

/* Of a pull to the present rotation, which settles a lone bone's twist. */
#define LEAST_TWIST 1e-3

typedef struct saved_pose {
    const rig *r;
    affine *places; /* by bone, upright */
} saved_pose;

typedef struct matcher {
    arena *memory;
    saved_pose source, own;
    const uint32_t *bone_of;
    uint32_t *source_of; /* by our bone */
    bool *is_limb; /* by our bone: it is below the first fork, and so does not carry the body */
    quat *posed;   /* by our bone: its rotation in the source's saved pose */
    double size;   /* ours over the source's */
} matcher;

static quat quat_of(const float *q) {
    return (quat){vec_of(q), q[3]};
}

/* The top of the tree is NO_INDEX. */
static affine place_of(const saved_pose *p, uint32_t bone) {
    return bone == NO_INDEX ? (affine){p->r->upright} : p->places[bone];
}

static quat rotation_of(const saved_pose *p, uint32_t bone) {
    affine place = place_of(p, bone);
    return split_linear(&place.linear, &(vec){0});
}

static double unit_of(const saved_pose *p, uint32_t bone) {
    affine place = place_of(p, bone);
    return cbrt(fabs(determinant(&place.linear)));
}

static vec offset_of(const saved_pose *p, uint32_t bone) {
    return sub(p->places[bone].shift, place_of(p, p->r->bones.at[bone].parent).shift);
}

/* Whether it and its parent both have counterparts, which are joined in the same way. */
static bool is_linked(const matcher *m, uint32_t bone) {
    uint32_t parent = m->own.r->bones.at[bone].parent, other = m->source_of[bone];
    return other != NO_INDEX && parent != NO_INDEX && m->source_of[parent] != NO_INDEX &&
           m->source.r->bones.at[other].parent == m->source_of[parent];
}

static void find_limbs(matcher *m) {
    const rig *own = m->own.r;
    uint32_t *children = NEW(m->memory, uint32_t, own->bones.count);
    bool *has_child = NEW(m->memory, bool, own->bones.count);
    for (uint32_t i = 0; i < own->bones.count; i++)
        if (is_linked(m, i)) has_child[own->bones.at[i].parent] = true;
    for (uint32_t i = 0; i < own->bones.count; i++) /* a lone leaf is a mesh's node, or a marker */
        if (is_linked(m, i) && has_child[i]) children[own->bones.at[i].parent]++;
    for (uint32_t i = 0; i < own->bones.count; i++) {
        uint32_t parent = own->bones.at[i].parent;
        m->is_limb[i] = parent != NO_INDEX && (m->is_limb[parent] || children[parent] > 1 ||
                                               (is_linked(m, i) && !has_child[i]));
    }
}

/* Also sets the ratio of their sizes. */
static bool has_same_axes(matcher *m) {
    double own_length = 0, source_length = 0, miss = 0;
    for (uint32_t i = 0; i < m->own.r->bones.count; i++) {
        if (!m->is_limb[i] || !is_linked(m, i)) continue;
        double own = length(offset_of(&m->own, i));
        own_length += own;
        source_length += length(offset_of(&m->source, m->source_of[i]));
        miss +=
            own *
            distance(normalize(vec_of(m->own.r->bones.at[i].rest.translation)),
                     normalize(vec_of(m->source.r->bones.at[m->source_of[i]].rest.translation)));
    }
    m->size = own_length > 0 && source_length > 0 ? own_length / source_length : 1;
    return miss <= SAME_AXES * own_length;
}

/* From several guesses, since a character may face the other way. */
static quat best_rotation(const mat *moment) {
    quat best = {.w = 1};
    double most = -INFINITY;
    for (int i = 0; i < 4; i++) {
        quat q = nearest_rotation(moment, (quat){unit_axis(i), i == 3});
        double fit = 0;
        for (int k = 0; k < 3; k++) fit += dot(rotate(q, unit_axis(k)), moment->column[k]);
        if (fit > most) best = q;
        most = greater(fit, most);
    }
    return best;
}

static quat posed_parent(const matcher *m, uint32_t bone) {
    uint32_t parent = m->own.r->bones.at[bone].parent;
    return parent == NO_INDEX ? rotation_of(&m->own, parent) : m->posed[parent];
}

/* Each bone is turned by as little as points its children the source's way. */
static void pose_alike(matcher *m) {
    const rig *own = m->own.r;
    bool copies = has_same_axes(m);
    for (uint32_t i = 0; i < own->bones.count; i++) {
        m->posed[i] = compose(posed_parent(m, i), quat_of(own->bones.at[i].rest.rotation));
        if (m->source_of[i] == NO_INDEX) continue;
        mat moment = diagonal(all(LEAST_TWIST));
        for (uint32_t k = i + 1; k < own->bones.count && !copies; k++)
            if (own->bones.at[k].parent == i && m->is_limb[k] && is_linked(m, k))
                add_outer(
                    &moment, normalize(offset_of(&m->source, m->source_of[k])),
                    rotate(m->posed[i], normalize(vec_of(own->bones.at[k].rest.translation))));
        m->posed[i] = copies ? rotation_of(&m->source, m->source_of[i])
                             : compose(best_rotation(&moment), m->posed[i]);
    }
}

/* `is_value` is false for the slope of a cubic key. */
static void carry_key(const matcher *m, uint32_t from, uint32_t path, bool is_value, float *key) {
    uint32_t bone = m->bone_of[from];
    const kn_bone *own = &m->own.r->bones.at[bone], *source = &m->source.r->bones.at[from];
    quat before =
        compose(conjugate(posed_parent(m, bone)), rotation_of(&m->source, source->parent));
    vec result = vec_of(key);
    if (path == PATH_ROTATION) {
        quat after = compose(conjugate(rotation_of(&m->source, from)), m->posed[bone]),
             turned = compose(before, compose(quat_of(key), after));
        result = turned.axis;
        key[3] = as_float(turned.w);
    } else if (path == PATH_SCALE) {
        for (int i = 0; i < 3; i++)
            if (source->rest.scale[i] != 0)
                result.at[i] *= own->rest.scale[i] / source->rest.scale[i];
    } else {
        /* A limb keeps its own length, and what carries the body goes where the source's does. */
        double unit = greater(unit_of(&m->own, own->parent), 1e-30);
        bool is_relative = is_value && m->is_limb[bone];
        if (is_relative) result = sub(result, vec_of(source->rest.translation));
        result =
            scale(rotate(before, result), m->size * unit_of(&m->source, source->parent) / unit);
        if (is_relative) result = add(result, vec_of(own->rest.translation));
    }
    for (int i = 0; i < 3; i++) key[i] = as_float(result.at[i]);
}

static void add_track(const matcher *m, rig *made, rig_track t, const float *times,
                      const float *values) {
    uint32_t from = t.bone;
    t.bone = m->bone_of[from];
    t.first_time = made->numbers.count;
    for (uint32_t i = 0; i < t.key_count; i++) PUSH(m->memory, made->numbers, times[i]);
    t.first_value = made->numbers.count;
    for (uint64_t i = 0; i < track_size(&t); i++) PUSH(m->memory, made->numbers, values[i]);
    for (uint64_t row = 0; t.path != PATH_WEIGHTS && row * t.width < track_size(&t); row++)
        carry_key(m, from, t.path, t.interpolation != KEYS_CUBIC || row % 3 == 1,
                  made->numbers.at + t.first_value + row * t.width);
    PUSH(m->memory, made->tracks, t);
}

/* Saved values come first, as tracks of one key, and the clip's own tracks then replace them. */
static void add_clip(const matcher *m, rig *made, const rig_clip *clip) {
    const rig *source = m->source.r;
    uint32_t first = made->tracks.count;
    for (uint32_t i = 0; i < source->bones.count; i++) {
        const kn_transform *saved = &source->bones.at[i].rest;
        if (m->bone_of[i] == NO_INDEX) continue;
        add_track(m, made, (rig_track){i, PATH_TRANSLATION, KEYS_STEP, 1, 3}, &(float){0},
                  saved->translation);
        add_track(m, made, (rig_track){i, PATH_ROTATION, KEYS_STEP, 1, 4}, &(float){0},
                  saved->rotation);
    }
    for (uint32_t i = 0; i < clip->track_count; i++) {
        rig_track t = source->tracks.at[clip->first_track + i];
        if (m->bone_of[t.bone] != NO_INDEX)
            add_track(m, made, t, source->numbers.at + t.first_time,
                      source->numbers.at + t.first_value);
    }
    PUSH(m->memory, made->clips, (rig_clip){clip->shown, first, made->tracks.count - first});
}

rig retarget_clips(arena *memory, const rig *source, const rig *own, const uint32_t *bone_of) {
    uint32_t count = own->bones.count;
    matcher m = {memory,
                 {source, place_bones(memory, source, &(affine){source->upright})},
                 {own, place_bones(memory, own, &(affine){own->upright})},
                 bone_of,
                 NEW(memory, uint32_t, count),
                 NEW(memory, bool, count),
                 NEW(memory, quat, count)};
    for (uint32_t i = 0; i < count; i++) m.source_of[i] = NO_INDEX;
    for (uint32_t i = 0; i < source->bones.count; i++)
        if (bone_of[i] != NO_INDEX) m.source_of[bone_of[i]] = i;
    find_limbs(&m);
    pose_alike(&m);
    rig made = {0};
    for (uint32_t i = 0; i < source->clips.count; i++) add_clip(&m, &made, &source->clips.at[i]);
    return made;
}
