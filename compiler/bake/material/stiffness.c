#include "bake/material/stiffness.h"

#include "bake/material/standing.h"

#define USUAL_SAG 0.02 /* by linear theory; knees that bend make the real one up to 3% */
#define CRUSHED 0.3    /* a sag at which a body no longer looks like itself */

/* On the stiffness at which it buckles. A landing bends its legs, and bent legs give way sooner.
 * The soft material softens as it bends, and so needs more. */
#define ELASTIC_SAFETY 3
#define SOFT_SAFETY 5

/* The usual damping loses most a little above its bounce. */
#define BOUNCE_LAG 0.7 /* radians of its bounce in the time that it takes to relax */

/* Stacks and limbs sway far more slowly, at the few hertz that the eye follows. A second arm loses
 * a seventh of the work there, as rubber does. Any slower, and it would be seen to creep. */
#define SWAY_STIFFENING 0.35f
#define SWAY_RELAXATION 0.1f /* s */

/* On the square of a substep times a frequency. From 2 up, a vibration that is not linear resonates
 * with the substeps and gains energy, unless viscosity takes that away. */
#define UNDAMPED_LIMIT 1.5

/* Of its weight on Earth. Water bears a body that lies wholly under it. */
static double find_weight(const model *m) {
    const value *scene = script_scene(m->script), *water = field(scene, "water");
    const kn_stored_cage *cage = m->data.cage.at;
    double weight = length(vec_field(scene, "gravity")) / EARTH;
    double top = vec_field(m->body, "position").y + length(m->center) + cage->radius;
    if (!water || number_field(water, "level") < top) return weight;
    return weight * lesser(fabs(1 - number_field(water, "density") * cage->volume / cage->mass), 1);
}

static bool may_stand(const model *m) {
    return m->scene->colliders.count && number_field(m->body, "collides") != 0 &&
           !m->data.pins.count && !m->geometry->skeleton && !field(m->body, "trajectory") &&
           !field(m->body, "keyframes");
}

static double longest_side(const model *m) {
    return largest_of(box_size(bounds_of(m->geometry->cage.nodes)));
}

/* As soft as the preset says, unless it would then buckle. Like a stated sag, it is for Earth.
 * What does not bear its own weight is of the matter that a column of its size would be. */
static double preset_stiffness(const model *m, const stiffness_request *request,
                               const standing *found, double sag) {
    const kn_stored_cage *cage = m->data.cage.at;
    if (!(found->sag > 0))
        return cage->mass / cage->volume * EARTH * longest_side(m) / (2 * sag * *request->young);
    return greater(found->sag / sag, m->data.pins.count ? 0 : ELASTIC_SAFETY * found->buckling);
}

/* Under one gravity, bodies of one shape and sag move alike in times that go as the root of their
 * size. The usual times suit a body of a metre. One that was made `firmer` so as not to buckle
 * would spring off its legs and tumble, so it gets back up to the usual damping. */
static void choose_damping(const model *m, double firmer, stiffness *chosen) {
    const value *factor = field(field(m->body, "material"), "preset_damping");
    chosen->damping = factor ? greater(lesser(factor->number * firmer, 1), factor->number) : 1;
    chosen->slowness = factor ? sqrt(longest_side(m)) : 1;
}

bool choose_stiffness(model *m, const stiffness_request *request, stiffness *chosen) {
    const value *material = field(m->body, "material"), *preset = field(material, "preset_sag");
    bool has_bones = m->geometry->skeleton != NULL; /* which bear its weight */
    const value *wanted = preset && !has_bones ? preset : field(material, "sag");
    standing found = {0};
    if ((wanted || !has_bones) && !find_standing(m, request->young, request->poisson,
                                                 wanted ? wanted->number : USUAL_SAG, &found)) {
        if (wanted) return false;
        found = (standing){0}; /* the stiffness does not depend on it */
    }
    double weight = find_weight(m), safety = request->young ? ELASTIC_SAFETY : SOFT_SAFETY;
    /* A swimmer pushes on water about as hard as a walker does on the ground. */
    double load = field(m->body, "gait") ? greater(weight, 1) : weight;
    double enough = greater(load * (found.sag / USUAL_SAG), weight * (safety * found.buckling));
    *chosen = (stiffness){wanted && found.sag > 0 ? found.sag / wanted->number
                          : request->is_stated    ? request->usual
                                                  : greater(request->usual, enough)};
    if (preset) chosen->value = preset_stiffness(m, request, &found, preset->number);
    choose_damping(m, preset && found.sag > 0 ? chosen->value * preset->number / found.sag : 1,
                   chosen);
    chosen->standing_sag = enough > 0 ? found.sag / enough : 0;
    if (!wanted && !m->data.pins.count && found.sag > CRUSHED * chosen->value) {
        standing sunk; /* an end that droops comes to rest on the floor */
        if (find_standing(m, request->young, request->poisson, CRUSHED, &sunk)) found = sunk;
        found.sag = lesser(found.slump, found.sag);
    }
    chosen->sag = found.sag / chosen->value;
    chosen->bounce = chosen->sag > 0 ? sqrt(EARTH / (chosen->sag * found.size)) : 1 / step_of(m);
    bool is_crushed = !wanted && weight * chosen->sag > CRUSHED;
    chosen->buckles = !is_crushed && weight * found.buckling > chosen->value;
    if (may_stand(m) && (chosen->buckles || is_crushed)) chosen->standing = enough;
    return true;
}

/* Less damping moves the loss up to quicker ripples, which must still die. More deepens it at the
 * bounce, since a longer lag would only make a stiffer spring. */
void add_usual_damping(const stiffness *chosen, kn_stored_stepping *stepping) {
    float sway = SWAY_RELAXATION * (float)chosen->slowness,
          less = (float)lesser(chosen->damping, 1), more = (float)greater(chosen->damping, 1);
    stepping->relaxation[0] = (float)lesser(less * BOUNCE_LAG / chosen->bounce, sway);
    stepping->viscosity[0] = more * KN_QUICK_STIFFENING * stepping->relaxation[0];
    stepping->relaxation[1] = sway;
    stepping->viscosity[1] = less * SWAY_STIFFENING * sway;
}

double viscous_factor(const kn_stored_stepping *stepping, double seconds) {
    double factor = 1;
    for (int arm = 0; arm < KN_ARMS; arm++)
        factor += 2 * stepping->viscosity[arm] / (2 * stepping->relaxation[arm] + seconds);
    return factor;
}

/* The factor grows as the substep shortens, so the count is approached from below. */
double count_substeps(const model *m, const kn_stored_stepping *stepping, double frequency,
                      double limit) {
    if (!(stepping->viscosity[0] > 0)) limit = lesser(limit, UNDAMPED_LIMIT);
    double count = 1, last = 0;
    while (count > last && count < 1e9) {
        last = count;
        count = greater(ceil(step_of(m) * frequency *
                             sqrt(viscous_factor(stepping, step_of(m) / count) / limit)),
                        count);
    }
    return count;
}
