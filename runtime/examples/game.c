/* A game's loop: its own allocator and job system, a fixed step, and drawing between steps.
 * Usage: game SCENE.knb */
#include "knead.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

/* ---- A level's memory, which is freed all at once ---- */

typedef struct level {
    char *memory;
    size_t used, size;
} level;

static void *allocate(void *user, size_t size, size_t alignment) {
    level *l = user;
    size_t start = l->used + -(uintptr_t)(l->memory + l->used) % alignment;
    if (start > l->size || size > l->size - start) return NULL;
    l->used = start + size;
    return l->memory + start;
}

static void release(void *user, void *memory, size_t size) {
    (void)user, (void)memory, (void)size;
}

/* ---- Jobs: workers and the caller take items until none is left ---- */

enum { WORKERS = 3 };

typedef struct jobs {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    kn_task *task;
    void *context;
    uint32_t next, count, done;
    bool is_over;
} jobs;

/* Call it with the lock held. */
static void work(jobs *j) {
    while (j->next < j->count) {
        uint32_t item = j->next++;
        pthread_mutex_unlock(&j->lock);
        j->task(j->context, item, item + 1);
        pthread_mutex_lock(&j->lock);
        if (++j->done == j->count) pthread_cond_broadcast(&j->changed);
    }
}

static void *serve(void *user) {
    jobs *j = user;
    pthread_mutex_lock(&j->lock);
    for (work(j); !j->is_over; work(j)) pthread_cond_wait(&j->changed, &j->lock);
    pthread_mutex_unlock(&j->lock);
    return NULL;
}

static void parallel_for(void *user, kn_task *task, void *context, uint32_t count) {
    jobs *j = user;
    pthread_mutex_lock(&j->lock);
    j->task = task;
    j->context = context;
    j->count = count;
    j->next = j->done = 0;
    pthread_cond_broadcast(&j->changed);
    for (work(j); j->done < count;) pthread_cond_wait(&j->changed, &j->lock);
    pthread_mutex_unlock(&j->lock);
}

/* ---- The loop ---- */

static bool play(kn_world *world, double step, level *l) {
    kn_body_id body = kn_world_scene_body(world, 0);
    const kn_model_info *mesh = kn_model_describe(kn_body_model(world, body));
    float *vertices = mesh ? allocate(l, sizeof(float[3]) * mesh->most_vertices, 4) : NULL;
    if (!vertices) return false;
    kn_output output = kn_default_output(vertices);
    output.capacity = mesh->most_vertices;
    double ahead = 0; /* s that the simulation is in front of the display */
    for (int frame = 1; frame <= 144; frame++) {
        ahead -= 1.0 / 144;
        while (ahead < 0) {
            ahead += step;
            kn_world_step(world);
        }
        output.lag = ahead / step;
        if (kn_body_read_vertices(world, body, &output) != KN_OK) return false;
        printf("frame %d: the first vertex is at height %.4f\n", frame, vertices[1]);
    }
    return true;
}

int main(int count, char **arguments) {
    level l = {malloc((size_t)256 << 20), 0, (size_t)256 << 20};
    FILE *file = count == 2 && l.memory ? fopen(arguments[1], "rb") : NULL;
    l.used = file ? fread(l.memory, 1, l.size, file) : 0;
    if (file) fclose(file);

    jobs j = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    pthread_t workers[WORKERS];
    int started = 0;
    while (started < WORKERS && pthread_create(&workers[started], NULL, serve, &j) == 0) started++;

    kn_error error = {KN_OK, "it has no body that fits in memory"};
    kn_allocator allocator = {allocate, release, &l};
    kn_blob *blob = kn_blob_load(l.memory, l.used, &allocator, &error);
    kn_world_def def = kn_default_world_def(blob);
    def.allocator = allocator;
    def.threads = (kn_threads){parallel_for, &j};
    kn_world *world = blob ? kn_world_create(&def, &error) : NULL;
    bool is_played = world && play(world, kn_blob_scene(blob)->step, &l);
    if (!is_played) fprintf(stderr, "%s\n", error.message);

    pthread_mutex_lock(&j.lock);
    j.is_over = true;
    pthread_cond_broadcast(&j.changed);
    pthread_mutex_unlock(&j.lock);
    while (started > 0) pthread_join(workers[--started], NULL);
    free(l.memory); /* with the blob and the world, which hold nothing else */
    return is_played ? EXIT_SUCCESS : EXIT_FAILURE;
}
