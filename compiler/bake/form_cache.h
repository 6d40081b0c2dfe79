/* Keeps the slow part of a form between bakes, so that a change of keys or muscles is quick. */
#ifndef BAKE_FORM_CACHE_H
#define BAKE_FORM_CACHE_H

#include "bake/form.h"

/* Covers all that a fitted form is made from. 0 if the form is not one to keep. */
uint64_t form_key(const shape_builder *b, const value *body, const shape *s);

/* These are for its cage, drawing, ties and skin. */
bool load_form(const shape_builder *b, uint64_t key, form *f);
void save_form(const shape_builder *b, uint64_t key, const form *f);

#endif
