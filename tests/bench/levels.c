/* What a large level costs a step, a ray, and a host that streams its tiles. */
#include "base/progress.h"
#include "base/table.h"
#include "bench/timing.h"
#include "support/crowds.h"

#include <stdio.h>
#include <string.h>

enum { ACROSS = 128 }; /* boxes in a row, 4 m apart */

typedef struct level {
    kn_world *world;
    kn_collider_id *ids;
    uint32_t count;
    uint64_t turn;
    vec corner, size; /* of the ground that rays are aimed at */
} level;

static double next_share(level *l) {
    return (double)(scramble(++l->turn) >> 11) / 0x1p53;
}

static void add_box(level *l, uint32_t index) {
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_BOX);
    uint32_t row = index / ACROSS;
    memcpy(def.position, xyz(20 + 4 * (index % ACROSS), 0.5, 4.0 * row).at, sizeof def.position);
    kn_collider_add(l->world, &def, &l->ids[index]);
}

static void step_level(void *subject) {
    kn_world_step(((level *)subject)->world);
}

static void swap_and_step(void *subject) {
    level *l = subject;
    uint32_t index = (uint32_t)(next_share(l) * l->count);
    kn_collider_remove(l->world, l->ids[index]);
    add_box(l, index);
    kn_world_step(l->world);
}

/* Slanting down from 10 m above the level. */
static void cast_ray(void *subject) {
    level *l = subject;
    kn_collider_hit hit = {sizeof hit};
    double x = next_share(l), z = next_share(l);
    vec aim = add(l->corner, times(l->size, xyz(x, 0, z)));
    kn_world_cast_ray_at_colliders(l->world, add(aim, xyz(-10, 10, -5)).at, (float[]){1, -1, 0.5f},
                                   100, KN_NONE, &hit);
}

static void cast_rays(void *subject) {
    for (int i = 0; i < 1000; i++) cast_ray(subject);
}

static level open_level(session s, uint32_t count) {
    kn_world_def def = kn_default_world_def(s.blob);
    def.collider_room = count;
    return (level){kn_world_create(&def, NULL), NEW(bench_memory, kn_collider_id, count), count};
}

static void bench_boxes(session s) {
    printf(
        "\nOne awake block on the ground, and distant boxes. Microseconds\n%8s %8s %8s %8s %20s\n",
        "boxes", "to add", "a step", "a ray", "swap one, and step");
    const uint32_t counts[] = {1, 1000, 16000, 256000};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        level l = open_level(s, counts[i]);
        l.corner = xyz(20, 0, 0);
        l.size = xyz(4 * lesser(l.count - 1, ACROSS), 0, 4.0 * l.count / ACROSS);
        double start = seconds_now();
        for (uint32_t k = 0; k < l.count; k++) add_box(&l, k);
        double adding = (seconds_now() - start) / l.count, step = best_time(step_level, &l),
               rays = best_time(cast_rays, &l);
        printf("%8u %8.2f %8.1f %8.2f %20.1f\n", l.count, 1e6 * adding, 1e6 * step, 1e3 * rays,
               1e6 * best_time(swap_and_step, &l));
        kn_world_destroy(l.world);
    }
}

static void report(level *l, const char *name, double start) {
    double seconds = seconds_now() - start, step = best_time(step_level, l);
    printf("%-14s %10u %10.1f %10.1f %10.2f %10.0f\n", name,
           kn_collider_read_triangles(l->world, *l->ids, NULL), 1e3 * seconds, 1e6 * step,
           1e3 * best_time(cast_rays, l), (double)kn_world_save(l->world, NULL, 0) / 1e3);
}

/* Hills of a metre's grid, and then the same as a mesh that is not welded. */
static void bench_terrain(session s, uint32_t samples) {
    float *heights = NEW(bench_memory, float, (size_t)samples *samples);
    for (uint32_t row = 0; row < samples; row++)
        for (uint32_t column = 0; column < samples; column++)
            heights[row * samples + column] = (float)(sin(row / 20.0) * sin(column / 20.0) - 1);
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_HEIGHT_FIELD);
    def.position[0] = def.position[2] = (samples - 1) / 2.0 - 1;
    kn_height_field_def field = kn_default_height_field_def(heights, samples, samples);
    level l = open_level(s, 1);
    l.size = all(samples - 2);
    kn_collider_add_height_field(l.world, &def, &field, l.ids, NULL);
    uint32_t count = kn_collider_read_triangles(l.world, *l.ids, NULL);
    float *corners = NEW(bench_memory, float, 9 * (size_t)count);
    kn_collider_read_triangles(l.world, *l.ids, corners);
    kn_mesh_def soup = kn_default_mesh_def(corners, 3 * count, NULL, count);
    for (int is_mesh = 0; is_mesh < 2; is_mesh++) {
        kn_collider_remove(l.world, *l.ids);
        double start = seconds_now();
        if (is_mesh) kn_collider_add_mesh(l.world, &def, &soup, l.ids, NULL);
        else kn_collider_add_height_field(l.world, &def, &field, l.ids, NULL);
        report(&l, is_mesh ? "unwelded mesh" : "height field", start);
    }
    kn_world_destroy(l.world);
}

/* Every point is a corner, which is the worst case. */
static void bench_hull(session s, uint32_t count) {
    level l = open_level(s, 1);
    float(*points)[3] = arena_allocate(bench_memory, count, sizeof *points);
    for (uint32_t i = 0; i < count; i++) {
        double y = 2 * next_share(&l) - 1, angle = 2 * PI * next_share(&l), r = sqrt(1 - y * y);
        memcpy(points[i], (float[]){(float)(r * cos(angle)), (float)y, (float)(r * sin(angle))},
               sizeof *points);
    }
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_HULL);
    def.position[0] = l.corner.x = 10;
    l.size = all(0.5);
    kn_hull_def hull = kn_default_hull_def(points, count);
    double start = seconds_now();
    kn_collider_add_hull(l.world, &def, &hull, l.ids, NULL);
    report(&l, "hull", start);
    kn_world_destroy(l.world);
}

void bench_levels(void) {
    bench_boxes(open_crowd("sleep = false, " ON_GROUND, block(SOFT_BLOCK)));
    session s =
        open_crowd("sleep = false, colliders = { kn.ground { height = -3 } }", block(SOFT_BLOCK));
    printf("\nThe block on terrain, or beside a hull\n%-14s %10s %10s %10s %10s %10s\n", "",
           "triangles", "ms to add", "us a step", "us a ray", "kB saved");
    bench_terrain(s, 65);
    bench_terrain(s, 1025);
    bench_hull(s, 100);
    bench_hull(s, 100000);
}
