#include "output/render/props.h"

#define GLOVE 0xf4f1ea
#define FINGERTIP 0xe0563f
#define GIRTH 0.105 /* a knuckle's radius over the palm's length */

enum { SIDES = 28, CAP_RINGS = 8, MIDDLE_KNUCKLE = 9 };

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
    vec wrist = vec_of(hand->joints[0]), color = linear_color(GLOVE);
    double girth = GIRTH * distance(wrist, vec_of(hand->joints[MIDDLE_KNUCKLE]));
    for (int knuckle = 1; knuckle < 21; knuckle += 4) {
        const float(*joints)[3] = hand->joints + knuckle;
        vec base = vec_of(joints[0]);
        double radius = girth * (knuckle == 1 ? 1.3 : knuckle == 17 ? 0.9 : 1);
        for (int strip = 0; strip < (knuckle < 17 ? 3 : 1);
             strip++) { /* the palm, out to the next finger */
            vec end = strip ? mix(base, vec_of(joints[4]), strip / 3.0) : base;
            add_capsule(s, mix(wrist, end, 0.2), end, 1.35 * girth, 1.05 * girth, color);
        }
        for (int bone = 0; bone < 3; bone++)
            add_capsule(s, vec_of(joints[bone]), vec_of(joints[bone + 1]),
                        radius * (1 - 0.1 * bone), radius * (0.9 - 0.1 * bone), color);
        add_capsule(s, vec_of(joints[3]), vec_of(joints[3]), 0.75 * radius, 0.75 * radius,
                    linear_color(FINGERTIP));
    }
}

typedef struct solid_prop {
    vec place, color;
    quat rotation;
} solid_prop;

static void add_facet(stage *s, const solid_prop *p, const vec corners[3]) {
    vec normal = rotate(p->rotation,
                        normalize(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0]))));
    uint32_t first = s->vertices.count;
    for (int k = 0; k < 3; k++)
        PUSH(&s->memory, s->vertices,
             (stage_vertex){add(p->place, rotate(p->rotation, corners[k])), normal, p->color});
    PUSH(&s->memory, s->triangles, (stage_triangle){{first, first + 1, first + 2}});
}

static void add_box(stage *s, const solid_prop *p, box b) {
    static const int faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    for (int i = 0; i < 12; i++)
        add_facet(s, p,
                  (const vec[]){box_corner(b, faces[i / 2][0]),
                                box_corner(b, faces[i / 2][1 + i % 2]),
                                box_corner(b, faces[i / 2][2 + i % 2])});
}

static solid_prop prop_at_origin(const kn_collider_def *def) {
    return (solid_prop){
        all(0),
        linear_color((uint32_t)def->color[0] << 16 | (uint32_t)def->color[1] << 8 | def->color[2]),
        {.w = 1}};
}

static void add_solid(stage *s, const kn_world *world, kn_collider_id id, solid_prop p) {
    const kn_collider_def *def = kn_collider_describe(world, id);
    vec half = vec_of(def->half),
        tip = rotate(p.rotation, xyz(0, def->shape == KN_SHAPE_CAPSULE ? half.y : 0, 0));
    if (def->shape == KN_SHAPE_SPHERE || def->shape == KN_SHAPE_CAPSULE)
        add_capsule(s, sub(p.place, tip), add(p.place, tip), half.x, half.x, p.color);
    if (def->shape == KN_SHAPE_BOX) add_box(s, &p, (box){scale(half, -1), half});

    uint32_t count = kn_collider_read_triangles(world, id, NULL);
    float *corners = NEW(&s->memory, float, 9 * (size_t)count);
    kn_collider_read_triangles(world, id, corners);
    for (const float *c = corners; c < corners + 9 * (size_t)count; c += 9)
        add_facet(s, &p, (const vec[]){vec_of(c), vec_of(c + 3), vec_of(c + 6)});
    arena_release(&s->memory, corners);
}

void add_collider_shape(stage *s, const kn_world *world, kn_collider_id id) {
    add_solid(s, world, id, prop_at_origin(kn_collider_describe(world, id)));
}

void add_collider(stage *s, const kn_world *world, kn_collider_id id, vec middle, double reach) {
    const kn_collider_def *def = kn_collider_describe(world, id);
    if (!def->color[3]) return;
    solid_prop p = prop_at_origin(def);
    p.place = xyz(def->position[0], def->position[1], def->position[2]);
    p.rotation = (quat){vec_of(def->rotation), def->rotation[3]};
    vec near = times(rotate(conjugate(p.rotation), sub(middle, p.place)), xyz(1, 0, 1));
    if (def->shape == KN_SHAPE_PLANE)
        add_box(s, &p,
                (box){add_scaled(near, xyz(1, 0.02, 1), -reach),
                      add_scaled(near, xyz(1, 0, 1), reach)});
    else add_solid(s, world, id, p);
}
