/* The clips that a body plays: their tracks, and when each takes its turn. */
#include "direction/rig/clips.h"
#include "bake/direction/direction.h"
#include "base/table.h"
#include "base/words.h"
#include "geometry/read/surface.h"
#include "geometry/retarget.h"

#include <string.h>

/* Of a body's radius. A lap that ends this near to its start has no seam, and goes nowhere. */
#define CLOSED 0.04

_Static_assert((int)KEYS_STEP == KN_KEYS_STEP && (int)KEYS_CUBIC == KN_KEYS_CUBIC &&
                   (int)PATH_WEIGHTS == KN_BONE_TRACKS,
               "tracks are copied as they are");

/* A file's clips, for the body's bones. */
typedef struct library {
    const char *file; /* null for the body's own */
    const rig *source;
    uint32_t first_clip; /* in the model's list */
} library;

typedef struct director {
    model *m;
    const rig *own;
    LIST(library) libraries;
    LIST(kn_clip) clips;
    LIST(kn_stored_track) tracks;
    LIST(float) numbers;
    table first_track_of_clip;
} director;

/* ---- Files ---- */

/* Exporters put an armature's name, or a namespace, in front. */
static const char *bare_name(const char *name) {
    for (const char *c = name; *c; c++)
        if (*c == ':' || *c == '|') name = c + 1;
    return name;
}

static uint32_t find_alike(name_table names, const char *name) {
    uint32_t found = find_name(names, name);
    for (uint32_t i = 0; i < names.count && found == NO_INDEX; i++)
        if (strcmp(bare_name(name_at(names, i)), bare_name(name)) == 0) found = i;
    return found;
}

/* Null if none match. */
static uint32_t *match_bones(const director *d, const rig *source) {
    const kn_bone *own = d->own->bones.at;
    uint32_t *bone_of = NEW(d->m->scratch, uint32_t, source->bones.count), matches = 0;
    for (uint32_t i = 0; i < source->bones.count; i++) {
        const kn_bone *bone = &source->bones.at[i];
        bone_of[i] =
            find_alike((name_table){own->name, sizeof *own, d->own->bones.count}, bone->name);
        matches += bone_of[i] != NO_INDEX && bone->parent != NO_INDEX;
    }
    return matches ? bone_of : NULL;
}

static void add_library(director *d, library l) {
    l.first_clip = d->clips.count;
    for (uint32_t i = 0; i < l.source->clips.count; i++)
        PUSH(d->m->memory, d->clips, l.source->clips.at[i].shown);
    PUSH(d->m->scratch, d->libraries, l);
}

static const library *open_library(director *d, const value *clip) {
    model *m = d->m;
    const value *file = field(clip, "file");
    for (const library *l = d->libraries.at; l < d->libraries.at + d->libraries.count; l++)
        if (!file || (l->file && strcmp(l->file, file->text) == 0)) return l;
    rig *source = NEW(m->scratch, rig, 1);
    if (!read_clips_file(m->scratch, path_beside(m->scratch, m->shapes->scene_path, file->text),
                         source, m->error)) {
        blame(m->error, clip->where, "kn.clip");
        return NULL;
    }
    const uint32_t *bone_of = match_bones(d, source);
    if (!bone_of) {
        describe_fault(
            m->error, clip->where,
            "kn.clip: '%s' has none of this body's bones, such as '%s'; give them the same names",
            file->text, d->own->bones.at[d->own->bones.count - 1].name);
        return NULL;
    }
    *source = retarget_clips(m->scratch, source, d->own, bone_of);
    add_library(d, (library){file->text, source});
    return &d->libraries.at[d->libraries.count - 1];
}

static bool find_clip(const director *d, const library *l, const value *clip, uint32_t *index) {
    const value *name = field(clip, "name");
    if (!l->source->clips.count)
        return FAIL(d->m->error, clip->where,
                    "kn.clip: %s has no clips; export it with its animation, or give a file that "
                    "has one. For bones that a host sets, say animation = \"host\"",
                    l->file ? l->file : "the body's mesh");
    name_table names = {l->source->clips.at->shown.name, sizeof(rig_clip), l->source->clips.count};
    *index = name ? find_alike(names, name->text) : 0;
    if (!name && names.count > 1)
        note_at(clip->where,
                "kn.clip: it plays '%s', the first of %u; `knead info` lists them, for `name`",
                name_at(names, 0), names.count);
    return !name || *index != NO_INDEX ||
           FAIL(d->m->error, clip->where, "kn.clip: there is no clip '%s'; did you mean '%s'?",
                name->text, name_at(names, nearest_name(names, name->text)));
}

/* ---- Tracks ---- */

/* `width` of each row's numbers, from `column` on. */
static kn_stored_track copy_track(director *d, const library *l, const rig_track *t,
                                  uint32_t column, uint32_t width, table *times) {
    const float *numbers = l->source->numbers.at;
    uint32_t *first_time =
        table_slot(d->m->scratch, times, (uint64_t)t->first_time << 32 | t->key_count);
    if (*first_time == NO_INDEX) {
        *first_time = d->numbers.count;
        for (uint32_t i = 0; i < t->key_count; i++)
            PUSH(d->m->memory, d->numbers, numbers[t->first_time + i]);
    }
    kn_stored_track copy = {t->key_count, t->interpolation, *first_time, d->numbers.count};
    for (uint64_t row = 0; row < track_size(t); row += t->width)
        for (uint32_t k = 0; k < width; k++)
            PUSH(d->m->memory, d->numbers, numbers[t->first_value + row + column + k]);
    return copy;
}

static uint32_t store_tracks(director *d, const library *l, uint32_t index) {
    uint32_t *first = table_slot(d->m->scratch, &d->first_track_of_clip, l->first_clip + index),
             of_bones = KN_BONE_TRACKS * d->own->bones.count;
    if (*first != NO_INDEX) return *first;
    *first = d->tracks.count;
    for (uint32_t i = 0; i < of_bones + d->own->morphs.count; i++)
        PUSH(d->m->memory, d->tracks, (kn_stored_track){0});
    const rig_clip *clip = &l->source->clips.at[index];
    kn_stored_track *tracks = d->tracks.at + *first;
    table times = {0};
    for (uint32_t i = 0; i < clip->track_count; i++) {
        const rig_track *t = &l->source->tracks.at[clip->first_track + i];
        if (t->path != PATH_WEIGHTS)
            tracks[KN_BONE_TRACKS * t->bone + t->path] = copy_track(d, l, t, 0, t->width, &times);
        for (uint32_t k = 0; k < d->own->morphs.count && t->path == PATH_WEIGHTS; k++)
            if (d->own->morphs.at[k].bone == t->bone && d->own->morphs.at[k].index < t->width)
                tracks[of_bones + k] = copy_track(d, l, t, d->own->morphs.at[k].index, 1, &times);
    }
    TAKE_SECTION(d->m->data.clip_tracks, d->tracks);
    TAKE_SECTION(d->m->data.key_numbers, d->numbers);
    return *first;
}

/* ---- Root motion ---- */

/* By node, as its chief bone carries it, with its morph targets. */
static vec *pose_nodes(const director *d, const kn_stored_cue *cue, double time) {
    const model *m = d->m;
    const kn_model_data *data = &m->data;
    kn_playback p = {{data->clip_tracks.at + cue->first_track, (float)time}};
    kn_affine *bones = NEW(m->scratch, kn_affine, data->bones.count);
    for (uint32_t i = 0; i < data->bones.count; i++) {
        kn_affine local = kn_local_bone(data, &p, i);
        uint32_t parent = data->bones.at[i].parent;
        bones[i] = parent == KN_NONE ? local : kn_compose_affine(&bones[parent], &local);
    }
    vec *places = NEW(m->scratch, vec, m->node_count);
    for (uint32_t slot = 0; slot < m->node_count; slot++) {
        kn_vec place = kn_get_lane(data->nodes.at[slot / KN_BLOCK].rest, slot);
        for (uint32_t i = 0; i < data->morphs.count; i++)
            place = kn_add_scaled(place,
                                  kn_get(data->node_morphs.at + (size_t)i * m->block_count, slot),
                                  kn_morph_weight(data, &p, i) - data->morphs.at[i].weight);
        uint32_t bone = data->node_skins.at[slot].bones[0];
        kn_affine inverse = kn_affine_of(data->bone_inverses.at[bone].inverse);
        place = kn_map_point(&bones[bone], kn_map_point(&inverse, place));
        places[m->geometry->node_in[slot]] = xyz(place.x, place.y, place.z);
    }
    return places;
}

/* How far its centre of mass goes over the ground. */
static vec way_between(const model *m, const vec *from, const vec *to) {
    vec way = all(0);
    for (uint32_t i = 0; i < m->node_count; i++)
        way = add_scaled(way, sub(to[i], from[i]), m->masses[i] / m->data.cage.at->mass);
    return xyz(way.x, 0, way.z);
}

/* A lap has root motion only if all of the body has gone that way. One that raises an arm moves the
 * centre of mass, but not the feet. */
static vec root_motion(const model *m, const vec *from, const vec *to, double closed) {
    vec way = way_between(m, from, to);
    for (uint32_t i = 0; i < m->node_count; i++)
        if (dot(sub(to[i], from[i]), way) <= closed * length(way)) return all(0);
    return way;
}

static void measure_lap(const director *d, const value *clip, bool travels, kn_stored_cue *cue) {
    const model *m = d->m;
    const kn_clip *played = &d->clips.at[cue->clip];
    const vec *first = pose_nodes(d, cue, 0), *last = pose_nodes(d, cue, played->duration);
    double closed = CLOSED * m->data.cage.at->radius;
    vec way = root_motion(m, first, last, closed), stride = travels ? way : all(0);
    memcpy(cue->stride, stride.at, sizeof cue->stride);
    for (uint32_t i = 0; i < m->node_count; i++)
        cue->has_seam |= distance(add(first[i], stride), last[i]) > closed;
    if (cue->loops && !travels && !field(clip, "travel") && length(way) > 5 * closed)
        note_at(
            clip->where,
            "kn.clip: '%s' ends %.2g m from its start, and jumps back as it loops; say travel = "
            "true to go on from there, or false to hide this note",
            played->name, length(way));
}

/* Where the next clip starts, if it follows this one at a time. */
static vec shift_after(const director *d, const kn_stored_cue *cue, double time) {
    vec shift = xyz(cue->shift[0], cue->shift[1], cue->shift[2]),
        stride = xyz(cue->stride[0], cue->stride[1], cue->stride[2]);
    if (square(stride) == 0) return shift;
    double duration = d->clips.at[cue->clip].duration,
           laps = (time - cue->start) * cue->speed / duration, whole = cue->loops ? floor(laps) : 0;
    return add(add_scaled(shift, stride, whole),
               way_between(d->m, pose_nodes(d, cue, 0),
                           pose_nodes(d, cue, lesser(laps - whole, 1) * duration)));
}

/* ---- Cues ---- */

static bool follow_on(const director *d, const value *clip, kn_stored_cue *before,
                      kn_stored_cue *cue) {
    if (!field(clip, "start"))
        cue->start = before->start + d->clips.at[before->clip].duration / before->speed;
    if (!(cue->start < INFINITY))
        return FAIL(
            d->m->error, clip->where,
            "kn.clip: the clip before it has no speed, and never ends; give this one a start");
    if (!(cue->start > before->start))
        return FAIL(
            d->m->error, clip->where,
            "kn.clip: it must start after the clip before it, which starts at %g s; give it "
            "a later start",
            before->start);
    before->fade = lesser(before->fade, cue->start - before->start);
    memcpy(cue->shift, shift_after(d, before, cue->start).at, sizeof cue->shift);
    return true;
}

bool bake_clips(model *m) {
    if (!m->geometry->skeleton) return true;
    director d = {m, m->geometry->skeleton->source};
    add_library(&d, (library){NULL, d.own});
    const value *animation = field(m->body, "animation");
    bool is_list = animation->form == VALUE_LIST;
    uint32_t count = is_list ? animation->count : is_a(animation, "clip");
    kn_stored_cue *cues = ADD_SECTION(m->memory, m->data.cues, kn_stored_cue, count);
    for (uint32_t i = 0, index; i < count; i++) {
        const value *clip = is_list ? animation->items[i] : animation,
                    *travel = field(clip, "travel");
        const library *l = open_library(&d, clip);
        if (!l || !find_clip(&d, l, clip, &index)) return false;
        cues[i] = (kn_stored_cue){number_field(clip, "start"), number_field(clip, "fade"),
                                  number_field(clip, "speed"), .clip = l->first_clip + index,
                                  store_tracks(&d, l, index),  number_field(clip, "loop") != 0};
        measure_lap(&d, clip, travel ? travel->number != 0 : count > 1, &cues[i]);
        if (i > 0 && !follow_on(&d, clip, &cues[i - 1], &cues[i])) return false;
    }
    TAKE_SECTION(m->data.clips, d.clips);
    return true;
}
