/* Table 1 of the puppet paper: ten handles on a 50 x 50 sheet. */
#include "bench/timing.h"
#include "support/models.h"

typedef struct performance {
    session session;
    int step;
} performance;

/* With `has_centers`, each square is four triangles. */
static uint32_t write_sheet(uint32_t side, bool has_centers) {
    mesh sheet = {0};
    double cell = 50.0 / (side - 1);
    for (uint32_t z = 0; z < side; z++)
        for (uint32_t x = 0; x < side; x++)
            PUSH(bench_memory, sheet.points, xyz(x * cell - 25, 0, z * cell - 25));
    for (uint32_t i = side; i < side * side; i++) {
        if (i % side == 0) continue;
        const uint32_t rim[4] = {i, i - side, i - side - 1, i - 1};
        vec center = mix(sheet.points.at[rim[0]], sheet.points.at[rim[2]], 0.5);
        for (int k = !has_centers; k < 3 + has_centers; k++)
            PUSH(bench_memory, sheet.triangles,
                 (triangle){{has_centers ? sheet.points.count : i, rim[k], rim[(k + 1) % 4]}});
        if (has_centers) PUSH(bench_memory, sheet.points, center);
    }
    write_obj_file("sheet.obj", &sheet);
    return sheet.points.count;
}

static vec handle_at(int index, int count, int step) {
    int across = count > 10 ? (int)sqrt(count) : 5, row = index / across;
    return xyz(50 * ((index % across + 0.5) / across - 0.5), sin(0.1 * step + index) * 5 / across,
               50 * ((row + 0.5) * across / count - 0.5));
}

static void perform_step(void *subject) {
    performance *p = subject;
    p->step++;
    for (uint32_t i = 0; i < p->session.info->handle_count; i++)
        kn_body_move_handle(p->session.world, p->session.body, i,
                            handle_at((int)i, (int)p->session.info->handle_count, p->step).at);
    kn_world_step(p->session.world);
}

static double time_puppet(const char *mode, double radius, int count) {
    FILE *out = fopen(temporary("scene.lua"), "w");
    fprintf(out,
            "local kn = require 'knead' return kn.scene { bodies = { kn.puppet { shape = kn.mesh { "
            "file = 'sheet.obj' }, mode = '%s', radius = %g, handles = {",
            mode, radius);
    for (int i = 0; i < count; i++) {
        vec start = handle_at(i, count, 0);
        fprintf(out, "{ position = { %g, %g, %g } },\n", start.x, start.y, start.z);
    }
    fputs("} } } }", out);
    fclose(out);
    return best_time(perform_step, &(performance){open_scene(temporary("scene.lua"), NULL), 0});
}

void bench_puppets(void) {
    static const struct {
        uint32_t side;
        bool has_centers;
        const char *paper;
    } sheets[] = {{33, false, "2361 / 2747"},
                  {65, false, "8929 / 10406"},
                  {129, false, "35714 / 42735"},
                  {129, true, "74627 / 91743"},
                  {1000, false, ""}};
    static const double radii[] = {10, 20, 40, 60, 80};
    printf("\nPuppets: us a step, anchored / sculpt, by radius; ten handles, one thread\n%9s",
           "vertices");
    for (size_t k = 0; k < COUNT_OF(radii); k++) printf(" %17g", radii[k]);
    printf("  the paper's, at 80\n");
    for (size_t i = 0; i < COUNT_OF(sheets); i++) {
        printf("%9u", write_sheet(sheets[i].side, sheets[i].has_centers));
        for (size_t k = 0; k < COUNT_OF(radii); k++)
            printf(" %8.1f /%7.1f", 1e6 * time_puppet("anchored", radii[k], 10),
                   1e6 * time_puppet("sculpt", radii[k], 10));
        printf("  %s\n", sheets[i].paper);
        clear_workbench();
    }
    write_sheet(300, false);
    printf("10,000 anchored handles of radius 1.5 on 90,000 vertices: %.0f us\n",
           1e6 * time_puppet("anchored", 1.5, 10000));
}
