/* Contacts of an elastic body, solved on a rough model of it: a rigid body on which each node also
 * gives a little by itself. The solver then finds what the forces really do, and asks again. */
#ifndef KN_ELASTIC_GROUND_H
#define KN_ELASTIC_GROUND_H

#include "material/elastic/elastic.h"

typedef struct kn_contact_change {
    float reach;                /* m: the most that the model moves any contact */
    float rigid_work, own_work; /* the two parts of (the change) . (the model's response) */
} kn_contact_change;

/* Looks at the body after its `move` and `direction`, and leaves in `push` what should be added to
 * `support`. */
kn_contact_change kn_settle_contacts(const kn_step *step,
                                     const kn_rigid_inverse_mass *inverse_mass);

#endif
