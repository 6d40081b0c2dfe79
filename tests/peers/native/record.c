#include "peers/native/record.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool all_within(const float *numbers, size_t count, double limit) {
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(numbers[i]) < limit)) return false;
    return true;
}

int record(const recorded_engine *engine, int argument_count, char **arguments) {
    if (argument_count != 4) return EXIT_FAILURE;
    long steps = strtol(arguments[1], NULL, 10);
    double budget = strtod(arguments[2], NULL), farthest = strtod(arguments[3], NULL);
    size_t count = 1 + 3 * engine->node_count;
    float *row = calloc(count, sizeof *row);
    bool is_written = row != NULL;
    for (long step = 0; is_written && step < steps && budget > 0; step++) {
        double start = thread_seconds();
        engine->step(engine->world);
        row[0] = (float)(thread_seconds() - start);
        budget -= row[0];
        engine->read_nodes(engine->world, row + 1);
        if (!all_within(row + 1, count - 1, farthest)) break;
        is_written = fwrite(row, sizeof *row, count, stdout) == count;
    }
    free(row);
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
