/* Cages for ParaView: VTK's XML unstructured grid, and the .pvd that lists one for each frame. */
#include "base/quote.h"
#include "base/table.h"
#include "output/actor.h"
#include "output/sequence.h"

#include <string.h>

enum { VTK_TRIANGLE = 5, VTK_TETRA = 10 };

typedef struct grid {
    FILE *out;
    const run_plan *plan;
    kn_world *world;
    uint64_t nodes, cells, corners;
    uint32_t held, held_bytes; /* that base64 has yet to write */
} grid;

/* A body's cells are its tets, or a cloth's faces. */
static uint32_t corner_count(const actor *a) {
    return a->info->tet_count ? 4 : 3;
}

static uint32_t cell_count(const actor *a) {
    return a->info->tet_count ? a->info->tet_count : a->info->face_count;
}

static void write_held(grid *g) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (uint32_t i = 0; i < 4; i++)
        putc_unlocked(i <= g->held_bytes ? digits[g->held >> (18 - 6 * i) & 63] : '=', g->out);
    g->held = g->held_bytes = 0;
}

static void put(grid *g, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        g->held |= (uint32_t)((const uint8_t *)data)[i] << (16 - 8 * g->held_bytes);
        if (++g->held_bytes == 3) write_held(g);
    }
}

/* Every type is of four bytes. */
static void open_array(grid *g, const char *type, const char *name, int components,
                       uint64_t count) {
    fprintf(g->out, "<DataArray type=\"%s\" format=\"binary\" Name=", type);
    quote_xml(g->out, name);
    fprintf(g->out, components > 1 ? " NumberOfComponents=\"%d\">" : ">", components);
    put(g, &(uint64_t){4 * count * components}, sizeof(uint64_t));
}

static void close_array(grid *g) {
    if (g->held_bytes) write_held(g);
    fputs("</DataArray>\n", g->out);
}

static void write_geometry(grid *g) {
    arena scratch = {0};
    fputs("<Points>\n", g->out);
    open_array(g, "Float32", "position", 3, g->nodes);
    FOR_EACH_ACTOR(a, g->world, g->plan) {
        put(g, read_nodes(&scratch, &a, all(0)), 3 * sizeof(float) * a.info->node_count);
        arena_free(&scratch);
    }
    close_array(g);
    fputs("</Points>\n<Cells>\n", g->out);
    open_array(g, "Int32", "connectivity", 1, g->corners);
    uint32_t first = 0;
    FOR_EACH_ACTOR(a, g->world, g->plan) {
        for (size_t i = 0; i < (size_t)corner_count(&a) * cell_count(&a); i++)
            put(g, &(uint32_t){first + (a.info->tet_count ? a.info->tets : a.info->faces)[i]}, 4);
        first += a.info->node_count;
    }
    close_array(g);
    open_array(g, "Int32", "offsets", 1, g->cells);
    uint32_t end = 0;
    FOR_EACH_ACTOR(a, g->world, g->plan)
        for (uint32_t i = 0; i < cell_count(&a); i++)
            put(g, &(uint32_t){end += corner_count(&a)}, 4);
    close_array(g);
    open_array(g, "Int32", "types", 1, g->cells);
    FOR_EACH_ACTOR(a, g->world, g->plan)
        for (uint32_t i = 0; i < cell_count(&a); i++)
            put(g, &(uint32_t){a.info->tet_count ? VTK_TETRA : VTK_TRIANGLE}, 4);
    close_array(g);
    fputs("</Cells>\n", g->out);
}

/* A body that lacks the muscle has zeros. */
static void write_muscle(grid *g, const char *name) {
    static const char *const parts[] = {"depth", "amplitude", "phase", "fiber", "ratio"};
    enum { FIBER = KN_FIELD_PHASE + 1, RATIO };
    arena scratch = {0};
    for (int part = 0; part <= RATIO; part++) {
        int width = part == FIBER ? 3 : 1;
        open_array(g, "Float32", arena_print(&scratch, "%s %s", name, parts[part]), width,
                   g->nodes);
        FOR_EACH_ACTOR(a, g->world, g->plan) {
            uint32_t muscle = kn_model_find_muscle(a.model, name);
            float(*values)[4] = arena_allocate(&scratch, a.info->node_count, sizeof *values);
            if (part >= FIBER) kn_body_read_fibers(a.world, a.id, muscle, values, 0);
            else kn_model_read_field(a.model, muscle, (kn_field)part, values, sizeof *values);
            for (uint32_t i = 0; i < a.info->node_count; i++)
                put(g, &values[i][part == RATIO ? 3 : 0], width * sizeof(float));
            arena_free(&scratch);
        }
        close_array(g);
    }
    arena_free(&scratch);
}

static void write_point_data(grid *g) {
    arena scratch = {0};
    table written = {0};
    fputs("<PointData>\n", g->out);
    FOR_EACH_ACTOR(a, g->world, g->plan)
        for (uint32_t i = 0; i < a.info->muscle_count; i++) {
            const char *name = kn_model_muscle_name(a.model, i);
            uint32_t *mark = table_slot(&scratch, &written, hash_bytes(0, name, strlen(name)));
            if (*mark == NO_INDEX) write_muscle(g, name);
            *mark = 0;
        }
    fputs("</PointData>\n", g->out);
    arena_free(&scratch);
}

typedef kn_status tensor_reader(const kn_world *world, kn_body_id id, void *tensors, size_t stride);

static void write_tensors(grid *g, const char *name, tensor_reader *read) {
    arena scratch = {0};
    open_array(g, "Float32", name, 6, g->cells);
    FOR_EACH_ACTOR(a, g->world, g->plan) {
        float *tensors = NEW(&scratch, float, 6 * (size_t)cell_count(&a));
        read(a.world, a.id, tensors, 0);
        put(g, tensors, 6 * sizeof(float) * cell_count(&a));
        arena_free(&scratch);
    }
    close_array(g);
}

static void write_cell_data(grid *g) {
    fputs("<CellData Tensors=\"strain\">\n", g->out);
    write_tensors(g, "strain", kn_body_read_strain);
    bool has_stress = false; /* other bodies have zeros */
    FOR_EACH_ACTOR(a, g->world, g->plan) has_stress |= a.info->material == KN_MATERIAL_ELASTIC;
    if (has_stress) write_tensors(g, "stress", kn_body_read_stress);
    open_array(g, "Int32", "body", 1, g->cells);
    FOR_EACH_ACTOR(a, g->world, g->plan)
        for (uint32_t i = 0; i < cell_count(&a); i++) put(g, &a.index, 4);
    close_array(g);
    fputs("</CellData>\n", g->out);
}

static void write_frame(const export_job *job, kn_world *world, FILE *out) {
    grid g = {out, &job->plan, .world = world};
    FOR_EACH_ACTOR(a, world, g.plan) {
        g.nodes += a.info->node_count;
        g.cells += cell_count(&a);
        g.corners += (uint64_t)cell_count(&a) * corner_count(&a);
    }
    fprintf(out,
            "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
            "byte_order=\"LittleEndian\" header_type=\"UInt64\">\n"
            "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%llu\" NumberOfCells=\"%llu\">\n",
            (unsigned long long)g.nodes, (unsigned long long)g.cells);
    write_geometry(&g);
    write_point_data(&g);
    write_cell_data(&g);
    fputs("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", out);
}

static bool check_cages(const export_job *job) {
    FOR_EACH_ACTOR(a, NULL, &job->plan)
        if (cell_count(&a)) return true;
    return FAIL(job->error, in_file(job->path),
                "a puppet has no cage; write its mesh as .obj or .glb");
}

bool write_vtu(export_job *job) {
    return check_cages(job) && write_frames(job, job->path, write_frame);
}

bool write_pvd(export_job *job) {
    const run_plan *plan = &job->plan;
    const char *pattern = arena_print(job->memory, "%s_####.vtu", stem_of(job->memory, job->path));
    if (!check_cages(job) ||
        !write_frames(job, path_beside(job->memory, job->path, pattern), write_frame))
        return false;
    FILE *out = job->file->stream;
    schedule frames = schedule_every(plan->steps, plan->every ? plan->every : 1);
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          out);
    for (uint64_t frame = 0; frame < frames.count; frame++) {
        fprintf(out, "<DataSet timestep=\"%.12g\" file=",
                (double)step_of_frame(frames, frame) * kn_blob_scene(plan->world.blob)->step);
        quote_xml(out, numbered_path(job->memory, pattern, frame));
        fputs("/>\n", out);
    }
    fputs("</Collection>\n</VTKFile>\n", out);
    return true;
}
