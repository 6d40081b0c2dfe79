#include "output/render/reel.h"

bool reel_open(reel *r, const run_plan *plan, schedule frames, size_t room, fault *error) {
    *r = (reel){.room = room};
    return player_open(&r->player, plan, frames, "simulating", error);
}

void reel_close(reel *r) {
    player_close(&r->player);
    arena_free(&r->memory);
}

/* The first frame is kept whatever it takes, so that there is always one to go back to. */
static void keep_frame(reel *r) {
    const player *p = &r->player;
    if (p->frame != r->states.count || p->frames.count == 1) return;
    size_t size = kn_world_save(p->world, NULL, 0);
    if (size > r->room && p->frame > 0) return;
    char *state = NEW(&r->memory, char, size);
    kn_world_save(p->world, state, size);
    PUSH(&r->memory, r->states, (bytes){state, size});
    r->room -= size < r->room ? size : r->room;
}

static void restore_frame(reel *r, uint64_t frame) {
    bytes state = r->states.at[frame];
    /* A world's own state can fail it in no other way. */
    if (kn_world_restore(r->player.world, state.at, state.size, NULL, NULL) != KN_OK)
        run_out_of_memory();
    r->player.frame = frame;
    r->player.played = frame + 1;
}

kn_world *reel_seek(reel *r, uint64_t frame) {
    player *p = &r->player;
    if (r->states.count > 0) {
        uint64_t nearest = frame < r->states.count ? frame : r->states.count - 1;
        if (p->frame > frame || p->frame < nearest) restore_frame(r, nearest);
    }
    while (p->played <= frame && player_next(p)) keep_frame(r);
    return p->world;
}
