/* Skinning decomposition, after Le and Deng (2012): poses and weights are improved by turns, and
 * the bones that miss most are split. That is done on samples of the points and of the frames. The
 * result is then tried on all of both, and those that it misses join the samples. */
#include "output/bones/fit.h"

#include "base/table.h"
#include "output/bones/posing.h"
#include "output/bones/weighing.h"

#include <stdlib.h>
#include <string.h>

#define AIM 0.9    /* of the tolerance, on the samples: the rest miss by a little more */
#define GROWTH 0.3 /* the share of the bones that is split at once */
#define EMPHASIS 9 /* the worst sample counts this much more, since the worst error is stated */

enum {
    FIRST_SAMPLES = 2000, /* about 8 for each of the most bones that a skin may have */
    MORE_SAMPLES = 500,   /* after each trial */
    FIRST_KEYS = 16,
    MORE_KEYS = 8,        /* likewise */
    PROBES = 200,         /* points by which frames are told apart */
    MOST_TRIALS = 16,     /* twice what the hardest of our scenes takes */
    MOST_IDLE_TRIALS = 2, /* that have every bone, and gain under a tenth */
    TURNS = 3,            /* of poses and weights, after each split */
    KEY_SWEEPS = 4,       /* in each turn */
    FRAME_SWEEPS = 12     /* from one frame's poses to the next's */
};

typedef struct fitter {
    arena memory;
    point_cache cache;
    uint32_t bone_count, most_bones;
    vec *centers;
    LIST(sample) samples;
    LIST(key_pose) keys;
    uint32_t *twins;     /* by point: the first that moves as it does */
    uint32_t *sample_of; /* by point, or NO_INDEX */
    double *misses;      /* m, by point: the worst in the frames that it was last tried in */
} fitter;

typedef struct ranked {
    double error;
    uint32_t index;
} ranked;

static int compare_ranked(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    if (a->error != b->error) return a->error > b->error ? -1 : 1;
    return a->index < b->index ? -1 : a->index > b->index;
}

static void sort_worst_first(ranked *items, uint32_t count) {
    qsort(items, count, sizeof *items, compare_ranked);
}

/* Gives the count of points that have no earlier twin. */
static uint32_t find_twins(fitter *f) {
    arena scratch = {0};
    size_t count = f->cache.point_count;
    uint64_t *hashes = NEW(&scratch, uint64_t, count);
    for (size_t frame = 0; frame < f->cache.frame_count; frame++)
        for (size_t i = 0; i < count; i++)
            hashes[i] =
                hash_bytes(hashes[i], f->cache.places + 3 * (frame * count + i), 3 * sizeof(float));
    table firsts = {0};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t *first = table_slot(&scratch, &firsts, hashes[i]);
        f->twins[i] = *first = *first == NO_INDEX ? i : *first;
    }
    arena_free(&scratch);
    return (uint32_t)firsts.count;
}

static void add_sample(fitter *f, uint32_t point, binding b) {
    f->sample_of[point] = f->samples.count;
    PUSH(&f->memory, f->samples, (sample){point, b, 1});
}

static void choose_samples(fitter *f) {
    uint32_t distinct = find_twins(f);
    for (uint32_t i = 0; i < f->cache.point_count; i++) {
        f->sample_of[i] = NO_INDEX;
        if (f->twins[i] == i && (i == 0 || scramble(i) % distinct < FIRST_SAMPLES))
            add_sample(f, i, (binding){.weights = {1}});
    }
}

static void add_key(fitter *f, uint32_t frame, const bone_pose *poses) {
    for (uint32_t i = 0; i < f->keys.count; i++)
        if (f->keys.at[i].frame == frame) return;
    key_pose key = {frame, NEW(&f->memory, bone_pose, f->most_bones)};
    memcpy(key.poses, poses, f->bone_count * sizeof *poses);
    PUSH(&f->memory, f->keys, key);
}

static bone_pose at_rest(void) {
    return (bone_pose){{.w = 1}, diagonal(all(1))};
}

/* m^2, summed over the probes. */
static double unlikeness(const fitter *f, uint32_t frame, uint32_t other) {
    double gap = 0;
    for (uint32_t i = 0; i < f->samples.count; i += 1 + f->samples.count / PROBES)
        gap += square(sub(place_in(&f->cache, frame, f->samples.at[i].point),
                          place_in(&f->cache, other, f->samples.at[i].point)));
    return gap;
}

/* Each is the frame that is least like the bind pose and the keys before it. */
static void choose_keys(fitter *f) {
    double *gaps = NEW(&f->memory, double, f->cache.frame_count);
    bone_pose rest = at_rest();
    for (uint32_t round = 0, last = 0; round < FIRST_KEYS; round++) {
        uint32_t farthest = 0;
        for (uint32_t frame = 0; frame < f->cache.frame_count; frame++) {
            double gap = unlikeness(f, frame, last);
            gaps[frame] = round ? lesser(gaps[frame], gap) : gap;
            if (gaps[frame] > gaps[farthest]) farthest = frame;
        }
        add_key(f, last = farthest, &rest);
    }
}

static poser poser_of(arena *scratch, const fitter *f) {
    return make_poser(scratch, &f->cache, f->samples.at, f->samples.count, f->bone_count);
}

static weigher weigher_of(const fitter *f) {
    return (weigher){&f->cache, f->keys.at, f->keys.count, f->bone_count, f->centers};
}

static double miss_of(const fitter *f, uint32_t point, const binding *b, uint32_t frame,
                      const bone_pose *poses) {
    return distance(blend(poses, b, place_in(&f->cache, 0, point)),
                    place_in(&f->cache, frame, point));
}

static double miss_in_keys(const fitter *f, uint32_t point, const binding *b) {
    double miss = 0;
    for (const key_pose *key = f->keys.at; key < f->keys.at + f->keys.count; key++)
        miss = greater(miss, miss_of(f, point, b, key->frame, key->poses));
    return miss;
}

/* Gives the worst miss of a sample in a key. */
static double take_turn(fitter *f) {
    arena scratch = {0};
    poser p = poser_of(&scratch, f);
    for (uint32_t i = 0; i < f->keys.count; i++)
        pose_bones(&p, f->keys.at[i].frame, KEY_SWEEPS, f->keys.at[i].poses);
    for (uint32_t i = 0; i < f->bone_count; i++) find_center(&p, i, &f->centers[i]);
    arena_free(&scratch);
    weigher w = weigher_of(f);
    double worst = 0;
    for (sample *s = f->samples.at; s < f->samples.at + f->samples.count; s++) {
        s->binding = weigh_point(&w, s->point, s->binding);
        f->misses[s->point] = miss_in_keys(f, s->point, &s->binding);
        worst = greater(worst, f->misses[s->point]);
    }
    for (sample *s = f->samples.at; s < f->samples.at + f->samples.count && worst > 0; s++)
        s->importance = (s->importance + 1 + EMPHASIS * pow(f->misses[s->point] / worst, 2)) / 2;
    return worst;
}

/* A new bone takes over where samples are nearer to `seed` than to the old one's centre. */
static void split_bone(fitter *f, uint32_t bone, vec seed) {
    uint32_t added = f->bone_count++;
    f->centers[added] = seed;
    for (uint32_t i = 0; i < f->keys.count; i++)
        f->keys.at[i].poses[added] = f->keys.at[i].poses[bone];
    for (sample *s = f->samples.at; s < f->samples.at + f->samples.count; s++) {
        vec rest = place_in(&f->cache, 0, s->point);
        for (int k = 0; k < INFLUENCES; k++)
            if (s->binding.bones[k] == bone &&
                square(sub(rest, seed)) <= square(sub(rest, f->centers[bone])))
                s->binding.bones[k] = (uint16_t)added;
    }
}

static void split_worst(fitter *f, double aim) {
    uint32_t count = f->bone_count;
    ranked *worst = NEW(&f->memory, ranked, count); /* sample, by its heaviest bone */
    uint32_t *owners = NEW(&f->memory, uint32_t, f->samples.count);
    for (uint32_t i = 0; i < f->samples.count; i++) {
        double miss = f->misses[f->samples.at[i].point];
        owners[i] = f->samples.at[i].binding.bones[0];
        if (miss > worst[owners[i]].error) worst[owners[i]] = (ranked){miss, i};
    }
    sort_worst_first(worst, count);
    for (uint32_t i = 0; i < GROWTH * count && f->bone_count < f->most_bones; i++)
        if (worst[i].error > aim)
            split_bone(f, owners[worst[i].index],
                       place_in(&f->cache, 0, f->samples.at[worst[i].index].point));
    arena_release(&f->memory, owners);
    arena_release(&f->memory, worst);
}

static void grow_bones(fitter *f, double aim) {
    for (;;) {
        double worst = 0;
        for (int turn = 0; turn < TURNS; turn++) worst = take_turn(f);
        if (!(worst > aim) || f->bone_count == f->most_bones) return;
        split_worst(f, aim);
    }
}

static const sample *nearest_sample(const fitter *f, uint32_t point) {
    const sample *nearest = f->samples.at;
    vec rest = place_in(&f->cache, 0, point);
    double least = INFINITY;
    for (const sample *s = f->samples.at; s < f->samples.at + f->samples.count; s++) {
        double gap = square(sub(rest, place_in(&f->cache, 0, s->point)));
        if (gap < least) nearest = s;
        least = lesser(least, gap);
    }
    return nearest;
}

/* On a long limb among others, the bones with the nearest centres need not be its own. */
static binding bind_point(const fitter *f, uint32_t point, double aim) {
    if (f->sample_of[point] != NO_INDEX) return f->samples.at[f->sample_of[point]].binding;
    weigher w = weigher_of(f);
    binding first = weigh_point(&w, point, (binding){0});
    double miss = miss_in_keys(f, point, &first);
    if (miss <= aim) return first;
    binding second = weigh_point(&w, point, nearest_sample(f, point)->binding);
    return miss_in_keys(f, point, &second) < miss ? second : first;
}

static double miss_of_samples(const fitter *f, uint32_t frame, const bone_pose *poses) {
    double miss = 0;
    for (const sample *s = f->samples.at; s < f->samples.at + f->samples.count; s++)
        miss = greater(miss, miss_of(f, s->point, &s->binding, frame, poses));
    return miss;
}

/* `poses` come as the last frame's, which keeps the motion smooth. Small bones can lose their way
 * so, and then the likest key is a better start. */
static void pose_frame(const fitter *f, const poser *p, uint32_t frame, double aim,
                       bone_pose *poses) {
    pose_bones(p, frame, FRAME_SWEEPS, poses);
    double miss = miss_of_samples(f, frame, poses), least = INFINITY;
    if (miss <= aim) return;
    const key_pose *likest = f->keys.at;
    for (const key_pose *key = f->keys.at; key < f->keys.at + f->keys.count; key++) {
        double gap = unlikeness(f, frame, key->frame);
        if (gap < least) likest = key;
        least = lesser(least, gap);
    }
    arena scratch = {0};
    bone_pose *others = arena_copy(&scratch, likest->poses, f->bone_count, sizeof *poses);
    if (likest->frame != frame) pose_bones(p, frame, FRAME_SWEEPS, others);
    if (miss_of_samples(f, frame, others) < miss)
        memcpy(poses, others, f->bone_count * sizeof *poses);
    arena_free(&scratch);
}

/* Binds every point and poses every frame. `frames` gets the worst miss of each. */
static bone_fit try_bones(arena *memory, fitter *f, double aim, ranked *frames) {
    arena scratch = {0};
    size_t bones = f->bone_count;
    bone_fit fit = {f->bone_count, arena_copy(memory, f->centers, bones, sizeof(vec)),
                    NEW(memory, binding, f->cache.point_count),
                    NEW(memory, bone_pose, bones * f->cache.frame_count)};
    for (uint32_t i = 0; i < f->cache.point_count; i++) {
        fit.bindings[i] = f->twins[i] != i ? fit.bindings[f->twins[i]] : bind_point(f, i, aim);
        f->misses[i] = 0;
    }
    poser p = poser_of(&scratch, f);
    for (uint32_t frame = 0; frame < f->cache.frame_count; frame++) {
        bone_pose *poses = fit.poses + frame * bones;
        for (size_t i = 0; i < bones; i++) poses[i] = frame ? (poses - bones)[i] : at_rest();
        if (frame) pose_frame(f, &p, frame, aim, poses);
        frames[frame] = (ranked){0, frame};
        for (uint32_t i = 0; i < f->cache.point_count; i++) {
            double miss = miss_of(f, i, &fit.bindings[i], frame, poses);
            f->misses[i] = greater(f->misses[i], miss);
            frames[frame].error = greater(frames[frame].error, miss);
        }
        fit.error = greater(fit.error, frames[frame].error);
    }
    arena_free(&scratch);
    return fit;
}

/* Of a stretch of frames that are missed, only the worst becomes a key. */
static void learn_from(fitter *f, const bone_fit *fit, ranked *frames, double aim) {
    ranked *points = NEW(&f->memory, ranked, f->cache.point_count);
    uint32_t count = 0;
    for (uint32_t i = 0; i < f->cache.point_count; i++)
        if (f->misses[i] > aim && f->twins[i] == i && f->sample_of[i] == NO_INDEX)
            points[count++] = (ranked){f->misses[i], i};
    sort_worst_first(points, count);
    for (uint32_t i = 0; i < count && i < MORE_SAMPLES; i++)
        add_sample(f, points[i].index, fit->bindings[points[i].index]);
    arena_release(&f->memory, points);

    double before = 0;
    count = 0;
    for (uint32_t i = 0; i < f->cache.frame_count; i++) {
        double own = frames[i].error,
               after = i + 1 < f->cache.frame_count ? frames[i + 1].error : 0;
        if (own > aim && own > before && own >= after) frames[count++] = frames[i];
        before = own;
    }
    sort_worst_first(frames, count);
    for (uint32_t i = 0, end = f->keys.count + MORE_KEYS; i < count && f->keys.count < end; i++)
        add_key(f, frames[i].index, fit->poses + (size_t)frames[i].index * fit->bone_count);
}

static void release_fit(arena *memory, const bone_fit *fit) {
    arena_release(memory, fit->centers);
    arena_release(memory, fit->bindings);
    arena_release(memory, fit->poses);
}

bone_fit fit_bones(arena *memory, point_cache cache, double tolerance, uint32_t most_bones) {
    fitter f = {.cache = cache, .bone_count = 1};
    f.most_bones = most_bones < cache.point_count ? most_bones : cache.point_count;
    f.centers = NEW(&f.memory, vec, f.most_bones);
    f.twins = NEW(&f.memory, uint32_t, cache.point_count);
    f.sample_of = NEW(&f.memory, uint32_t, cache.point_count);
    f.misses = NEW(&f.memory, double, cache.point_count);
    ranked *frames = NEW(&f.memory, ranked, cache.frame_count);
    choose_samples(&f);
    choose_keys(&f);
    bone_fit best = {0};
    for (int trial = 0, idle = 0; trial < MOST_TRIALS && idle < MOST_IDLE_TRIALS; trial++) {
        double aim = tolerance * pow(AIM, 1 + trial / 2.0);
        grow_bones(&f, aim);
        bone_fit fit = try_bones(memory, &f, aim, frames);
        learn_from(&f, &fit, frames, aim);
        bool is_better = trial == 0 || fit.error < best.error;
        idle += f.bone_count == f.most_bones && !(trial == 0 || fit.error < AIM * best.error);
        release_fit(memory, is_better ? &best : &fit);
        if (is_better) best = fit;
        if (!(best.error > tolerance)) break;
    }
    arena_free(&f.memory);
    return best;
}
