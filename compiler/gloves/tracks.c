#include "gloves/tracks.h"

#include "base/vec.h"
#include "gloves/headings.h"

#include <string.h>
#include <strings.h>

#define FLICKER 0.1 /* of the longest track: a tracker mistakes the side for a few frames */

enum { MOST_TRACKS = 16, POINT_SLOTS = OPENXR_POINTS + 1 }; /* they may be numbered from 1 */

typedef struct track {
    const char *label;
    double frames;
    bool is_aside; /* it is taken only if there is no other */
} track;

/* NO_INDEX for a label that none has. */
static uint32_t choose(arena *memory, const char *path, const track *tracks, uint32_t count,
                       track_choice wanted, fault *error) {
    double longest = 0, best_score = -1;
    uint32_t best = NO_INDEX;
    const char *labels = "";
    for (uint32_t i = 0; i < count; i++) longest = greater(longest, tracks[i].frames);
    for (uint32_t i = 0; i < count; i++) {
        heading h = read_heading(tracks[i].label);
        bool is_ours = names_side(&h, wanted.is_left) && tracks[i].frames >= FLICKER * longest;
        double score = tracks[i].frames + (longest + 1) * (is_ours + 2 * !tracks[i].is_aside);
        bool is_allowed = !wanted.label || !strcasecmp(wanted.label, tracks[i].label);
        if (is_allowed && score > best_score) best_score = score, best = i;
        labels = arena_print(memory, "%s%s'%.40s'", labels, i ? ", " : "", tracks[i].label);
    }
    if (best == NO_INDEX)
        describe_fault(error, in_file(path), "it has no track '%s'; give one of %s", wanted.label,
                       labels);
    else if (count > 1 && !wanted.label)
        note_at(in_file(path), "of its tracks %s, took '%.40s'; give `track` for another", labels,
                tracks[best].label);
    return best;
}

/* ---- In columns ---- */

/* Columns whose headings differ only in their landmark and axis. */
typedef struct group {
    heading first;
    uint32_t columns[POINT_SLOTS][3];
    bool is_openxr, is_too_large; /* a face or a body has more points than a hand */
} group;

typedef LIST(group) group_list;

static group_list group_columns(arena *memory, const sheet *s) {
    group_list groups = {0};
    for (uint32_t column = 0; s->names && column < s->width; column++) {
        heading h = read_heading(s->names[column]);
        if (h.axis == NO_AXIS || h.landmark == NO_LANDMARK) continue;
        uint32_t i = 0;
        while (i < groups.count && strcmp(groups.at[i].first.rest, h.rest) != 0) i++;
        if (i == groups.count) {
            PUSH(memory, groups, (group){h});
            memset(groups.at[i].columns, 0xff, sizeof groups.at[i].columns); /* NO_INDEX */
        }
        group *g = &groups.at[i];
        g->is_openxr |= h.is_openxr;
        g->is_too_large |= h.landmark >= POINT_SLOTS;
        if (h.landmark < POINT_SLOTS && g->columns[h.landmark][h.axis] == NO_INDEX)
            g->columns[h.landmark][h.axis] = column;
    }
    return groups;
}

/* False unless it has x and y of a whole hand. */
static bool lay_out(const group *g, layout *l) {
    uint32_t first = g->columns[0][0] == NO_INDEX, count = 0;
    while (first + count < POINT_SLOTS && g->columns[first + count][0] != NO_INDEX &&
           g->columns[first + count][1] != NO_INDEX)
        count++;
    if (g->is_too_large || (count != MEDIAPIPE_POINTS && count != OPENXR_POINTS)) return false;
    l->channel_count = 3 * count;
    l->is_world = g->is_openxr || has_word(&g->first, "world");
    memcpy(l->columns, g->columns[first], count * sizeof *g->columns);
    return true;
}

/* By the point after the wrist, which may be the origin. */
static bool has_hand(const sheet *s, const layout *l, uint32_t row) {
    double x;
    return read_cell(s->rows.at[row].cells[l->columns[3]], &x) && fabs(x) > 0;
}

static track describe(arena *memory, const sheet *s, const group *g, const layout *l) {
    size_t size = strlen(g->first.rest);
    track t = {
        arena_print(memory, "%.*s", (int)size - (size > 0), g->first.rest), 0,
        has_word(&g->first, "rot, rotation, orientation, quat, q, vel, velocity, px, pixel")};
    for (uint32_t row = 0; row < s->rows.count; row++) t.frames += has_hand(s, l, row);
    return t;
}

bool find_point_columns(arena *memory, const sheet *s, track_choice wanted, layout *l,
                        fault *error) {
    group_list groups = group_columns(memory, s);
    track tracks[MOST_TRACKS];
    const group *hands[MOST_TRACKS];
    uint32_t count = 0;
    for (uint32_t i = 0; i < groups.count && count < MOST_TRACKS; i++) {
        if (!lay_out(&groups.at[i], l)) continue;
        hands[count] = &groups.at[i];
        tracks[count++] = describe(memory, s, &groups.at[i], l);
    }
    if (count < 2) return true;
    uint32_t chosen = choose(memory, s->path, tracks, count, wanted, error);
    return chosen != NO_INDEX && lay_out(hands[chosen], l);
}

/* ---- In rows ---- */

static bool holds_sides(const sheet *s, uint32_t column) {
    uint32_t sides = 0, others = 0;
    for (uint32_t row = 0; row < s->rows.count; row++) {
        const char *cell = s->rows.at[row].cells[column];
        double number;
        if (!strcasecmp(cell, "left") || !strcasecmp(cell, "right")) sides++;
        else others += !read_cell(cell, &number) || !isnan(number);
        if (others > sides + MEDIAPIPE_POINTS) return false;
    }
    return sides > others;
}

uint32_t find_hand_column(const sheet *s) {
    static const char *const names[] = {"handedness", "hand",    "hand_id",     "hand_index",
                                        "hand_idx",   "hand_no", "hand_number", "hand_label",
                                        "hand_type",  "side"};
    uint32_t found = NO_INDEX;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint32_t column = column_named(s, names[i]);
        if (column != NO_INDEX && (found == NO_INDEX || holds_sides(s, column))) found = column;
    }
    for (uint32_t i = 0; i < s->width && found == NO_INDEX; i++)
        if (holds_sides(s, i)) found = i;
    return found;
}

uint32_t find_frame_column(const sheet *s) {
    for (uint32_t i = 0; i < s->width; i++)
        if (is_headed(s, i, "frame") && !is_headed(s, i, "time") && !is_headed(s, i, "rate") &&
            !is_headed(s, i, "width") && !is_headed(s, i, "height"))
            return i;
    return NO_INDEX;
}

bool *choose_rows(arena *memory, const sheet *s, const layout *l, track_choice wanted,
                  fault *error) {
    bool *is_chosen = NEW(memory, bool, s->rows.count);
    uint32_t column = l->channel_count >= 3 * MEDIAPIPE_POINTS ? find_hand_column(s) : NO_INDEX,
             count = 0, chosen = 0;
    track tracks[MOST_TRACKS];
    for (uint32_t row = 0; row < s->rows.count && column != NO_INDEX; row++) {
        const char *label = s->rows.at[row].cells[column];
        double number;
        if (!has_hand(s, l, row) || (read_cell(label, &number) && isnan(number))) continue;
        uint32_t i = 0;
        while (i < count && strcasecmp(tracks[i].label, label) != 0) i++;
        if (i == MOST_TRACKS) { /* then it holds something else, such as a score */
            count = 0;
            break;
        }
        if (i == count) tracks[count++] = (track){label};
        tracks[i].frames++;
    }
    if (count > 0) chosen = choose(memory, s->path, tracks, count, wanted, error);
    if (chosen == NO_INDEX) return NULL;
    for (uint32_t row = 0; row < s->rows.count; row++)
        is_chosen[row] =
            count < 2 || !strcasecmp(s->rows.at[row].cells[column], tracks[chosen].label);
    return is_chosen;
}
