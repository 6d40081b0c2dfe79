/* Threads to lend to the runtime. */
#ifndef CLI_POOL_H
#define CLI_POOL_H

#include "knead.h"

enum { MOST_THREADS = 256 };

/* `count` includes the calling thread. With one, it is all zero. */
kn_threads pool_open(uint32_t count);
void pool_close(kn_threads threads);

#endif
