#include "gloves/take.h"

#include "gloves/pivot.h"
#include "gloves/points.h"
#include "gloves/tracks.h"
#include "knead.h"

#include <string.h>

#define DAY 86400.0
#define VIDEO_RATE 30.0 /* frames a second, of most cameras */

typedef struct take_reader {
    arena *memory;
    const value *declared;
    sheet sheet;
    layout layout;
    double *times;   /* by row; NaN where it was dropped */
    bool *is_chosen; /* by row: it is of our hand */
    fault *error;
} take_reader;

static bool read_number(const take_reader *r, uint32_t row, uint32_t column, double *number) {
    return read_number_at(&r->sheet, row, column, number, r->error);
}

static bool says(const take_reader *r, const char *name, const char *word) {
    return field(r->declared, name) && strcmp(field(r->declared, name)->text, word) == 0;
}

/* Of a take's own clock, in seconds. 0 if that is in doubt. */
static double find_tick(const take_reader *r, double mean_gap) {
    uint32_t column = r->layout.clock[0];
    if (field(r->declared, "time_unit"))
        return says(r, "time_unit", "s")    ? 1
               : says(r, "time_unit", "ms") ? 1e-3
               : says(r, "time_unit", "us") ? 1e-6
                                            : 1e-9;
    if (is_headed(&r->sheet, column, "(ms") || is_headed(&r->sheet, column, "[ms") ||
        is_headed(&r->sheet, column, "_ms"))
        return 1e-3;
    return mean_gap < 1 || r->layout.clock_count > 1 || is_headed(&r->sheet, column, "(s)") ||
                   strchr(r->sheet.rows.at->cells[column], ':')
               ? 1
               : 0;
}

static bool read_clock(take_reader *r) {
    double first = NAN, last = 0, days = 0;
    bool is_time_of_day =
        r->layout.clock_count == 3 || strchr(r->sheet.rows.at->cells[r->layout.clock[0]], ':');
    for (uint32_t row = 0; row < r->sheet.rows.count; row++) {
        double time = 0, part;
        for (uint32_t k = 0; k < r->layout.clock_count; k++) {
            if (!read_number(r, row, r->layout.clock[k], &part)) return false;
            time = 60 * time + part;
        }
        if (isnan(first)) first = time;
        if (is_time_of_day && time + days - first < last - DAY / 2) days += DAY;
        r->times[row] = time + days - first;
        if (r->times[row] < last)
            return FAIL(
                r->error, (location){r->sheet.path, r->sheet.rows.at[row].line},
                "its time goes back here; sort the rows, or name the right column in `time`");
        if (!isnan(time)) last = r->times[row];
    }
    double mean_gap = last / greater(r->sheet.rows.count - 1, 1), tick = find_tick(r, mean_gap);
    for (uint32_t row = 0; row < r->sheet.rows.count; row++) r->times[row] *= tick;
    return tick > 0 || FAIL(r->error, in_file(r->sheet.path),
                            "its times are %g apart, which may be milliseconds or frames; give "
                            "`time_unit` or `rate`",
                            mean_gap);
}

static bool has_points(const take_reader *r) {
    return r->layout.channel_count > KN_SENSOR_COUNT;
}

/* A tracker writes no row while it sees no hand, so its frames' numbers keep the time. Their least
 * step counts as one row. False if there are none, or they do not rise. */
static bool count_frames(take_reader *r, double rate) {
    uint32_t column = has_points(r) ? find_frame_column(&r->sheet) : NO_INDEX;
    double step = INFINITY, *frames = r->times;
    for (uint32_t row = 0; row < r->sheet.rows.count; row++) {
        if (column == NO_INDEX || !read_cell(r->sheet.rows.at[row].cells[column], &frames[row]) ||
            !(frames[row] >= frames[row ? row - 1 : 0]))
            return false;
        if (row > 0 && frames[row] > frames[row - 1])
            step = lesser(step, frames[row] - frames[row - 1]);
    }
    for (uint32_t row = r->sheet.rows.count; row-- > 0;)
        frames[row] = (frames[row] - frames[0]) / step / rate;
    return step < INFINITY;
}

static bool find_times(take_reader *r) {
    double rate = number_field(r->declared, "rate");
    r->times = NEW(r->memory, double, r->sheet.rows.count);
    if (r->sheet.rows.count == 1) return true;
    if (rate == 0 && r->layout.clock_count) return read_clock(r);
    if (rate == 0 && !has_points(r))
        return FAIL(r->error, in_file(r->sheet.path),
                    "it has no column of times; give `rate`, or name one in `time`");
    if (rate == 0)
        warn_at(in_file(r->sheet.path),
                "it has no column of times, so it plays at %g frames a second; give `rate`",
                rate = VIDEO_RATE);
    if (count_frames(r, rate)) return true;
    for (uint32_t row = 0, played = 0; row < r->sheet.rows.count; played += r->is_chosen[row++])
        r->times[row] = played / rate;
    return true;
}

static bool read_values(const take_reader *r, uint32_t row, double values[MOST_CHANNELS]) {
    for (uint32_t i = 0; i < r->layout.channel_count; i++) {
        values[i] = NAN;
        if (r->layout.columns[i] != NO_INDEX &&
            !read_number(r, row, r->layout.columns[i], &values[i]))
            return false;
    }
    return true;
}

/* Trackers write one point over and over, such as zeros or -1, when they see none. */
static bool shows_a_hand(const double *values, uint32_t count) {
    for (uint32_t i = 3; i < count; i++)
        if (fabs(values[i] - values[i % 3]) > 0 || (isnan(values[i % 3]) && !isnan(values[i])))
            return true;
    return false;
}

/* Drivers that fill the index finger's slot give each finger's splay: its angle to the palm, which
 * has the sign of flexion towards the little finger. Others leave it 0, and give the gaps. */
static bool has_splays(const take_reader *r) {
    if (r->layout.index_splay == NO_INDEX) return false;
    if (field(r->declared, "spread")) return says(r, "spread", "palm");
    for (uint32_t row = 0; row < r->sheet.rows.count; row++) {
        double splay;
        if (read_cell(r->sheet.rows.at[row].cells[r->layout.index_splay], &splay) &&
            fabs(splay) > 0)
            return true;
    }
    return false;
}

static void turn_splays_into_gaps(double *values, double before) {
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) {
        if (!strstr(kn_sensor_name(i), "_spread") || strstr(kn_sensor_name(i), "thumb")) continue;
        double splay = values[i];
        values[i] -= before;
        before = splay;
    }
}

static bool read_channels(const take_reader *r, take *t) {
    bool is_splayed = has_splays(r);
    uint32_t repeats = 0;
    double last = NAN;
    for (uint32_t row = 0; row < r->sheet.rows.count; row++) {
        double values[MOST_CHANNELS] = {0}, splay = 0;
        if (isnan(r->times[row])) continue;
        t->seconds = r->times[row];
        if (!r->is_chosen[row]) continue;
        if (!read_values(r, row, values) ||
            (is_splayed && !read_number(r, row, r->layout.index_splay, &splay)))
            return false;
        if (is_splayed) turn_splays_into_gaps(values, splay);
        if (has_points(r) && !shows_a_hand(values, t->channel_count)) continue;
        if (has_points(r) && r->times[row] == last) {
            repeats++;
            continue;
        }
        last = r->times[row];
        for (uint32_t i = 0; i < t->channel_count; i++)
            if (!isnan(values[i])) PUSH(r->memory, t->channels[i], (take_sample){last, values[i]});
    }
    if (repeats)
        note_at(in_file(r->sheet.path), "left out %u hands that have the time of the one before",
                repeats);
    return true;
}

/* Over the sensors whose names have `part`: the least as x, and the greatest as y. Both take in 0.
 */
static vec range_of(const take *t, const char *part) {
    vec range = all(0);
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++)
        for (uint32_t k = 0; k < t->channels[i].count && strstr(kn_sensor_name(i), part); k++)
            range = xyz(lesser(range.x, t->channels[i].at[k].value),
                        greater(range.y, t->channels[i].at[k].value), 0);
    return range;
}

static bool any_is_headed(const take_reader *r, const char *letters) {
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++)
        if (is_headed(&r->sheet, r->layout.columns[i], letters)) return true;
    return false;
}

/* What turns a value into radians that rise as the hand closes. */
static bool find_factor(const take_reader *r, const take *t, double *factor) {
    vec every = range_of(t, ""), middle = range_of(t, "_pip");
    double largest = greater(-every.x, every.y);
    bool in_degrees =
        field(r->declared, "units")
            ? says(r, "units", "degrees")
            : any_is_headed(r, "deg") || (largest > 2 * PI && !any_is_headed(r, "(rad"));
    if (!field(r->declared, "units") && !any_is_headed(r, "deg") && !any_is_headed(r, "(rad") &&
        largest > PI && largest < 10)
        return FAIL(r->error, in_file(r->sheet.path),
                    "its angles reach %.3g, which may be degrees or radians; give `units`",
                    largest);
    *factor = in_degrees ? PI / 180 : 1;
    if (largest * *factor > PI * 1.05)
        return FAIL(r->error, in_file(r->sheet.path),
                    "its angles reach %.0f degrees, so they may be raw sensor values; calibrate "
                    "them, or check `columns` and `units`",
                    largest * *factor * 180 / PI);
    if (middle.x == 0 && middle.y == 0)
        middle = every; /* the middle joints cannot bend back, if it has them */
    if (!field(r->declared, "flexion") &&
        2 * lesser(-middle.x, middle.y) > greater(-middle.x, middle.y))
        return FAIL(r->error, in_file(r->sheet.path),
                    "its fingers bend about as far both ways, so it is unclear which closes them; "
                    "give `flexion`");
    if (field(r->declared, "flexion") ? says(r, "flexion", "negative") : -middle.x > middle.y)
        *factor = -*factor;
    return true;
}

static bool settle_angles(const take_reader *r, take *t) {
    double factor;
    if (!find_factor(r, t, &factor)) return false;
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++) {
        channel *own = &t->channels[i];
        for (uint32_t k = 0; k < own->count; k++) own->at[k].value *= factor;
        if (own->count || !strstr(kn_sensor_name(i), "_dip")) continue;
        for (uint32_t k = 0; k < own[-1].count; k++)
            PUSH(r->memory, *own, (take_sample){own[-1].at[k].time, own[-1].at[k].value * 2 / 3});
    }
    return true;
}

static bool find_hand(take_reader *r, const value *glove) {
    const value *track = field(r->declared, "track");
    track_choice wanted = {NULL, strcmp(field(glove, "hand")->text, "left") == 0};
    if (track)
        wanted.label =
            track->form == VALUE_TEXT ? track->text : arena_print(r->memory, "%g", track->number);
    if (!field(r->declared, "columns") &&
        (!gather_landmarks(r->memory, &r->sheet, r->error) ||
         !find_point_columns(r->memory, &r->sheet, wanted, &r->layout, r->error)))
        return false;
    if (!find_layout(&r->sheet, r->declared, &r->layout, r->error)) return false;
    r->is_chosen = choose_rows(r->memory, &r->sheet, &r->layout, wanted, r->error);
    return r->is_chosen != NULL;
}

bool read_take(arena *memory, const char *path, const value *glove, take *t, fault *error) {
    take_reader r = {memory, field(glove, "source"), .error = error};
    if (!read_sheet(memory, path, &r.sheet, error) || !find_hand(&r, glove) || !find_times(&r))
        return false;
    *t = (take){.channel_count = r.layout.channel_count};
    if (!read_channels(&r, t)) return false;
    return has_points(&r) ? settle_points(memory, path, glove, &r.layout, t, error)
                          : settle_angles(&r, t);
}

static double sample_channel(const channel *c, double time) {
    if (c->count == 0) return 0;
    uint32_t low = 0;
    for (uint32_t high = c->count; high - low > 1;)
        *(c->at[(low + high) / 2].time <= time ? &low : &high) = (low + high) / 2;
    const take_sample *a = &c->at[low], *b = a + 1;
    if (low + 1 == c->count || time <= a->time) return a->value;
    return a->value + (b->value - a->value) * (time - a->time) / (b->time - a->time);
}

void sample_take(const take *t, double time, float *values) {
    for (uint32_t i = 0; i < t->channel_count; i++)
        values[i] = (float)sample_channel(&t->channels[i], time);
}
