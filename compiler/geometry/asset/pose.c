#include "geometry/asset/pose.h"

asset_transform transform_from(const affine *a) {
    vec factors;
    quat q = split_linear(&a->linear, &factors);
    return (asset_transform){{a->shift.x, a->shift.y, a->shift.z},
                             {q.axis.x, q.axis.y, q.axis.z, q.w},
                             {factors.x, factors.y, factors.z}};
}

static vec vec_from(const double v[3]) {
    return xyz(v[0], v[1], v[2]);
}

affine affine_of(const asset_transform *t) {
    if (t->matrix) return affine_from_columns(t->matrix);
    return affine_from_parts(vec_from(t->translation),
                             normalize_quat((quat){vec_from(t->rotation), t->rotation[3]}),
                             vec_from(t->scale));
}

affine inverse_bind_of(const asset_skin *skin, uint32_t joint) {
    return skin->inverse_binds.count ? affine_from_columns(row_of(skin->inverse_binds, joint))
                                     : identity_affine();
}

affine *place_nodes(arena *memory, const asset *a) {
    affine *places = NEW(memory, affine, a->nodes.count);
    for (uint32_t i = 0; i < a->nodes.count; i++) {
        const asset_node *node = &a->nodes.at[i];
        places[i] = affine_of(&node->transform);
        if (node->parent != NO_INDEX) places[i] = compose_affine(&places[node->parent], &places[i]);
    }
    return places;
}

double skin_weight_of(const asset_part *part, uint32_t vertex) {
    numbers weights = part->primitive->weights;
    double sum = 0;
    for (uint32_t k = 0; part->skin && k < weights.width; k++)
        sum += greater(row_of(weights, vertex)[k], 0);
    return sum;
}

static affine blend_joints(const asset_primitive *p, uint32_t vertex, double weight_sum,
                           const affine *joints) {
    affine blend = {0};
    for (uint32_t k = 0; k < p->weights.width; k++)
        if (row_of(p->weights, vertex)[k] > 0)
            add_affine(&blend, &joints[(uint32_t)row_of(p->joints, vertex)[k]],
                       row_of(p->weights, vertex)[k] / weight_sum);
    return blend;
}

static void morph(const asset_primitive *p, numbers weights, posed_vertices *posed) {
    for (uint32_t t = 0; t < p->target_count && t < weights.count; t++) {
        const asset_target *target = &p->targets[t];
        if (weights.at[t] == 0) continue;
        for (uint32_t i = 0; i < target->positions.count; i++)
            posed->positions[i] =
                add_scaled(posed->positions[i], vec_at(target->positions, i), weights.at[t]);
        for (uint32_t i = 0; i < target->normals.count && p->normals.count; i++)
            posed->normals[i] =
                add_scaled(posed->normals[i], vec_at(target->normals, i), weights.at[t]);
    }
}

posed_vertices pose_part(arena *memory, const asset_part *part, numbers morph_weights,
                         const affine *own, const affine *node_places) {
    const asset_primitive *p = part->primitive;
    uint32_t count = p->positions.count, joint_count = part->skin ? part->skin->joint_count : 0;
    posed_vertices posed = {NEW(memory, vec, count), NEW(memory, vec, count)};
    for (uint32_t i = 0; i < count; i++) {
        posed.positions[i] = vec_at(p->positions, i);
        if (p->normals.count) posed.normals[i] = vec_at(p->normals, i);
    }
    morph(p, morph_weights, &posed);

    affine *joints = NEW(memory, affine, joint_count);
    for (uint32_t j = 0; j < joint_count; j++) {
        affine inverse_bind = inverse_bind_of(part->skin, j);
        joints[j] = compose_affine(&node_places[part->skin->nodes[j]], &inverse_bind);
    }
    uint32_t mirrored = 0;
    for (uint32_t i = 0; i < count; i++) {
        double weight_sum = skin_weight_of(part, i);
        affine place = weight_sum > 0 ? blend_joints(p, i, weight_sum, joints) : *own;
        mat for_normals = inverse_transposed(&place.linear);
        posed.positions[i] = map_point(&place, posed.positions[i]);
        posed.normals[i] = apply(&for_normals, posed.normals[i]);
        mirrored += determinant(&place.linear) < 0;
    }
    posed.is_mirrored = mirrored > count / 2;
    return posed;
}
