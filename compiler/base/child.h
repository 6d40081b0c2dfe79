/* Runs work in a child process, for libraries that bad input can crash or hang. */
#ifndef BASE_CHILD_H
#define BASE_CHILD_H

#include "base/files.h"
#include "base/progress.h"

#include <sys/types.h>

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

/* A child that works while its parent goes on. All zero is none. */
typedef struct background_child {
    pid_t id;
    FILE *reply, *progress; /* files, so that it never waits for its parent */
} background_child;

/* With `seconds` of 0, it has no limits. It has none of its parent's other open files. */
bool start_child(background_child *child, child_work *work, void *context, child_limits limits);

/* Never waits. If it has ended there is no child any more, and `reply` is all that it wrote. */
bool has_child_ended(arena *memory, background_child *child, bytes *reply, bool *has_succeeded);

/* Ends it, if there is one, and waits for that. */
void stop_child(background_child *child, int signal_number);

/* What it last gave to progress_show; all zero before that. */
progress_note child_progress(const background_child *child);

/* A reply is a series of arrays. */
void send_array(FILE *reply, const void *items, size_t count, size_t size);

/* Copies out the next array, and moves past it. Null if there is none. */
void *receive_array(arena *memory, bytes *reply, uint32_t *count, size_t size);

#define SEND_LIST(reply, list) send_array(reply, (list).at, (list).count, sizeof *(list).at)
#define RECEIVE_LIST(memory, reply, list)                                                          \
    ((list).at = receive_array(memory, reply, &(list).count, sizeof *(list).at))

#endif
