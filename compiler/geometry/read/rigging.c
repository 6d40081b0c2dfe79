#include "geometry/read/rigging.h"

#include "geometry/asset/pose.h"

#include <stdio.h>
#include <string.h>

#define COPY_NAME(to, from) copy_name(to, sizeof(to), from)

/* Cuts it short between letters of UTF-8, and leaves the rest zero. */
static void copy_name(char *to, size_t size, const char *from) {
    size_t length = strnlen(from, size - 1);
    while (length > 0 && (from[length] & 0xc0) == 0x80) length--;
    memcpy(memset(to, 0, size), from, length);
}

/* ---- The skin ---- */

static uint32_t bind_for(rigger *r, uint32_t node, const affine *inverse) {
    kn_bind bind = {node};
    store_columns(inverse, bind.inverse);
    uint32_t *index = table_slot(r->memory, &r->bind_of_hash, hash_bytes(0, &bind, sizeof bind));
    if (*index != NO_INDEX) return *index;
    PUSH(r->memory, r->made->binds, bind);
    return *index = r->made->binds.count - 1;
}

/* The parts of a node share its morph targets. */
static uint32_t first_morph_of(rigger *r, uint32_t index) {
    const asset_node *node = &r->source->nodes.at[index];
    uint32_t *first = table_slot(r->memory, &r->first_morph_of_node, index);
    if (*first != NO_INDEX) return *first;
    *first = r->made->morphs.count;
    for (const asset_part *part = node->parts; part < node->parts + node->part_count; part++)
        for (uint32_t t = r->made->morphs.count - *first; t < part->primitive->target_count; t++) {
            const char *name = part->primitive->targets[t].name;
            rig_morph m = {.shown.weight =
                               t < node->morph_weights.count ? node->morph_weights.at[t] : 0,
                           index,
                           t};
            COPY_NAME(m.shown.name, *name ? name : arena_print(r->memory, "%s.%u", node->name, t));
            PUSH(r->memory, r->made->morphs, m);
        }
    return *first;
}

static void add_offsets(rigger *r, const asset_primitive *p, uint32_t vertex,
                        uint32_t first_morph) {
    for (uint32_t t = 0; t < p->target_count; t++) {
        if (!p->targets[t].positions.count || square(vec_at(p->targets[t].positions, vertex)) == 0)
            continue;
        kn_morph_offset offset = {first_morph + t};
        memcpy(offset.position, row_of(p->targets[t].positions, vertex), sizeof offset.position);
        PUSH(r->memory, r->made->offsets, offset);
    }
}

/* `b` has the last influences and offsets, which are taken back if an earlier binding has them. */
static uint32_t share_binding(rigger *r, vertex_binding b) {
    rig *made = r->made;
    b.influence_count = made->influences.count - b.first_influence;
    b.offset_count = made->offsets.count - b.first_offset;
    uint64_t hash =
        hash_bytes(hash_bytes(0, b.place, sizeof b.place), made->influences.at + b.first_influence,
                   b.influence_count * sizeof(kn_influence));
    if (b.offset_count)
        hash = hash_bytes(hash, made->offsets.at + b.first_offset,
                          b.offset_count * sizeof(kn_morph_offset));
    uint32_t *index = table_slot(r->memory, &r->binding_of_hash, hash);
    if (*index == NO_INDEX) {
        PUSH(r->memory, made->bindings, b);
        return *index = made->bindings.count - 1;
    }
    made->influences.count = b.first_influence;
    made->offsets.count = b.first_offset;
    return *index;
}

uint32_t *bind_part(arena *memory, rigger *r, uint32_t node, const asset_part *part,
                    const affine *within) {
    const asset_primitive *p = part->primitive;
    uint32_t joint_count = part->skin ? part->skin->joint_count : 0,
             *binds = NEW(memory, uint32_t, joint_count),
             *bindings = NEW(memory, uint32_t, p->positions.count),
             first_morph = first_morph_of(r, node);
    for (uint32_t j = 0; j < joint_count; j++) {
        affine inverse = inverse_bind_of(part->skin, j);
        binds[j] = bind_for(r, part->skin->nodes[j], &inverse);
        *table_slot(r->memory, &r->is_joint, part->skin->nodes[j]) = true;
    }
    if (!r->made->bindings.count) PUSH(r->memory, r->made->bindings, (vertex_binding){{0}});
    for (uint32_t i = 0; i < p->positions.count; i++) {
        vertex_binding b = {.first_influence = r->made->influences.count,
                            .first_offset = r->made->offsets.count};
        memcpy(b.place, row_of(p->positions, i), sizeof b.place);
        double sum = skin_weight_of(part, i);
        b.is_skinned = sum > 0;
        for (uint32_t k = 0; k < p->weights.width && sum > 0; k++)
            if (row_of(p->weights, i)[k] > 0)
                PUSH(r->memory, r->made->influences,
                     (kn_influence){binds[(uint32_t)row_of(p->joints, i)[k]],
                                    (float)(row_of(p->weights, i)[k] / sum)});
        if (!(sum > 0))
            PUSH(r->memory, r->made->influences, (kn_influence){bind_for(r, node, within), 1});
        add_offsets(r, p, i, first_morph);
        bindings[i] = share_binding(r, b);
    }
    return bindings;
}

/* ---- Bones and clips ---- */

/* What holds vertices, what that hangs from, and what hangs from a skin's joints, such as a socket.
 */
static bool *choose_bones(rigger *r) {
    const asset_node *nodes = r->source->nodes.at;
    uint32_t count = r->source->nodes.count;
    bool *is_bone = NEW(r->memory, bool, count);
    for (uint32_t i = 0; i < count; i++)
        is_bone[i] =
            !r->made->binds.count || table_find(&r->is_joint, i) != NO_INDEX ||
            (nodes[i].parent != NO_INDEX && is_bone[nodes[i].parent] && !nodes[i].part_count);
    for (uint32_t i = 0; i < r->made->binds.count; i++) is_bone[r->made->binds.at[i].bone] = true;
    for (uint32_t i = 0; i < r->made->morphs.count; i++) is_bone[r->made->morphs.at[i].bone] = true;
    for (uint32_t i = count; i-- > 0;)
        if (is_bone[i] && nodes[i].parent != NO_INDEX) is_bone[nodes[i].parent] = true;
    return is_bone;
}

static void add_bone(rigger *r, const asset_node *node, uint32_t parent) {
    affine local = affine_of(&node->transform);
    asset_transform t = node->transform.matrix ? transform_from(&local) : node->transform;
    kn_bone bone = {.parent = parent};
    COPY_NAME(bone.name, node->name);
    quat q =
        normalize_quat((quat){xyz(t.rotation[0], t.rotation[1], t.rotation[2]), t.rotation[3]});
    for (int k = 0; k < 3; k++) {
        bone.rest.translation[k] = as_float(t.translation[k]);
        bone.rest.rotation[k] = as_float(q.axis.at[k]);
        bone.rest.scale[k] = as_float(t.scale[k]);
    }
    bone.rest.rotation[3] = as_float(q.w);
    PUSH(r->memory, r->made->bones, bone);
}

static uint32_t add_numbers(rigger *r, const float *values, uint64_t count) {
    uint32_t first = r->made->numbers.count;
    for (uint64_t i = 0; i < count; i++) PUSH(r->memory, r->made->numbers, values[i]);
    return first;
}

static void add_clip(rigger *r, const asset_clip *from, const uint32_t *bone_of) {
    rig_clip clip = {.shown.duration = from->duration, r->made->tracks.count};
    COPY_NAME(clip.shown.name, from->name);
    numbers times = {0};
    rig_track t = {0};
    for (uint32_t i = 0; i < from->channels.count; i++) {
        const asset_channel *c = &from->channels.at[i];
        if (bone_of[c->node] == NO_INDEX) continue;
        bool has_same_times = times.at && c->times.count <= times.count &&
                              memcmp(c->times.at, times.at, c->times.count * sizeof(float)) == 0;
        if (!has_same_times) times = c->times;
        t = (rig_track){bone_of[c->node],
                        c->path,
                        c->interpolation,
                        c->times.count,
                        c->values.width,
                        has_same_times ? t.first_time : add_numbers(r, times.at, times.count)};
        t.first_value = add_numbers(r, c->values.at, track_size(&t));
        PUSH(r->memory, r->made->tracks, t);
        clip.track_count++;
    }
    PUSH(r->memory, r->made->clips, clip);
}

void finish_rig(rigger *r) {
    const asset *a = r->source;
    rig *made = r->made;
    const bool *is_bone = choose_bones(r);
    uint32_t *bone_of = NEW(r->memory, uint32_t, a->nodes.count);
    for (uint32_t i = 0; i < a->nodes.count; i++) {
        uint32_t parent = a->nodes.at[i].parent;
        bone_of[i] = is_bone[i] ? made->bones.count : NO_INDEX;
        if (is_bone[i]) add_bone(r, &a->nodes.at[i], parent == NO_INDEX ? parent : bone_of[parent]);
    }
    for (uint32_t i = 0; i < made->binds.count; i++)
        made->binds.at[i].bone = bone_of[made->binds.at[i].bone];
    for (uint32_t i = 0; i < made->morphs.count; i++)
        made->morphs.at[i].bone = bone_of[made->morphs.at[i].bone];
    for (uint32_t i = 0; i < a->clips.count; i++) add_clip(r, &a->clips.at[i], bone_of);
}
