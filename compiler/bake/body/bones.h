/* Finds a body's bones by name, and makes fields from them. */
#ifndef BAKE_BODY_BONES_H
#define BAKE_BODY_BONES_H

#include "bake/body/model.h"

/* `subject` starts the error, which offers the nearest name. */
bool find_bone(const kn_bone *bones, uint32_t count, const char *name, location where,
               const char *subject, uint32_t *bone, fault *error);

/* A kn.by_bone, by node. Bones that it leaves out have its `otherwise`, or else the node's own
 * `usual`; that may be null, for 0. */
double *field_by_bone(model *m, const value *given, const double *usual);

#endif
