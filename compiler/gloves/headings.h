/* What the headings and labels of a tracker's table say about its points. */
#ifndef GLOVES_HEADINGS_H
#define GLOVES_HEADINGS_H

#include <stdbool.h>

enum { MEDIAPIPE_POINTS = 21, OPENXR_POINTS = 26, NO_LANDMARK = -1, NO_AXIS = -1 };

typedef struct heading {
    int axis;       /* 0 to 2, or NO_AXIS */
    int landmark;   /* as it is numbered, or for a name its place in MediaPipe's order */
    bool is_named;  /* the landmark is given by its name */
    bool is_openxr; /* by a name that only OpenXR has */
    char rest[96];  /* its other words, in lower case, each followed by a space */
} heading;

/* Such as "x12", "lm_12_x", "Left.INDEX_FINGER_TIP.y" or "thumbProximalZ". */
heading read_heading(const char *text);

/* Whether its other words have one of `words`, which are parted by ", ". */
bool has_word(const heading *h, const char *words);

/* Whether its other words say that it is of the left hand, or of the right. */
bool names_side(const heading *h, bool is_left);

#endif
