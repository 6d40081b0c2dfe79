#include "cli/options.h"

#include "base/files.h"
#include "base/words.h"
#include "cli/pool.h"
#include "outline/view.h"
#include "script/script.h"

#include <stdlib.h>
#include <string.h>

enum {
    FOR_BAKE = 1 << BAKE,
    FOR_RUN = 1 << RUN,
    FOR_INFO = 1 << INFO,
    FOR_RECORD = 1 << RECORD,
    FOR_VERIFY = 1 << VERIFY,
    FOR_SWEEP = 1 << SWEEP,
    FOR_NEW = 1 << START,
    FOR_STUDIO = 1 << STUDIO,
    FOR_TRAIN = 1 << TRAIN,
    FOR_FIT = 1 << FIT,
    FOR_ALL =
        FOR_FIT | FOR_TRAIN | FOR_STUDIO | FOR_BAKE | FOR_RUN | FOR_INFO | FOR_RECORD | FOR_SWEEP
};

/* Each takes a flag's value, and gives null or else what the value should have been. */
typedef const char *flag_reader(options *o, const char *text);

static bool read_whole(const char *text, double low, double high, uint64_t *whole) {
    char *after;
    double number = strtod(text, &after);
    if (after == text || *after || !(number >= low && number <= high)) return false;
    *whole = (uint64_t)number;
    return (double)*whole == number;
}

static const char *read_output(options *o, const char *text) {
    o->output = text;
    return *text ? NULL : "the name of a file";
}

static bool add_setting(const char **list, const char *text) {
    while (*list) list++;
    *list = text;
    return strchr(text, '=') && *text != '=';
}

static const char *read_set(options *o, const char *text) {
    return add_setting(o->settings, text) ? NULL : "NAME=VALUE";
}

static const char *read_vary(options *o, const char *text) {
    return add_setting(o->varied, text) ? NULL : "NAME=A,B,C or NAME=FROM:TO:COUNT";
}

static const char *read_with(options *o, const char *text) {
    o->scheduler = (scheduler)find_word(SCHEDULERS, text);
    return find_word(SCHEDULERS, text) >= 0 ? NULL : "one of " SCHEDULERS;
}

static const char *read_count(const char *text, uint32_t *count) {
    uint64_t whole;
    if (!read_whole(text, 1, MOST_RUNS, &whole)) return "a whole number from 1 to 100000";
    *count = (uint32_t)whole;
    return NULL;
}

static const char *read_jobs(options *o, const char *text) {
    return read_count(text, &o->jobs);
}

static const char *read_seed(options *o, const char *text) {
    return read_count(text, &o->seed);
}

static const char *read_seeds(options *o, const char *text) {
    return read_count(text, &o->seeds);
}

static const char *read_rounds(options *o, const char *text) {
    return read_count(text, &o->rounds);
}

static const char *read_muscles(options *o, const char *text) {
    return read_count(text, &o->muscles) || o->muscles > 32 ? "a whole number from 1 to 32" : NULL;
}

static const char *read_fresh(options *o, const char *text) {
    o->is_fresh = true;
    return text;
}

static const char *read_from(options *o, const char *text) {
    o->mesh = text;
    return is_mesh_file(text) ? NULL : "a mesh whose name ends in " MESH_EXTENSIONS;
}

static const char *read_manifest(options *o, const char *text) {
    o->manifest = text;
    return has_extension(text, ".json") ? NULL : "a name that ends in .json";
}

static const char *read_steps(options *o, const char *text) {
    o->has_steps = true;
    return read_whole(text, 0, MOST_STEPS, &o->plan.steps) ? NULL : "a whole number from 0 to 1e12";
}

static const char *read_every(options *o, const char *text) {
    return read_whole(text, 1, MOST_STEPS, &o->plan.every) ? NULL : "a whole number from 1 to 1e12";
}

static const char *read_nodes(options *o, const char *text) {
    o->plan.wants_nodes = true;
    return text;
}

static const char *read_no_cache(options *o, const char *text) {
    o->skips_cache = true;
    return text;
}

static const char *read_no_open(options *o, const char *text) {
    o->skips_browser = true;
    return text;
}

static const char *read_port(options *o, const char *text) {
    uint64_t port;
    if (!read_whole(text, 1, UINT16_MAX, &port)) return "a whole number from 1 to 65535";
    o->port = (uint16_t)port;
    return NULL;
}

static const char *read_json(options *o, const char *text) {
    o->wants_json = true;
    return text;
}

static const char *read_threads(options *o, const char *text) {
    uint64_t count;
    if (!read_whole(text, 1, MOST_THREADS, &count)) return "a whole number from 1 to 256";
    o->threads = (uint32_t)count;
    return NULL;
}

static const char *read_isa(options *o, const char *text) {
    for (o->plan.world.isa = 0; kn_isa_name(o->plan.world.isa); o->plan.world.isa++)
        if (strcmp(text, kn_isa_name(o->plan.world.isa)) == 0) return NULL;
    return "one of best, scalar, sse2, avx2, avx512, neon";
}

static bool read_numbers(const char *text, char between, int count, double *numbers) {
    for (int i = 0; i < count; i++) {
        char *after;
        numbers[i] = strtod(text, &after);
        if (after == text || *after != (i + 1 < count ? between : 0)) return false;
        text = after + 1;
    }
    return true;
}

static const char *read_size(options *o, const char *text) {
    double size[2];
    if (!read_numbers(text, 'x', 2, size) ||
        !(size[0] >= 16 && size[0] <= 8192 && size[1] >= 16 && size[1] <= 8192))
        return "WIDTHxHEIGHT, each from 16 to 8192";
    o->plan.picture.width = (int)size[0];
    o->plan.picture.height = (int)size[1];
    return NULL;
}

static const char *read_view(options *o, const char *text) {
    double angles[2];
    int index = find_word(SIDE_NAMES, text);
    if (index >= 0) memcpy(angles, side_angles(index).at, sizeof angles);
    else if (!read_numbers(text, ',', 2, angles) ||
             !(angles[0] >= -360 && angles[0] <= 360 && angles[1] >= -90 && angles[1] <= 90))
        return "front, back, left, right, top, bottom, or degrees round and up as in 30,20";
    o->plan.picture.azimuth = angles[0];
    o->plan.picture.elevation = index >= 0 && angles[1] == 0 ? 5 : angles[1]; /* to see the floor */
    memcpy(o->plan.picture.drawn_from, angles, sizeof angles);
    return NULL;
}

#define CAMERAS "auto, fixed, follow"
#define OVERLAYS "surface, cage, fibers, depth, amplitude, phase, stretch"

static const char *read_camera(options *o, const char *text) {
    o->plan.picture.camera = (camera_mode)find_word(CAMERAS, text);
    return find_word(CAMERAS, text) >= 0 ? NULL : "one of " CAMERAS;
}

static const char *read_show(options *o, const char *text) {
    o->plan.picture.show = (overlay)find_word(OVERLAYS, text);
    return find_word(OVERLAYS, text) >= 0 ? NULL : "one of " OVERLAYS;
}

static const char *read_muscle(options *o, const char *text) {
    o->plan.picture.muscle = text;
    return NULL;
}

static const char *read_body(options *o, const char *text) {
    o->plan.body = text;
    return NULL;
}

static const char *read_tolerance(options *o, const char *text) {
    char *after;
    o->plan.tolerance = strtod(text, &after);
    return !*after && o->plan.tolerance >= 1e-12 && o->plan.tolerance <= 1e6
               ? NULL
               : "a length in metres, as in 0.001";
}

static const char *read_skin(options *o, const char *text) {
    o->plan.wants_skin = true;
    return text;
}

static const char *read_loop(options *o, const char *text) {
    o->plan.wants_lap = true;
    return text;
}

static const char *read_bones(options *o, const char *text) {
    return read_whole(text, 1, MOST_BONES, &o->plan.most_bones) ? NULL
                                                                : "a whole number from 1 to 255";
}

static const char *read_sheet(options *o, const char *text) {
    uint64_t count;
    if (!read_whole(text, 2, 144, &count)) return "a whole number from 2 to 144";
    o->plan.picture.sheet = (uint32_t)count;
    return NULL;
}

static const char *read_mode(options *o, const char *text) {
    return read_whole(text, 1, 1000, &o->plan.mode) ? NULL : "a whole number from 1 to 1000";
}

static const char *read_detail(options *o, const char *text) {
    return read_whole(text, 1, KN_MAX_DETAIL, &o->plan.detail) ? NULL
                                                               : "a whole number from 1 to 8";
}

static const char *read_zoom(options *o, const char *text) {
    char *after;
    o->plan.picture.zoom = strtod(text, &after);
    return !*after && o->plan.picture.zoom >= 0.1 && o->plan.picture.zoom <= 100
               ? NULL
               : "a number from 0.1 to 100";
}

static const char *read_target(options *o, const char *text) {
    double *place = o->plan.picture.target;
    o->plan.picture.has_target = true;
    return read_numbers(text, ',', 3, place) &&
                   fabs(place[0]) + fabs(place[1]) + fabs(place[2]) <= 1e12
               ? NULL
               : "a place in metres, as in 0,0.5,-2";
}

static const char *read_section(options *o, const char *text) {
    picture_options *p = &o->plan.picture;
    char *after = NULL;
    p->has_section = *text >= 'x' && *text <= 'z' && text[1] == '=' && text[2];
    p->section_axis = *text - 'x';
    if (p->has_section) p->section_place = strtod(text + 2, &after);
    return after && !*after && isfinite(p->section_place) ? NULL : "an axis and a place, as in z=0";
}

static const char *read_device(options *o, const char *text) {
    o->device = text;
    return NULL;
}

static const char *read_glove(options *o, const char *text) {
    o->glove = text;
    return NULL;
}

static const char *read_raw(options *o, const char *text) {
    o->wants_raw = true;
    return text;
}

static const char *read_seconds(options *o, const char *text) {
    char *after;
    o->seconds = strtod(text, &after);
    return !*after && o->seconds > 0 && o->seconds <= 1e6 ? NULL : "a time above 0";
}

static const struct flag {
    const char *name, *value; /* a switch has no value */
    int commands;
    flag_reader *read;
    const char *help;
} flags[] = {
    {"-o", "FILE", FOR_ALL & ~(FOR_INFO | FOR_STUDIO), read_output, "what to write"},
    {"--set", "NAME=VALUE", FOR_ALL, read_set, "set a kn.param of the scene; may be repeated"},
    {"--from", "MESH", FOR_NEW, read_from, "start the project with this mesh and its scene"},
    {"--no-cache", NULL, FOR_ALL | FOR_VERIFY, read_no_cache,
     "neither use nor keep cages in ~/.cache/knead"},
    {"--steps", "N", FOR_RUN | FOR_SWEEP, read_steps,
     "how many steps to run (default: the scene's duration)"},
    {"--every", "K", FOR_RUN | FOR_SWEEP, read_every, "write frame 0, then every K-th step"},
    {"--nodes", NULL, FOR_RUN, read_nodes, "write the cage's nodes, not the drawn vertices"},
    {"--loop", NULL, FOR_RUN, read_loop, "write one seamless lap of a looping clip"},
    {"--body", "NAME", FOR_RUN | FOR_TRAIN | FOR_FIT, read_body,
     "write, train or fit this body alone"},
    {"--tolerance", "M", FOR_RUN, read_tolerance,
     "how far a .glb may be off (default: 1% of a body)"},
    {"--skin", NULL, FOR_RUN, read_skin, "give a .glb fitted bones, in place of morph targets"},
    {"--bones", "N", FOR_RUN, read_bones, "the most that --skin may give a body (default: 255)"},
    {"--threads", "N", FOR_RUN | FOR_VERIFY | FOR_TRAIN, read_threads,
     "default: one for each processor, and for a run up to 8"},
    {"--isa", "NAME", FOR_RUN | FOR_VERIFY, read_isa,
     "scalar, sse2, avx2, avx512 or neon (default: the widest)"},
    {"--size", "WxH", FOR_RUN, read_size, "pixels of one frame"},
    {"--view", "VIEW", FOR_RUN, read_view, "front, back, left, right, top, bottom, or as in 30,20"},
    {"--camera", "MODE", FOR_RUN, read_camera, CAMERAS},
    {"--look-at", "X,Y,Z", FOR_RUN, read_target, "put this place in the middle of the picture"},
    {"--zoom", "FACTOR", FOR_RUN, read_zoom, "magnify the middle of the picture"},
    {"--section", "z=0", FOR_RUN, read_section, "draw bodies cut open at this plane"},
    {"--show", "WHAT", FOR_RUN, read_show, OVERLAYS},
    {"--muscle", "NAME", FOR_RUN, read_muscle,
     "whose fibres or field to show (default: the first)"},
    {"--mode", "N", FOR_RUN, read_mode,
     "swing modal bodies in their N-th mode, and do not simulate"},
    {"--detail", "N", FOR_RUN, read_detail, "squares along each side of a weave's patches"},
    {"--sheet", "N", FOR_RUN, read_sheet, "make a .png a contact sheet of N frames"},
    {"--manifest", "FILE", FOR_RUN, read_manifest,
     "write what the run was made from, and how it ended"},
    {"--vary", "NAME=A,B", FOR_SWEEP, read_vary,
     "values of a kn.param, or FROM:TO:COUNT; may be repeated"},
    {"--with", "HOW", FOR_SWEEP | FOR_TRAIN, read_with, "what runs a sweep or seeds: " SCHEDULERS},
    {"--jobs", "N", FOR_SWEEP | FOR_TRAIN, read_jobs,
     "runs at once (default: one for each processor)"},
    {"--rounds", "N", FOR_TRAIN, read_rounds,
     "that a gait should have had (default: 4 to 8, by their cost)"},
    {"--seed", "N", FOR_TRAIN, read_seed, "of the search (default: 1)"},
    {"--seeds", "N", FOR_TRAIN, read_seeds, "train from this many seeds, and keep the best"},
    {"--fresh", NULL, FOR_TRAIN, read_fresh, "start again, and replace the gait's file"},
    {"--muscles", "N", FOR_FIT, read_muscles,
     "how many to fit (default: up to 8, while they help)"},
    {"--port", "N", FOR_STUDIO, read_port,
     "the studio's, on this machine alone (default: any free one)"},
    {"--no-open", NULL, FOR_STUDIO, read_no_open, "print its address, and start no browser"},
    {"--device", "PORT", FOR_RECORD, read_device,
     "record from this serial port (default: the scene's)"},
    {"--glove", "NAME", FOR_RECORD, read_glove, "whose port and calibration (default: the first)"},
    {"--seconds", "S", FOR_RECORD, read_seconds, "how long to record (default: until Ctrl-C)"},
    {"--raw", NULL, FOR_RECORD, read_raw, "record the sensors' bytes, to calibrate from"},
    {"--json", NULL, FOR_INFO, read_json, "print the information as JSON"},
};

void print_help(void) {
    puts("Knead compiles Lua scenes of soft bodies, and runs them.\n\n"
         "Usage:\n"
         "  knead bake SCENE.lua -o OUT.knb        compile a scene to a blob\n"
         "  knead run SCENE.lua|BLOB.knb -o OUT    step it, and write what OUT's extension says\n"
         "  knead info SCENE.lua|BLOB.knb          describe its bodies\n"
         "  knead studio SCENE.lua                 see it live, and paint, draw and pose in it\n"
         "  knead train SCENE.lua                  teach its creatures to walk or swim\n"
         "  knead fit SCENE.lua -o MUSCLES.lua     find muscles that reproduce an animation\n"
         "  knead record [SCENE.lua] -o TAKE.csv   record a glove on a serial port\n"
         "  knead verify RUN.json                  repeat a run, and name what differs\n"
         "  knead sweep SCENE.lua -o TABLE.csv     run it for each value of --vary\n"
         "  knead new FOLDER [--from MESH]         start a project\n"
         "  knead --help | --version\n\n"
         "A mesh may stand in for SCENE.lua. It is dropped on the ground, or plays its clip:\n"
         "  " MESH_EXTENSIONS "\n\n"
         "Outputs:\n"
         "  .gif .mp4 .png     pictures\n"
         "  .glb .obj .pc2     the drawn mesh, for other tools; frame_####.obj is a sequence\n"
         "  .npy .vtu .pvd     arrays, and cages for ParaView\n"
         "  .html              a page that plays it, and works offline\n"
         "  .csv               measurements\n"
         "  .svg               a body's silhouette at rest, to sketch over\n\n"
         "Options:");
    for (const struct flag *f = flags; f < flags + COUNT_OF(flags); f++)
        printf("  %s %-*s %s\n", f->name, 17 - (int)strlen(f->name), f->value ? f->value : "",
               f->help);
    puts("\nExamples:\n"
         "  knead run duck.glb -o duck.gif --set preset=rubber\n"
         "  knead new pond --from duck.glb\n"
         "  knead run scenes/jellyfish.lua -o jellyfish.gif\n"
         "  knead run scenes/worm.lua -o worm.png --sheet 9 --show stretch\n"
         "  knead bake scenes/worm.lua -o worm.knb --set nodes=900\n"
         "  knead run worm.knb -o worm.npy --steps 600 --every 10 --nodes\n\n"
         "Exit status: 0 on success, 1 for bad input, 2 for bad usage.");
}

/* Reads the flag at `*at`, and its value, which follows it or an equals sign. */
static bool read_flag(options *o, char **arguments, int *at, fault *error) {
    const char *word = arguments[*at];
    int size = (int)strcspn(word, "=");
    const struct flag *f = flags;
    while (f < flags + COUNT_OF(flags) &&
           (strncmp(f->name, word, (size_t)size) != 0 || f->name[size]))
        f++;
    if (f == flags + COUNT_OF(flags))
        return FAIL(error, NOWHERE, "there is no option %.*s", size, word);
    if (!(f->commands >> o->command & 1))
        return FAIL(error, NOWHERE, "%s does not go with `knead %s`", f->name, arguments[1]);
    const char *text = word[size] ? word + size + 1 : f->value ? arguments[++*at] : NULL;
    if (!text != !f->value)
        return FAIL(error, NOWHERE, "%s takes %s", f->name, f->value ? f->value : "no value");
    const char *wanted = f->read(o, text);
    return !wanted || FAIL(error, NOWHERE, "%s is '%s', but must be %s", f->name, text, wanted);
}

static bool check_files(const options *o, fault *error) {
    if (o->command == RECORD)
        return ((o->input || o->device) && o->output && has_extension(o->output, ".csv")) ||
               FAIL(error, NOWHERE, "name a scene or a --device, and a take, as in -o take.csv");
    if (o->command == VERIFY || o->command == START)
        return (o->input && *o->input) ||
               FAIL(error, NOWHERE, "name a %s", o->command == START ? "folder" : "manifest");
    if (o->command == FIT)
        return (o->input && o->output && has_extension(o->output, ".lua")) ||
               FAIL(error, NOWHERE, "name a scene, and a module to write, as in -o muscles.lua");
    if (o->command == TRAIN && o->output && !strstr(name_of(o->output), ".gait.lua"))
        return FAIL(error, NOWHERE, "a gait's name ends in .gait.lua");
    if (o->command == TRAIN && !o->seeds && (o->scheduler || o->jobs))
        return FAIL(error, NOWHERE, "--with and --jobs go with --seeds");
    if (o->command == STUDIO)
        return (o->input && is_scene_file(o->input)) ||
               FAIL(error, NOWHERE, "name a scene's .lua, or a mesh");
    if (o->command == TRAIN)
        return (o->input && has_extension(o->input, ".lua")) ||
               FAIL(error, NOWHERE, "name a scene's .lua");
    if (o->command == SWEEP)
        return (o->input && is_scene_file(o->input) && *o->varied && o->output &&
                has_extension(o->output, ".csv")) ||
               FAIL(error, NOWHERE,
                    "name a scene, what to --vary, and a table, as in -o table.csv");
    if (!o->input)
        return FAIL(error, NOWHERE, "name a scene%s", o->command == BAKE ? "" : " or a blob");
    if (o->command == INFO || (o->manifest && !o->output)) return true;
    if (!o->output)
        return FAIL(error, NOWHERE, "say what to write, as in -o out%s",
                    o->command == BAKE ? ".knb" : ".gif");
    if (o->command == BAKE) /* so that a slip of the fingers cannot overwrite a scene */
        return has_extension(o->output, ".knb") ||
               FAIL(error, NOWHERE, "a blob's name ends in .knb; `knead run` writes other files");
    if (o->plan.picture.sheet && (o->plan.every || !has_extension(o->output, ".png")))
        return FAIL(error, NOWHERE, "--sheet goes with a .png, and without --every");
    if (o->plan.tolerance > 0 && !has_extension(o->output, ".glb"))
        return FAIL(error, NOWHERE, "--tolerance goes with a .glb");
    if (o->plan.wants_lap && (o->has_steps || has_extension(o->output, ".html")))
        return FAIL(error, NOWHERE, "--loop goes with neither --steps nor a .html");
    if (o->plan.wants_skin && !has_extension(o->output, ".glb"))
        return FAIL(error, NOWHERE, "--skin goes with a .glb");
    if (o->plan.most_bones && !o->plan.wants_skin)
        return FAIL(error, NOWHERE, "--bones goes with --skin");
    if (o->plan.wants_nodes && has_extension(o->output, ".glb"))
        return FAIL(error, NOWHERE,
                    "--nodes does not go with a .glb; write the cage as .obj or .vtu");
    return check_output_name(o->output, error);
}

bool parse_options(arena *memory, int count, char **arguments, options *o, fault *error) {
    *o = (options){
        .settings = NEW(memory, const char *, (size_t)count + 1),
        .varied = NEW(memory, const char *, (size_t)count + 1),
        .plan = {kn_default_world_def(NULL), .picture = {.azimuth = 25, .elevation = 20}}};
    if (count < 2) return FAIL(error, NOWHERE, "say what to do: one of " COMMANDS);
    for (int i = 1; i < count; i++) {
        if (find_word(i == 1 ? "--help, -h, help" : "--help, -h", arguments[i]) >= 0)
            o->command = HELP;
        else if (strcmp(arguments[i], "--version") == 0) o->command = VERSION;
        if (o->command >= HELP) return true;
    }
    int index = find_word(COMMANDS, arguments[1]);
    if (index < 0)
        return FAIL(error, NOWHERE, "there is no command '%s'; use one of " COMMANDS, arguments[1]);
    o->command = (command)index;
    for (int i = 2; i < count; i++) {
        if (arguments[i][0] == '-') {
            if (!read_flag(o, arguments, &i, error)) return false;
        } else if (o->input) {
            return FAIL(error, NOWHERE, "give one input, not '%s' and '%s'", o->input,
                        arguments[i]);
        } else {
            o->input = arguments[i];
        }
    }
    return check_files(o, error) && read_grid(memory, o->varied, &o->grid, error);
}
