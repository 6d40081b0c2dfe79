#include "output/render/hands.h"

#define GLOVE 0xf4f1ea
#define FINGERTIP 0xe0563f
#define GIRTH 0.105 /* a knuckle's radius over the palm's length */

enum { SIDES = 12, CAP_RINGS = 4, MIDDLE_KNUCKLE = 9 };

static void add_capsule(stage *s, vec from, vec to, double from_radius, double to_radius,
                        vec color) {
    vec along = distance(from, to) > 0 ? normalize(sub(to, from)) : unit_axis(1),
        u = any_perpendicular(along), v = cross(along, u);
    uint32_t first = s->vertices.count;
    for (int ring = 0; ring < 2 * CAP_RINGS; ring++) {
        bool is_far = ring >= CAP_RINGS;
        double tilt = PI / 2 * (ring - CAP_RINGS + !is_far) / (CAP_RINGS - 1);
        for (int side = 0; side < SIDES; side++) {
            vec around =
                add_scaled(scale(u, cos(2 * PI * side / SIDES)), v, sin(2 * PI * side / SIDES));
            vec normal = add_scaled(scale(around, cos(tilt)), along, sin(tilt));
            PUSH(&s->memory, s->vertices,
                 (stage_vertex){
                     add_scaled(is_far ? to : from, normal, is_far ? to_radius : from_radius),
                     normal, color});
            uint32_t own = first + ring * SIDES + side,
                     next = first + ring * SIDES + (side + 1) % SIDES;
            if (ring == 0) continue;
            PUSH(&s->memory, s->triangles, (stage_triangle){{own - SIDES, next - SIDES, next}});
            PUSH(&s->memory, s->triangles, (stage_triangle){{own - SIDES, next, own}});
        }
    }
}

void add_hand(stage *s, const kn_hand *hand) {
    vec wrist = from_floats(hand->joints[0]), color = linear_color(GLOVE);
    double girth = GIRTH * distance(wrist, from_floats(hand->joints[MIDDLE_KNUCKLE]));
    for (int knuckle = 1; knuckle < 21; knuckle += 4) {
        const float(*joints)[3] = hand->joints + knuckle;
        vec base = from_floats(joints[0]);
        double radius = girth * (knuckle == 1 ? 1.3 : knuckle == 17 ? 0.9 : 1);
        for (int strip = 0; strip < (knuckle < 17 ? 3 : 1);
             strip++) { /* the palm, out to the next finger */
            vec end = strip ? mix(base, from_floats(joints[4]), strip / 3.0) : base;
            add_capsule(s, mix(wrist, end, 0.2), end, 1.35 * girth, 1.05 * girth, color);
        }
        for (int bone = 0; bone < 3; bone++)
            add_capsule(s, from_floats(joints[bone]), from_floats(joints[bone + 1]),
                        radius * (1 - 0.1 * bone), radius * (0.9 - 0.1 * bone), color);
        add_capsule(s, from_floats(joints[3]), from_floats(joints[3]), 0.75 * radius, 0.75 * radius,
                    linear_color(FINGERTIP));
    }
}
