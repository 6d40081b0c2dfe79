/* The soft material. */
#include "bake/material/material.h"
#include "bake/material/stiffness.h"

/* Of the way to its goal that a node may go in a substep, with viscosity. It is unstable at 4. */
#define MOST_PULL 3

enum {
    USUAL_ITERATIONS = 4,
    FLESH_ITERATIONS = 1,      /* on a skeleton, which holds its shape */
    MOST_CHOSEN_SUBSTEPS = 256 /* past this the elastic material is far cheaper */
};

/* One iteration in each of many substeps. Its stiffness goes with the square of their count. */
static void plan_substeps(const model *m, const value *material, stiffness *chosen,
                          kn_stored_stepping *stepping) {
    if (number_field(material, "damping") > 0) add_usual_damping(chosen, stepping);
    double needed = count_substeps(m, stepping, sqrt(chosen->value), MOST_PULL);
    double count = field(material, "substeps") ? number_field(material, "substeps")
                                               : lesser(needed, MOST_CHOSEN_SUBSTEPS);
    double seconds = step_of(m) / count, pull = chosen->value * seconds * seconds;
    stepping->substeps = (uint32_t)count;
    stepping->stiffness = (float)lesser(pull, MOST_PULL / viscous_factor(stepping, seconds));
    chosen->sag *= pull / stepping->stiffness;
    if (count < needed)
        warn_at(material->where,
                "kn.soft needs %.0f substeps to be as stiff as %s, and has %.0f, so it will %s; "
                "raise substeps or sag, or use kn.elastic",
                needed, field(material, "sag") ? "its sag asks" : "standing takes", count,
                chosen->sag < 1 ? arena_print(m->scratch, "sag by %.2g", chosen->sag) : "collapse");
}

/* Gives the iterations in a substep, or 0 on failure. Each of the paper's pulls all the way. */
static uint32_t bake_stepping(model *m, const value *material) {
    const value *stated = field(material, "iterations"), *substeps = field(material, "substeps");
    double iterations = stated                  ? stated->number
                        : m->geometry->skeleton ? FLESH_ITERATIONS
                                                : USUAL_ITERATIONS,
           count = stated && substeps ? substeps->number : 1;
    stiffness_request request = {.usual = iterations * pow(count / step_of(m), 2),
                                 .is_stated = stated != NULL};
    stiffness chosen;
    if (!choose_stiffness(m, &request, &chosen)) return 0;
    if (chosen.standing > 0)
        warn_at(material->where,
                "this kn.soft will %s under its own weight; sag = %.2g would stand%s",
                chosen.buckles ? "buckle" : "collapse", chosen.standing_sag,
                stated ? ", in place of iterations" : "");
    kn_stored_stepping *stepping = ADD_SECTION(m->memory, m->data.stepping, kn_stored_stepping, 1);
    *stepping = (kn_stored_stepping){(uint32_t)count, .stiffness = 1};
    if (!stated && (substeps || chosen.value != request.usual)) {
        iterations = 1;
        plan_substeps(m, material, &chosen, stepping);
    }
    stepping->sag = (float)chosen.sag;
    stepping->cost = (float)(iterations * stepping->substeps * m->node_count);
    return (uint32_t)iterations;
}

bool bake_soft(model *m) {
    const value *material = field(m->body, "material");
    double step = step_of(m), damping = number_field(material, "damping");
    double settling = field(material, "settling") ? number_field(material, "settling")
                      : m->geometry->skeleton     ? 0 /* it would hold back every limb */
                                                  : damping / 5;
    uint32_t iterations = bake_stepping(m, material);
    if (!iterations) return false;
    *ADD_SECTION(m->memory, m->data.soft, kn_stored_soft, 1) = (kn_stored_soft){
        iterations, (float)-expm1(-damping * step), (float)-expm1(-settling * step)};

    return true;
}
