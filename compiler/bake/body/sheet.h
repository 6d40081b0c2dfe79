/* The geometry of cloth, whose cage is a sheet. */
#ifndef BAKE_BODY_SHEET_H
#define BAKE_BODY_SHEET_H

#include "bake/body/geometry.h"

/* For two cloths that have the same shape and cage. */
bool has_same_sheet(const value *body, const value *other);

bool build_sheet(shape_builder *b, body_geometry *f);

#endif
