/* Which columns of a recording hold what. */
#ifndef GLOVES_LAYOUT_H
#define GLOVES_LAYOUT_H

#include "gloves/sheet.h"
#include "script/value.h"

enum { MOST_CHANNELS = 3 * 26 };

typedef struct layout {
    uint32_t clock[3], clock_count;  /* columns of hours, minutes and seconds, or just the last */
    uint32_t channel_count;          /* 22 angles, or three for each of 21 or 26 points */
    uint32_t columns[MOST_CHANNELS]; /* NO_INDEX for a sensor that is not there */
} layout;

/* `declared` is a kn.take. What it does not say is worked out, if there is only one answer. */
bool find_layout(const sheet *s, const value *declared, layout *found, fault *error);

/* Whether a column's name has these letters, in either case. */
bool is_headed(const sheet *s, uint32_t column, const char *letters);

#endif
