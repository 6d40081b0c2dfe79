/* Looks keyframes and trajectories up by time. */
#ifndef KN_DIRECTION_TIMELINE_H
#define KN_DIRECTION_TIMELINE_H

#include "body/step.h"

kn_pose_blend kn_pose_at(const kn_model_data *data, double time);

/* Sets the centre of mass as `state`'s position, with its velocity, and its rotation and spin:
 * whichever the trajectory has. False, and no change, if there is none or it has let go. */
bool kn_path_at(const kn_model_data *data, const kn_body_def *spawned_as, double time,
                kn_body_def *state);

static inline bool kn_path_has_places(const kn_model_data *data) {
    return data->trajectory.count && !(data->trajectory.at->flags & KN_ROAMS);
}

/* Where the goal of a gait that has one is, on the world's clock. */
void kn_route_at(const kn_model_data *data, double time, double goal[3]);

#endif
