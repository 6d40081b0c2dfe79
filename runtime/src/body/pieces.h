/* The motion of each piece of a cut body. */
#ifndef BODY_PIECES_H
#define BODY_PIECES_H

#include "body/body.h"

typedef struct kn_piece {
    double mass, place[3], velocity[3], angular[3], squares[3], products[3];
    kn_vec center;
    kn_spatial motion;
} kn_piece;

/* Takes away a share of what is not rigid in each. */
void kn_settle_pieces(const kn_body *body, float share, float backdating);

#endif
