#include "body/frame.h"

kn_frame *kn_lay_out_frame(kn_arena *from, uint32_t slots, uint32_t mode_count) {
    kn_frame *placed = kn_arena_take(from, 1, sizeof *placed), f = {.mode_count = mode_count};
    f.shapes = kn_arena_take(from, (uint64_t)slots * mode_count, sizeof *f.shapes);
    f.dents = kn_arena_take(from, slots, sizeof *f.dents);
    if (placed) *placed = f;
    return placed;
}

void kn_clear_dents(kn_frame *f, uint32_t slots) {
    for (uint32_t slot = 0; slot < slots && f->is_dented; slot++)
        f->dents[slot] = (kn_quad){.w = f->dents[slot].w};
    memset(f->amounts, 0, sizeof f->amounts);
    f->is_dented = false;
}

void kn_clear_frame(kn_frame *f, uint32_t slots) {
    kn_clear_dents(f, slots);
    *f = (kn_frame){.rotation = {0, 0, 0, 1},
                    .axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                    .mode_count = f->mode_count,
                    .shapes = f->shapes,
                    .dents = f->dents};
}

/* The spin is that of the middle of the tick. That of its start would add energy to a tumble. */
void kn_begin_tick(kn_frame *f, float seconds) {
    f->velocity = kn_add_scaled(f->velocity, f->acceleration, seconds);
    kn_vec half = kn_scale(kn_spin_from(f, f->angular_momentum), seconds / 2);
    kn_vec spin = kn_spin_from(f, kn_sub(f->angular_momentum, kn_cross(half, f->angular_momentum)));
    f->spin = kn_add(spin, kn_cross(half, spin));
}

void kn_end_tick(kn_frame *f, float seconds) {
    f->shift = kn_add_scaled(f->shift, f->velocity, seconds);
    kn_rotate_further(f->rotation, kn_scale(f->spin, seconds));
    kn_axes_of(f->rotation, f->axes);
}
