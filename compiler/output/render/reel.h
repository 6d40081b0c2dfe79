/* A run that is stepped once, and then shown at any frame. */
#ifndef RENDER_REEL_H
#define RENDER_REEL_H

#include "output/player.h"

typedef struct reel {
    player player;
    arena memory;
    LIST(bytes) states; /* of the world at the first frames */
    size_t room;        /* bytes that more of them may take */
} reel;

/* Frames that do not fit in `room` bytes are stepped again when they are next wanted. */
bool reel_open(reel *r, const run_plan *plan, schedule frames, size_t room, fault *error);
void reel_close(reel *r);

/* The world, as it is at that frame until the next call. */
kn_world *reel_seek(reel *r, uint64_t frame);

#endif
