/* Chooses how stiff a soft or an elastic body is, and how it is damped where the scene does not
 * say. */
#ifndef BAKE_MATERIAL_STIFFNESS_H
#define BAKE_MATERIAL_STIFFNESS_H

#include "bake/body/model.h"

/* Stiffness is as in standing.h. */
typedef struct stiffness_request {
    const double *young; /* by tet; null for the soft material */
    double poisson;
    double usual; /* the stiffness that the scene states, or else the least that it may have */
    bool is_stated;
} stiffness_request;

typedef struct stiffness {
    double value;
    double sag;          /* on Earth, at that value; 0 if it is not known */
    double standing;     /* the value at which it would stand, if it does not; else 0 */
    double standing_sag; /* at that value */
    bool buckles;        /* why it does not; else it is crushed */
    double bounce;       /* rad/s of its bounce on its feet or its pins */
    double damping;      /* a factor on the usual damping, which a preset may change */
    double slowness;     /* a factor on the usual damping's times: 1, but by size for a preset */
} stiffness;

bool choose_stiffness(model *m, const stiffness_request *request, stiffness *chosen);

/* Sets the viscosity and the relaxation that bring a body to rest, and spare its flight and its
 * rolling. */
void add_usual_damping(const stiffness *chosen, kn_stored_stepping *stepping);

/* How many times as stiff its viscosity makes the quickest motion that a substep can hold. */
double viscous_factor(const kn_stored_stepping *stepping, double seconds);

/* The fewest substeps in which (frequency * substep)^2, with that factor, is at most `limit`. */
double count_substeps(const model *m, const kn_stored_stepping *stepping, double frequency,
                      double limit);

#endif
