/* Contacts of an elastic body, solved on a rough model of it: a rigid body on which each node also
 * gives a little by itself. The solver then finds what the forces really do, and asks again. */
#ifndef KN_CONTACT_H
#define KN_CONTACT_H

#include "kernels.h"

/* How the body moves as a whole under a force and a torque. All zero if it is anchored. */
typedef struct kn_mobility {
    float linear;
    kn_vec angular[3];
} kn_mobility;

static inline kn_screw kn_respond(const kn_mobility *m, kn_screw load) {
    return (kn_screw){kn_scale(load.linear, m->linear), kn_apply(m->angular, load.angular)};
}

typedef struct kn_contact_change {
    float reach;                /* m: the most that the model moves any contact */
    float rigid_work, own_work; /* the two parts of (the change) . (the model's response) */
} kn_contact_change;

/* Looks at the body after its `move` and `direction`, and leaves in `push` what should be added to
 * `support`. */
kn_contact_change kn_settle_contacts(const kn_step *step, const kn_mobility *mobility);

#endif
