/* A pass of a step lasts tens of microseconds, so workers spin between passes and sleep only when
 * work has stopped coming. Each has the same share of the items in every pass, which keeps them in
 * its cache, and helps the others when its own is done. */
#include "cli/pool.h"

#include "base/arena.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { SPINS_BEFORE_YIELDING = 2000, SPINS_BEFORE_SLEEPING = 4000 };

typedef struct worker {
    _Alignas(64) _Atomic uint64_t share; /* its next item, and above that the end */
    struct pool *pool;
    pthread_t thread;
} worker;

typedef struct pool {
    _Alignas(64) atomic_uint pass;
    kn_task *task;
    void *context;
    _Alignas(64) atomic_uint unfinished;
    _Alignas(64) atomic_uint sleepers;
    atomic_bool is_closing;
    pthread_mutex_t lock;
    pthread_cond_t alarm;
    uint32_t count, started;
    worker *workers;
    arena memory;
} pool;

static void wait_a_moment(uint32_t spins) {
    if (spins > SPINS_BEFORE_YIELDING) sched_yield();
#ifdef __x86_64__
    else __builtin_ia32_pause();
#endif
}

/* Takes items from the front of a share, or as a helper from its back. The pass cannot end while
 * they are held, so its task is still the one to run. Returns how many it did. */
static uint32_t take(pool *p, worker *from, bool is_own) {
    uint64_t share = atomic_load(&from->share);
    for (;;) {
        uint32_t first = (uint32_t)share, end = (uint32_t)(share >> 32),
                 count = (end - first + 3) / 4;
        if (count == 0) return 0;
        uint64_t left = is_own ? share + count : share - ((uint64_t)count << 32);
        if (!atomic_compare_exchange_weak(&from->share, &share, left)) continue;
        p->task(p->context, is_own ? first : end - count, is_own ? first + count : end);
        return count;
    }
}

static void work(pool *p, uint32_t self) {
    uint32_t done = 0;
    for (uint32_t i = 0; i < p->count; i++)
        for (uint32_t more = 1; more > 0; done += more)
            more = take(p, &p->workers[(self + i) % p->count], i == 0);
    if (done) atomic_fetch_sub(&p->unfinished, done);
}

static void sleep_through(pool *p, unsigned pass) {
    pthread_mutex_lock(&p->lock);
    p->sleepers++;
    while (p->pass == pass) pthread_cond_wait(&p->alarm, &p->lock);
    p->sleepers--;
    pthread_mutex_unlock(&p->lock);
}

static void *serve(void *argument) {
    worker *w = argument;
    pool *p = w->pool;
    for (unsigned seen = 0;;) {
        for (uint32_t spins = 0; p->pass == seen; spins++)
            if (spins < SPINS_BEFORE_SLEEPING) wait_a_moment(spins);
            else sleep_through(p, seen);
        seen = p->pass;
        if (p->is_closing) return NULL;
        work(p, (uint32_t)(w - p->workers));
    }
}

static void announce(pool *p) {
    p->pass++;
    if (p->sleepers == 0) return;
    pthread_mutex_lock(&p->lock);
    pthread_cond_broadcast(&p->alarm);
    pthread_mutex_unlock(&p->lock);
}

static void parallel_for(void *user, kn_task *task, void *context, uint32_t count) {
    pool *p = user;
    p->task = task;
    p->context = context;
    p->unfinished = count;
    for (uint64_t i = 0; i < p->count; i++)
        p->workers[i].share = count * i / p->count | count * (i + 1) / p->count << 32;
    announce(p);
    work(p, 0);
    for (uint32_t spins = 0; p->unfinished > 0; spins++) wait_a_moment(spins);
}

kn_threads pool_open(uint32_t count) {
    if (count < 2) return (kn_threads){0};
    arena memory = {0};
    pool *p = NEW(&memory, pool, 1);
    p->workers = NEW(&memory, worker, p->count = count);
    p->memory = memory;
    pthread_mutex_init(&p->lock, NULL);
    pthread_cond_init(&p->alarm, NULL);
    /* The shares of threads that cannot be started are done by the rest. */
    for (p->started = 1; p->started < count; p->started++) {
        worker *w = &p->workers[p->started];
        w->pool = p;
        if (pthread_create(&w->thread, NULL, serve, w) != 0) break;
    }
    return (kn_threads){parallel_for, p};
}

void pool_close(kn_threads threads) {
    pool *p = threads.user;
    if (!p) return;
    p->is_closing = true;
    announce(p);
    for (uint32_t i = 1; i < p->started; i++) pthread_join(p->workers[i].thread, NULL);
    pthread_cond_destroy(&p->alarm);
    pthread_mutex_destroy(&p->lock);
    arena memory = p->memory;
    arena_free(&memory);
}
