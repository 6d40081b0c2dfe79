/* The soft material's scratch. */
#ifndef KN_SOFT_SOFT_H
#define KN_SOFT_SOFT_H

#include "body/body.h"

typedef struct kn_piece {
    double mass, place[3], velocity[3], angular[3], squares[3], products[3];
    kn_vec center;
    kn_spatial motion;
} kn_piece;

/* As kn_settle, but each piece to its own rigid motion. */
void kn_settle_pieces(const kn_body *body, float backdating);

typedef struct kn_soft {
    kn_piece *pieces; /* of a cut body */
} kn_soft;

static inline kn_soft *kn_soft_of(const kn_body *body) {
    return body->material_state;
}

#endif
