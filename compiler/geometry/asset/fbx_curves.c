#include "geometry/asset/fbx_curves.h"

#include <string.h>

/* A key's flags. */
enum {
    CONSTANT = 0x2,
    CUBIC = 0x8,
    TAKES_NEXT = 0x100, /* a constant one has the next key's value */
    TCB = 0x200,
    STATED_SLOPES = 0x400,
    FLAT_AT_LEVEL = 0x1000, /* where a neighbour has the same value */
    IGNORES_TIME = 0x2000,
    NEVER_OVERSHOOTS = 0x4000,
    OUT_HAS_REACH = 0x1000000,
    NEXT_IN_HAS_REACH = 0x2000000
};

enum { FIRST_WITH_BITS_IN_TEXT = 7200 }; /* a version */

#define THIRD (1.0 / 3)
#define REACH_UNIT 1e-4

/* A run of keys shares four floats: two slopes, two reaches packed in the third, and one more. */
typedef struct key_data {
    float at[4];
} key_data;

static uint32_t as_word(double number) {
    return fabs(number) <= UINT32_MAX ? (uint32_t)(int64_t)number : 0;
}

static key_data data_at(const fbx_document *d, const double *numbers) {
    key_data data;
    for (int i = 0; i < 4; i++) {
        uint32_t bits = as_word(numbers[i]);
        if (!d->is_binary && d->version >= FIRST_WITH_BITS_IN_TEXT)
            memcpy(&data.at[i], &bits, sizeof bits);
        else data.at[i] = (float)clamp(numbers[i], -1e30, 1e30);
    }
    return data;
}

static double chord(const fbx_key *from, const fbx_key *to) {
    return to->time > from->time ? (to->value - from->value) / (to->time - from->time) : 0;
}

/* Such slopes are not stored. At an end, `before` or `after` is the key itself. */
static double automatic_slope(const fbx_key *before, const fbx_key *key, const fbx_key *after) {
    double left = chord(before, key), right = chord(key, after), slope = chord(before, after);
    bool is_level = (before < key && left == 0) || (key < after && right == 0);
    if (key->flags & FLAT_AT_LEVEL && is_level) return 0;
    if (!(key->flags & IGNORES_TIME) && before->time < key->time && key->time < after->time) {
        double share = (key->time - before->time) / (after->time - before->time);
        slope = (slope + left + share * (right - left)) / 2;
    }
    if (!(key->flags & NEVER_OVERSHOOTS)) return slope;
    double steepest = lesser(fabs(left) / key->in.reach, fabs(right) / key->out.reach);
    return left * right > 0 ? clamp(slope, -steepest, steepest) : 0;
}

/* Kochanek and Bartels. */
static void set_tcb_slopes(const fbx_key *before, fbx_key *key, const fbx_key *after,
                           key_data data) {
    double tension = data.at[0], continuity = data.at[1], bias = data.at[2],
           factor = (1 - tension) / (before < key && key < after ? 2 : 1),
           left = factor * (1 + bias) * chord(before, key),
           right = factor * (1 - bias) * chord(key, after);
    key->in.slope = left + right + continuity * (right - left);
    key->out.slope = left + right - continuity * (right - left);
}

static void set_handles(fbx_curve curve, uint32_t index, key_data data) {
    fbx_key *key = &curve.at[index], *before = key - (index > 0),
            *after = key + (index + 1 < curve.count);
    uint32_t reaches;
    memcpy(&reaches, &data.at[2], sizeof reaches);
    key->out.slope = data.at[0];
    if (key->flags & OUT_HAS_REACH) key->out.reach = REACH_UNIT * (reaches & 0xffff);
    if (key < after) {
        after->in.slope = key->flags & TCB ? 0 : data.at[1];
        if (key->flags & NEXT_IN_HAS_REACH) after->in.reach = REACH_UNIT * (reaches >> 16);
    }
    if (!(key->flags & CUBIC) || key->flags & STATED_SLOPES) return;
    if (key->flags & TCB) set_tcb_slopes(before, key, after, data);
    else key->in.slope = key->out.slope = automatic_slope(before, key, after);
}

fbx_curve read_fbx_curve(const fbx_document *d, const fbx_object *curve) {
    arena scratch = {0};
    fbx_array times = read_fbx_array(&scratch, curve->record, "KeyTime"),
              values = read_fbx_array(&scratch, curve->record, "KeyValueFloat"),
              flags = read_fbx_array(&scratch, curve->record, "KeyAttrFlags"),
              data = read_fbx_array(&scratch, curve->record, "KeyAttrDataFloat"),
              runs = read_fbx_array(&scratch, curve->record, "KeyAttrRefCount");
    fbx_curve keys = {0};
    for (uint32_t i = 0; i < times.count && i < values.count; i++)
        PUSH(d->memory, keys,
             (fbx_key){times.at[i] / FBX_SECOND, values.at[i], 0, {0, THIRD}, {0, THIRD}});
    for (uint32_t run = 0, i = 0; run < runs.count && run < flags.count && run < data.count / 4;
         run++)
        for (uint32_t left = as_word(runs.at[run]); left > 0 && i < keys.count; left--, i++) {
            keys.at[i].flags = as_word(flags.at[run]);
            set_handles(keys, i, data_at(d, data.at + 4 * (size_t)run));
        }
    arena_free(&scratch);
    return keys;
}

bool is_extrapolated(const fbx_object *curve) {
    return fbx_child(curve->record, "Pre-Extrapolation") ||
           fbx_child(curve->record, "Post-Extrapolation");
}

static double bezier(double start, double first, double second, double end, double t) {
    double s = 1 - t;
    return s * s * (s * start + 3 * t * first) + t * t * (3 * s * second + t * end);
}

/* Time is a Bezier curve too, and rises with the parameter. */
static double parameter_at(double share, double out, double in) {
    if (out == THIRD && in == THIRD) return share;
    double low = 0, high = 1;
    for (int round = 0; round < 40; round++) {
        double middle = (low + high) / 2;
        *(bezier(0, out, 1 - in, 1, middle) < share ? &low : &high) = middle;
    }
    return low;
}

double fbx_curve_at(fbx_curve curve, double time, double otherwise) {
    if (!curve.count) return otherwise;
    uint32_t low = 0;
    for (uint32_t high = curve.count; high - low > 1;) {
        uint32_t middle = low + (high - low) / 2;
        *(curve.at[middle].time <= time ? &low : &high) = middle;
    }
    const fbx_key *from = &curve.at[low], *to = from + 1;
    if (low + 1 == curve.count || time <= from->time) return from->value;
    if (from->flags & CONSTANT) return from->flags & TAKES_NEXT ? to->value : from->value;
    double span = to->time - from->time, share = (time - from->time) / span;
    if (!(from->flags & CUBIC)) return from->value + share * (to->value - from->value);
    return bezier(from->value, from->value + from->out.slope * from->out.reach * span,
                  to->value - to->in.slope * to->in.reach * span, to->value,
                  parameter_at(share, from->out.reach, to->in.reach));
}
