/* Fitted cages, and the guard round TetGen. */
#include "geometry/fill.h"
#include "geometry/lattice.h"
#include "support/models.h"
#include "support/testing.h"

static session open_fit(const char *shape, int nodes) {
    return open_body(
        "", TEXT("shape = %s, vertices = 2000, cage = kn.fit { nodes = %d }", shape, nodes));
}

/* 2 for each ball, less 2 for each hole through one. */
static int euler_characteristic(session s) {
    mesh m = boundary_of(s);
    return (int)m.points.count - (int)m.triangles.count / 2;
}

TEST(meets_the_budget_without_slivers) {
    const char *shapes[] = {
        "kn.sphere { radius = 1 }", "kn.box { size = { 3, 1, 2 } }",
        "kn.torus { radius = 1, tube_radius = 0.1 }",
        "kn.subtract { kn.box { size = { 2, 2, 2 } }, kn.sphere { radius = 1.3 } }",
        "kn.union { kn.sphere { radius = 1 }, kn.capsule { radius = 0.04, length = 5 } }"};
    const int budgets[] = {73, 470, 3000};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        for (size_t j = 0; j < COUNT_OF(budgets); j++) {
            tet_mesh cage = cage_of(open_fit(shapes[i], budgets[j]));
            assert_near(cage.nodes.count, budgets[j], 0.1 * budgets[j]);
            assert_above(worst_quality(&cage), 0.1);
        }
}

/* Of linear elasticity with lumped masses, by power iteration. Poisson's ratio is 0.4, and the
 * shear modulus and the density are 1. */
static double highest_frequency(const tet_mesh *m) {
    const double lambda = 4;
    uint32_t count = m->nodes.count;
    double *masses = NEW(bench_memory, double, count), growth = 0;
    vec *moves = NEW(bench_memory, vec, count), *forces = NEW(bench_memory, vec, count);
    for (const tet *t = m->tets.at; t < m->tets.at + m->tets.count; t++)
        for (int k = 0; k < 4; k++) masses[t->node[k]] += tet_volume(m, *t) / 4;
    for (uint32_t i = 0; i < 3 * count; i++) moves[i / 3].at[i % 3] = sin((double)i * i);
    for (int round = 0; round < 100; round++) {
        for (const tet *t = m->tets.at; t < m->tets.at + m->tets.count; t++) {
            mat edges = tet_edges(m, *t), inverse = inverse_transposed(&edges), shift = {0};
            const vec *g = inverse.column;
            const vec slopes[4] = {scale(add(add(g[0], g[1]), g[2]), -1), g[0], g[1], g[2]};
            for (int k = 0; k < 4; k++) add_outer(&shift, moves[t->node[k]], slopes[k]);
            double swell = shift.column[0].x + shift.column[1].y + shift.column[2].z;
            for (int k = 0; k < 4; k++) {
                vec shear = add(apply(&shift, slopes[k]), apply_transposed(&shift, slopes[k]));
                forces[t->node[k]] =
                    add_scaled(forces[t->node[k]], add_scaled(shear, slopes[k], lambda * swell),
                               determinant(&edges) / 6);
            }
        }
        double sum = 0;
        for (uint32_t i = 0; i < count; i++) sum += square(forces[i]) / masses[i];
        growth = sqrt(sum);
        for (uint32_t i = 0; i < count; i++) {
            moves[i] = scale(forces[i], 1 / (masses[i] * growth));
            forces[i] = all(0);
        }
    }
    return sqrt(growth);
}

/* The lattice is a cube with as many nodes in as much volume. */
TEST(rings_no_higher_than_a_lattice) {
    const struct {
        const char *shape;
        double most; /* a tenth above what it reaches; an untuned cage is well above */
    } cases[] = {{"kn.sphere { radius = 1 }", 0.83},
                 {"kn.capsule { radius = 0.2, length = 1 }", 0.86},
                 {"kn.box { size = { 1, 1, 1 } }", 1.0},
                 {"kn.torus { radius = 1, tube_radius = 0.3 }", 0.82}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        tet_mesh cage = cage_of(open_fit(cases[i].shape, 512));
        box cube = {all(0), all(cbrt(tets_volume(&cage)))};
        tet_mesh lattice = make_lattice(bench_memory, cube, (const uint32_t[]){7, 7, 7});
        assert_above(cases[i].most, highest_frequency(&cage) / highest_frequency(&lattice));
    }
}

TEST(keeps_a_box_flat_and_sharp) {
    session s = open_fit("kn.box { size = { 1, 1, 1 } }", 500);
    mesh boundary = boundary_of(s);
    for (uint32_t i = 0; i < boundary.triangles.count; i++)
        for (int k = 0; k < 3; k++) {
            vec p = boundary.points.at[boundary.triangles.at[i].corner[k]];
            assert_near(largest_of(most(p, scale(p, -1))), 0.5, 0.003);
        }
    assert_near(s.info->volume, 1, 0.002);
}

TEST(is_tight_and_closed) {
    session s = open_fit("kn.ellipsoid { radii = { 1, 0.5, 0.75 } }", 800);
    mesh boundary = boundary_of(s);
    assert_near(s.info->volume, PI / 2, 0.02 * PI / 2);
    assert_near(mesh_volume(&boundary), s.info->volume, 1e-5);
    assert_near(s.info->mass, 1000 * s.info->volume, 1e-6);
}

TEST(keeps_a_thin_wall_whole) {
    session s = open_fit("kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 0.96 },"
                         "kn.box { size = { 3, 2, 3 }, position = { 0, 1, 0 } } }",
                         400);
    assert_int_equal(euler_characteristic(s), 2);
    vec_list nodes = nodes_of(s);
    for (uint32_t i = 0; i < nodes.count; i++) assert_near(length(nodes.at[i]), 0.98, 0.1);
}

TEST(keeps_holes_cavities_and_pieces) {
    assert_int_equal(
        euler_characteristic(open_fit("kn.torus { radius = 1, tube_radius = 0.02 }", 200)), 0);
    session hollow =
        open_fit("kn.subtract { kn.sphere { radius = 1 }, kn.sphere { radius = 0.7 } }", 800);
    assert_int_equal(euler_characteristic(hollow), 4);
    assert_near(hollow.info->volume, 4.0 / 3 * PI * (1 - 0.343), 0.1);
    assert_int_equal(euler_characteristic(open_fit("kn.union { kn.sphere { radius = 1 }, kn.sphere "
                                                   "{ radius = 0.05, position = { 2, 0, 0 } } }",
                                                   200)),
                     4);
}

TEST(vertices_are_tied_closely) {
    session s = open_fit("kn.torus { radius = 1, tube_radius = 0.3 }", 300);
    for (const kn_embedding *e = s.info->embedding; e < s.info->embedding + s.info->vertex_count;
         e++) {
        assert_near(e->weights[0] + e->weights[1] + e->weights[2] + e->weights[3], 1, 1e-5);
        for (int k = 0; k < 4; k++) assert_above(e->weights[k], -0.7);
    }
}

TEST(tetgen_fails_without_harm) {
    tet_mesh filled;
    mesh m = box_mesh(4, all(1));
    assert_true(fill_with_tets(bench_memory, &m, (vec_list){0}, 10, &filled));
    assert_near(tets_volume(&filled), 1, 1e-9);

    m.triangles.count--; /* open */
    assert_false(fill_with_tets(bench_memory, &m, (vec_list){0}, 2, &filled));
    m.triangles.count++;
    m.points.at[5].z = 1.7; /* through the opposite side */
    assert_false(fill_with_tets(bench_memory, &m, (vec_list){0}, 2, &filled));
}

TEST(tetgen_is_stopped_at_its_time_limit) {
    tet_mesh filled;
    mesh m = box_mesh(50, all(1));
    assert_false(fill_with_tets(bench_memory, &m, (vec_list){0}, 1e-3, &filled));
}

TEST(a_mirrored_cage_is_symmetric_and_whole) {
    session s = open_body(
        "",
        "shape = kn.union { kn.ellipsoid { radii = { 0.5, 0.3, 0.2 } }, kn.sphere { radius = 0.2, "
        "position = { 0.4, 0.3, 0 } },"
        "position = { 0, 0, 1 } }, vertices = 1500, cage = kn.fit { nodes = 200, mirror = true }");
    tet_mesh cage = cage_of(s);
    for (uint32_t i = 0; i < cage.nodes.count; i++) {
        vec image = xyz(cage.nodes.at[i].x, cage.nodes.at[i].y, 2 - cage.nodes.at[i].z);
        double nearest = INFINITY;
        for (uint32_t k = 0; k < cage.nodes.count; k++)
            nearest = lesser(distance(image, cage.nodes.at[k]), nearest);
        assert_below(nearest, 2e-3);
    }
    mesh drawn = surface_of(s), boundary = boundary_of(s);
    assert_near(cage.nodes.count, 200, 40);
    assert_above(worst_quality(&cage), 0.1);
    assert_near(tets_volume(&cage) / mesh_volume(&drawn), 1, 0.1);
    assert_near(mesh_area(&boundary) / mesh_area(&drawn), 1, 0.1); /* so it has no crack */
}

RUN_TESTS(CASE(a_mirrored_cage_is_symmetric_and_whole), CASE(meets_the_budget_without_slivers),
          CASE(rings_no_higher_than_a_lattice), CASE(keeps_a_box_flat_and_sharp),
          CASE(is_tight_and_closed), CASE(keeps_a_thin_wall_whole),
          CASE(keeps_holes_cavities_and_pieces), CASE(vertices_are_tied_closely),
          CASE(tetgen_fails_without_harm), CASE(tetgen_is_stopped_at_its_time_limit))
