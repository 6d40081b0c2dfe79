#include "geometry/fill.h"

#include "geometry/tetgen.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_GROWTH = 64 }; /* tets or nodes that come out, for each point that goes in */

/* A point in each cavity: half-way across it from its largest triangle. */
static vec_list find_holes(arena *memory, const mesh *surface) {
    vec_list holes = {0};
    shells pieces = mesh_shells(memory, surface);
    if (pieces.all.count == 1) return holes;
    mesh_index index = index_mesh(memory, surface);
    for (const shell *piece = pieces.all.at; piece < pieces.all.at + pieces.all.count; piece++) {
        if (piece->volume >= 0) continue;
        facet f = facet_at(surface, piece->largest);
        vec out = normalize(facet_area(&f));
        ray r = {add_scaled(facet_center(&f), out, 1e-6 * distance(f.a, f.b)), out};
        mesh_spot far = cast_at_mesh(&index, r, INFINITY);
        if (far.triangle != NO_INDEX) PUSH(memory, holes, mix(r.origin, far.point, 0.5));
    }
    return holes;
}

static _Noreturn void work_as_child(tetgen_job *job, double seconds, int to_parent) {
    int nothing = open("/dev/null", O_WRONLY);
    dup2(nothing, STDOUT_FILENO);
    dup2(nothing, STDERR_FILENO);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    signal(SIGPROF, SIG_DFL);
    const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT}; /* a host may catch these */
    for (size_t i = 0; i < COUNT_OF(crashes); i++) signal(crashes[i], SIG_DFL);
    struct timeval limit = {(time_t)seconds, 1 + (suseconds_t)(fmod(seconds, 1) * 999999)};
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = limit}, NULL);
    alarm(60 + 20 * (unsigned)seconds); /* for a hang that uses no processor */

    FILE *out = fdopen(to_parent, "wb");
    if (!out || !run_tetgen(job)) _exit(1);
    fwrite(job, sizeof *job, 1, out);
    fwrite(job->points, sizeof(vec), (size_t)job->point_count, out);
    fwrite(job->corners, sizeof(tet), (size_t)job->element_count, out);
    _exit(fclose(out) != 0);
}

/* Trusts nothing, since the child's memory may have been corrupted. */
static bool receive(arena *memory, FILE *from_child, uint64_t limit, tet_mesh *m) {
    tetgen_job done;
    if (fread(&done, sizeof done, 1, from_child) != 1 || (uint64_t)done.point_count > limit ||
        (uint64_t)done.element_count > limit)
        return false;
    *m = (tet_mesh){0};
    m->nodes.at = NEW(memory, vec, m->nodes.count = (uint32_t)done.point_count);
    m->tets.at = NEW(memory, tet, m->tets.count = (uint32_t)done.element_count);
    if (fread(m->nodes.at, sizeof(vec), m->nodes.count, from_child) != m->nodes.count ||
        fread(m->tets.at, sizeof(tet), m->tets.count, from_child) != m->tets.count)
        return false;
    for (uint32_t i = 0; i < m->tets.count; i++)
        for (int k = 0; k < 4; k++)
            if (m->tets.at[i].node[k] >= m->nodes.count) return false;
    return true;
}

static bool run_in_child(arena *memory, tetgen_job *job, double seconds, tet_mesh *filled) {
    int ends[2];
    if (pipe(ends) != 0) return false;
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        work_as_child(job, seconds, ends[1]);
    }
    close(ends[1]);
    FILE *from_child = fdopen(ends[0], "rb");
    uint64_t limit = (uint64_t)MOST_GROWTH * job->point_count;
    bool is_done = from_child && receive(memory, from_child, limit, filled);
    if (from_child) fclose(from_child);
    else close(ends[0]);
    while (child > 0 && waitpid(child, NULL, 0) < 0 && errno == EINTR) continue;
    return is_done;
}

bool fill_with_tets(arena *memory, const mesh *surface, vec_list inner_nodes, double seconds,
                    tet_mesh *filled) {
    arena scratch = {0};
    box bounds = bounds_of(surface->points);
    vec middle = box_center(bounds);
    double size = length(box_size(bounds)); /* TetGen's tolerances suit unit size */
    mesh unit = {.triangles = surface->triangles};
    for (uint32_t i = 0; i < surface->points.count; i++)
        PUSH(&scratch, unit.points, scale(sub(surface->points.at[i], middle), 1 / size));
    vec_list holes = find_holes(&scratch, &unit);
    for (uint32_t i = 0; i < inner_nodes.count; i++)
        PUSH(&scratch, unit.points, scale(sub(inner_nodes.at[i], middle), 1 / size));
    tetgen_job job = {(double *)unit.points.at, (double *)holes.at, (int *)unit.triangles.at,
                      (int)unit.points.count,   (int)holes.count,   (int)unit.triangles.count};
    bool is_done = run_in_child(memory, &job, seconds, filled);
    arena_free(&scratch);
    if (!is_done) return false;
    for (uint32_t i = 0; i < filled->nodes.count; i++)
        filled->nodes.at[i] = add_scaled(middle, filled->nodes.at[i], size);
    tets_compact(filled);
    return fabs(tets_volume(filled) / mesh_volume(surface) - 1) < 1e-6;
}
