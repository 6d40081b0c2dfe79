/* A cut body's pieces. */
#ifndef KN_SOFT_PIECES_H
#define KN_SOFT_PIECES_H

#include "body/body.h"

typedef struct kn_piece {
    double mass, place[3], velocity[3], angular[3], squares[3], products[3];
    kn_vec center;
    kn_spatial motion;
} kn_piece;

/* As the `settle` kernel, but each piece to its own rigid motion. */
void kn_settle_pieces(const kn_body *body);

#endif
