#include "cli/grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_range(const char *text, double range[3]) {
    for (int i = 0; i < 3; i++) {
        char *after;
        range[i] = strtod(text, &after);
        if (after == text || *after != (i < 2 ? ':' : '\0') || !isfinite(range[i])) return false;
        text = after + 1;
    }
    return true;
}

static bool read_values(arena *memory, const char *text, grid_axis *axis, fault *error) {
    double range[3];
    if (read_range(text, range)) {
        if (!(range[2] >= 2 && range[2] <= MOST_RUNS && range[2] == floor(range[2])))
            return FAIL(error, NOWHERE,
                        "--vary %s: the last of FROM:TO:COUNT must be a whole number from 2 to %d",
                        axis->name, MOST_RUNS);
        for (int i = 0; i < (int)range[2]; i++)
            PUSH(memory, axis->values,
                 arena_print(memory, "%.12g",
                             (range[0] * (range[2] - 1 - i) + range[1] * i) / (range[2] - 1)));
        return true;
    }
    for (int length = 0, depth = 0;; length++) {
        depth += (text[length] == '{') - (text[length] == '}');
        if (text[length] && (text[length] != ',' || depth > 0)) continue;
        if (length == 0)
            return FAIL(error, NOWHERE, "--vary %s has an empty value; look for a stray comma",
                        axis->name);
        PUSH(memory, axis->values, arena_print(memory, "%.*s", length, text));
        if (!text[length]) return true;
        text += length + 1;
        length = -1;
    }
}

bool read_grid(arena *memory, const char *const *varied, grid *g, fault *error) {
    *g = (grid){.run_count = 1};
    for (; *varied; varied++) {
        int length = (int)strcspn(*varied, "=");
        grid_axis axis = {arena_print(memory, "%.*s", length, *varied)};
        for (uint32_t i = 0; i < g->axes.count; i++)
            if (strcmp(g->axes.at[i].name, axis.name) == 0)
                return FAIL(error, NOWHERE, "--vary %s is given twice; list its values once",
                            axis.name);
        if (!read_values(memory, *varied + length + ((*varied)[length] == '='), &axis, error))
            return false;
        if ((double)g->run_count * axis.values.count > MOST_RUNS)
            return FAIL(error, NOWHERE, "the grid has over %d runs; vary less", MOST_RUNS);
        g->run_count *= axis.values.count;
        PUSH(memory, g->axes, axis);
    }
    return true;
}

const char *grid_value(const grid *g, uint32_t run, uint32_t axis) {
    for (uint32_t i = axis + 1; i < g->axes.count; i++) run /= g->axes.at[i].values.count;
    return g->axes.at[axis].values.at[run % g->axes.at[axis].values.count];
}
