/* Evaluates a scene's fields: constants, functions, paint, dabs and strokes. Results are in the
 * model's scratch memory, one for each place, and null on failure. */
#ifndef BAKE_BODY_FIELDS_H
#define BAKE_BODY_FIELDS_H

#include "bake/body/model.h"

/* A function must stay from `low` to `high`. */
double *scalar_field(model *m, const value *given, const char *name, double low, double high,
                     vec_list places);

/* The same for a kn.dabs. If it names nothing under it, `usual` is there, by node; or else 0. */
double *dabbed_field(model *m, const value *given, const char *name, double low, double high,
                     vec_list places, const double *usual);

/* A function must stay within `limit` of 0. Strokes give a unit vector of either sign. */
vec *vector_field(model *m, const value *given, const char *name, double limit, vec_list places);

/* Whether each place is inside a shape, a function is true there, or its colour is over half. */
bool *region_field(model *m, const value *given, const char *name, vec_list places);

#endif
