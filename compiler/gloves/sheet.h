/* A table of numbers, as loggers and spreadsheets save one. */
#ifndef GLOVES_SHEET_H
#define GLOVES_SHEET_H

#include "base/files.h"

typedef struct sheet_row {
    char **cells; /* trimmed, and without their quotes */
    uint32_t count;
    int line;
} sheet_row;

typedef struct sheet {
    const char *path;
    uint32_t width;
    char **names;         /* null without a header */
    LIST(sheet_row) rows; /* at least one, each with `width` cells */
} sheet;

/* Cells are parted by tabs, semicolons, commas or spaces. Titles, comments and empty rows are
 * passed over, and so, with a warning, are rows of another width. */
bool read_sheet(arena *memory, const char *path, sheet *s, fault *error);

/* With a decimal point or comma. A time of day, with or without its date, is its seconds. NaN for
 * a dropped sample: an empty cell, "nan", "NA" and the like. False for other text. */
bool read_cell(const char *cell, double *number);

/* The same, with an error that gives the cell's place. */
bool read_number_at(const sheet *s, uint32_t row, uint32_t column, double *number, fault *error);

#endif
