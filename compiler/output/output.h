/* Runs a blob and writes what happens. This folder is a host like any other: it sees only knead.h.
 */
#ifndef OUTPUT_OUTPUT_H
#define OUTPUT_OUTPUT_H

#include "base/files.h"
#include "knead.h"

typedef enum overlay {
    SHOW_SURFACE,
    SHOW_CAGE,
    SHOW_FIBERS,
    SHOW_DEPTH,
    SHOW_AMPLITUDE,
    SHOW_PHASE,
    SHOW_STRETCH
} overlay;

typedef enum camera_mode { CAMERA_AUTO, CAMERA_FIXED, CAMERA_FOLLOW } camera_mode;

typedef struct picture_options {
    int width, height;         /* pixels of one frame; 0 for the format's own choice */
    double azimuth, elevation; /* degrees: from +Z towards +X, and above the horizon */
    camera_mode camera;
    double drawn_from[2]; /* the same for a silhouette, whose sides are seen dead level */
    double zoom;          /* 0 for none */
    bool has_target;
    double target[3]; /* m: what the first frame has in its middle */
    bool has_section;
    int section_axis;
    double section_place; /* m */
    overlay show;
    const char *muscle; /* null for each body's first */
    uint32_t sheet;     /* frames on a contact sheet; 0 for none */
} picture_options;

#define USUAL_TOLERANCE 0.01 /* of a .glb, as a share of the diagonal of a body's box */

enum { MOST_BONES = 255 }; /* of a body: with its root, as many joints as a byte can number */

typedef struct run_plan {
    kn_world_def world;
    bytes file; /* its blob's */
    uint64_t steps;
    uint64_t every;            /* steps from frame to frame; 0 for the format's own choice */
    const kn_hand *live_hands; /* for each step from 0, one for each glove; null if none is live */
    bool wants_nodes;
    uint64_t mode;                 /* from 1: the one to show in place of the run; 0 for none */
    uint64_t detail;               /* of weaves; 0 for their own */
    const kn_model_info *infos;    /* by body, at that detail; set by write_output */
    const char *body;              /* the name of the one to write; null for all */
    uint32_t first_body, end_body; /* set from that by write_output */
    double tolerance;              /* m that a .glb's vertices may be off; 0 for the default */
    bool wants_skin;               /* in a .glb, in place of morph targets */
    uint64_t most_bones;           /* of each skin; 0 for MOST_BONES */
    bool wants_lap;                /* one of a looping clip, in place of the scene's duration */
    uint64_t warm_up;              /* steps before frame 0; set for that by write_output, */
    double period;                 /* as are the s that it lasts; else 0 */
    picture_options picture;
} run_plan;

/* Whether the extension of `path` names a format. If not, the fault lists those that do. */
bool check_output_name(const char *path, fault *error);

bool write_output(const run_plan *plan, const char *path, fault *error);

#endif
