#include "train/fit.h"

#include "base/progress.h"
#include "base/staging.h"
#include "train/rehearsal.h"

#include <string.h>
#include <unistd.h>

#define HEADING "-- Muscles that `knead fit` found."
#define WORTHWHILE 0.02 /* of the motion's square strain: what one more muscle must account for */
#define STILL 1e-8      /* a mean square strain that is only rounding */

enum { USUAL_MOST = 8, MOST_SAMPLES = 500 /* of a field: enough for the usual cage */ };

/* kn.strokes would not do for fibres, since it lays them along the surface. */
static const char PREAMBLE[] =
    "local kn = require \"knead\"\n\n"
    "local function nearest_of(samples)\n"
    "  return function(x, y, z)\n"
    "    local least, found = math.huge, nil\n"
    "    for i = 1, #samples do\n"
    "      local p = samples[i][1]\n"
    "      local gap = (p[1] - x) ^ 2 + (p[2] - y) ^ 2 + (p[3] - z) ^ 2\n"
    "      if gap < least then least, found = gap, samples[i][2] end\n"
    "    end\n"
    "    return found\n"
    "  end\n"
    "end\n\n"
    "return {\n";

static uint32_t sample_count(const motion *m) {
    return m->cage.nodes.count < MOST_SAMPLES ? m->cage.nodes.count : MOST_SAMPLES;
}

static uint32_t sampled_node(const motion *m, uint32_t sample) {
    return (uint32_t)((uint64_t)sample * m->cage.nodes.count / sample_count(m));
}

static void put_vector(FILE *out, vec v) {
    fprintf(out, "{%.5g, %.5g, %.5g}", v.x, v.y, v.z);
}

static void put_paint(FILE *out, const motion *m, const char *name, const double *values,
                      double factor) {
    fprintf(out, "    %s = kn.paint {", name);
    for (uint32_t i = 0; i < sample_count(m); i++) {
        fputs(i % 2 ? " {" : "\n      {", out);
        put_vector(out, m->cage.nodes.at[sampled_node(m, i)]);
        fprintf(out, ", %.3f},", factor * values[sampled_node(m, i)]);
    }
    fputs("\n    },\n", out);
}

static void put_channel(FILE *out, const char *name, const double *levels, double period) {
    fprintf(out, "      %s = {", name);
    for (int t = 0; t < FRAMES; t++)
        fprintf(out, "%s{%.4g, %.4f},", t % 4 ? " " : "\n        ", period * t / FRAMES,
                clamp(exp(levels[t]), 0.1, 10));
    fputs("\n      },\n", out);
}

static void put_muscle(FILE *out, const motion *m, const fitted_muscle *f, uint32_t index) {
    double longest = 1;
    for (uint32_t i = 0; i < m->cage.nodes.count; i++) longest = greater(f->delays[i], longest);
    fprintf(out,
            "  kn.muscle {\n    name = \"fitted%u\",\n    speed = %.6g,\n    graph = kn.graph {\n  "
            "    period = %.9g, ease_in = %.4g,\n",
            index + 1, 1 / (longest * m->period), m->period, m->period / 2);
    put_channel(out, "along", f->along, m->period);
    put_channel(out, "through", f->across, m->period);
    put_channel(out, "across", f->across, m->period);
    fputs("    },\n    fibers = nearest_of {", out);
    for (uint32_t i = 0; i < sample_count(m); i++) {
        vec fiber = f->fibers[sampled_node(m, i)];
        fputs("\n      {", out);
        put_vector(out, m->cage.nodes.at[sampled_node(m, i)]);
        fprintf(out, ", {%.3f, %.3f, %.3f}},", fiber.x, fiber.y, fiber.z);
    }
    fputs("\n    },\n", out);
    put_paint(out, m, "amplitude", f->amplitudes, 1);
    put_paint(out, m, "phase", f->delays, 1 / longest);
    fputs("  },\n", out);
}

/* So that a slip of the fingers cannot overwrite a script. */
static bool may_replace(arena *memory, const char *path, fault *error) {
    bytes old;
    return access(path, F_OK) != 0 ||
           (read_unlisted(memory, path, 64 * MEGABYTE, &old, error) &&
            (strncmp(old.at, HEADING, strlen(HEADING)) == 0 ||
             FAIL(error, in_file(path),
                  "it is not from `knead fit`, so it is kept; choose another name")));
}

bool fit_muscles(arena *memory, const kn_blob *blob, location where, const char *body,
                 uint32_t most, const char *path, fault *error) {
    motion m;
    if (!may_replace(memory, path, error) || !record_motion(memory, blob, body, where, &m, error))
        return false;
    if (!(strain_left(&m) > STILL))
        return FAIL(error, where, "the body does not change its shape, so there is nothing to fit");
    if (!sharpen_strains(memory, &m, where, error)) return false;
    double whole = strain_left(&m), left = whole;
    muscle_list muscles = {0};
    while (muscles.count < (most ? most : USUAL_MOST)) {
        progress_show("fitting muscles", 1 - left / whole);
        fitted_muscle next = extract_muscle(memory, &m);
        if (!most && muscles.count && left - strain_left(&m) < WORTHWHILE * whole) break;
        PUSH(memory, muscles, next);
        left = strain_left(&m);
    }
    misfit found;
    if (!measure_misfit(&m, muscles, where, &found, error)) return false;
    const char *verdict = arena_print(memory,
                                      "%u muscle%s, with %.0f%% of the square strain. The shape is "
                                      "off by %.2g m, of %.2g m that it moves.",
                                      muscles.count, muscles.count > 1 ? "s" : "",
                                      100 * (1 - left / whole), found.with, found.without);
    forget_read(path);
    staged_file *file = stage_file(memory, path, error);
    if (!file) return finish_staging(false, error);
    fprintf(file->stream, HEADING "\n-- %s\n%s", verdict, PREAMBLE);
    for (uint32_t i = 0; i < muscles.count; i++) put_muscle(file->stream, &m, &muscles.at[i], i);
    fputs("}\n", file->stream);
    if (!finish_staging(true, error)) return false;
    progress_clear();
    printf("%s: %s\n", path, verdict);
    return true;
}
