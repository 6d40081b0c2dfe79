/* A gas that a closed sheet or a cavity holds. It obeys Boyle's law, and is far stiffer than its
 * walls, so each substep finds its pressure by a backward step. A cut lets it out. */
#ifndef BODY_GAS_H
#define BODY_GAS_H

#include "base/archive.h"
#include "body/step.h"

typedef struct kn_gas_state {
    double amount;   /* its volume at the air's pressure, over the volume at rest */
    double pressure; /* Pa over the air's */
    double volume;   /* m^3 */
    double wanted;   /* by a host: an amount, or a pressure */
    bool is_hosted, wants_pressure;
} kn_gas_state;

void kn_reset_gas(kn_body *body);
void kn_serialize_gas(kn_archive *t, kn_body *body);

/* After the other forces of a substep. */
void kn_press_gas(kn_stepper *s);

#endif
