/* Makes the tree of an asset into one textured mesh. */
#ifndef GEOMETRY_READ_FLATTEN_H
#define GEOMETRY_READ_FLATTEN_H

#include "geometry/asset/asset.h"
#include "geometry/read/surface_formats.h"

/* Fills the reading's textured mesh, but for its images: its textures count in the asset's. It also
 * fills its rig, if it has one. Points are in the order of the nodes, and then of each primitive's
 * vertices. */
bool flatten_asset(reading *r, asset *a);

#endif
