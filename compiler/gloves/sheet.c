#include "gloves/sheet.h"

#include "base/vec.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LARGEST_TAKE (256 * MEGABYTE)

enum { MOST_COLUMNS = 4000 }; /* MediaPipe's face, body and hands take 2,172 */

static bool read_clock(char *text, double *seconds) {
    char *colon = strchr(text, ':'), *hours = colon;
    while (hours > text && isdigit((unsigned char)hours[-1])) hours--;
    if (hours == colon || !isdigit((unsigned char)colon[1])) return false;
    *seconds = strtod(hours, &colon);
    while (*colon == ':') *seconds = 60 * *seconds + strtod(colon + 1, &colon);
    return !*colon || strchr("Z+- ", *colon);
}

bool read_cell(const char *cell, double *number) {
    static const char *const gaps[] = {"", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-"};
    *number = NAN;
    for (size_t i = 0; i < COUNT_OF(gaps) && !isdigit((unsigned char)*cell); i++)
        if (strcasecmp(cell, gaps[i]) == 0) return true;
    char text[64], *after;
    size_t size = strlen(cell);
    if (size >= sizeof text) return false;
    memcpy(text, cell, size + 1);
    if (strncmp(text, "\xe2\x88\x92", 3) == 0) memcpy(text, "  -", 3); /* a typeset minus */
    if (strchr(text, ',')) *strchr(text, ',') = '.';
    if (strchr(text, ':')) return read_clock(text, number) && isfinite(*number);
    *number = strtod(text, &after);
    return !*after && fabs(*number) < 1e30;
}

bool read_number_at(const sheet *s, uint32_t row, uint32_t column, double *number, fault *error) {
    const sheet_row *own = &s->rows.at[row];
    return read_cell(own->cells[column], number) ||
           FAIL(error, (location){s->path, own->line},
                "column %u is '%.40s', but must be a number, or empty", column + 1,
                own->cells[column]);
}

/* From a line in the middle, which is surely data. A space stands for any run of them. */
static char find_delimiter(bytes text) {
    const char *line = text.at + text.size / 2;
    while (line > text.at && line[-1] != '\n') line--;
    int counts[128] = {0}, parted_numbers = 0, cells = 0;
    for (const char *c = line; *c && !(*c == '\n' && cells > 100); c++) {
        if (*c == '"') c += strcspn(c + 1, "\"\n") + (c[1 + strcspn(c + 1, "\"\n")] == '"');
        else counts[*c & 127] += !(*c & 128);
        parted_numbers += *c == ' ' && c > line && isdigit((unsigned char)c[-1]);
        cells += strchr("\t;, ", *c) != NULL;
    }
    if (counts['\t'] || counts[';']) return counts['\t'] > counts[';'] ? '\t' : ';';
    return counts[','] > 2 * parted_numbers ? ',' : ' ';
}

/* Ends the cell at `*at` in place, and moves past its delimiter, or to null at the line's end. */
static char *cut_cell(char **at, char delimiter) {
    char *first = *at + strspn(*at, " "),
         *end = first + (*first == '"' ? 1 + strcspn(first + 1, "\"") : 0);
    end += strcspn(end, (char[]){delimiter, '\0'});
    *at = *end ? end + 1 : NULL;
    while (end > first && strchr(" \"", end[-1])) end--;
    *end = '\0';
    return first + strspn(first, " \"");
}

static sheet_row cut_row(arena *memory, char *line, char delimiter) {
    char *cells[MOST_COLUMNS + 1];
    uint32_t count = 0;
    while (line && count <= MOST_COLUMNS) {
        cells[count] = cut_cell(&line, delimiter);
        count += delimiter != ' ' || *cells[count];
    }
    return (sheet_row){arena_copy(memory, cells, count, sizeof *cells), count, 0};
}

/* pandas heads the columns that it has no names for 0, 1, 2 and so on. */
static bool counts_columns(const sheet_row *row) {
    enum { FEWEST = 18 }; /* a glove's sensors */
    uint32_t next = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        double number;
        if (read_cell(row->cells[i], &number) && !isnan(number) && number != next++) return false;
    }
    return next >= FEWEST;
}

/* Above 0 for data: more numbers than words, or labels and then measurements. 0 if it has neither
 * numbers nor words. */
static int numbers_over_words(const sheet_row *row) {
    enum { FEWEST_MEASUREMENTS = 3 };
    int numbers = 0, words = 0, run = 0, longest_run = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        double number;
        bool is_word = !read_cell(row->cells[i], &number), is_number = !is_word && !isnan(number);
        words += is_word;
        numbers += is_number;
        run = is_number ? run + 1 : 0;
        if (run > longest_run) longest_run = run;
    }
    bool is_labelled = longest_run >= FEWEST_MEASUREMENTS && 2 * numbers >= words;
    return numbers > words || is_labelled ? 1 : words ? -1 : 0;
}

static uint32_t filled_cells(char *const *cells, uint32_t count) {
    uint32_t filled = 0;
    for (uint32_t i = 0; i < count; i++) filled += *cells[i] != '\0';
    return filled;
}

/* A column that is empty throughout, at the end, comes from a delimiter that ends each line. */
static void drop_empty_columns(sheet *s) {
    for (; s->width > 1; s->width--)
        for (uint32_t i = 0; i < s->rows.count; i++)
            if (*s->rows.at[i].cells[s->width - 1] || (s->names && *s->names[s->width - 1])) return;
}

static void keep_rows(arena *memory, const sheet *all, sheet *s) {
    uint32_t skipped = 0;
    int first_skipped = 0;
    for (const sheet_row *row = all->rows.at; row < all->rows.at + all->rows.count; row++) {
        bool is_data =
            numbers_over_words(row) > 0 && (s->names || s->rows.count || !counts_columns(row));
        if (is_data && row->count == s->width) {
            PUSH(memory, s->rows, *row);
        } else if (s->rows.count > 0) {
            if (skipped++ == 0) first_skipped = row->line;
        } else if (!is_data && row->count + 1 >= s->width && row->count <= s->width + 1 &&
                   row->count > 1 && *row->cells[1] &&
                   (!s->names ||
                    2 * filled_cells(row->cells, row->count) > filled_cells(s->names, s->width))) {
            s->names = NEW(memory, char *, s->width);
            for (uint32_t i = 0; i < s->width; i++)
                s->names[i] = i < row->count ? row->cells[i] : "";
        }
    }
    if (skipped)
        warn_at((location){s->path, first_skipped},
                "left out %u rows, from this one on, that do not have %u numbers", skipped,
                s->width);
}

bool read_sheet(arena *memory, const char *path, sheet *s, fault *error) {
    bytes text;
    if (!read_text(memory, path, LARGEST_TAKE, &text, error)) return false;
    char delimiter = find_delimiter(text);
    sheet all = *s = (sheet){.path = path};
    uint32_t votes[MOST_COLUMNS + 2] = {0};
    int number = 1;
    for (char *line = text.at, *next; line; line = next, number++) {
        next = strchr(line, '\n');
        if (next) *next++ = '\0';
        bool is_comment = *line == '#' && line[1] != 'N'; /* NumPy writes a header so */
        if (!line[strspn(line, " \t;,")] || (is_comment && s->width)) continue;
        sheet_row row = cut_row(memory, line + is_comment, delimiter);
        row.line = number;
        int kind = numbers_over_words(&row);
        if (kind < 0 || (kind > 0 && !is_comment)) PUSH(memory, all.rows, row);
        if (kind > 0 && !is_comment && ++votes[row.count] >= votes[s->width]) s->width = row.count;
    }
    if (s->width == 0)
        return FAIL(error, in_file(path),
                    "it has no rows of numbers; save it as CSV, with a row for each frame");
    if (s->width > MOST_COLUMNS)
        return FAIL(error, in_file(path),
                    "it has over %d columns; save it with a row for each frame", MOST_COLUMNS);
    keep_rows(memory, &all, s);
    if (s->rows.count == 0)
        return FAIL(error, in_file(path),
                    "it has headings, but no rows of numbers; record it again");
    drop_empty_columns(s);
    return true;
}
