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
    int steps; /* of 1/60 s */
} bullet_job;

void run_bullet(const bullet_job *job);

#ifdef __cplusplus
}
#endif

#endif
