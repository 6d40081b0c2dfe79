/* What a kn.sketch declares: views, and a stroke in each. */
#ifndef BAKE_POSES_STROKES_H
#define BAKE_POSES_STROKES_H

#include "bake/body/model.h"
#include "outline/mask.h"
#include "outline/view.h"

typedef struct stroke {
    projection projection;
    outline outline;
} stroke;

/* What the body covers in a view, with its nodes at `places`. */
mask cover_body(arena *memory, const model *m, const projection *s, const vec *places, int size);

/* `declared` is a kn.sketch or one of its views. The stroke is clean, and overlaps the body at
 * `places`. */
bool read_stroke(model *m, const value *declared, location where, const vec *places, stroke *read);

#endif
