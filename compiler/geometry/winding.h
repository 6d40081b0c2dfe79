/* How many times a mesh wraps round a point: 1 inside a closed one, 0 outside, and smoothly between
 * across a hole. After Barill, Dickson, Schmidt, Levin and Jacobson, "Fast Winding Numbers for
 * Soups and Clouds". */
#ifndef GEOMETRY_WINDING_H
#define GEOMETRY_WINDING_H

#include "geometry/mesh.h"

typedef struct winding {
    mesh_index index;
    struct dipole *dipoles; /* by node of its tree */
    struct landmarks *landmarks;
    bool is_counted; /* by rays alone */
} winding;

/* The mesh must outlive it unchanged. Its index may be of a copy whose slivers are cut short. */
winding prepare_winding(arena *memory, const mesh *whole);

/* To about a tenth, but for holes of under a fiftieth of the mesh's size. Not for two threads. */
double winding_number(const winding *w, vec point);

#endif
