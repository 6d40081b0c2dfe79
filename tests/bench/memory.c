/* What a body asks for, and how much of that it writes. */
#define _DEFAULT_SOURCE
#include "bench/timing.h"
#include "support/crowds.h"

#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct region {
    char *pages;
    size_t size, used;
} region;

static void *take_from_region(void *user, size_t size, size_t alignment) {
    region *r = user;
    size_t start = r->used + -r->used % alignment;
    if (start + size > r->size) return NULL;
    r->used = start + size;
    return r->pages + start;
}

static void keep_in_region(void *user, void *memory, size_t size) {
    (void)user, (void)memory, (void)size;
}

/* Fresh pages are zeros, and a host's forces are too, so the system is asked which it has given. */
static size_t resident_bytes(const region *r) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), count = r->used / page + 1, total = 0;
    unsigned char *flags = NEW(bench_memory, unsigned char, count);
    if (mincore(r->pages, count * page, (void *)flags) != 0) return 0;
    for (size_t i = 0; i < count; i++) total += flags[i] & 1 ? page : 0;
    return total;
}

static void measure_body(const char *label, const char *world) {
    session s = open_crowd(world, "kn.body { shape = kn.sphere { radius = 0.5 }, vertices = 500,"
                                  "position = { 0, 0.6, 0 }, cage = kn.fit { nodes = 5000 }, "
                                  "material = kn.soft { iterations = 1 } }");
    region r = {.size = 1 << 26};
    r.pages = mmap(NULL, r.size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (r.pages == MAP_FAILED) return;
#ifdef MADV_NOHUGEPAGE
    madvise(r.pages, r.size, MADV_NOHUGEPAGE);
#endif
    kn_world_def def = kn_default_world_def(s.blob);
    def.allocator = (kn_allocator){take_from_region, keep_in_region, &r};
    def.spawn_scene = false;
    kn_world *own = kn_world_create(&def, NULL);
    double asked = (double)r.used, written = (double)resident_bytes(&r), nodes = s.info->node_count;
    kn_body_def body = kn_default_body_def(s.model);
    body.position[1] = 0.6;
    kn_body_spawn(own, &body, NULL);
    for (int i = 0; i < 30; i++) kn_world_step(own);
    printf("%-16s %9.0f %9.0f\n", label, ((double)r.used - asked) / nodes,
           ((double)resident_bytes(&r) - written) / nodes);
    kn_world_destroy(own);
    munmap(r.pages, r.size);
}

void bench_memory_use(void) {
    printf("\nBytes for each node of a soft ball of 5,000\n%-16s %9s %9s\n", "", "asked",
           "written");
    measure_body("touching nothing", "sleep = false");
    measure_body("on the ground", ON_GROUND);
}
