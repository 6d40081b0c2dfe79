/* Formats that have one file for each frame. Two or more # in a file's name, or %04d, stands for
 * the frame's number. */
#ifndef OUTPUT_SEQUENCE_H
#define OUTPUT_SEQUENCE_H

#include "output/formats.h"
#include "output/player.h"

typedef void frame_writer(const export_job *job, kn_world *world, FILE *out);

/* Writes all frames if `pattern` has a place for their numbers, and otherwise the last. */
bool write_frames(export_job *job, const char *pattern, frame_writer *write);

const char *numbered_path(arena *memory, const char *pattern, uint64_t frame);

/* A file's name without its folder, its number and its extension, to name others after. */
char *stem_of(arena *memory, const char *pattern);

#endif
