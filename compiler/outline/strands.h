/* The lines of a drawing, each as it was drawn without lifting the pen. */
#ifndef OUTLINE_STRANDS_H
#define OUTLINE_STRANDS_H

#include "outline/outline.h"

typedef struct strand {
    outline points; /* at least two */
    bool is_closed;
    bool is_filled;
    double width;     /* of its stroke; 0 if it has none */
    uint32_t element; /* what drew it; a later one lies on top */
    bool is_segments; /* set by join_strands: it was made of straight lines alone */
} strand;

typedef LIST(strand) strand_list;

/* Whether its points are all on one line. */
bool is_straight(outline points);

/* Joins open strands whose ends are within `reach`, in any order and either way round. */
strand_list join_strands(arena *memory, strand_list strands, double reach);

/* Round all that they cover. Where that is in separate pieces, it goes round the largest, and
 * `left_out` is the share of the others. */
outline silhouette_of_strands(arena *memory, strand_list strands, double *left_out);

#endif
