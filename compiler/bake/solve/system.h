/* A sparse, positive definite system with a 3 x 3 block for each pair of nodes that share a tet,
 * factored by CHOLMOD. */
#ifndef SOLVE_SYSTEM_H
#define SOLVE_SYSTEM_H

#include "base/fault.h"
#include "geometry/tets.h"

#if __has_include(<cholmod.h>)
#include <cholmod.h>
#else
#include <suitesparse/cholmod.h>
#endif

/* Quiet, and on one thread. */
void start_cholmod(cholmod_common *common);

/* Ends the command if CHOLMOD has run out of memory. */
void *checked(void *allocated);

typedef struct sparse_system {
    cholmod_common common;
    cholmod_sparse *matrix;
    cholmod_factor *factor; /* supernodal; a node's three columns stay together */
    uint32_t *index_of;     /* by node; NO_INDEX for one that is left out */
    index_list nodes;       /* by index */
    location where;
    fault *error;
} sparse_system;

/* Starts with all blocks zero. `is_fixed` may be null, and leaves nodes out. Close it even on
 * failure. */
bool open_system(arena *memory, sparse_system *s, const node_lists *rings, uint32_t node_count,
                 const bool *is_fixed, location where, fault *error);
void close_system(sparse_system *s);

void clear_system(sparse_system *s);

/* The system is symmetric, so a block below the diagonal is passed over. */
void add_block(sparse_system *s, uint32_t row_node, uint32_t column_node, const mat *block);

/* Linear elasticity. The rows of `inverse` are the gradients of corners 1 to 3; `mu` and `lambda`
 * are Lame's constants times the volume. */
void add_tet_stiffness(sparse_system *s, tet t, const mat *inverse, double mu, double lambda);

double mean_diagonal(const sparse_system *s, uint32_t node);

bool factor_system(sparse_system *s);

/* These take three numbers for each index. */
void multiply_system(sparse_system *s, const double *in, double *out);
void divide_by_system(sparse_system *s, double *values);

/* In place, by node. Nodes that are left out stay as they are. */
void solve_system(sparse_system *s, vec *values);
void solve_systems(sparse_system *s, vec *const *sets, int count);

#endif
