/* TetGen, from C. It can crash, hang and print, so only fill.c calls it, in a child process. */
#ifndef GEOMETRY_TETGEN_H
#define GEOMETRY_TETGEN_H

#ifdef __cplusplus
extern "C" {
#endif

/* Points that no triangle uses become inner nodes. Each hole is a point in a cavity. */
typedef struct tetgen_job {
    double *points, *holes;
    int *corners; /* three for each triangle going in; four for each tet coming out */
    int point_count, hole_count, element_count;
} tetgen_job;

/* Replaces the points and corners, and frees nothing. Returns 0 on failure. */
int run_tetgen(tetgen_job *job);

#ifdef __cplusplus
}
#endif

#endif
