/* NumPy's .npy and the .pc2 point cache. Each is a header, and then float32 of shape (frames,
 * points, 3). */
#include "output/actor.h"
#include "output/formats.h"
#include "output/player.h"

#define LARGEST_ARRAY 64e9 /* bytes */

enum { NPY_PREFIX = 10, NPY_HEADER = 128 }; /* bytes */

typedef void header_writer(FILE *out, uint64_t frames, uint64_t points);

static void write_npy_header(FILE *out, uint64_t frames, uint64_t points) {
    char text[NPY_HEADER];
    snprintf(text, sizeof text,
             "{'descr': '<f4', 'fortran_order': False, 'shape': (%llu, %llu, 3), }",
             (unsigned long long)frames, (unsigned long long)points);
    fprintf(out, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, NPY_HEADER - NPY_PREFIX, 0,
            NPY_HEADER - NPY_PREFIX - 1, text);
}

static void write_pc2_header(FILE *out, uint64_t frames, uint64_t points) {
    const struct {
        char magic[12];
        int32_t version, points;
        float first_frame, frames_apart;
        int32_t samples;
    } header = {"POINTCACHE2", 1, (int32_t)points, 0, 1, (int32_t)frames};
    fwrite(&header, sizeof header, 1, out);
}

static uint32_t points_of(const run_plan *plan, const actor *a) {
    return plan->wants_nodes ? a->info->node_count : a->info->distinct_vertex_count;
}

static bool write_array(export_job *job, header_writer *write_header) {
    const run_plan *plan = &job->plan;
    schedule frames = schedule_every(plan->steps, plan->every ? plan->every : 1);
    uint64_t points = 0;
    FOR_EACH_ACTOR(a, NULL, plan) points += points_of(plan, &a);
    double size = 12.0 * (double)points * (double)frames.count;
    if (size > LARGEST_ARRAY)
        return FAIL(job->error, in_file(job->path),
                    "it would take %.0f GB, and the limit is %.0f; raise --every or lower --steps",
                    size / 1e9, LARGEST_ARRAY / 1e9);
    player p;
    if (!check_uncut(plan, job->path, job->error) ||
        !player_open(&p, plan, frames, "stepping", job->error))
        return false;
    FILE *out = job->file->stream;
    write_header(out, frames.count, points);
    while (!ferror(out) && player_next(&p))
        FOR_EACH_ACTOR(a, p.world, plan) {
            float *places = plan->wants_nodes ? read_nodes(job->memory, &a, all(0))
                                              : read_vertices(job->memory, &a, all(0), NULL);
            fwrite(places, 3 * sizeof *places, points_of(plan, &a), out);
            arena_release(job->memory, places);
        }
    player_report(&p);
    player_close(&p);
    return true;
}

bool write_npy(export_job *job) {
    return write_array(job, write_npy_header);
}

bool write_pc2(export_job *job) {
    return write_array(job, write_pc2_header);
}
