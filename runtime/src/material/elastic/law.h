/* The energy of a tet, for each unit of its baked volume, with J = det F:
 *
 *     mu / 2 (|F|^2 - 3) - mu ln J + lambda / 2 (J - 1)^2
 *
 * It needs no rotation, and is Hooke's law at small strain. Below KN_CRUSHED the logarithm goes on
 * as a parabola, so a flat or an inverted tet pushes back out with a finite force.
 *
 * One pressure for each tet locks as Poisson's ratio nears a half. So a body that keeps its volume
 * has most of its lambda at the nodes, on the mean J round each (Irving, Schroeder and Fedkiw,
 * "Volume Conserving Finite Element Simulations of Deformable Models"). Even those lock a little,
 * so within KN_SLACK of its volume, which no eye sees, a node has only KN_SLACK_SHARE of that. */
#ifndef KN_ELASTIC_LAW_H
#define KN_ELASTIC_LAW_H

/* Of a tet's volume. Lower would be truer, but the stiffness there goes with its inverse square. */
#define KN_CRUSHED 0.3f

#define KN_SLACK 0.01f

#endif
