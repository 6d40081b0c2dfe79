#include "bake/gait/record.h"

#include "base/staging.h"
#include "script/script.h"

#define ALIKE 0.03 /* cages of one shape differ by about this from machine to machine */

enum { FORMAT = 1, VECTORS_IN_A_LINE = 5, POINTS_IN_A_LINE = 3 };

double as_written(double number) {
    return round(number * 1e4) / 1e4 + 0.0;
}

/* ---- Reading ---- */

static vec *read_vectors(arena *memory, const value *list) {
    vec *vectors = NEW(memory, vec, list ? list->count : 0);
    for (uint32_t i = 0; list && i < list->count; i++) vectors[i] = as_vec(list->items[i]);
    return vectors;
}

static void read_muscle(arena *memory, const value *data, gait_muscle *muscle, double *drive) {
    *muscle = (gait_muscle){(int)number_field(data, "mirror"), number_field(data, "reach"),
                            read_vectors(memory, field(data, "moves"))};
    for (int i = 0; i < 2; i++) {
        drive[BEAT + i] = field(data, "beat")->items[i]->number;
        drive[TURN_BEAT + i] = field(data, "turn_beat")->items[i]->number;
    }
    drive[STANCE] = number_field(data, "stance");
    drive[TURN] = number_field(data, "turn");
    drive[ROLL] = number_field(data, "roll");
    drive[PITCH] = number_field(data, "pitch");
}

bool read_gait(arena *memory, const char *path, gait_record *r, fault *error) {
    script *file = script_open_gait(path, error);
    if (!file) return false;
    const value *data = script_scene(file), *muscles = field(data, "muscles"),
                *points = field(data, "points");
    *r = (gait_record){(uint32_t)number_field(data, "seed"),
                       (uint32_t)number_field(data, "rounds"),
                       number_field(data, "score"),
                       number_field(data, "speed"),
                       number_field(data, "spread"),
                       .rhythm = {number_field(data, "period"), number_field(data, "trim"),
                                  number_field(data, "slowing"),
                                  number_field(data, "alternates") != 0}};
#define READ_CONDITION(name) r->trained_on.name = number_field(field(data, "trained_on"), #name);
    GAIT_CONDITIONS(READ_CONDITION)
    r->muscles.points = (vec_list){read_vectors(memory, points), points->count, 0};
    r->muscles.count = muscles->count;
    for (uint32_t i = 0; i < muscles->count; i++)
        read_muscle(memory, muscles->items[i], &r->muscles.at[i], r->rhythm.drives[i]);
    script_close(file);
    return true;
}

/* ---- Writing ---- */

static void put_vectors(FILE *out, const char *name, const vec *vectors, uint32_t count,
                        uint32_t in_a_line, int indent) {
    fprintf(out, "%*s%s = {", indent, "", name);
    for (uint32_t i = 0; i < count; i++) {
        if (i % in_a_line == 0) fprintf(out, "\n%*s", indent + 1, "");
        fprintf(out, " {%.9g, %.9g, %.9g},", vectors[i].x, vectors[i].y, vectors[i].z);
    }
    fprintf(out, "%s%*s},\n", count ? "\n" : "", count ? indent : 0, "");
}

static void put_muscle(FILE *out, const gait_muscle *muscle, const double *d, uint32_t points) {
    fprintf(out,
            "    {\n      stance = %.9g, beat = { %.9g, %.9g }, turn_beat = { %.9g, %.9g },\n"
            "      turn = %.9g, roll = %.9g, pitch = %.9g,",
            d[STANCE], d[BEAT], d[BEAT + 1], d[TURN_BEAT], d[TURN_BEAT + 1], d[TURN], d[ROLL],
            d[PITCH]);
    if (points) fprintf(out, " mirror = %d, reach = %.9g,", muscle->mirror, muscle->reach);
    fputc('\n', out);
    if (points) put_vectors(out, "moves", muscle->moves, points, VECTORS_IN_A_LINE, 6);
    fputs("    },\n", out);
}

static void put_record(FILE *out, const gait_record *r) {
    fprintf(out,
            "-- A gait that `knead train` found. The manual's page on gaits explains its fields.\n"
            "return {\n  format = %d,\n  seed = %u, rounds = %u, score = %.9g, speed = %.3g, "
            "spread = %.9g,\n"
            "  trained_on = {\n",
            FORMAT, r->seed, r->rounds, r->score, r->speed, r->spread);
#define PUT_CONDITION(name)                                                                        \
    if (r->trained_on.name != 0) fprintf(out, "    " #name " = %.4g,\n", r->trained_on.name);
    GAIT_CONDITIONS(PUT_CONDITION)
    fprintf(out, "  },\n  period = %.9g, alternates = %s, trim = %.9g, slowing = %.9g,\n",
            r->rhythm.period, r->rhythm.alternates ? "true" : "false", r->rhythm.trim,
            r->rhythm.slowing);
    put_vectors(out, "points", r->muscles.points.at, r->muscles.points.count, POINTS_IN_A_LINE, 2);
    fputs("  muscles = {\n", out);
    for (uint32_t i = 0; i < r->muscles.count; i++)
        put_muscle(out, &r->muscles.at[i], r->rhythm.drives[i], r->muscles.points.count);
    fputs("  },\n}\n", out);
}

bool write_gait(const char *path, const gait_record *r, fault *error) {
    arena scratch = {0};
    forget_read(path);
    staged_file *file = stage_file(&scratch, path, error);
    if (file) put_record(file->stream, r);
    bool is_written = finish_staging(file != NULL, error);
    arena_free(&scratch);
    return is_written;
}

/* ---- Using ---- */

static const char *add_change(arena *memory, const char *list, const char *name, double then,
                              double now) {
    if (fabs(now - then) <= ALIKE * greater(fabs(then), fabs(now))) return list;
    return arena_print(memory, "%s%s%s was %.3g and is %.3g", list ? list : "", list ? ", " : "",
                       name, then, now);
}

const char *list_changes(arena *memory, const conditions *then, const conditions *now) {
    const char *list = NULL;
#define COMPARE_CONDITION(name) list = add_change(memory, list, #name, then->name, now->name);
    GAIT_CONDITIONS(COMPARE_CONDITION)
    return list;
}

void store_rhythm(const rhythm *r, uint32_t count, kn_stored_gait *gait, kn_drive *drives) {
    gait->period = r->period;
    gait->trim = (float)r->trim;
    gait->slowing = (float)r->slowing;
    for (uint32_t i = 0; i < count; i++) {
        const double *d = r->drives[i];
        drives[i] = (kn_drive){(float)d[STANCE],
                               {(float)d[BEAT], (float)d[BEAT + 1]},
                               {(float)d[TURN_BEAT], (float)d[TURN_BEAT + 1]},
                               (float)d[TURN],
                               (float)d[ROLL],
                               (float)d[PITCH]};
    }
}
