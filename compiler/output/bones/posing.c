/* Each bone in turn takes the rigid motion that best makes up what the others leave. The samples
 * enter only through their moments, as in Le and Lewis's Dem Bones, so a sweep does not visit them.
 */
#include "output/bones/posing.h"

#include "base/rigid.h"

/* Weighted sums over pairs of points (a, b). */
typedef struct moments {
    mat products; /* of a b^T */
    vec firsts;   /* of a */
    double total; /* of 1 */
} moments;

/* Of the samples that a bone shares with another. Both a and b are the place in the bind pose. */
typedef struct overlap {
    uint32_t other;
    moments sums;
} overlap;

typedef struct posed_bone {
    moments own;
    LIST(overlap) overlaps;
    moments pull; /* a is the place in the frame that is being posed */
} posed_bone;

static void add_pair(moments *m, vec a, vec b, double weight) {
    a = scale(a, weight);
    add_outer(&m->products, a, b);
    m->firsts = add(m->firsts, a);
    m->total += weight;
}

static moments *overlap_with(arena *memory, posed_bone *bone, uint32_t other) {
    uint32_t i = 0;
    while (i < bone->overlaps.count && bone->overlaps.at[i].other != other) i++;
    if (i == bone->overlaps.count) PUSH(memory, bone->overlaps, (overlap){other});
    return &bone->overlaps.at[i].sums;
}

poser make_poser(arena *memory, const point_cache *cache, const sample *samples,
                 uint32_t sample_count, uint32_t bone_count) {
    posed_bone *bones = NEW(memory, posed_bone, bone_count);
    for (const sample *s = samples; s < samples + sample_count; s++) {
        const binding *b = &s->binding;
        vec rest = place_in(cache, 0, s->point);
        for (int j = 0; j < INFLUENCES && b->weights[j] > 0; j++)
            for (int k = 0; k < INFLUENCES && b->weights[k] > 0; k++) {
                posed_bone *bone = &bones[b->bones[j]];
                double weight = s->importance * b->weights[j] * b->weights[k];
                if (j == k) add_pair(&bone->own, rest, rest, (1 + LOCALITY) * weight);
                else add_pair(overlap_with(memory, bone, b->bones[k]), rest, rest, weight);
            }
    }
    return (poser){cache, samples, sample_count, bone_count, bones};
}

bool find_center(const poser *p, uint32_t bone, vec *center) {
    const moments *own = &p->bones[bone].own;
    if (own->total > 0) *center = scale(own->firsts, 1 / own->total);
    return own->total > 0;
}

static void gather_pulls(const poser *p, uint32_t frame) {
    for (uint32_t i = 0; i < p->bone_count; i++) p->bones[i].pull = (moments){0};
    for (const sample *s = p->samples; s < p->samples + p->sample_count; s++) {
        const binding *b = &s->binding;
        vec rest = place_in(p->cache, 0, s->point), now = place_in(p->cache, frame, s->point);
        for (int k = 0; k < INFLUENCES && b->weights[k] > 0; k++)
            add_pair(&p->bones[b->bones[k]].pull, now, rest,
                     s->importance * b->weights[k] * (1 + LOCALITY * b->weights[k]));
    }
}

static void pose_bone(const poser *p, uint32_t index, bone_pose *poses) {
    const posed_bone *bone = &p->bones[index];
    bone_pose *pose = &poses[index];
    vec center;
    if (!find_center(p, index, &center)) return;
    moments left = bone->pull;
    for (uint32_t i = 0; i < bone->overlaps.count; i++) {
        const moments *shared = &bone->overlaps.at[i].sums;
        const bone_pose *other = &poses[bone->overlaps.at[i].other];
        for (int k = 0; k < 3; k++)
            left.products.column[k] =
                sub(left.products.column[k],
                    add_scaled(apply(&other->matrix, shared->products.column[k]), other->shift,
                               shared->firsts.at[k]));
        left.firsts = sub(left.firsts, add_scaled(apply(&other->matrix, shared->firsts),
                                                  other->shift, shared->total));
    }
    add_outer(&left.products, left.firsts, scale(center, -1));
    /* Samples that lie in a line leave the rotation free, so it is held a little to what it was. */
    const vec *spread = bone->own.products.column;
    double hold = 1e-7 * (spread[0].x + spread[1].y + spread[2].z);
    for (int k = 0; k < 3; k++)
        left.products.column[k] = add_scaled(left.products.column[k], pose->matrix.column[k], hold);
    pose->rotation = nearest_rotation(&left.products, pose->rotation);
    pose->matrix = rotation_matrix(pose->rotation);
    pose->shift = sub(scale(left.firsts, 1 / bone->own.total), apply(&pose->matrix, center));
}

void pose_bones(const poser *p, uint32_t frame, int sweeps, bone_pose *poses) {
    gather_pulls(p, frame);
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (uint32_t i = 0; i < p->bone_count; i++) pose_bone(p, i, poses);
}
