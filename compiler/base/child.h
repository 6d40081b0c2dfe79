/* Runs work in a child process, for libraries that bad input can crash or hang. */
#ifndef BASE_CHILD_H
#define BASE_CHILD_H

#include "base/files.h"

typedef struct child_limits {
    double seconds; /* of processor time */
    size_t bytes;   /* of memory that it may add, and of its reply */
} child_limits;

/* Runs in the child, whose standard output and error go nowhere. */
typedef void child_work(void *context, FILE *reply);

/* False if the work crashes, exits or passes a limit. Do not trust the reply: it comes from memory
 * that the library may have corrupted. */
bool run_in_child(arena *memory, child_work *work, void *context, child_limits limits,
                  bytes *reply);

/* A reply is a series of arrays. */
void send_array(FILE *reply, const void *items, size_t count, size_t size);

/* Copies out the next array, and moves past it. Null if there is none. */
void *receive_array(arena *memory, bytes *reply, uint32_t *count, size_t size);

#define SEND_LIST(reply, list) send_array(reply, (list).at, (list).count, sizeof *(list).at)
#define RECEIVE_LIST(memory, reply, list)                                                          \
    ((list).at = receive_array(memory, reply, &(list).count, sizeof *(list).at))

#endif
