#include "gloves/pivot.h"

#include "base/table.h"
#include "gloves/headings.h"
#include "gloves/tracks.h"

#include <string.h>

enum { SLOTS = OPENXR_POINTS + 1, WIDEST = 40 }; /* landmarks may be numbered from 1 */
enum { SAMPLED_ROWS = 200 };

typedef struct long_form {
    uint32_t axes[3], landmark, hand, frame; /* columns, or NO_INDEX */
    bool is_openxr;
} long_form;

/* Where there are several sets of axes, the first. */
static bool find_axes(const sheet *s, long_form *f) {
    f->axes[0] = f->axes[1] = f->axes[2] = NO_INDEX;
    for (uint32_t i = s->width; s->names && s->width <= WIDEST && i-- > 0;) {
        heading h = read_heading(s->names[i]);
        if (h.axis != NO_AXIS && h.landmark == NO_LANDMARK) f->axes[h.axis] = i;
    }
    return f->axes[0] != NO_INDEX && f->axes[1] != NO_INDEX;
}

/* "7" and "7.0" are numbers, where "Hand1_Landmark7" is a label. */
static heading landmark_in(const char *cell) {
    double number;
    if (!read_cell(cell, &number)) return read_heading(cell);
    bool is_index = number >= 0 && number < SLOTS && number == (int)number;
    return (heading){NO_AXIS, is_index ? (int)number : NO_LANDMARK};
}

/* It is the column that runs through the most landmarks. A row counter soon runs past them. */
static uint32_t find_landmark_column(const sheet *s, const long_form *f) {
    uint32_t best = NO_INDEX, rows = s->rows.count < SAMPLED_ROWS ? s->rows.count : SAMPLED_ROWS;
    int best_score = 0;
    for (uint32_t i = 0; i < s->width; i++) {
        uint32_t seen = 0;
        int score = 0, last = NO_LANDMARK;
        for (uint32_t row = 0; row < rows; row++) {
            int own = landmark_in(s->rows.at[row].cells[i]).landmark;
            if (own == NO_LANDMARK || own >= SLOTS) continue;
            seen |= 1u << own;
            score += own != last;
            last = own;
        }
        if (i == f->frame || __builtin_popcount(seen) < MEDIAPIPE_POINTS || score < best_score)
            continue;
        best_score = score;
        best = i;
    }
    return best;
}

static char **name_columns(arena *memory, const sheet *s, const long_form *f) {
    char **names = NEW(memory, char *, s->width + 3 * SLOTS);
    memcpy(names, s->names, s->width * sizeof *names);
    for (uint32_t i = 0; i < 3 * SLOTS; i++)
        names[s->width + i] =
            arena_print(memory, "%s%c%u", f->is_openxr ? "world_" : "", "xyz"[i % 3], i / 3);
    return names;
}

/* A frame ends when its number changes, or when one of its landmarks comes again. */
static void gather(arena *memory, const sheet *s, long_form *f, sheet *wide, uint32_t *seen) {
    table open_row = {0}; /* of each hand */
    for (uint32_t i = 0; i < s->rows.count; i++) {
        char **cells = s->rows.at[i].cells;
        heading h = landmark_in(cells[f->landmark]);
        if (h.landmark == NO_LANDMARK || h.landmark >= SLOTS) continue;
        const char *hand = f->hand == NO_INDEX ? "" : cells[f->hand];
        uint32_t *open = table_slot(memory, &open_row, hash_bytes(0, hand, strlen(hand))),
                 slot = s->width + 3 * (uint32_t)h.landmark;
        char **own = *open == NO_INDEX ? NULL : wide->rows.at[*open].cells;
        if (!own || *own[slot] ||
            (f->frame != NO_INDEX && strcmp(own[f->frame], cells[f->frame]) != 0)) {
            if (wide->rows.count > 2 * s->rows.count / MEDIAPIPE_POINTS + SAMPLED_ROWS) {
                *seen = 0;
                return;
            }
            own = NEW(memory, char *, wide->width);
            for (uint32_t k = 0; k < wide->width; k++) own[k] = k < s->width ? cells[k] : "";
            *open = wide->rows.count;
            PUSH(memory, wide->rows, (sheet_row){own, wide->width, s->rows.at[i].line});
        }
        for (int k = 0; k < 3; k++) own[slot + k] = f->axes[k] == NO_INDEX ? "" : cells[f->axes[k]];
        f->is_openxr |= h.is_openxr;
        *seen |= 1u << h.landmark;
    }
}

/* While an error can still name the cell's own line and column. */
static bool check_numbers(const sheet *s, const long_form *f, fault *error) {
    for (uint32_t row = 0; row < s->rows.count; row++)
        for (int k = 0; k < 3; k++)
            if (f->axes[k] != NO_INDEX && !read_number_at(s, row, f->axes[k], &(double){0}, error))
                return false;
    return true;
}

bool gather_landmarks(arena *memory, sheet *s, fault *error) {
    long_form f = {0};
    if (!find_axes(s, &f)) return true;
    f.frame = find_frame_column(s);
    f.hand = find_hand_column(s);
    f.landmark = find_landmark_column(s, &f);
    if (f.landmark == NO_INDEX) return true;
    if (!check_numbers(s, &f, error)) return false;
    sheet wide = {s->path, s->width + 3 * SLOTS};
    uint32_t seen = 0;
    gather(memory, s, &f, &wide, &seen);
    int count = __builtin_popcount(seen);
    if (count != MEDIAPIPE_POINTS && count != OPENXR_POINTS)
        return FAIL(
            error, in_file(s->path),
            "it has a row for each landmark in '%.40s', but its frames are not of 21 or 26; "
            "keep one hand's rows, and sort them by frame",
            s->names[f.landmark]);
    wide.names = name_columns(memory, s, &f);
    for (uint32_t i = 0; i < 3 * SLOTS; i++)
        if (!(seen >> i / 3 & 1) || f.axes[i % 3] == NO_INDEX) wide.names[s->width + i] = "";
    *s = wide;
    return true;
}
