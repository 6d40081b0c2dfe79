/* A host's meshes, hulls and height fields, the tree of colliders, and rays. They are held to
 * closed forms, to brute force, and to each other. */
#include "base/table.h"
#include "blob/format.h"
#include "support/crowds.h"
#include "support/models.h"
#include "support/testing.h"

#include <stdlib.h>

/* ---- Making levels ---- */

static uint64_t draws;

static double between(double low, double high) {
    return low + (high - low) * (double)(scramble(++draws) >> 11) / 0x1p53;
}

static vec within(double half) {
    vec v;
    for (int i = 0; i < 3; i++) v.at[i] = between(-half, half);
    return v;
}

static vec as_vec(const float v[3]) {
    return xyz(v[0], v[1], v[2]);
}

static vec place_at(const double v[3]) {
    return xyz(v[0], v[1], v[2]);
}

static float *narrowed(const vec *points, size_t count) {
    float *floats = NEW(bench_memory, float, 3 * count);
    for (size_t i = 0; i < 3 * count; i++) floats[i] = (float)points[i / 3].at[i % 3];
    return floats;
}

static kn_collider_def def_at(kn_shape shape, vec position) {
    kn_collider_def def = kn_default_collider_def(shape);
    memcpy(def.position, position.at, sizeof def.position);
    return def;
}

static kn_collider_id add_plain(kn_world *world, kn_collider_def def) {
    kn_collider_id id;
    assert_int_equal(kn_collider_add(world, &def, &id), KN_OK);
    return id;
}

static kn_collider_id add_mesh(kn_world *world, kn_collider_def def, mesh m) {
    kn_collider_id id;
    kn_mesh_def own = kn_default_mesh_def(narrowed(m.points.at, m.points.count), m.points.count,
                                          (const uint32_t *)m.triangles.at, m.triangles.count);
    assert_int_equal(kn_collider_add_mesh(world, &def, &own, &id, NULL), KN_OK);
    return id;
}

static kn_collider_id add_hull(kn_world *world, kn_collider_def def, vec_list points) {
    kn_collider_id id;
    kn_hull_def own = kn_default_hull_def(narrowed(points.at, points.count), points.count);
    assert_int_equal(kn_collider_add_hull(world, &def, &own, &id, NULL), KN_OK);
    return id;
}

/* Half a metre between samples. It is flat, or has bumps of up to `roughness`. */
static kn_collider_id add_field(kn_world *world, kn_collider_def def, uint32_t samples,
                                double roughness) {
    float *heights = NEW(bench_memory, float, (size_t)samples *samples);
    for (uint32_t i = 0; i < samples * samples; i++) heights[i] = (float)between(0, roughness);
    kn_height_field_def own = kn_default_height_field_def(heights, samples, samples);
    own.spacing[0] = own.spacing[1] = 0.5f;
    kn_collider_id id;
    assert_int_equal(kn_collider_add_height_field(world, &def, &own, &id, NULL), KN_OK);
    return id;
}

static mesh centered_box(int nodes, vec size) {
    mesh m = {0};
    add_moved(&m, box_mesh(nodes, size), scale(size, -0.5));
    return m;
}

/* Each triangle gets its own points, which are `noise` out of place. */
static mesh unwelded(mesh m, double noise) {
    mesh soup = {.triangles.count = m.triangles.count};
    for (uint32_t i = 0; i < 3 * m.triangles.count; i++)
        PUSH(bench_memory, soup.points,
             add(m.points.at[((const uint32_t *)m.triangles.at)[i]], within(noise)));
    return soup;
}

/* Three for each triangle, in the collider's frame. */
static vec_list corners_of(const kn_world *world, kn_collider_id id) {
    vec_list list = {0};
    size_t count = 3 * (size_t)kn_collider_read_triangles(world, id, NULL);
    float *floats = NEW(bench_memory, float, 3 * count);
    kn_collider_read_triangles(world, id, floats);
    for (size_t i = 0; i < count; i++) PUSH(bench_memory, list, as_vec(floats + 3 * i));
    return list;
}

static vec normal_of(const vec corners[3]) {
    return normalize(cross(sub(corners[1], corners[0]), sub(corners[2], corners[0])));
}

static kn_collider_hit cast(const kn_world *world, vec from, vec way, uint32_t groups) {
    kn_collider_hit hit = {sizeof hit};
    assert_int_equal(
        kn_world_cast_ray_at_colliders(world, from.at, narrowed(&way, 1), INFINITY, groups, &hit),
        KN_OK);
    return hit;
}

static session open_void(void) {
    draws = 0;
    return open_crowd(WEIGHTLESS, block(SOFT_BLOCK ", position = { 0, 1000, 0 }"));
}

/* An allocator that counts, and refuses one allocation once `patience` have been made. */
typedef struct ledger {
    size_t bytes, calls;
    int patience;
} ledger;

static void *lend(void *user, size_t size, size_t alignment) {
    ledger *l = user;
    if (l->patience-- == 0) return NULL;
    l->bytes += size;
    l->calls++;
    return aligned_alloc(alignment, (size + alignment - 1) / alignment * alignment);
}

static void take_back(void *user, void *memory, size_t size) {
    ((ledger *)user)->bytes -= size;
    free(memory);
}

static kn_world *create_world(session s, uint32_t room, ledger *l) {
    kn_world_def def = kn_default_world_def(s.blob);
    def.collider_room = room;
    if (l) def.allocator = (kn_allocator){lend, take_back, l};
    return kn_world_create(&def, NULL);
}

static bytes saved(const kn_world *world) {
    size_t size = kn_world_save(world, NULL, 0);
    void *state = arena_allocate(bench_memory, size, 1);
    kn_world_save(world, state, size);
    return (bytes){state, size};
}

static void assert_state(const kn_world *world, bytes wanted) {
    bytes now = saved(world);
    assert_true(now.size == wanted.size && memcmp(now.at, wanted.at, now.size) == 0);
}

/* ---- Motion ---- */

enum { PLANE, BOX, MESH, SOUP, HULL, FIELD, TILES, FLOOR_KINDS };

/* Its top is at 0, for 6 m each way. */
static void add_floor(kn_world *world, int kind, float friction) {
    kn_collider_def top = def_at(KN_SHAPE_PLANE, all(0)),
                    slab = def_at(KN_SHAPE_BOX, xyz(0, -0.5, 0));
    top.friction = slab.friction = friction;
    slab.half[0] = slab.half[2] = 6;
    mesh m = centered_box(13, xyz(12, 1, 12));
    if (kind == PLANE) add_plain(world, top);
    if (kind == BOX) add_plain(world, slab);
    if (kind == MESH) add_mesh(world, slab, m);
    if (kind == SOUP) add_mesh(world, slab, unwelded(m, 4e-7));
    if (kind == HULL) add_hull(world, slab, m.points);
    if (kind == FIELD) add_field(world, top, 25, 0);
    for (int x = -5; x < 6 && kind == TILES; x += 2)
        for (int z = -1; z < 2; z += 2) {
            memcpy(top.position, xyz(x, 0, z).at, sizeof top.position);
            add_field(world, top, 5, 0);
        }
}

#define THROWN ", position = { -3, 0.1, -0.4 }, velocity = { 4, 0, 0.3 }"

TEST(every_kind_of_floor_gives_the_motion_of_the_ground) {
    for (int i = 0; i < 4; i++) {
        const float friction = i % 2 ? 0.3f : 0;
        const char *body = block(i / 2 ? ELASTIC_BLOCK THROWN : SOFT_BLOCK THROWN);
        session ground = open_crowd(
                    TEXT("colliders = { kn.ground { friction = %g } }", (double)friction), body),
                bare = open_crowd("", body);
        advance(ground, 100);
        double slide = friction > 0 ? 16.09 / (2 * friction * 9.81) : 4.011 * 100 / 60;
        assert_near(length(reject(sub(center_of(ground), xyz(-2.75, 0, -0.15)), unit_axis(1))),
                    slide, 0.05 * slide);
        for (int kind = 0; kind < FLOOR_KINDS; kind++) {
            session s = reopen(bare, KN_ISA_BEST, (kn_threads){0});
            add_floor(s.world, kind, friction);
            advance(s, 100);
            /* A soft block chatters as it slides, and how it turns then hangs on rounding. */
            if (distance(center_of(s), center_of(ground)) > 0.02 * slide ||
                farthest_apart(nodes_of(s), nodes_of(ground)) > 0.1)
                fail_msg("case %d on floor %d is %g m off", i, kind,
                         farthest_apart(nodes_of(s), nodes_of(ground)));
        }
    }
}

TEST(a_buried_body_finds_its_way_out) {
    session bare = open_crowd("", block(ELASTIC_BLOCK ", position = { 0, -1.5, 0 }"));
    for (int i = 0; i < 3; i++) {
        session s = reopen(bare, KN_ISA_BEST, (kn_threads){0});
        if (i < 2) add_field(s.world, def_at(KN_SHAPE_HEIGHT_FIELD, all(0)), 25, 0.1 * i);
        else
            add_hull(s.world, def_at(KN_SHAPE_HULL, xyz(0, -5, 0)),
                     centered_box(2, all(10)).points);
        double fastest = 0;
        for (int step = 0; step < 360; step++) {
            advance(s, 1);
            fastest = greater(length(velocity_of(s)), fastest);
        }
        assert_between(center_of(s).y, 0.24, i == 1 ? 0.36 : 0.26);
        assert_below(fastest, 1);
    }
}

TEST(what_is_beside_or_beneath_a_height_field_falls_freely) {
    const vec places[] = {{{-6.2, 0, 0}}, {{0, 101, 0}}};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        session s = open_crowd("", block(ELASTIC_BLOCK));
        add_field(s.world, def_at(KN_SHAPE_HEIGHT_FIELD, places[i]), 25, 0);
        advance(s, 60);
        assert_below(distance(velocity_of(s), xyz(0, -9.81, 0)), 0.01);
    }
}

TEST(a_moving_mesh_carries_a_body_and_bears_its_weight) {
    session s = open_crowd("", block(ELASTIC_BLOCK));
    mesh far_off = {0}; /* from its origin, as a level's tiles are */
    add_moved(&far_off, centered_box(3, xyz(2, 1, 2)), xyz(100, -0.5, 0));
    kn_collider_id lift = add_mesh(s.world, def_at(KN_SHAPE_MESH, xyz(-100, 0, 0)), far_off);
    advance(s, 120);
    for (int step = 1; step <= 120; step++) {
        kn_collider_move(s.world, lift, xyz(-100 + step / 240.0, step / 240.0, 0).at, NULL);
        advance(s, 1);
    }
    advance(s, 120);
    float force[3];
    kn_collider_read_load(s.world, lift, force, NULL);
    assert_below(distance(center_of(s), xyz(0.75, 0.75, 0.25)), 0.03);
    assert_near(force[1], -BLOCK_WEIGHT, 0.02 * BLOCK_WEIGHT);
}

TEST(a_mesh_or_hull_with_a_mass_keeps_momentum) {
    for (int is_hull = 0; is_hull < 2; is_hull++) {
        session s = open_crowd(WEIGHTLESS, block(ELASTIC_BLOCK));
        kn_collider_def def = def_at(KN_SHAPE_MESH, xyz(-1, 0.25, 0.25));
        def.mass = 50;
        def.velocity[0] = 3;
        mesh m = centered_box(3, xyz(0.2, 0.4, 0.6));
        kn_collider_id id = is_hull ? add_hull(s.world, def, m.points) : add_mesh(s.world, def, m);
        const kn_collider_def *now = kn_collider_describe(s.world, id);
        assert_below(distance(as_vec(now->inertia), scale(xyz(0.52, 0.4, 0.2), 50.0 / 12)), 1e-4);
        advance(s, 60);
        assert_near(50 * now->velocity[0] + 125 * velocity_of(s).x, 150, 0.5);
        assert_between(velocity_of(s).x, 0.85, 1.72); /* from sticking to a perfect bounce */
        assert_int_equal(cast(s.world, add(place_at(now->position), unit_axis(1)), xyz(0, -1, 0), 1)
                             .collider.index,
                         id.index);
    }
}

/* Its corners hang clear, so only the peak's own point can hold it up. */
TEST(a_crate_of_the_scene_lands_on_the_peak_of_a_height_field) {
    session s = open_crowd("colliders = { kn.collider { shape = kn.box { size = { 1, 1, 1 } }, "
                           "mass = 5, position = { 0, 1.6, 0 } } }",
                           block(SOFT_BLOCK ", position = { 100, 0, 0 }"));
    static const float heights[33][33] = {[16][16] = 1};
    kn_height_field_def field = kn_default_height_field_def(heights, 33, 33);
    kn_collider_def def = def_at(KN_SHAPE_HEIGHT_FIELD, all(0));
    kn_collider_add_height_field(s.world, &def, &field, &(kn_collider_id){0}, NULL);
    advance(s, 30);
    assert_near(kn_collider_describe(s.world, kn_world_scene_collider(s.world, 0))->position[1],
                1.5, 0.01);
}

TEST(only_what_is_near_a_change_wakes) {
    session s = open_crowd(ON_GROUND, TEXT("%s%s", block(ELASTIC_BLOCK),
                                           block(ELASTIC_BLOCK ", position = { 10, 1, 0 }")));
    mesh shelf = {0};
    add_moved(&shelf, box_mesh(2, xyz(2, 1, 2)), xyz(9, 0, -1));
    kn_collider_id id = add_mesh(s.world, def_at(KN_SHAPE_MESH, all(0)), shelf);
    advance(s, 300);
    const kn_world_info *info = kn_world_describe(s.world);
    add_field(s.world, def_at(KN_SHAPE_HEIGHT_FIELD, xyz(5, 0, 0)), 9, 1);
    advance(s, 1);
    assert_int_equal(info->sleeping_count, 2);
    kn_collider_remove(s.world, id);
    advance(s, 1);
    assert_int_equal(info->sleeping_count, 1);
    advance(s, 120);
    assert_near(center_of(body_at(s, 1)).y, 0.25, 0.02);
}

/* ---- Shapes ---- */

/* Closed, convex, round all the points, and with no corner that is not one of them. */
static void check_hull(vec_list corners, vec_list points, double tolerance) {
    vec area = all(0);
    for (const vec *t = corners.at; t && t < corners.at + corners.count; t += 3) {
        vec normal = normal_of(t);
        area = add(area, cross(sub(t[1], t[0]), sub(t[2], t[0])));
        for (uint32_t i = 0; i < corners.count; i++)
            assert_below(dot(sub(corners.at[i], *t), normal), 1e-9);
        double nearest = INFINITY;
        for (uint32_t i = 0; i < points.count; i++) {
            assert_below(dot(sub(points.at[i], *t), normal), tolerance);
            nearest = lesser(distance(points.at[i], *t), nearest);
        }
        assert_below(nearest, tolerance);
    }
    assert_below(length(area), 1e-9);
}

TEST(hulls_are_exact_for_awkward_points) {
    session s = open_void();
    for (int i = 0; i < 30; i++) {
        vec_list points = {0};
        quat turn = quat_from_degrees(i < 5 ? all(0) : within(180));
        vec shift = i < 25 ? all(0) : within(100);
        for (int k = 0; k < 200; k++) {
            vec p = within(1);
            const vec kinds[] = {
                p, normalize(p), xyz(round(2 * p.x), round(2 * p.y), round(2 * p.z)),
                xyz(cos(PI * p.x), p.y > 0, sin(PI * p.x)), times(p, xyz(1, 1e-3, 1))};
            PUSH(bench_memory, points, add(rotate(turn, kinds[i % 5]), shift));
        }
        vec_list corners =
            corners_of(s.world, add_hull(s.world, def_at(KN_SHAPE_HULL, all(0)), points));
        check_hull(corners, points, i < 25 ? 1e-5 : 3e-5);
        if (i == 1) assert_int_equal(corners.count / 3, 2 * 200 - 4); /* Euler's formula */
    }
}

/* Only a closed surface has the inertia of its solid. */
TEST(an_unwelded_mesh_is_closed_and_loses_its_empty_triangles) {
    session s = open_void();
    mesh ball = ball_mesh(40), soup = unwelded(ball, 1e-7);
    const vec empty[] = {all(0), all(0), all(0.5), all(0), all(0.25), all(0.5)};
    for (int i = 0; i < 6; i++) PUSH(bench_memory, soup.points, empty[i]);
    soup.triangles.count += 2;
    kn_collider_def def = def_at(KN_SHAPE_MESH, all(0));
    def.mass = 1;
    kn_collider_id id = add_mesh(s.world, def, soup);
    assert_int_equal(kn_collider_read_triangles(s.world, id, NULL), ball.triangles.count);
    assert_below(distance(as_vec(kn_collider_describe(s.world, id)->inertia), all(0.4)), 0.005);
}

TEST(the_tip_of_a_fine_cone_is_closed) {
    vec_list points = {0};
    PUSH(bench_memory, points, xyz(0, 1, 0));
    for (int i = 0; i < 600; i++)
        PUSH(bench_memory, points, xyz(cos(i * PI / 300), 0, sin(i * PI / 300)));
    kn_collider_def def = def_at(KN_SHAPE_HULL, all(0));
    def.mass = 1;
    kn_world *world = open_void().world;
    assert_near(kn_collider_describe(world, add_hull(world, def, points))->inertia[1], 0.3, 1e-4);
}

TEST(a_height_field_lies_as_the_header_says) {
    session s = open_void();
    const float padded[][2] = {{0}, {1}, {2}, {10}, {20}, {30}};
    kn_height_field_def field = kn_default_height_field_def(padded, 3, 2);
    field.stride = sizeof *padded;
    field.spacing[1] = 4;
    kn_collider_def def = def_at(KN_SHAPE_HEIGHT_FIELD, all(0));
    kn_collider_id id;
    assert_int_equal(kn_collider_add_height_field(s.world, &def, &field, &id, NULL), KN_OK);
    const vec on[] = {xyz(-1, 0, -2), xyz(1, 2, -2), xyz(-1, 10, 2), xyz(1, 30, 2),
                      xyz(0.5, 11, 0)};
    for (size_t i = 0; i < COUNT_OF(on); i++) {
        kn_collider_hit hit = cast(s.world, xyz(on[i].x, 50, on[i].z), xyz(0, -1, 0), 1);
        assert_near(hit.point[1], on[i].y, 1e-9);
        assert_above(hit.normal[1], 0.01);
    }
}

/* ---- Rays ---- */

static quat rotation_of(const kn_collider_def *def) {
    return (quat){as_vec(def->rotation), def->rotation[3]};
}

/* From a sphere, a capsule or a box, in its own frame. */
static double clearance_of(const kn_collider_def *def, vec p) {
    double half = def->shape == KN_SHAPE_CAPSULE ? def->half[1] : 0;
    if (def->shape != KN_SHAPE_BOX)
        return distance(p, xyz(0, clamp(p.y, -half, half), 0)) - def->half[0];
    vec beyond = sub(most(p, scale(p, -1)), as_vec(def->half));
    return length(most(beyond, all(0))) + lesser(largest_of(beyond), 0);
}

/* By marching for a plain shape, and by solving for each triangle of any other. */
static double brute_force(const kn_collider_def *def, vec_list corners, vec from, vec way) {
    from = rotate(conjugate(rotation_of(def)), sub(from, place_at(def->position)));
    way = normalize(rotate(conjugate(rotation_of(def)), way));
    for (double gone = 0; !corners.count && gone < 100;) {
        double free = fabs(clearance_of(def, add_scaled(from, way, gone)));
        if (free < 1e-8) return gone;
        gone += free;
    }
    double nearest = INFINITY;
    for (const vec *t = corners.at; t && t < corners.at + corners.count; t += 3) {
        vec normal = normal_of(t);
        double far = dot(sub(*t, from), normal) / dot(way, normal);
        bool is_in = far >= 0 && far < nearest;
        for (int k = 0; k < 3 && is_in; k++)
            is_in = dot(cross(sub(t[(k + 1) % 3], t[k]), sub(add_scaled(from, way, far), t[k])),
                        normal) >= 0;
        if (is_in) nearest = far;
    }
    return nearest;
}

static kn_collider_id add_anything(kn_world *world, uint32_t kind, vec middle) {
    kn_collider_def def = def_at((kn_shape)(1 + kind % 3), add(middle, within(8)));
    for (int i = 0; i < 3; i++) def.half[i] = (float)between(0.2, 1.5);
    for (int i = 0; i < 4; i++) def.rotation[i] = (float)between(-1, 1);
    def.groups = between(0, 1) < 0.5 ? 1 : 2;
    mesh ball = {0};
    add_moved(&ball, ball_mesh(6), within(2));
    return kind % 6 < 3    ? add_plain(world, def)
           : kind % 6 == 3 ? add_mesh(world, def, ball)
           : kind % 6 == 4 ? add_hull(world, def, ball.points)
                           : add_field(world, def, 14, 1);
}

TEST(rays_agree_with_brute_force_while_colliders_come_go_and_move) {
    enum { COUNT = 60 };
    session s = open_void();
    const vec middle = xyz(1e7, 0, -3e6);
    kn_collider_id ids[COUNT] = {{0}};
    vec_list corners[COUNT];
    int hits = 0;
    for (uint32_t round = 0; round < COUNT + 600; round++) {
        uint32_t swapped = round < COUNT ? round : (uint32_t)between(0, COUNT),
                 groups = 1 + round % 3;
        kn_collider_remove(s.world, ids[swapped]);
        ids[swapped] = add_anything(s.world, round, middle);
        corners[swapped] = corners_of(s.world, ids[swapped]);
        if (round < COUNT) continue;
        kn_collider_move(s.world, ids[round % COUNT], add(middle, within(8)).at, NULL);
        advance(s, (int)round % 2);
        vec from = add(middle, within(7)), way = as_vec(narrowed((vec[]){within(1)}, 1));
        double nearest = INFINITY;
        uint32_t struck = 0;
        for (uint32_t i = 0; i < COUNT; i++) {
            const kn_collider_def *def = kn_collider_describe(s.world, ids[i]);
            double own = def->groups & groups ? brute_force(def, corners[i], from, way) : INFINITY;
            if (own < nearest) nearest = own, struck = i;
        }
        kn_collider_hit hit = cast(s.world, from, way, groups);
        assert_int_equal(hit.collider.generation, isinf(nearest) ? 0 : ids[struck].generation);
        if (isinf(nearest)) continue;
        hits++;
        assert_int_equal(hit.collider.index, ids[struck].index);
        assert_below(distance(place_at(hit.point), add_scaled(from, normalize(way), nearest)),
                     1e-4);
        const kn_collider_def *def = kn_collider_describe(s.world, hit.collider);
        quat back = conjugate(rotation_of(def));
        vec normal = rotate(back, as_vec(hit.normal)),
            off = add(rotate(back, sub(place_at(hit.point), place_at(def->position))), normal);
        if (hit.triangle == KN_NONE) assert_near(clearance_of(def, off), 1, 1e-5);
        else
            assert_below(distance(normal, normal_of(corners[struck].at + 3 * (size_t)hit.triangle)),
                         1e-5);
    }
    assert_above(hits, 150);
}

TEST(rays_find_the_scene_and_slip_through_no_edge) {
    session s =
        open_crowd("colliders = { kn.ground { height = -5 }, kn.collider { shape = kn.torus "
                   "{ radius = 2, tube_radius = 0.5 }, position = { 20, 0, 0 } } }",
                   block(SOFT_BLOCK));
    assert_near(cast(s.world, xyz(0.2, 3, 0.2), xyz(3, -4, 0), KN_NONE).distance, 10, 1e-9);
    assert_near(cast(s.world, xyz(20, 0, 0), xyz(1, 0, 1), KN_NONE).distance, 1.5, 0.03);
    assert_int_equal(cast(s.world, all(0), xyz(-1, 0, 0), KN_NONE).collider.generation, 0);
    kn_collider_hit hit = {sizeof hit};
    kn_world_cast_ray_at_colliders(s.world, all(0).at, (float[]){0, -1, 0}, 4.9, KN_NONE, &hit);
    assert_int_equal(hit.collider.generation, 0);
    assert_int_equal(
        kn_world_cast_ray_at_colliders(s.world, all(0).at, (float[]){0, NAN, 0}, 1, 1, &hit),
        KN_ERROR_ARGUMENT);

    mesh ball = ball_mesh(20);
    kn_collider_id id = add_mesh(s.world, def_at(KN_SHAPE_MESH, all(0)), ball);
    vec_list corners = corners_of(s.world, id), given = unwelded(ball, 0).points;
    for (uint32_t i = 0; i < corners.count; i++) {
        assert_near(cast(s.world, all(0), corners.at[i], 1).distance, 1, 1e-6);
        const vec *t = given.at + i - i % 3;
        assert_below(cast(s.world, all(0), add(given.at[i], t[(i + 1) % 3]), 1).distance, 1);
        assert_int_equal(cast(s.world, all(0), add(add(t[0], t[1]), t[2]), 1).source, i / 3);
    }
}

TEST(distant_colliders_change_no_bit_and_give_their_places_back) {
    enum { COUNT = 16000 };
    session s = open_crowd(ON_GROUND, block(SOFT_BLOCK THROWN));
    kn_world *world = create_world(s, COUNT, NULL);
    kn_collider_def def = def_at(KN_SHAPE_BOX, all(50));
    kn_collider_id *ids = NEW(bench_memory, kn_collider_id, COUNT), spare;
    for (int i = 0; i < COUNT; i++) /* every other one in the same place */
        ids[i] = add_plain(world, i % 2 ? def : def_at(KN_SHAPE_BOX, add(all(600), within(500))));
    assert_int_equal(kn_collider_add(world, &def, &spare), KN_ERROR_NO_ROOM);
    for (int step = 0; step < 60; step++) {
        kn_collider_id gone = ids[(size_t)step * 263];
        assert_int_equal(kn_collider_remove(world, gone), KN_OK);
        assert_int_equal(add_plain(world, def).index, gone.index);
        assert_null(kn_collider_describe(world, gone));
        kn_world_step(world);
    }
    advance(s, 60);
    assert_true(kn_world_hash(world) == kn_world_hash(s.world));
    kn_world_destroy(world);
}

/* ---- States, memory and bad input ---- */

static void add_playground(kn_world *world) {
    draws = 0;
    kn_collider_def heavy = def_at(KN_SHAPE_HULL, xyz(0.3, 1.3, 0.2));
    heavy.mass = 20;
    mesh ball = ball_mesh(6);
    add_field(world, def_at(KN_SHAPE_HEIGHT_FIELD, xyz(0, -0.2, 0)), 12, 0.2);
    kn_collider_id gap = add_mesh(world, def_at(KN_SHAPE_MESH, all(9)), ball);
    add_hull(world, heavy, centered_box(2, all(0.3)).points);
    kn_collider_id pusher =
        add_mesh(world, def_at(KN_SHAPE_MESH, xyz(-1.1, 0.2, 0.2)), unwelded(ball, 0));
    kn_collider_move(world, pusher, xyz(-0.98, 0.2, 0.2).at, NULL);
    kn_collider_remove(world, gap);
}

static void play(kn_world *world, int steps) {
    while (steps-- > 0) kn_world_step(world);
}

TEST(a_level_is_saved_restored_and_freed) {
    session s = open_crowd("", block(ELASTIC_BLOCK));
    ledger l = {.patience = -1};
    kn_world *world = create_world(s, 64, &l);
    size_t bare = l.bytes;
    add_playground(world);
    size_t full = l.bytes, calls = l.calls;
    assert_above((double)(full - bare), 242 * 36); /* the height field's corners alone */
    bytes first = saved(world);
    play(world, 25);
    bytes middle = saved(world);
    play(world, 35);
    bytes last = saved(world);
    assert_int_equal(kn_world_restore(world, first.at, first.size, NULL, NULL), KN_OK);
    play(world, 60);
    assert_state(world, last);
    assert_int_equal(l.calls, calls); /* neither a step nor a rollback allocates */

    for (kn_isa isa = KN_ISA_SCALAR; kn_isa_name(isa); isa++) {
        if (!kn_isa_available(isa)) continue;
        session other = reopen(s, isa, (kn_threads){0});
        for (uint32_t kind = 0; kind < 6; kind++) add_anything(other.world, 5 - kind, all(0));
        assert_int_equal(kn_world_restore(other.world, middle.at, middle.size, NULL, NULL), KN_OK);
        advance(other, 35);
        assert_state(other.world, last);
    }
    assert_int_equal(kn_world_reset(world, NULL), KN_OK);
    assert_int_equal(l.bytes, bare);
    assert_int_equal(kn_world_restore(world, last.at, last.size, NULL, NULL), KN_OK);
    assert_int_equal(l.bytes, full);
    kn_world_destroy(world);
    assert_int_equal(l.bytes, 0);
}

static kn_status try_one(kn_world *world, int what, bytes state) {
    static const float points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1};
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_MESH);
    kn_mesh_def m = kn_default_mesh_def(points, 4, NULL, 1);
    kn_hull_def hull = kn_default_hull_def(points, 4);
    kn_height_field_def field = kn_default_height_field_def(points, 4, 3);
    kn_collider_id id;
    return what == 0   ? kn_collider_add_mesh(world, &def, &m, &id, NULL)
           : what == 1 ? kn_collider_add_hull(world, &def, &hull, &id, NULL)
           : what == 2 ? kn_collider_add_height_field(world, &def, &field, &id, NULL)
                       : kn_world_restore(world, state.at, state.size, NULL, NULL);
}

TEST(running_out_of_memory_changes_nothing) {
    session s = open_void();
    add_playground(s.world);
    ledger l = {.patience = -1};
    kn_world *world = create_world(s, 64, &l);
    for (int what = 0; what < 4; what++) {
        if (what == 3) kn_body_remove(world, s.body);
        bytes before = saved(world);
        size_t held = l.bytes;
        kn_status status;
        for (int failures = 0;
             l.patience = failures, (status = try_one(world, what, saved(s.world))); failures++) {
            assert_int_equal(status, KN_ERROR_MEMORY);
            assert_int_equal(l.bytes, held);
            assert_state(world, before);
        }
    }
    assert_state(world, saved(s.world));
    kn_world_destroy(world);
    assert_int_equal(l.bytes, 0);
}

#define assert_refused(call, def, part)                                                            \
    do {                                                                                           \
        kn_error error = {KN_OK};                                                                  \
        assert_int_equal(call(s.world, &plain, &(def), &(kn_collider_id){0}, &error),              \
                         KN_ERROR_ARGUMENT);                                                       \
        assert_says(error.message, part);                                                          \
    } while (0)

TEST(bad_meshes_and_hulls_are_refused) {
    session s = open_void();
    bytes before = saved(s.world);
    kn_collider_def plain = kn_default_collider_def(KN_SHAPE_MESH);
    const float good[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}, same[12] = {0},
                line[] = {0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3}, far[12] = {[10] = 1e30f},
                nan[12] = {[4] = NAN};
    vec tilted[50];
    for (int i = 0; i < 50; i++)
        tilted[i] = add(reject(within(1), normalize(xyz(1, 2, 3))), all(40));
    const struct {
        const float *points;
        uint32_t count, triangles;
        const char *mesh, *hull;
    } cases[] = {{NULL, 4, 1, "needs points", "needs points"},
                 {nan, 4, 1, "point 1 is not", "point 1 is not"},
                 {far, 4, 1, "point 3 is not", "point 3 is not"},
                 {same, 4, 1, "any area", "one plane"},
                 {line, 4, 1, "any area", "one plane"},
                 {narrowed(tilted, 50), 50, 17, "triangle 16 names point 50", "one plane"},
                 {good, 3, 0, "1 to 33554432", "4 to"},
                 {good, 3, UINT32_MAX, "1 to 33554432", "4 to"},
                 {good, UINT32_MAX, 1, "3 to", "4 to 1048576"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        kn_mesh_def m =
            kn_default_mesh_def(cases[i].points, cases[i].count, NULL, cases[i].triangles);
        kn_hull_def hull = kn_default_hull_def(cases[i].points, cases[i].count);
        assert_refused(kn_collider_add_mesh, m, cases[i].mesh);
        assert_refused(kn_collider_add_hull, hull, cases[i].hull);
    }
    kn_mesh_def m = kn_default_mesh_def(good, 4, (const uint32_t[]){0, 1, KN_NONE}, 1);
    assert_refused(kn_collider_add_mesh, m, "names point 4294967295");
    m.size = 8;
    assert_refused(kn_collider_add_mesh, m, "kn_default_mesh_def");
    assert_int_equal(kn_collider_add_mesh(NULL, NULL, NULL, NULL, NULL), KN_ERROR_ARGUMENT);
    assert_int_equal(kn_collider_add(s.world, &plain, &(kn_collider_id){0}), KN_ERROR_ARGUMENT);
    assert_state(s.world, before);
}

TEST(bad_height_fields_are_refused) {
    session s = open_void();
    kn_collider_def plain = kn_default_collider_def(KN_SHAPE_HEIGHT_FIELD);
    const float heights[] = {0, 0, 0, 0, 0, INFINITY};
    const size_t size = sizeof(kn_height_field_def);
    const struct {
        kn_height_field_def field;
        const char *says;
    } cases[] = {{{size, NULL, 0, 2, 2, {1, 1}}, "with heights"},
                 {{size, heights, 2, 2, 2, {1, 1}}, "stride"},
                 {{size, heights, 0, 3, 2, {1, 1}}, "column 2 of row 1"},
                 {{size, heights, 0, 1, 4, {1, 1}}, "2 to 65536"},
                 {{size, heights, 0, 65536, 65536, {1, 1}}, "at most 16777216"},
                 {{size, heights, 0, 2, 2, {0, 1}}, "micrometre"},
                 {{size, heights, 0, 2, 2, {1, NAN}}, "micrometre"},
                 {{size, heights, 0, 2, 2, {1, 1}, -1}, "depth"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(kn_collider_add_height_field, cases[i].field, cases[i].says);
    kn_height_field_def field = kn_default_height_field_def(heights, 2, 2);
    plain.mass = 1;
    assert_refused(kn_collider_add_height_field, field, "has no mass");
}

/* With a right checksum, so that the reader sees the damage. */
TEST(a_damaged_level_in_a_state_is_refused_or_harmless) {
    session s = open_crowd("", block(SOFT_BLOCK));
    kn_body_remove(s.world, s.body);
    add_playground(s.world);
    bytes good = saved(s.world);
    ledger l = {.patience = -1};
    kn_world *world = create_world(s, 8, &l);
    int refusals = 0;
    for (size_t at = 152; at < good.size; at += 3) {
        unsigned char *copy = (unsigned char *)saved(s.world).at;
        copy[at] ^= (unsigned char)(1 << at % 8);
        memcpy(copy + offsetof(kn_header, checksum), &(uint64_t){kn_checksum(copy, good.size)}, 8);
        kn_status status = kn_world_restore(world, copy, good.size, NULL, NULL);
        assert_true(status == KN_OK || status == KN_ERROR_MALFORMED);
        refusals += status != KN_OK;
        kn_body_def def = kn_default_body_def(s.model);
        kn_body_spawn(world, &def, NULL);
        kn_world_step(world);
        cast(world, all(1), all(-1), KN_NONE);
        kn_world_reset(world, NULL);
    }
    assert_above(refusals, 100);
    kn_world_destroy(world);
    assert_int_equal(l.bytes, 0);
}

RUN_TESTS(CASE(every_kind_of_floor_gives_the_motion_of_the_ground),
          CASE(a_buried_body_finds_its_way_out),
          CASE(what_is_beside_or_beneath_a_height_field_falls_freely),
          CASE(a_moving_mesh_carries_a_body_and_bears_its_weight),
          CASE(a_mesh_or_hull_with_a_mass_keeps_momentum),
          CASE(a_crate_of_the_scene_lands_on_the_peak_of_a_height_field),
          CASE(only_what_is_near_a_change_wakes), CASE(hulls_are_exact_for_awkward_points),
          CASE(an_unwelded_mesh_is_closed_and_loses_its_empty_triangles),
          CASE(the_tip_of_a_fine_cone_is_closed), CASE(a_height_field_lies_as_the_header_says),
          CASE(rays_agree_with_brute_force_while_colliders_come_go_and_move),
          CASE(rays_find_the_scene_and_slip_through_no_edge),
          CASE(distant_colliders_change_no_bit_and_give_their_places_back),
          CASE(a_level_is_saved_restored_and_freed), CASE(running_out_of_memory_changes_nothing),
          CASE(bad_meshes_and_hulls_are_refused), CASE(bad_height_fields_are_refused),
          CASE(a_damaged_level_in_a_state_is_refused_or_harmless))
