#include "bake/stages.h"

#include "bake/body/body.h"
#include "bake/direction/direction.h"
#include "bake/gait/gait.h"
#include "bake/material/material.h"
#include "bake/poses/start.h"

/* A stage may read what those before it have made. A null ends each list. */
static bake_stage *const body_stages[] = {
    bake_cage,        bake_regions,   bake_fans,    bake_pins,     bake_start,  bake_grip,
    bake_muscles,     bake_keyframes, bake_rig,     bake_clips,    bake_follow, bake_trajectory,
    bake_render_mesh, bake_yarns,     bake_cutting, bake_material, bake_gas,    bake_gait,
    bake_examples,    bake_probes,    NULL};
static bake_stage *const puppet_stages[] = {bake_material, bake_render_mesh, NULL};

bool bake_model(model *m) {
    arena scratch = {0};
    m->scratch = &scratch;
    bake_stage *const *stages = is_a(m->body, "puppet") ? puppet_stages : body_stages;
    bool is_baked = true;
    for (size_t i = 0; stages[i] && is_baked; i++) is_baked = stages[i](m);
    if (m->relaxer) close_relaxer(m->relaxer);
    arena_free(&scratch);
    m->scratch = NULL;
    return is_baked;
}
