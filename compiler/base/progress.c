#include "base/progress.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define PATIENCE 0.3 /* s before the first line */
#define INTERVAL 0.1 /* s between lines */

enum { BAR_WIDTH = 24 };

static struct {
    bool has_begun, is_terminal, is_showing;
    double next;  /* s */
    int listener; /* a file descriptor, or 0 */
} line;

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_show(const char *work, double share) {
    if (!line.has_begun) {
        line.has_begun = true;
        line.is_terminal = isatty(STDERR_FILENO);
        line.next = seconds_now() + PATIENCE;
        const char *listener = getenv(PROGRESS_VARIABLE);
        line.listener = listener ? (int)strtol(listener, NULL, 10) : 0;
    }
    if (!(line.is_terminal || line.listener) || seconds_now() < line.next) return;
    line.next = seconds_now() + INTERVAL;
    if (line.listener) {
        progress_note note = {share};
        snprintf(note.work, sizeof note.work, "%s", work);
        if (pwrite(line.listener, &note, sizeof note, 0) < 0) line.listener = 0;
        return;
    }
    line.is_showing = true;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++) bar[i] = i < share * BAR_WIDTH ? '#' : '.';
    fprintf(stderr, "\r[%s] %3.0f%% %.44s\033[K", bar, 100 * share, work);
}

void progress_clear(void) {
    if (line.is_showing) fputs("\r\033[K", stderr);
    line.is_showing = false;
}
