#include "geometry/rig.h"

#include <string.h>

#define IS_NAME(name) (memchr(name, 0, sizeof(name)) != NULL)

uint64_t track_size(const rig_track *t) {
    return (uint64_t)t->key_count * t->width * (t->interpolation == KEYS_CUBIC ? 3 : 1);
}

static bool lies_in(uint64_t first, uint64_t count, uint32_t total) {
    return count <= total && first + count <= total;
}

static bool has_sound_skin(const rig *r) {
    bool is_sound = true;
    for (uint32_t i = 0; i < r->binds.count; i++) is_sound &= r->binds.at[i].bone < r->bones.count;
    for (uint32_t i = 0; i < r->influences.count; i++)
        is_sound &= r->influences.at[i].bind < r->binds.count;
    for (uint32_t i = 0; i < r->offsets.count; i++)
        is_sound &= r->offsets.at[i].morph < r->morphs.count;
    for (const vertex_binding *b = r->bindings.at; b < r->bindings.at + r->bindings.count; b++)
        is_sound &= lies_in(b->first_influence, b->influence_count, r->influences.count) &&
                    lies_in(b->first_offset, b->offset_count, r->offsets.count) &&
                    (b->influence_count > 0 || b == r->bindings.at);
    return is_sound;
}

bool is_sound_rig(const rig *r) {
    bool is_sound = has_sound_skin(r);
    for (uint32_t i = 0; i < r->bones.count; i++)
        is_sound &= IS_NAME(r->bones.at[i].name) && r->bones.at[i].parent + 1 <= i;
    for (const rig_morph *m = r->morphs.at; m < r->morphs.at + r->morphs.count; m++)
        is_sound &= IS_NAME(m->shown.name) && m->bone < r->bones.count;
    for (const rig_clip *c = r->clips.at; c < r->clips.at + r->clips.count; c++)
        is_sound &=
            IS_NAME(c->shown.name) && lies_in(c->first_track, c->track_count, r->tracks.count);
    for (const rig_track *t = r->tracks.at; t < r->tracks.at + r->tracks.count; t++)
        is_sound &= t->bone < r->bones.count && t->path < PATH_COUNT && t->key_count > 0 &&
                    (t->path == PATH_WEIGHTS || t->width == (t->path == PATH_ROTATION ? 4 : 3)) &&
                    lies_in(t->first_time, t->key_count, r->numbers.count) &&
                    lies_in(t->first_value, track_size(t), r->numbers.count);
    return is_sound;
}

affine *place_bones(arena *memory, const rig *r, const affine *frame) {
    affine *places = NEW(memory, affine, r->bones.count);
    for (uint32_t i = 0; i < r->bones.count; i++) {
        const kn_bone *bone = &r->bones.at[i];
        const float *q = bone->rest.rotation;
        affine local =
            affine_from_parts(vec_of(bone->rest.translation),
                              normalize_quat((quat){vec_of(q), q[3]}), vec_of(bone->rest.scale));
        places[i] =
            compose_affine(bone->parent == NO_INDEX ? frame : &places[bone->parent], &local);
    }
    return places;
}
