#include "gloves/headings.h"

#include "base/words.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 12, LONGEST_WORD = 23, JOINTS_IN_A_FINGER = 4, LONGEST_NUMBER = 4 };

typedef struct words {
    char at[MOST_WORDS][LONGEST_WORD + 1];
    int count;
} words;

/* Words end at punctuation, between letters and digits, and before a capital in camel case. */
static words split(const char *text) {
    words w = {0};
    size_t size = 0;
    for (unsigned char last = 0, c; (c = (unsigned char)*text++) != 0; last = c) {
        if (!isalnum(c)) continue;
        if (!isalnum(last) || !isdigit(last) != !isdigit(c) || (islower(last) && isupper(c))) {
            if (w.count == MOST_WORDS) break;
            w.count++;
            size = 0;
        }
        if (size < LONGEST_WORD) w.at[w.count - 1][size++] = (char)tolower(c);
    }
    return w;
}

/* Strikes out the last word that is among `choices`, and gives its place among them, or -1. */
static int take(words *w, const char *choices) {
    for (int i = w->count; i-- > 0;) {
        int found = *w->at[i] ? find_word(choices, w->at[i]) : -1;
        if (found < 0) continue;
        *w->at[i] = '\0';
        return found;
    }
    return -1;
}

/* OpenXR names a joint for the bone that starts there. Its fingers' metacarpals are no landmarks.
 */
static bool take_name(words *w, heading *h) {
    enum { THUMB, LITTLE = 4 };
    if (take(w, "wrist") == 0) return (h->landmark = 0), true;
    words left = *w;
    int finger = take(&left, "thumb, index, middle, ring, little, pinky, pinkie");
    if (finger < 0) return false;
    int joint = take(&left, finger == THUMB ? "cmc, mcp, ip, tip, metacarpal, proximal, distal"
                                            : "mcp, pip, dip, tip, proximal, intermediate, distal");
    if (joint < 0) return false;
    take(&left, "finger");
    take(&left, "phalanx");
    *w = left;
    h->is_openxr = joint >= JOINTS_IN_A_FINGER;
    h->landmark =
        1 + JOINTS_IN_A_FINGER * (finger < LITTLE ? finger : LITTLE) + joint % JOINTS_IN_A_FINGER;
    return true;
}

heading read_heading(const char *text) {
    words w = split(text);
    heading h = {take(&w, "x, y, z"), NO_LANDMARK};
    h.is_named = take_name(&w, &h);
    for (int i = w.count; i-- > 0 && h.landmark == NO_LANDMARK;) {
        if (!isdigit((unsigned char)*w.at[i]) || strlen(w.at[i]) > LONGEST_NUMBER) continue;
        h.landmark = (int)strtol(w.at[i], NULL, 10);
        *w.at[i] = '\0';
    }
    for (int i = 0; i < w.count; i++) {
        /* In "4_THUMB_TIP_x" the number only repeats the name. */
        bool repeats = h.is_named && isdigit((unsigned char)*w.at[i]) &&
                       (i == 0 || strcmp(w.at[i - 1], "hand") != 0);
        size_t used = strlen(h.rest);
        if (*w.at[i] && !repeats) snprintf(h.rest + used, sizeof h.rest - used, "%s ", w.at[i]);
    }
    return h;
}

bool has_word(const heading *h, const char *choices) {
    words w = split(h->rest);
    return take(&w, choices) >= 0;
}

bool names_side(const heading *h, bool is_left) {
    return has_word(h, is_left ? "left, l, lh, lefthand" : "right, r, rh, righthand");
}
