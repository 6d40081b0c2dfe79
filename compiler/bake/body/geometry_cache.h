/* Keeps the slow part of a body's geometry between bakes, so that a change of keys or muscles is
 * quick. */
#ifndef BAKE_BODY_GEOMETRY_CACHE_H
#define BAKE_BODY_GEOMETRY_CACHE_H

#include "bake/body/geometry.h"

/* Covers all that a fitted geometry is made from. 0 if it is not one to keep. */
uint64_t geometry_key(const shape_builder *b, const value *body, const shape *s);

/* These are for its cage, render mesh, embeddings and skin. */
bool load_geometry(const shape_builder *b, uint64_t key, body_geometry *f);
void save_geometry(const shape_builder *b, uint64_t key, const body_geometry *f);

#endif
