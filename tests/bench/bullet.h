/* Bullet's implicit corotated FEM, from C, as a peer. */
#ifndef BENCH_BULLET_H
#define BENCH_BULLET_H

#ifdef __cplusplus
extern "C" {
#endif

/* Of density 1000 and Poisson's ratio 0.3, under gravity along -Y, and clamped where x is 0. */
typedef struct bullet_job {
    double *places; /* three for each node; they are moved */
    const unsigned *tets;
    unsigned node_count, tet_count;
    double young, mass_damping;
    double tolerance; /* of its conjugate gradients */
    int steps;        /* of 1/60 s */
} bullet_job;

/* Gives the processor's seconds for a step. Setting up is not timed. */
double run_bullet(const bullet_job *job);

#ifdef __cplusplus
}
#endif

#endif
