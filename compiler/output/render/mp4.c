/* A video, by piping frames to ffmpeg. */
#include "output/formats.h"
#include "output/render/render.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define FRAME_TIME (1.0 / 60) /* s, unless --every says otherwise */

enum { MOST_FRAMES = 1000000 };

extern char **environ;

/* Gives its input, or null. */
static FILE *start_ffmpeg(export_job *job, pid_t *child) {
    const run_plan *plan = &job->plan;
    const char *size = arena_print(job->memory, "%dx%d", plan->picture.width, plan->picture.height);
    const char *rate = arena_print(
        job->memory, "%.9f", 1 / (kn_blob_scene(plan->world.blob)->step * (double)plan->every));
    /* clang-format off */
    const char *arguments[] = {
        "ffmpeg", "-v", "error", "-y",
        "-f", "rawvideo", "-pix_fmt", "rgba", "-s", size, "-framerate", rate, "-i", "pipe:0",
        "-vf", "scale=out_color_matrix=bt709", "-colorspace", "bt709", "-pix_fmt", "yuv420p",
        "-movflags", "+faststart", "-f", "mp4", arena_print(job->memory, "file:%s", job->file->path),
        NULL};
    /* clang-format on */
    int ends[2], problem = pipe(ends) == 0 ? 0 : errno;
    if (!problem) {
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, ends[0], STDIN_FILENO);
        fcntl(ends[1], F_SETFD, FD_CLOEXEC);
        problem = posix_spawnp(child, "ffmpeg", &actions, NULL, (char *const *)arguments, environ);
        posix_spawn_file_actions_destroy(&actions);
        close(ends[0]);
        if (!problem) return fdopen(ends[1], "wb");
        close(ends[1]);
    }
    describe_fault(job->error, in_file(job->path),
                   "cannot run ffmpeg: %s; install it, or write a .gif", strerror(problem));
    return NULL;
}

static bool pipe_frames(export_job *job, schedule frames, FILE *to) {
    const picture_options *size = &job->plan.picture;
    size_t area = (size_t)size->width * size->height;
    pixel *pixels = NEW(job->memory, pixel, area);
    renderer r;
    if (!renderer_open(&r, job->memory, &job->plan, frames, job->error)) return false;
    for (uint64_t frame = 0; frame < frames.count && !ferror(to); frame++) {
        render_frame(&r, frame, pixels, (size_t)size->width, NULL);
        fwrite(pixels, sizeof *pixels, area, to);
    }
    renderer_close(&r);
    return true;
}

bool write_mp4(export_job *job) {
    run_plan *plan = &job->plan;
    picture_options *size = &plan->picture;
    if (plan->every == 0) plan->every = steps_in(plan, FRAME_TIME);
    size->width =
        size->width ? size->width + size->width % 2 : 960; /* colour has half the pixels */
    size->height = size->height ? size->height + size->height % 2 : 720;
    schedule frames = schedule_every(plan->steps, plan->every);
    if (frames.count > MOST_FRAMES)
        return FAIL(job->error, in_file(job->path),
                    "a video holds up to %d frames, not %llu; raise --every or lower --steps",
                    MOST_FRAMES, (unsigned long long)frames.count);
    pid_t child;
    FILE *to = start_ffmpeg(job, &child);
    if (!to) return false;
    void (*on_broken_pipe)(int) = signal(SIGPIPE, SIG_IGN);
    bool is_drawn = pipe_frames(job, frames, to), is_taken = !ferror(to);
    is_taken = fclose(to) == 0 && is_taken;
    signal(SIGPIPE, on_broken_pipe);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
    return is_drawn && ((is_taken && status == 0) || FAIL(job->error, in_file(job->path),
                                                          "ffmpeg failed; see what it said above"));
}
