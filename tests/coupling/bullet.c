/* Runs runtime/examples/bullet.cpp, and holds its crate to a press that has no mass. */
#include "support/shell.h"
#include "support/testing.h"

#include <stdlib.h>

#define MATTRESS "runtime/examples/mattress.lua"
#define CRATE_HALF 0.2 /* m, of its height */
#define START 0.7      /* m */

/* Heights of the crate's middle */
typedef struct press {
    double touches, bears;
} press;

/* Lowers a box by `stride` metres in a step, or less once it nears the weight. */
static press press_slowly(session s, double weight, double stride) {
    advance(s, 120);
    press p = {0};
    vec_list nodes = nodes_of(s);
    for (uint32_t i = 0; i < nodes.count; i++)
        if (fabs(nodes.at[i].x) < 0.3 && fabs(nodes.at[i].z) < 0.3)
            p.touches = greater(nodes.at[i].y + CRATE_HALF, p.touches);
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_BOX);
    memcpy(def.half, (float[]){0.3f, (float)CRATE_HALF, 0.3f}, sizeof def.half);
    def.friction = 0.5f;
    def.position[1] = p.bears = p.touches;
    kn_collider_id ram;
    assert_int_equal(kn_collider_add(s.world, &def, &ram), KN_OK);
    float force[3] = {0};
    for (int step = 0; step < 600; step++) {
        p.bears -= stride * (1 - force[1] / weight);
        kn_collider_move(s.world, ram, xyz(0, p.bears, 0).at, NULL);
        kn_world_step(s.world);
        kn_collider_read_load(s.world, ram, force, NULL);
    }
    assert_near(force[1], weight, 0.02 * weight);
    return p;
}

typedef struct fall {
    double fastest, highest; /* the second after it has landed */
    double height, tremor;   /* at the end, and the way that it went in the last second */
} fall;

static fall drop_crate(session s, double mass, double landed) {
    write_bytes("a.knb", s.file.at, s.file.size);
    outcome o = run_shell(TEXT("\"$BUILD/examples/bullet\" a.knb %g", mass));
    assert_int_equal(o.status, 0);
    fall f = {0};
    for (const char *line = o.out; *line; line = strchr(line, '\n') + 1) {
        double time = atof(line), speed = atof(strstr(line, "moves at") + 8);
        double height = atof(strstr(line, "is at") + 5);
        if (time > 7) f.tremor += fabs(height - f.height);
        f.height = height;
        f.fastest = greater(speed, f.fastest);
        if (time > landed) f.highest = greater(f.height, f.highest);
    }
    return f;
}

/* No one foam both dents under the lightest crate and bears the heaviest, so each has its own. */
static void check_crate(double ratio, double young) {
    session s = open_scene(MATTRESS, TEXT("young=%g", young));
    double mass = ratio * s.info->mass, weight = 9.81 * mass,
           column = 0.3 * weight / (young * 0.6 * 0.6); /* m, if no foam were beside it */
    press p = press_slowly(s, weight, column / 60);
    double drop = START - p.touches, depth = p.touches - p.bears;
    fall f = drop_crate(s, mass, sqrt(2 * drop / 9.81));
    print_message("pressed to %.3f mm, and rests at %.3f mm\n", 1e3 * depth,
                  1e3 * (p.touches - f.height));
    assert_near(f.height, p.bears, 0.1 * depth);
    assert_below(f.fastest, 1.1 * sqrt(2 * 9.81 * (drop + depth)));
    assert_below(f.highest, START);
    assert_below(f.tremor, 0.1 * depth);
}

TEST(a_crate_of_a_hundredth_the_mass_rests_as_deep_as_a_press) {
    check_crate(0.01, 2e3);
}

TEST(so_does_one_of_a_tenth) {
    check_crate(0.1, 2e3);
}

TEST(so_does_one_of_the_same_mass) {
    check_crate(1, 5e3);
}

TEST(so_does_one_of_ten_times) {
    check_crate(10, 5e4);
}

TEST(so_does_one_of_a_hundred_times) {
    check_crate(100, 5e5);
}

RUN_TESTS(CASE(a_crate_of_a_hundredth_the_mass_rests_as_deep_as_a_press),
          CASE(so_does_one_of_a_tenth), CASE(so_does_one_of_the_same_mass),
          CASE(so_does_one_of_ten_times), CASE(so_does_one_of_a_hundred_times))
