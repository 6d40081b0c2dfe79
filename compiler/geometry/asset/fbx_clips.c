#include "geometry/asset/fbx_clips.h"

#include "geometry/asset/fbx_curves.h"
#include "geometry/asset/pose.h"

#include <string.h>

#define LEAST_RATE 60.0 /* samples a second */

/* A curve, and the number of a model that it sets. */
typedef struct driver {
    fbx_curve curve;
    double *number;
    double otherwise;
} driver;

typedef struct take {
    asset *a;
    const fbx_document *d;
    arena *memory; /* for this take alone */
    const fbx_object *stack;
    fbx_model_list models;
    LIST(driver) drivers;
    double start, stop; /* s */
} take;

/* A multiple of the file's frame rate, so that keys fall on samples. */
static double sample_rate(const fbx_document *d) {
    static const double by_mode[] = {30,         120, 100, 60,  50,         48, 30, 30, 30 / 1.001,
                                     30 / 1.001, 25,  24,  100, 24 / 1.001, 0,  96, 72, 60 / 1.001};
    double mode = fbx_number(&d->settings, "TimeMode", 0),
           rate = by_mode[(int)clamp(mode, 0, (int)COUNT_OF(by_mode) - 1)];
    if (rate == 0) rate = clamp(fbx_number(&d->settings, "CustomFrameRate", 30), 1, 240);
    return rate * ceil(LEAST_RATE / rate - 1e-2);
}

static void add_driver(take *t, const fbx_object *group, const char *part, double *number) {
    driver made = {{0}, number, fbx_number(group, part, *number)};
    for (uint32_t i = 0; i < group->children.count && !made.curve.count; i++) {
        fbx_link link = group->children.at[i];
        if (!is_text(link.property, part)) continue;
        made.curve = read_fbx_curve(t->d, link.object);
        if (is_extrapolated(link.object))
            add_asset_warning(t->a, "curves of the clip '%s' are held outside their keys; bake it",
                              t->stack->name);
    }
    if (made.curve.count) PUSH(t->memory, t->drivers, made);
    else *number = made.otherwise;
}

/* A group is the curves of one property. */
static void add_group(take *t, const fbx_object *group, fbx_link target) {
    static const char *const parts[3] = {"d|X", "d|Y", "d|Z"};
    for (int i = 0; i < 3 * FBX_MOTIONS && target.object->node != NO_INDEX; i++)
        if (is_text(target.property, fbx_motion_names[i / 3]))
            add_driver(t, group, parts[i % 3],
                       &t->models.at[target.object->node].motion[i / 3].at[i % 3]);
    for (uint32_t i = 0; i < t->models.count && is_text(target.property, "DeformPercent"); i++)
        for (uint32_t k = 0; k < t->models.at[i].blends.count; k++)
            if (t->models.at[i].blends.at[k].channel == target.object)
                add_driver(t, group, "d|DeformPercent", &t->models.at[i].blends.at[k].percent);
}

static void add_layer(take *t, fbx_object *layer) {
    fbx_object_list groups = fbx_children(t->memory, ONLY(layer), "AnimationCurveNode", NULL);
    for (uint32_t i = 0; i < groups.count; i++)
        for (uint32_t k = 0; k < groups.at[i]->parents.count; k++)
            add_group(t, groups.at[i], groups.at[i]->parents.at[k]);
}

/* With a copy of the models, which its drivers change. */
static void open_take(take *t, fbx_object *stack) {
    t->models.at = arena_copy(t->memory, t->models.at, t->models.count, sizeof *t->models.at);
    for (fbx_model *m = t->models.at; m < t->models.at + t->models.count; m++)
        if (m->blends.count)
            m->blends.at = arena_copy(t->memory, m->blends.at, m->blends.count, sizeof(fbx_blend));
    fbx_object_list layers = fbx_children(t->memory, ONLY(stack), "AnimationLayer", NULL);
    for (uint32_t i = 0; i < layers.count; i++)
        if (!t->drivers.count) add_layer(t, layers.at[i]);
        else if (layers.at[i]->children.count)
            add_asset_warning(t->a, "left out the upper layers of the clip '%s'; merge them",
                              stack->name);
    t->start = fbx_number(stack, "LocalStart", 0) / FBX_SECOND;
    t->stop = fbx_number(stack, "LocalStop", 0) / FBX_SECOND;
    if (t->stop > t->start) return;
    t->start = INFINITY;
    for (const driver *d = t->drivers.at; d && d < t->drivers.at + t->drivers.count; d++) {
        t->start = lesser(d->curve.at->time, t->start);
        t->stop = greater(d->curve.at[d->curve.count - 1].time, t->stop);
    }
}

static void write_sample(const fbx_model *m, float *const to[PATH_COUNT], size_t sample) {
    asset_transform parts = transform_from(&m->local);
    for (size_t k = 0; k < 3; k++) {
        to[PATH_TRANSLATION][3 * sample + k] = as_float(parts.translation[k]);
        to[PATH_SCALE][3 * sample + k] = as_float(parts.scale[k]);
    }
    for (size_t k = 0; k < 4; k++) to[PATH_ROTATION][4 * sample + k] = as_float(parts.rotation[k]);
    weigh_fbx_shapes(m, to[PATH_WEIGHTS] + m->shape_count * sample);
}

static uint32_t width_of(const fbx_model *m, int path) {
    return path == PATH_WEIGHTS ? m->shape_count : path == PATH_ROTATION ? 4 : 3;
}

/* One that never changes keeps one key. */
static void add_channel(arena *memory, asset_clip *clip, asset_channel c) {
    bool is_constant = true;
    for (size_t i = 0; i < (size_t)c.times.count * c.values.width && is_constant; i++)
        is_constant = fabsf(c.values.at[i] - c.values.at[i % c.values.width]) <=
                      1e-7f * fabsf(c.values.at[i]) + 1e-12f;
    if (is_constant) c.times.count = c.values.count = 1;
    c.values.at = arena_copy(memory, c.values.at, c.values.count, c.values.width * sizeof(float));
    PUSH(memory, clip->channels, c);
}

static void sample_take(const take *t, double rate, uint32_t count, asset_clip *clip) {
    float *times = NEW(t->a->memory, float, count),
          **values = NEW(t->memory, float *, (size_t)PATH_COUNT * t->models.count);
    for (size_t i = 0; i < (size_t)PATH_COUNT * t->models.count; i++)
        values[i] = NEW(t->memory, float,
                        (size_t)count *width_of(&t->models.at[i / PATH_COUNT], i % PATH_COUNT));
    for (uint32_t sample = 0; sample < count; sample++) {
        double time = sample + 1 < count ? sample / rate : clip->duration;
        times[sample] = (float)time;
        for (const driver *d = t->drivers.at; d < t->drivers.at + t->drivers.count; d++)
            *d->number = fbx_curve_at(d->curve, t->start + time, d->otherwise);
        place_fbx_models(t->models);
        for (size_t i = 0; i < t->models.count; i++)
            write_sample(&t->models.at[i], values + PATH_COUNT * i, sample);
    }
    for (uint32_t i = 0; i < PATH_COUNT * t->models.count; i++) {
        numbers sampled = {values[i], count,
                           width_of(&t->models.at[i / PATH_COUNT], i % PATH_COUNT)};
        if (sampled.width)
            add_channel(t->a->memory, clip,
                        (asset_channel){i / PATH_COUNT,
                                        (key_path)(i % PATH_COUNT),
                                        KEYS_LINEAR,
                                        {times, count, 1},
                                        sampled});
    }
}

bool read_fbx_clips(asset *a, const fbx_document *d, fbx_model_list models) {
    double rate = sample_rate(d), width = 0, room = MOST_CLIP_NUMBERS;
    for (uint32_t i = 0; i < models.count; i++) width += 3 + 4 + 3 + models.at[i].shape_count;
    for (fbx_object *o = d->objects.at; o && o < d->objects.at + d->objects.count && room >= 0;
         o++) {
        if (!is_fbx_object(o, "AnimationStack", NULL)) continue;
        arena scratch = {0};
        take t = {a, d, &scratch, o, models};
        open_take(&t, o);
        asset_clip clip = {o->name, greater(t.stop - t.start, 0)};
        double count = ceil(clip.duration * rate - 1e-3) + 1;
        if (t.drivers.count && a->wants_clips && (room -= count * width) >= 0)
            sample_take(&t, rate, (uint32_t)count, &clip);
        if (t.drivers.count) PUSH(a->memory, a->clips, clip);
        arena_free(&scratch);
    }
    return room >= 0;
}
