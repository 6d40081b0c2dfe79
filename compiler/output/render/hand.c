/* A hand is one solid, meshed anew in each pose: a slab for the palm, into which the fingers, the
 * thumb and the wrist blend. It is made in the palm's frame, so the mesh goes with it. That has X
 * towards the thumb and Y towards the fingers, and its unit is from the wrist to the middle
 * knuckle. Sizes are those of an adult's hand in a padded glove. */
#include "output/render/hand.h"

#include "geometry/contour.h"

#define GLOVE 0xf4f1ea
#define CUFF 0x4a78b8
#define CELL 0.036      /* a third of a finger's radius */
#define FINGER 0.115    /* its radius at the knuckle */
#define TAPER 0.07      /* the share of that which it loses at each joint */
#define PALM 0.12       /* half its thickness */
#define WRIST 0.13      /* half of how much wider than thick it is */
#define CUFF_END (-0.3) /* along Y */

enum { THUMB = 1, INDEX = 5, MIDDLE = 9, LITTLE = 17, JOINTS = 21, MOST_POINTS = 40000 };

/* Equal to the lesser once they are `width` apart. */
static double blend(double a, double b, double width) {
    double overlap = greater(width - fabs(a - b), 0);
    return lesser(a, b) - overlap * overlap / (4 * width);
}

static double bone_distance(vec p, vec from, vec to, double from_radius, double to_radius) {
    double share = share_along(from, to, p);
    return distance(p, mix(from, to, share)) - from_radius - share * (to_radius - from_radius);
}

static double finger_distance(vec p, const vec joints[4], double radius) {
    double nearest = INFINITY;
    for (int i = 0; i < 3; i++)
        nearest =
            lesser(nearest, bone_distance(p, joints[i], joints[i + 1], radius * (1 - TAPER * i),
                                          radius * (1 - TAPER * (i + 1))));
    return nearest;
}

/* From the heel of the hand to the knuckles, it fills in between the two outer bones. */
static double palm_distance(vec p, const vec *joints) {
    double rise = clamp(p.y / greater(joints[LITTLE].y, 0.5), 0, 1);
    vec inner = mix(xyz(1.3 * WRIST, 0.12, 0), joints[INDEX], clamp(p.y, 0, 1)),
        outer = mix(xyz(-1.8 * WRIST, 0.12, 0), joints[LITTLE], rise);
    double across = clamp((p.x - outer.x) / greater(inner.x - outer.x, CELL), 0, 1);
    vec knuckle = mix(joints[LITTLE], joints[INDEX], across);
    knuckle.y += 0.6 * across * (1 - across);         /* the knuckles make an arch */
    double half = PALM * (1 + across * (1 - across)); /* and the back is a dome */
    return bone_distance(p, xyz(WRIST * (3.1 * across - 1.8), 0.12, 0), knuckle, 1.2 * half, half);
}

/* An oval tube with a flat end. */
static double cuff_distance(vec p) {
    double round = hypot(greater(fabs(p.x + 0.03) - WRIST, 0), p.z) - 1.8 * PALM;
    return -blend(-round, -greater(p.y + 0.02, CUFF_END - p.y), 0.08);
}

static double hand_distance(const void *data, vec p) {
    const vec *joints = data;
    double fingers = INFINITY;
    for (int knuckle = INDEX; knuckle < JOINTS; knuckle += 4)
        fingers = lesser(
            fingers, finger_distance(p, joints + knuckle, FINGER * (knuckle == LITTLE ? 0.9 : 1)));
    double thumb = blend(finger_distance(p, joints + THUMB, 1.22 * FINGER),
                         bone_distance(p, mix(joints[THUMB], joints[INDEX], 0.2), joints[THUMB + 1],
                                       1.4 * PALM, FINGER),
                         0.05); /* and the ball of the thumb */
    double body = blend(blend(palm_distance(p, joints), thumb, 0.12), fingers, 0.09);
    return blend(body, cuff_distance(p), 0.04);
}

void add_hand(stage *s, const kn_hand *hand) {
    vec wrist = vec_of(hand->joints[0]), along = sub(vec_of(hand->joints[MIDDLE]), wrist);
    double unit = length(along);
    along = normalize(along);
    vec across =
        normalize(reject(sub(vec_of(hand->joints[INDEX]), vec_of(hand->joints[LITTLE])), along));
    if (square(along) == 0 || square(across) == 0) return;
    mat frame = {{across, along, cross(across, along)}};
    vec joints[JOINTS];
    solid filled = {hand_distance, joints, {xyz(0, CUFF_END, 0), all(0)}};
    for (int i = 0; i < JOINTS; i++) {
        joints[i] = scale(apply_transposed(&frame, sub(vec_of(hand->joints[i]), wrist)), 1 / unit);
        filled.bounds = box_with(filled.bounds, joints[i]);
    }
    filled.bounds = box_grown(filled.bounds, 3 * PALM);
    for (int k = 0; k < 3; k++)
        filled.bounds.low.at[k] = CELL * floor(filled.bounds.low.at[k] / CELL);

    arena scratch = {0};
    mesh m;
    if (!contour(&scratch, &filled, CELL, MOST_POINTS, &m)) m = (mesh){0};
    vec glove = linear_color(GLOVE), cuff = linear_color(CUFF);
    uint32_t first = s->vertices.count;
    for (const vec *p = m.points.at; p < m.points.at + m.points.count; p++)
        PUSH(&s->memory, s->vertices,
             (stage_vertex){add_scaled(wrist, apply(&frame, *p), unit),
                            apply(&frame, solid_normal(&filled, *p, CELL)),
                            mix(cuff, glove, clamp(cuff_distance(*p) / CELL - 0.2, 0, 1)),
                            .is_matt = true});
    for (uint32_t i = 0; i < m.triangles.count; i++) {
        const uint32_t *t = m.triangles.at[i].corner;
        PUSH(&s->memory, s->triangles,
             (stage_triangle){{first + t[0], first + t[1], first + t[2]}});
    }
    arena_free(&scratch);
}
