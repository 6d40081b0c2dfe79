/* Works out how the triangles of any mesh join, and which way each should face. */
#ifndef GEOMETRY_MESH_ANALYSIS_H
#define GEOMETRY_MESH_ANALYSIS_H

#include "geometry/mesh.h"

typedef enum role {
    ROLE_NONE, /* it has no area, repeats another, or is a scrap that cannot be seen */
    ROLE_WALL, /* of a solid */
    ROLE_SHEET /* it has air on both sides */
} role;

/* An edge is 3 * its triangle + the corner that it leaves. */
typedef struct mesh_analysis {
    mesh welded;    /* the same triangles, naming the first of the points at each place */
    uint32_t *twin; /* by edge; NO_INDEX unless exactly two triangles share it */
    uint8_t *roles;
    bool *is_backward;
    uint32_t welded_points, useless_triangles, open_edges, tangled_edges;
} mesh_analysis;

/* `open_role` is that of every piece that is not closed, or ROLE_NONE to judge each by its looks.
 */
mesh_analysis analyze_mesh(arena *memory, const mesh *m, role open_role);

#endif
