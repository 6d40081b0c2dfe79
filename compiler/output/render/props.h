/* Draws colliders. */
#ifndef RENDER_PROPS_H
#define RENDER_PROPS_H

#include "output/render/stage.h"

/* In its own frame. A plane or the ground adds nothing. */
void add_collider_shape(stage *s, const kn_world *world, kn_collider_id id);

/* A plane is drawn as a square about `middle`, with sides of twice `reach`. */
void add_collider(stage *s, const kn_world *world, kn_collider_id id, vec middle, double reach);

#endif
