/* Times the steps of a native engine for record.mjs, which gives the program three arguments: the
 * count of steps, a budget of seconds, and how many metres away a node has blown up. */
#ifndef PEERS_RECORD_H
#define PEERS_RECORD_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct recorded_engine {
    void *world;
    void (*step)(void *world);
    void (*read_nodes)(void *world, float *places);
    size_t node_count; /* of all bodies */
} recorded_engine;

/* For each step, writes floats to the standard output: this thread's seconds, and then the nodes.
 * Gives the program's exit status. */
int record(const recorded_engine *engine, int argument_count, char **arguments);

#ifdef __cplusplus
}
#endif

#endif
