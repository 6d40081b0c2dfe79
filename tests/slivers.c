/* Meshes of long, thin triangles: a heap of rods, whose inside is known in closed form. */
#include "geometry/slivers.h"
#include "base/table.h"
#include "geometry/winding.h"
#include "support/testing.h"

enum { RODS = 30, SIDES = 24, PROBES = 3000 };

#define RADIUS 0.06 /* each rod is 1 long */

static vec random_point(uint64_t seed, double side) {
    vec point;
    for (int i = 0; i < 3; i++)
        point.at[i] = side * ((double)(scramble(3 * seed + i + 1) % 10001) / 1e4 - 0.5);
    return point;
}

static vec center_of_rod(uint32_t rod) {
    return random_point(2 * (uint64_t)rod, 0.5);
}

static vec axis_of_rod(uint32_t rod) {
    return normalize(random_point(2 * (uint64_t)rod + 1, 1));
}

static mesh make_rods(uint32_t count) {
    mesh m = {0};
    for (uint32_t rod = 0; rod < count; rod++) {
        vec axis = axis_of_rod(rod), u = any_perpendicular(axis), v = cross(axis, u);
        uint32_t first = m.points.count;
        for (uint32_t i = 0; i < 2 * SIDES; i++) {
            double angle = 2 * PI * (i - i % 2) / (2 * SIDES);
            vec rim = add_scaled(scale(u, RADIUS * cos(angle)), v, RADIUS * sin(angle));
            PUSH(bench_memory, m.points,
                 add_scaled(add(center_of_rod(rod), rim), axis, i % 2 - 0.5));
        }
        for (uint32_t i = 0; i < SIDES; i++) {
            uint32_t a = first + 2 * i, b = first + 2 * ((i + 1) % SIDES);
            PUSH(bench_memory, m.triangles, (triangle){{a, b, b + 1}});
            PUSH(bench_memory, m.triangles, (triangle){{a, b + 1, a + 1}});
            if (a == first || b == first) continue;
            PUSH(bench_memory, m.triangles, (triangle){{first, b, a}});
            PUSH(bench_memory, m.triangles, (triangle){{first + 1, a + 1, b + 1}});
        }
    }
    return m;
}

static double box_faces(const mesh *m) {
    double sum = 0;
    for (uint32_t i = 0; i < m->triangles.count; i++) {
        facet f = facet_at(m, i);
        vec size = box_size(facet_bounds(&f));
        sum += size.x * size.y + size.y * size.z + size.z * size.x;
    }
    return sum;
}

/* A ray meets boxes in proportion to their faces' area. */
TEST(a_crowd_of_slivers_is_cut_into_the_same_surface_with_tighter_boxes) {
    mesh rods = make_rods(RODS), rod = make_rods(1);
    const mesh *cut = shorten_slivers(bench_memory, &rods);
    assert_near(mesh_area(cut) / mesh_area(&rods), 1, 1e-9);
    assert_near(mesh_volume(cut), RODS * SIDES * RADIUS * RADIUS * sin(2 * PI / SIDES) / 2, 1e-9);
    assert_below(box_faces(cut), box_faces(&rods) / 4);
    assert_ptr_equal(shorten_slivers(bench_memory, &rod), &rod);
}

/* How many rods hold a point, or -1 if it is where a rod and its polygon differ. */
static int rods_round(vec point) {
    int count = 0;
    for (uint32_t rod = 0; rod < RODS; rod++) {
        vec offset = sub(point, center_of_rod(rod));
        double aside = length(reject(offset, axis_of_rod(rod)));
        if (fabs(dot(offset, axis_of_rod(rod))) > 0.5 || aside > RADIUS) continue;
        if (aside > RADIUS * cos(PI / SIDES)) return -1;
        count++;
    }
    return count;
}

TEST(the_winding_number_counts_the_rods_round_a_point) {
    for (uint32_t is_open = 0; is_open < 2; is_open++) {
        mesh rods = make_rods(RODS);
        rods.triangles.count -= is_open;
        winding w = prepare_winding(bench_memory, &rods);
        double error = 0, inside = 0;
        for (uint64_t i = 0; i < PROBES; i++) {
            vec point = random_point(i + 1000, 0.8);
            int count = rods_round(point);
            if (count >= 0) error += fabs(winding_number(&w, point) - count);
            inside += count > 0;
        }
        assert_above(inside, PROBES / 10.0);
        assert_below(error / PROBES, is_open ? 0.05 : 0);
    }
}

RUN_TESTS(CASE(a_crowd_of_slivers_is_cut_into_the_same_surface_with_tighter_boxes),
          CASE(the_winding_number_counts_the_rods_round_a_point))
