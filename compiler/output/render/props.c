#include "output/render/props.h"

enum { SIDES = 48, CAP_RINGS = 12 };

static void add_capsule(stage *s, vec from, vec to, double radius, vec color) {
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
                 (stage_vertex){add_scaled(is_far ? to : from, normal, radius), normal, color});
            uint32_t own = first + ring * SIDES + side,
                     next = first + ring * SIDES + (side + 1) % SIDES;
            if (ring == 0) continue;
            PUSH(&s->memory, s->triangles, (stage_triangle){{own - SIDES, next - SIDES, next}});
            PUSH(&s->memory, s->triangles, (stage_triangle){{own - SIDES, next, own}});
        }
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

static const smooth_mesh *mesh_of(stage *s, const kn_world *world, kn_collider_id id) {
    uint32_t *known = table_slot(&s->memory, &s->mesh_of_collider, hash_bytes(0, &id, sizeof id));
    if (*known == NO_INDEX) {
        uint32_t count = kn_collider_read_triangles(world, id, NULL);
        float *corners = NEW(&s->memory, float, 9 * (size_t)count);
        kn_collider_read_triangles(world, id, corners);
        *known = s->meshes.count;
        PUSH(&s->memory, s->meshes, smooth_triangles(&s->memory, corners, count));
        arena_release(&s->memory, corners);
    }
    return &s->meshes.at[*known];
}

static void add_mesh(stage *s, const solid_prop *p, const smooth_mesh *m) {
    uint32_t first = s->vertices.count;
    for (uint32_t i = 0; i < m->mesh.points.count; i++)
        PUSH(&s->memory, s->vertices,
             (stage_vertex){add(p->place, rotate(p->rotation, m->mesh.points.at[i])),
                            rotate(p->rotation, m->normals[i]), p->color});
    for (uint32_t i = 0; i < m->mesh.triangles.count; i++) {
        const uint32_t *t = m->mesh.triangles.at[i].corner;
        PUSH(&s->memory, s->triangles,
             (stage_triangle){{first + t[0], first + t[1], first + t[2]}});
    }
}

static void add_solid(stage *s, const kn_world *world, kn_collider_id id, solid_prop p) {
    const kn_collider_def *def = kn_collider_describe(world, id);
    vec half = vec_of(def->half),
        tip = rotate(p.rotation, xyz(0, def->shape == KN_SHAPE_CAPSULE ? half.y : 0, 0));
    if (def->shape == KN_SHAPE_SPHERE || def->shape == KN_SHAPE_CAPSULE)
        add_capsule(s, sub(p.place, tip), add(p.place, tip), half.x, p.color);
    if (def->shape == KN_SHAPE_BOX) add_box(s, &p, (box){scale(half, -1), half});
    if (def->shape == KN_SHAPE_MESH) add_mesh(s, &p, mesh_of(s, world, id));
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
