/* One writer for each kind of output. */
#ifndef OUTPUT_FORMATS_H
#define OUTPUT_FORMATS_H

#include "base/staging.h"
#include "output/output.h"

typedef struct export_job {
    run_plan plan;
    const char *path;
    staged_file *file; /* null for a format that may be a sequence */
    arena *memory;
    fault *error;
} export_job;

/* A failed write need not be reported: the stream remembers it. */
typedef bool writer(export_job *job);
writer write_npy, write_pc2, write_obj, write_glb, write_vtu, write_pvd, write_png, write_gif,
    write_mp4, write_svg, write_csv, write_html;

#endif
