/* Woven yarns as bicubic Bezier patches, in the geometry of Peirce, "The Geometry of Cloth
 * Structure". The cloth is centred in the XY plane. Of each pair, the first is for the warps, which
 * run along Y. */
#ifndef GEOMETRY_WEAVE_H
#define GEOMETRY_WEAVE_H

#include "base/fault.h"
#include "geometry/mesh.h"

enum { RING_POINTS = 12 };

typedef struct loom {
    uint32_t threads[2];
    double diameter[2], spacing[2];
    double height[2];  /* of a yarn's middle, from over to under; they sum to both diameters */
    const bool *draft; /* true where the warp is in front; by rows from the top, and it repeats */
    uint32_t draft_columns, draft_rows;
} loom;

/* Yarns are the warps from the left, and then the wefts from the top. Each is a chain of segments
 * with three rings of control points each, and one more ring at its end. */
typedef struct weave {
    vec_list points;
    index_list yarn_starts; /* in segments, with the end of the last */
    double crimp[2], thickness, cover;
} weave;

/* Refuses yarns that would pass through each other. */
bool weave_cloth(arena *memory, const loom *l, weave *cloth, location where, fault *error);

#endif
