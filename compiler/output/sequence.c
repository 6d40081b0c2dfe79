#include "output/sequence.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FILES = 100000 };

typedef struct gap {
    const char *first, *end; /* both are at the extension if there is no gap */
    int digits;
} gap;

static gap find_gap(const char *pattern) {
    const char *name = name_of(pattern), *hashes = strstr(name, "##"), *format = strstr(name, "%0");
    if (hashes) return (gap){hashes, hashes + strspn(hashes, "#"), (int)strspn(hashes, "#")};
    if (format && format[2] >= '1' && format[2] <= '9' && format[3] == 'd')
        return (gap){format, format + 4, format[2] - '0'};
    return (gap){extension_of(name), extension_of(name), 0};
}

const char *numbered_path(arena *memory, const char *pattern, uint64_t frame) {
    gap g = find_gap(pattern);
    if (!g.digits) return pattern;
    return arena_print(memory, "%.*s%0*llu%s", (int)(g.first - pattern), pattern, g.digits,
                       (unsigned long long)frame, g.end);
}

char *stem_of(arena *memory, const char *pattern) {
    gap g = find_gap(pattern);
    const char *name = name_of(pattern);
    while (g.digits && g.first > name && strchr("_-. ", g.first[-1])) g.first--;
    char *stem = arena_print(memory, "%.*s%.*s", (int)(g.first - name), name,
                             (int)(extension_of(name) - g.end), g.end);
    for (char *c = stem; *c; c++)
        if ((unsigned char)*c <= ' ' || *c == '#') *c = '_';
    return *stem ? stem : arena_print(memory, "frames");
}

bool write_frames(export_job *job, const char *pattern, frame_writer *write) {
    const run_plan *plan = &job->plan;
    bool is_numbered = find_gap(pattern).digits > 0;
    schedule frames = is_numbered ? schedule_every(plan->steps, plan->every ? plan->every : 1)
                                  : (schedule){0, plan->steps, 1};
    if (frames.count > MOST_FILES)
        return FAIL(job->error, in_file(job->path),
                    "a sequence has up to %d files, not %llu; raise --every or lower --steps",
                    MOST_FILES, (unsigned long long)frames.count);
    if (plan->every && !is_numbered)
        note_at(in_file(job->path),
                "it holds the last frame alone; put #### in its name for a sequence");
    player p;
    if (!player_open(&p, plan, frames, "stepping", job->error)) return false;
    bool is_written = true;
    for (uint64_t frame = 0; is_written && frame < frames.count; frame++) {
        staged_file *file =
            stage_file(job->memory, numbered_path(job->memory, pattern, frame), job->error);
        if (file && player_next(&p)) write(job, p.world, file->stream);
        is_written = file && close_staged(file, job->error);
    }
    player_report(&p);
    player_close(&p);
    return is_written;
}
