/* Prints the figures of docs/performance.md. Arguments pick some of its parts by name. */
#include "base/progress.h"
#include "base/system.h"
#include "bench/timing.h"
#include "cli/pool.h"
#include "support/models.h"
#include "support/soft_reference.h"
#include "support/wriggle.h"

#include <stdlib.h>
#include <string.h>

enum { ITERATIONS = 6 };

static double step_time(session s, kn_isa isa, uint32_t thread_count) {
    kn_threads threads = pool_open(thread_count);
    double seconds = best_time(step_world, reopen(s, isa, threads).world);
    pool_close(threads);
    return seconds;
}

static void step_reference(void *r) {
    reference_step(r, wriggle, ITERATIONS, 5, 1.0 / 60);
}

static void bench_instruction_sets(void) {
    tet_mesh beam = make_beam(24, 12, 12, xyz(4, 1, 1));
    session s = open_body("", TEXT("%s, material = kn.soft { iterations = %d }, %s",
                                   cage_field(&beam), ITERATIONS, WRIGGLE));
    soft_reference r = reference_open(bench_memory, &beam);
    double plain = best_time(step_reference, &r), units = 1e-9 * ITERATIONS * beam.nodes.count;
    double scalar = step_time(s, KN_ISA_SCALAR, 1);
    printf("\nA whole step of a muscled, damped beam: %u nodes, %d iterations, one thread\n"
           "%-12s %10s %22s %10s\n%-12s %10.0f %22.1f %9.1fx\n",
           beam.nodes.count, ITERATIONS, "", "us a step", "ns a region-iteration", "speed",
           "reference", 1e6 * plain, plain / units, scalar / plain);
    for (kn_isa isa = KN_ISA_SCALAR; kn_isa_name(isa); isa++) {
        if (!kn_isa_available(isa)) continue;
        double seconds = isa == KN_ISA_SCALAR ? scalar : step_time(s, isa, 1);
        printf("%-12s %10.0f %22.1f %9.1fx\n", kn_isa_name(isa), 1e6 * seconds, seconds / units,
               scalar / seconds);
    }
}

static void bench_sizes(void) {
    printf("\nGrowth: the same muscle in a fitted cage, widest instruction set\n%8s %8s %10s %10s "
           "%12s %12s %12s\n",
           "nodes", "bake s", "ms a step", "ns a node", "two threads", "blob B/node",
           "state B/node");
    const int budgets[] = {5000, 15000, 50000};
    for (size_t i = 0; i < COUNT_OF(budgets); i++) {
        double start = seconds_now();
        session s = open_body(
            "",
            TEXT(
                "shape = kn.box { size = { 4, 1, 1 }, position = { 2, 0.5, 0.5 } }, vertices = 500,"
                "cage = kn.fit { nodes = %d }, material = kn.soft { iterations = %d }, %s",
                budgets[i], ITERATIONS, WRIGGLE));
        double bake = seconds_now() - start, nodes = s.info->node_count;
        double one = step_time(s, KN_ISA_BEST, 1), two = step_time(s, KN_ISA_BEST, 2);
        printf("%8.0f %8.2f %10.2f %10.1f %11.2fx %12.0f %12.0f\n", nodes, bake, 1e3 * one,
               1e9 * one / nodes, one / two, (double)s.file.size / nodes,
               (double)state_size(s) / nodes);
    }
}

typedef struct reading {
    session session;
    kn_output output;
} reading;

static void read_vertices(void *subject) {
    reading *r = subject;
    kn_body_read_vertices(r->session.world, r->session.body, &r->output);
}

static void bake_file(void *path) {
    open_scene(path, NULL);
}

static void bench_scenes(void) {
    static const char *const names[] = {"jellyfish", "worm", "snake"};
    printf("\nScenes: one thread, widest instruction set\n%-12s %8s %8s %8s %10s %20s\n", "",
           "nodes", "vertices", "bake s", "us a step", "us to read the mesh");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *path = TEXT("scenes/%s.lua", names[i]);
        session s = open_scene(path, NULL);
        reading r = {s, kn_default_output(NEW(bench_memory, vec, s.info->vertex_count))};
        r.output.normals = NEW(bench_memory, vec, s.info->vertex_count);
        printf("%-12s %8u %8u %8.2f %10.1f %20.1f\n", names[i], s.info->node_count,
               s.info->vertex_count, best_time(bake_file, path), 1e6 * step_time(s, KN_ISA_BEST, 1),
               1e6 * best_time(read_vertices, &r));
    }
}

static void name_processor(void) {
    char line[256];
    FILE *file = fopen("/proc/cpuinfo", "r");
    while (file && fgets(line, sizeof line, file))
        if (strncmp(line, "model name", 10) == 0 && strchr(line, ':')) {
            printf("%u x%s", processor_count(), strchr(line, ':') + 1);
            break;
        }
    if (file) fclose(file);
}

static void bench_dense_meshes(void) {
    printf("\nAn OBJ of a ball, in a cage of 1000 nodes\n%12s %8s\n", "triangles", "bake s");
    const int rings[] = {50, 158, 501};
    for (size_t i = 0; i < COUNT_OF(rings); i++) {
        mesh ball = ball_mesh(rings[i]);
        write_obj_file("ball.obj", &ball);
        const char *path = write_text(
            "ball.lua",
            one_body("", "shape = kn.mesh { file = 'ball.obj' }, cage = kn.fit { nodes = 1000 }"));
        double start = seconds_now();
        bake_file((void *)path);
        printf("%12u %8.2f\n", ball.triangles.count, seconds_now() - start);
    }

    printf("Peak memory so far: %ld MB\n", peak_memory());
}

int main(int count, char **arguments) {
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"isa", bench_instruction_sets},
                 {"sizes", bench_sizes},
                 {"scenes", bench_scenes},
                 {"meshes", bench_dense_meshes},
                 {"bullet", bench_against_bullet},
                 {"bullet-large", bench_against_bullet_large},
                 {"elastic", bench_elastic},
                 {"puppets", bench_puppets},
                 {"cloth", bench_cloth},
                 {"examples", bench_examples},
                 {"table", bench_table},
                 {"crowds", bench_crowds},
                 {"landing", bench_landing},
                 {"distant", bench_distant},
                 {"pile", bench_pile},
                 {"large-landings", bench_large_landings},
                 {"sleepers", bench_sleepers},
                 {"memory", bench_memory_use},
                 {"drape", bench_drape},
                 {"pictures", bench_pictures},
                 {"levels", bench_levels},
                 {"characters", bench_characters},
                 {"soak", bench_soak}};
    setvbuf(stdout, NULL, _IOLBF, 0);
    name_processor();
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        bool is_wanted = count == 1;
        for (int k = 1; k < count; k++) is_wanted |= strcmp(arguments[k], parts[i].name) == 0;
        if (is_wanted) parts[i].run();
        clear_workbench();
    }
    return 0;
}
