/* A tracker's table may hold several hands: side by side in its columns, or in turn in its rows.
 * Each is a track. */
#ifndef GLOVES_TRACKS_H
#define GLOVES_TRACKS_H

#include "gloves/layout.h"

/* Which track is wanted. */
typedef struct track_choice {
    const char *label; /* null to go by the side */
    bool is_left;
} track_choice;

/* Fills the layout's columns, if the headings name the points of a hand. Otherwise it leaves its
 * channel_count at 0. */
bool find_point_columns(arena *memory, const sheet *s, track_choice wanted, layout *l,
                        fault *error);

/* The column that says which hand a row is of, or NO_INDEX. */
uint32_t find_hand_column(const sheet *s);

/* The column that numbers the frames, or NO_INDEX. */
uint32_t find_frame_column(const sheet *s);

/* Gives, for each row, whether it is of the wanted hand; a glove's angles all are. Null for a label
 * that no row has. */
bool *choose_rows(arena *memory, const sheet *s, const layout *l, track_choice wanted,
                  fault *error);

#endif
