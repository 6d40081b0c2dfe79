/* A body on a skeleton. What is simulated is its flesh's *departure* from the skinned pose, and
 * what is drawn is the exactly skinned mesh plus that, after Zhang, Bang, Levin and Jacobson,
 * "Complementary Dynamics". The nodes themselves are in the world, so that contact needs no more.
 */
#ifndef KN_BODY_RIG_H
#define KN_BODY_RIG_H

#include "base/transform.h"
#include "body/body.h"

enum { KN_HOST_FRAMES = 4 }; /* that a cubic through the last two needs */

/* One array: a matrix for each bone, from its frame to the world's less some origin, and then a
 * weight for each morph target. */
typedef struct kn_skeleton {
    kn_affine *bones;
    float *morphs;
} kn_skeleton;

typedef struct kn_rig_state {
    kn_skeleton posed; /* at the end of the step */
    double origin[3];  /* of that, and of all other matrices here */
    kn_affine *moves;  /* by bone: from the rest shape to `posed` */
    kn_affine *skin;   /* by bind: from the bind pose to what is drawn */
    /* The skinned nodes as the step begins and ends, from the body's origin. */
    kn_vector_block *from, *to;
    double seconds; /* between those */

    bool is_still;       /* `from` and `to` are the same */
    bool is_cut;         /* the pose jumps in this step, and takes the flesh along */
    bool wants_cut;      /* and so will it in the next */
    double spared_until; /* s: until then, a change of the pose's speed is no load */

    /* The host's latest frames, newest first. With none, the body plays its clips. */
    uint32_t frame_count;
    kn_skeleton frames[KN_HOST_FRAMES];
    double frame_times[KN_HOST_FRAMES];

    kn_skeleton spare; /* scratch */
} kn_rig_state;

/* What is drawn: a host's latest frame, although the flesh may not have got there. */
static inline const kn_skeleton *kn_drawn_skeleton(const kn_rig_state *rig) {
    return rig->frame_count ? rig->frames : &rig->posed;
}

static inline kn_vec kn_departure_of(const kn_body *body, uint32_t slot) {
    return kn_sub(kn_xyz(body->position[slot]), kn_get(body->rig->to, slot));
}

/* Without its flesh, from the body's origin. Unless `normal` is null, it gets one of any length. */
static inline kn_vec kn_skin_vertex(const kn_body *body, size_t index, kn_vec *normal) {
    const kn_model_data *data = &body->model->data;
    const kn_skinned_vertex *v = &data->skinned_vertices.at[index];
    const float *morphs = kn_drawn_skeleton(body->rig)->morphs;
    kn_vec place = kn_vec_of(v->position), outwards = kn_vec_of(v->normal), cofactors[3];
    for (uint32_t i = 0; i < v->offset_count; i++) {
        const kn_morph_offset *offset = &data->morph_offsets.at[v->first_offset + i];
        place = kn_add_scaled(place, kn_vec_of(offset->position), morphs[offset->morph]);
        outwards = kn_add_scaled(outwards, kn_vec_of(offset->normal), morphs[offset->morph]);
    }
    kn_affine blend = {0};
    for (uint32_t i = 0; i < v->influence_count; i++) {
        const kn_influence *influence = &data->influences.at[v->first_influence + i];
        kn_add_affine(&blend, &body->rig->skin[influence->bind], influence->weight);
    }
    if (normal) {
        float size = kn_cofactors(&blend, cofactors);
        *normal = kn_scale(kn_apply(cofactors, outwards), size != 0 ? 1 / size : 1);
    }
    return kn_add(kn_map_point(&blend, place), kn_between(body->origin, body->rig->origin));
}

#endif
