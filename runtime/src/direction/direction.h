/* Direction is a change of rest shape, by muscles, keyframes, skeletons and examples; and what
 * holds a body to a pose, a path or its pins. */
#ifndef KN_DIRECTION_DIRECTION_H
#define KN_DIRECTION_DIRECTION_H

#include "body/registry.h"

void kn_lay_out_direction(kn_arena *from, const kn_model *model, kn_body *body);

/* For a body that starts with this rotation. Gains and tempos stay. */
void kn_reset_direction(kn_body *body, const float rotation[4]);

/* In a teleport. */
void kn_turn_direction(kn_body *body, const float rotation[4]);
void kn_serialize_direction(kn_archive *t, kn_body *body);

/* A node's place at frame 0, relative to the cage's centre. */
void kn_start_place(const kn_body *body, const kn_pose_blend *keyed, uint32_t slot,
                    double place[3]);

/* Brings `anchor` and `is_pinned` up to date with the pins and the origin. */
void kn_body_place_anchors(kn_body *body);

/* After a step: turns `pin_reaction` into each pin's load, and clears it. */
void kn_measure_pin_loads(kn_body *body);

/* Before a step, and after it. */
void kn_ease_muscles(kn_body *body);
void kn_advance_clocks(kn_body *body);

/* Also leaves the muscles' stretch. */
void kn_weigh_examples(kn_stepper *s);

/* s on the clock of the body's keyframes and trajectory. */
static inline double kn_substep_end(const kn_step *step) {
    return kn_body_time(step->body, 1) -
           step->body->seconds * (step->substep_count - step->substep - 1) / step->substep_count;
}

/* Sets `keys.pose` for that time, if the body has keyframes or a rig. */
void kn_pose_body(kn_stepper *s, double time);

static inline bool kn_follows_pose(const kn_body *body) {
    return body->model->data.keys.count && body->model->data.keyframes.at->firmness > 0;
}

/* These change only velocities. The first may be done in some rounds, between which contact acts.
 */
void kn_follow_pose(const kn_stepper *s, uint32_t rounds);
void kn_follow_path(const kn_stepper *s);

/* In their place, for a rig. It also makes the nodes as heavy to contact as their springs do. */
void kn_follow_skeleton(kn_stepper *s);

/* After contact, which may not take flesh past its reach. */
void kn_restrain_flesh(kn_stepper *s);

/* Runs from one gain to another as an angle runs between two, and is level outside them. */
static inline float kn_gain_at(const float angles[2], const float gains[2], float angle) {
    float share = kn_min(kn_max((angle - angles[0]) / (angles[1] - angles[0]), 0), 1);
    return gains[0] + share * (gains[1] - gains[0]);
}

/* Puts the hands as they are at the end of a step, and sets the gains that they drive. */
void kn_world_move_gloves(kn_world *world, double step);

#endif
