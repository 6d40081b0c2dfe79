/* One line of progress on standard error. It shows only on a terminal, and only for long work. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

/* In a child process, this names a file descriptor that gets the latest note in place of a line. */
#define PROGRESS_VARIABLE "KNEAD_PROGRESS_FD"

typedef struct progress_note {
    double share;
    char work[120];
} progress_note;

/* `share` runs from 0 to 1. Cheap enough to call at every step. */
void progress_show(const char *work, double share);
void progress_clear(void);

/* From a fixed moment in the past. */
double seconds_now(void);

#endif
