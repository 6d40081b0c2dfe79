#include "output/player.h"

#include "output/actor.h"

#include "base/progress.h"
#include "base/world_size.h"

schedule schedule_every(uint64_t steps, uint64_t every) {
    return (schedule){0, steps / every * every, steps / every + 1};
}

uint64_t step_of_frame(schedule frames, uint64_t frame) {
    if (frames.count < 2) return frames.last;
    uint64_t span = frames.last - frames.first, gaps = frames.count - 1;
    return frames.first + span / gaps * frame + span % gaps * frame / gaps;
}

uint64_t steps_in(const run_plan *plan, double seconds) {
    double steps = seconds / kn_blob_scene(plan->world.blob)->step;
    return steps > 1 ? (uint64_t)(steps + 0.5) : 1;
}

static void wear_gloves(const player *p, uint64_t step) {
    const kn_blob *blob = p->plan->world.blob;
    for (uint32_t i = 0; p->plan->live_hands && kn_blob_glove(blob, i); i++)
        if (kn_blob_glove(blob, i)->device)
            kn_world_set_hand(p->world, i,
                              &p->plan->live_hands[step * kn_blob_scene(blob)->glove_count + i]);
}

bool player_open(player *p, const run_plan *plan, schedule frames, const char *work, fault *error) {
    *p = (player){create_world(&plan->world, in_file("knead"), error), frames, 0, 0, plan, work};
    if (p->world) wear_gloves(p, 0);
    return p->world != NULL;
}

/* To and fro once a second, by a quarter of the body's size. */
static void show_mode(const player *p) {
    const run_plan *plan = p->plan;
    double time =
        (double)step_of_frame(p->frames, p->frame) * kn_blob_scene(plan->world.blob)->step;
    FOR_EACH_ACTOR(a, p->world, plan) {
        arena scratch = {0};
        double *amounts = NEW(&scratch, double, a.info->mode_count + plan->mode);
        kn_body_set_modes(p->world, a.id, amounts, NULL);
        amounts[plan->mode - 1] = read_radius(&a) / 4 * cos(2 * PI * time);
        kn_body_set_modes(p->world, a.id, amounts, NULL);
        arena_free(&scratch);
    }
}

bool player_next(player *p) {
    if (p->played == p->frames.count) return false;
    p->frame = p->played++;
    const kn_world_info *now = kn_world_describe(p->world);
    if (p->plan->mode) show_mode(p);
    uint64_t warm_up = p->plan->warm_up;
    while (!p->plan->mode && now->step_count < warm_up + step_of_frame(p->frames, p->frame)) {
        progress_show(p->work, (double)now->step_count / (double)(warm_up + p->frames.last));
        wear_gloves(p, now->step_count + 1);
        kn_world_step(p->world);
    }
    return true;
}

void player_close(player *p) {
    kn_world_destroy(p->world);
}

void player_report(const player *p) {
    unsigned long long unconverged = kn_world_describe(p->world)->unconverged_count;
    if (unconverged > 0)
        warn_at(in_file("knead"),
                "%llu elastic steps did not converge; raise the material's substeps or iterations",
                unconverged);
    const kn_world_info *info = kn_world_describe(p->world);
    if (info->refused_count > 0)
        warn_at(
            in_file("knead"),
            "%llu cuts and tears found no room, and were left out; raise the body's cutting.cuts",
            (unsigned long long)info->refused_count);
    if (info->irregular_count > 0)
        warn_at(
            in_file("knead"),
            "this process flushes denormals or rounds oddly, so its bits may differ from others'");
    if (info->dropped_count > 0)
        warn_at(in_file("knead"),
                "%llu contacts found no room, and were left out; too much lies in one place",
                (unsigned long long)info->dropped_count);
    unsigned long long resets = kn_world_describe(p->world)->reset_count;
    if (resets > 0)
        warn_at(
            in_file("knead"),
            "a body flew apart and was put back %llu times; use gentler forces, or more substeps",
            resets);
}

bool check_uncut(const run_plan *plan, const char *path, fault *error) {
    player p;
    bool may_part = kn_blob_scene(plan->world.blob)->cut_count > 0;
    FOR_EACH_ACTOR(a, NULL, plan) may_part |= a.info->can_tear;
    if (!may_part) return true;
    if (!player_open(&p, plan, (schedule){0, plan->steps, 1}, "looking for cuts", error))
        return false;
    const char *name = NULL;
    player_next(&p);
    FOR_EACH_ACTOR(a, p.world, plan)
        if (a.info->cut_count) name = a.placement->name;
    player_close(&p);
    return !name || FAIL(error, in_file(path),
                         "'%s' is cut or torn in this run, and this format cannot gain points; "
                         "write a .glb without --skin, frame_####.obj or a .pvd, or stop sooner",
                         name);
}
