/* The motion of each piece of a cut body. */
#ifndef BODY_PIECES_H
#define BODY_PIECES_H

#include "body/step.h"

typedef struct kn_piece {
    double mass, place[3], velocity[3], angular[3], squares[3], products[3];
    kn_vec center, inverse_inertia[3];
    kn_spatial motion;
    kn_vec twist; /* the angular momentum that viscosity has given it in this step, for each kg of
                     the body */
} kn_piece;

/* Takes away a share of what is not rigid in each. */
void kn_settle_pieces(const kn_body *body, float share, float backdating);

/* Viscosity turns its memory with the whole body, so it would twist pieces that turn their own
 * ways. The first notes that after each substep, and the second takes it back after the last. */
void kn_note_twists(const kn_step *step);
void kn_untwist_pieces(const kn_body *body);

#endif
