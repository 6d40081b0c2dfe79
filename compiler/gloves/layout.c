#include "gloves/layout.h"

#include "knead.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* Some drivers have a slot for the index finger's splay, which no glove senses. */
enum { SLOTTED = 23, SPLAY_SLOT = 7 };
enum { MOST_LABELS = 4 }; /* columns of numbers, beside a hand's points */

bool is_headed(const sheet *s, uint32_t column, const char *letters) {
    for (const char *at = s->names && column < s->width ? s->names[column] : ""; *at; at++)
        if (strncasecmp(at, letters, strlen(letters)) == 0) return true;
    return false;
}

static bool is_named(const char *heading, const char *name) {
    for (;; heading++, name++) {
        while (*heading && strchr(" _-.", *heading)) heading++;
        while (*name && strchr(" _-.", *name)) name++;
        if (!*name || tolower((unsigned char)*heading) != tolower((unsigned char)*name)) break;
    }
    return !*name && (!*heading || strchr("([", *heading));
}

uint32_t column_named(const sheet *s, const char *name) {
    for (uint32_t i = 0; s->names && i < s->width; i++)
        if (is_named(s->names[i], name)) return i;
    return NO_INDEX;
}

/* From a number, which counts from 1, or a heading. */
static bool find_column(const sheet *s, const value *given, uint32_t *column, fault *error) {
    *column =
        given->form == VALUE_TEXT ? column_named(s, given->text) : (uint32_t)given->number - 1;
    if (*column < s->width) return true;
    if (given->form == VALUE_TEXT)
        return FAIL(error, in_file(s->path),
                    "no column is headed '%s'; check its first row, or give the column's number",
                    given->text);
    return FAIL(error, in_file(s->path), "it has %u columns, so no column %g", s->width,
                given->number);
}

static double cell_at(const sheet *s, uint32_t row, uint32_t column) {
    double number;
    return column < s->width && read_cell(s->rows.at[row].cells[column], &number) ? number : NAN;
}

static bool rises(const sheet *s, uint32_t column) {
    uint32_t steps_up = 0;
    for (uint32_t i = 1; i < s->rows.count; i++)
        steps_up += cell_at(s, i, column) > cell_at(s, i - 1, column);
    return steps_up > 0.9 * (s->rows.count - 1);
}

static bool starts_with_date(const sheet *s) {
    static const double ranges[6][2] = {{1970, 2200}, {1, 12}, {1, 31}, {0, 23}, {0, 59}, {0, 61}};
    for (uint32_t i = 0; i < 6; i++)
        if (!(cell_at(s, 0, i) >= ranges[i][0] && cell_at(s, 0, i) <= ranges[i][1])) return false;
    return true;
}

static bool is_whole_hand(uint32_t columns) {
    return columns == 18 || columns == KN_SENSOR_COUNT || columns == 3 * 21 ||
           columns == MOST_CHANNELS;
}

static bool find_clock(const sheet *s, const value *declared, layout *l, fault *error) {
    const value *given = field(declared, "time");
    if (given) {
        l->clock_count = given->form == VALUE_LIST ? given->count : 1;
        for (uint32_t i = 0; i < l->clock_count; i++)
            if (!find_column(s, given->form == VALUE_LIST ? given->items[i] : given, &l->clock[i],
                             error))
                return false;
    } else if (starts_with_date(s)) {
        for (l->clock_count = 0; l->clock_count < 3; l->clock_count++)
            l->clock[l->clock_count] = 3 + l->clock_count;
    } else {
        for (uint32_t i = s->width; i-- > 0;)
            if (is_headed(s, i, "time") || i == column_named(s, "t") ||
                i == column_named(s, "seconds") ||
                (i == 0 && !s->names && rises(s, 0) && !is_whole_hand(s->width))) {
                l->clock[0] = i;
                l->clock_count = 1;
            }
    }
    return true;
}

/* In the order of a glove's frame, or as x, y and z of each point. */
static bool assign(layout *l, const uint32_t *columns, uint32_t count) {
    if (!is_whole_hand(count) && count != SLOTTED) return false;
    l->channel_count = count > SLOTTED ? count : KN_SENSOR_COUNT;
    for (uint32_t i = 0; i < l->channel_count; i++) {
        if (count == SLOTTED && i == SPLAY_SLOT) l->index_splay = *columns++;
        l->columns[i] = count == 18 && strstr(kn_sensor_name(i), "_dip") ? NO_INDEX : *columns++;
    }
    return true;
}

static bool take_given(const sheet *s, const value *given, layout *l, fault *error) {
    uint32_t columns[MOST_CHANNELS] = {0};
    for (uint32_t i = 0; i < given->count; i++)
        if (!find_column(s, given->items[i], &columns[i], error)) return false;
    if (given->form == VALUE_LIST)
        return assign(l, columns, given->count) ||
               FAIL(error, in_file(s->path),
                    "columns has %u items, but must have 18, 22, 23, 63 or 78", given->count);
    l->channel_count = KN_SENSOR_COUNT;
    for (uint32_t sensor = 0; sensor < KN_SENSOR_COUNT; sensor++) {
        l->columns[sensor] = NO_INDEX;
        for (uint32_t i = 0; i < given->count; i++)
            if (strcmp(given->names[i], kn_sensor_name(sensor)) == 0)
                l->columns[sensor] = columns[i];
    }
    return true;
}

/* Headings of ours count only if no other column could be a sensor that they would leave out. */
static bool take_headings(const sheet *s, layout *l) {
    uint32_t named = 0;
    l->channel_count = KN_SENSOR_COUNT;
    for (uint32_t i = 0; i < KN_SENSOR_COUNT; i++)
        named += (l->columns[i] = column_named(s, kn_sensor_name(i))) != NO_INDEX;
    return named > 0 && (named >= 18 || s->width - l->clock_count - named <= 2);
}

/* A frame counter, or a switch. */
static bool is_bookkeeping(const sheet *s, uint32_t column) {
    bool is_switch = true, counts = s->rows.count > 2;
    for (uint32_t i = 0; i < s->rows.count; i++) {
        double number = cell_at(s, i, column);
        is_switch &= number == 0 || number == 1;
        counts &= number == (double)(int64_t)(number < 1e15 && number > 0 ? number : 0);
    }
    return is_switch || (counts && rises(s, column));
}

/* Whether most of its cells are words. */
static bool is_text(const sheet *s, uint32_t column) {
    uint32_t words = 0;
    for (uint32_t i = 0; i < s->rows.count; i++)
        words += !read_cell(s->rows.at[i].cells[column], &(double){0});
    return 2 * words > s->rows.count;
}

static bool is_all_whole(const sheet *s, uint32_t column) {
    for (uint32_t i = 0; i < s->rows.count; i++)
        if (cell_at(s, i, column) > floor(cell_at(s, i, column))) return false;
    return true;
}

/* Whole numbers before and after MediaPipe's points are frames, hands and classes. The wrist's z is
 * often 0 throughout, and so is the whole wrist if the rest are measured from it. */
static bool assign_labelled_points(const sheet *s, layout *l, const uint32_t *columns,
                                   uint32_t count) {
    enum { WANTED = 3 * 21 };
    if (count <= WANTED || count > WANTED + MOST_LABELS) return false;
    while (count > WANTED && is_all_whole(s, columns[count - 1])) count--;
    for (; count > WANTED && is_all_whole(s, *columns); count--) columns++;
    return count == WANTED && assign(l, columns, count);
}

bool find_layout(const sheet *s, const value *declared, layout *l, fault *error) {
    l->index_splay = NO_INDEX;
    if (!find_clock(s, declared, l, error)) return false;
    if (l->channel_count) return true;
    if (field(declared, "columns")) return take_given(s, field(declared, "columns"), l, error);
    if (take_headings(s, l)) return true;
    uint32_t columns[MOST_CHANNELS + 2], count = 0;
    for (uint32_t i = l->clock_count == 3 && starts_with_date(s) ? 6 : 0;
         i < s->width && count < COUNT_OF(columns); i++) {
        bool is_clock = false;
        for (uint32_t k = 0; k < l->clock_count; k++) is_clock |= l->clock[k] == i;
        if (!is_clock && !is_text(s, i)) columns[count++] = i;
    }
    bool may_skip = count > 0 && is_bookkeeping(s, columns[0]),
         counts = may_skip && rises(s, columns[0]);
    if (count == SLOTTED && may_skip && !counts)
        return FAIL(error, in_file(s->path),
                    "its 23 columns may be 23 angles, or a switch and 22; list those that hold "
                    "angles in `columns`");
    return (!counts && assign(l, columns, count)) ||
           (may_skip && assign(l, columns + 1, count - 1)) ||
           assign_labelled_points(s, l, columns, count) ||
           FAIL(error, in_file(s->path),
                "it has %u columns besides its time%s, not 18, 22 or 23 angles or 21 or 26 points; "
                "say which is which in `columns`",
                s->width - l->clock_count - counts,
                counts ? " and what seems to be a counter" : "");
}
