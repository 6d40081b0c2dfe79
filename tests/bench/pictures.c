/* What `knead run` takes to write a GIF of four seconds, from a blob. */
#include "base/progress.h"
#include "bench/timing.h"
#include "support/shell.h"

#include <stdlib.h>
#include <sys/resource.h>

enum { RUNS = 3 };

static double children_seconds(void) {
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static void time_gif(const char *name, const char *camera) {
    session s = open_scene(TEXT("scenes/%s.lua", name), NULL);
    write_bytes("a.knb", s.file.at, s.file.size);
    const char *line = TEXT("run a.knb -o a.gif --camera %s --steps %.0f", camera,
                            4 / kn_blob_scene(s.blob)->step);
    double wall = INFINITY, processor = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = seconds_now(), used = children_seconds();
        if (knead(line).status != 0) abort();
        wall = lesser(wall, seconds_now() - start);
        processor = lesser(processor, children_seconds() - used);
    }
    printf("%-10s %-7s %8.2f %12.2f %8.2f\n", name, camera, wall, processor,
           1e-6 * (double)contents_of("a.gif").size);
}

void bench_pictures(void) {
    printf("\nA GIF of 4 s, at 560 x 420\n%-10s %-7s %8s %12s %8s\n", "scene", "camera", "wall s",
           "processor s", "MB");
    time_gif("walker", "fixed");
    time_gif("walker", "follow");
    time_gif("jellyfish", "follow");
}
