/* A body's geometry: its drawn mesh, its cage, and what ties them. It is the slow part of a bake,
 * so bodies that have the same shape and cage share one. */
#ifndef BAKE_FORM_H
#define BAKE_FORM_H

#include "bake/shapes.h"
#include "geometry/drawing.h"
#include "geometry/embed.h"
#include "geometry/weave.h"

typedef struct form {
    const value *body; /* the first that had it */

    tet_mesh cage;
    node_lists tets_at, rings;
    mesh boundary;
    uint32_t *slot_of, *node_in; /* the runtime's order of the nodes, and its inverse */

    drawing drawn;
    mat from_file; /* for a shape that is one mesh, how its file was turned and scaled; else the
                      identity */
    weave *cloth;  /* in place of a drawing; or null */
    tie *ties;     /* by vertex, or by control point */
    double *skin;  /* by node: how far the drawn surface stands out beyond it */
} form;

bool has_same_form(const value *body, const value *other);

/* Null on failure. */
form *make_form(shape_builder *shapes, const value *body);

#endif
