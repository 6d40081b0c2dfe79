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
    bool is_world;                   /* the headings say that the points are not a picture's */
    uint32_t index_splay; /* in the 23-column layout, the index finger's angle to the palm; or
                             NO_INDEX */
} layout;

/* `declared` is a kn.take. What it does not say is worked out, if there is only one answer. The
 * layout may come with the columns of a hand's points, and then gains only its clock. */
bool find_layout(const sheet *s, const value *declared, layout *found, fault *error);

/* "Index PIP (deg)" is "index_pip". NO_INDEX if there is none. */
uint32_t column_named(const sheet *s, const char *name);

/* Whether a column's name has these letters, in either case. */
bool is_headed(const sheet *s, uint32_t column, const char *letters);

#endif
