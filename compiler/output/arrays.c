/* NumPy's .npy, version 1.0: float32 of shape (frames, points, 3). */
#include "output/formats.h"
#include "output/player.h"

#define LARGEST_ARRAY 64e9 /* bytes */

enum { PREFIX_SIZE = 10, HEADER_SIZE = 128 };

static void write_header(FILE *out, uint64_t frames, uint64_t points) {
    char text[HEADER_SIZE];
    snprintf(text, sizeof text,
             "{'descr': '<f4', 'fortran_order': False, 'shape': (%llu, %llu, 3), }",
             (unsigned long long)frames, (unsigned long long)points);
    fprintf(out, "\x93NUMPY%c%c%c%c%-*s\n", 1, 0, HEADER_SIZE - PREFIX_SIZE, 0,
            HEADER_SIZE - PREFIX_SIZE - 1, text);
}

static uint32_t points_of(const run_plan *plan, uint32_t body) {
    const kn_model_info *info = kn_model_describe(kn_blob_body(plan->world.blob, body)->model);
    return plan->wants_nodes ? info->node_count : info->vertex_count;
}

bool write_npy(export_job *job) {
    const run_plan *plan = &job->plan;
    schedule frames = schedule_every(plan->steps, plan->every ? plan->every : 1);
    uint32_t bodies = kn_blob_scene(plan->world.blob)->body_count, most = 0;
    uint64_t points = 0;
    for (uint32_t i = 0; i < bodies; i++) {
        points += points_of(plan, i);
        if (points_of(plan, i) > most) most = points_of(plan, i);
    }
    double size = 12.0 * (double)points * (double)frames.count;
    if (size > LARGEST_ARRAY)
        return FAIL(job->error, in_file(job->file->target),
                    "it would take %.0f GB, and the limit is %.0f; raise --every or lower --steps",
                    size / 1e9, LARGEST_ARRAY / 1e9);
    player p;
    if (!player_open(&p, plan, frames, "stepping", job->error)) return false;
    write_header(job->file->stream, frames.count, points);
    kn_output output = kn_default_output(NEW(job->memory, float, 3 * (size_t)most));
    while (!ferror(job->file->stream) && player_next(&p))
        for (uint32_t i = 0; i < bodies; i++) {
            kn_body_id body = kn_world_scene_body(p.world, i);
            if (plan->wants_nodes) kn_body_read_nodes(p.world, body, &output);
            else kn_body_read_vertices(p.world, body, &output);
            fwrite(output.positions, 3 * sizeof(float), points_of(plan, i), job->file->stream);
        }
    player_report(&p);
    player_close(&p);
    return true;
}
