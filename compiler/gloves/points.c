#include "gloves/points.h"

#include "gloves/headings.h"
#include "knead.h"

#include <string.h>

#define SHORTEST_HAND 0.1 /* m: a small child's */
#define LONGEST_HAND 0.26 /* m */
#define LEVEL 2e-3        /* in a picture, depth is from the wrist, so the wrist's is about 0 */
#define RIGID 0.02        /* how much a hand's length may vary, if it is in metres */
#define MOST 0.8          /* of the frames; a tracker has bad ones */

enum { WRIST = 0, INDEX = 5, MIDDLE = 9, JOINTS_IN_A_FINGER = 4, FINGERS = 4 };

/* Each share is of the frames. Lengths are from the wrist along the middle finger. */
typedef struct survey {
    double in_picture, level, upright, like_a_hand; /* shares */
    double length, shortest, longest;
} survey;

/* No bone of a finger is as long as the palm, and nor is the gap between two knuckles. */
static bool is_like_a_hand(const vec *p) {
    double palm = greater(distance(p[WRIST], p[MIDDLE]), distance(p[WRIST], p[INDEX]));
    for (int i = INDEX + 1; i < MEDIAPIPE_POINTS; i++)
        if (distance(p[i], p[(i - INDEX) % JOINTS_IN_A_FINGER ? i - 1 : i - JOINTS_IN_A_FINGER]) >
            palm)
            return false;
    return true;
}

static survey survey_of(const take *t) {
    const channel *clock = &t->channels[0];
    survey s = {.shortest = INFINITY};
    for (uint32_t k = 0; k < clock->count; k++) {
        float values[MOST_CHANNELS];
        vec p[MEDIAPIPE_POINTS], middle = all(0);
        sample_take(t, clock->at[k].time, values);
        for (size_t i = 0; i < MEDIAPIPE_POINTS; i++) {
            p[i] = xyz(values[3 * i], values[3 * i + 1], values[3 * i + 2]);
            middle = add_scaled(middle, p[i], 1.0 / MEDIAPIPE_POINTS);
        }
        double own = distance(p[WRIST], p[MIDDLE]), share = 1.0 / clock->count;
        for (int i = MIDDLE + 1; i < MIDDLE + JOINTS_IN_A_FINGER; i++)
            own += distance(p[i], p[i - 1]);
        s.in_picture +=
            share * (lesser(middle.x, middle.y) > 0 && greater(middle.x, middle.y) < 1 &&
                     lesser(p[WRIST].x, p[WRIST].y) > -own && length(p[WRIST]) > own / 2);
        s.level += share * (fabs(p[WRIST].z) < LEVEL);
        s.upright += share * (p[MIDDLE].y > p[WRIST].y);
        s.like_a_hand += share * is_like_a_hand(p);
        s.length += share * own;
        s.shortest = lesser(s.shortest, own);
        s.longest = greater(s.longest, own);
    }
    return s;
}

/* A hand that has a hand's length in metres, keeps it, and points along +Y is taken to be in the
 * world: in a picture it would hang downwards. */
static bool is_from_a_picture(const survey *s) {
    bool is_life_sized = s->length > SHORTEST_HAND && s->length < LONGEST_HAND,
         is_rigid = s->longest < (1 + RIGID) * s->shortest;
    if (s->in_picture < MOST || (is_life_sized && is_rigid && s->upright > MOST)) return false;
    return s->level > MOST || s->length >= LONGEST_HAND;
}

static bool convert(arena *memory, const char *path, double aspect, take *t, fault *error) {
    take world = {.channel_count = t->channel_count, .seconds = t->seconds};
    kn_hand_def def = kn_default_hand_def();
    kn_hand first, hand;
    for (uint32_t k = 0; k < t->channels[0].count; k++) {
        float values[MOST_CHANNELS];
        double time = t->channels[0].at[k].time;
        sample_take(t, time, values);
        if (kn_hand_from_image(&hand, &def, values, 0, (float)aspect) != KN_OK)
            return FAIL(error, in_file(path),
                        "its points are out of all range at %g s; check its columns", time);
        if (k == 0) first = hand;
        for (uint32_t i = 0; i < t->channel_count; i++)
            PUSH(memory, world.channels[i],
                 (take_sample){time, hand.joints[i / 3][i % 3] - first.joints[WRIST][i % 3]});
    }
    *t = world;
    return true;
}

/* Such a scene was written to set the file's own coordinates right. */
static bool turns_upside_down(const value *glove) {
    return rotate(quat_from_degrees(vec_field(glove, "rotation")), unit_axis(1)).y < -0.5;
}

static bool guess_picture(const char *path, const value *glove, const layout *l, const survey *s) {
    bool is_picture = !l->is_world && is_from_a_picture(s);
    if (is_picture && turns_upside_down(glove)) {
        note_at(in_file(path),
                "its points seem to be a picture's, but the glove's rotation already turns them "
                "over, so "
                "they are used as they are; give `space = \"image\"` or `space = \"world\"`");
        return false;
    }
    if (!is_picture && number_field(glove, "scale") == 1 &&
        (s->length < SHORTEST_HAND / 2 || s->length > 2 * LONGEST_HAND))
        note_at(in_file(path),
                "its points are taken as metres, so the hand is %.3g m long; give the glove a "
                "`scale`, or "
                "`space = \"image\"` for a picture's coordinates",
                s->length);
    return is_picture;
}

bool settle_points(arena *memory, const char *path, const value *glove, const layout *l, take *t,
                   fault *error) {
    const value *space = field(field(glove, "source"), "space"),
                *aspect = field(field(glove, "source"), "aspect");
    bool is_picture = space ? strcmp(space->text, "image") == 0 : aspect != NULL;
    if (t->channels[0].count == 0)
        return FAIL(error, in_file(path),
                    "it has no hand in any row, only zeros or gaps; record it again");
    if (t->channel_count != 3 * MEDIAPIPE_POINTS)
        return !is_picture || FAIL(error, in_file(path),
                                   "it has OpenXR's 26 joints, which are in the world; leave out "
                                   "`space` and `aspect`");
    survey s = survey_of(t);
    if (s.like_a_hand < 1 - MOST)
        warn_at(in_file(path),
                "its points do not lie as a hand's do; head its columns x0, y0, z0, x1 "
                "and so on, or list them in that order in `columns`");
    if (t->channels[3 * MIDDLE + 2].count == 0)
        note_at(in_file(path), "its points have no z, so the hand is flat");
    if (!space && !aspect) is_picture = guess_picture(path, glove, l, &s);
    if (is_picture && !aspect)
        note_at(in_file(path),
                "its points are taken as those of a square picture, with Y down; give the "
                "picture's width "
                "over its height as `aspect`%s",
                space ? "" : ", or `space = \"world\"` for metres");
    return !is_picture || convert(memory, path, aspect ? aspect->number : 1, t, error);
}
