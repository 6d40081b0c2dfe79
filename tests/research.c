/* Provenance, measurements, manifests and sweeps. */
#include "support/crowds.h"
#include "support/shell.h"
#include "support/testing.h"

#include <stdlib.h>

static void write_falling_scene(void) {
    write_text("part.lua", "return 0.5");
    write_text("scene.lua",
               one_body("duration = 0.5, gravity = { 0, -kn.param('g', 10), 0 }",
                        "name = 'a, \"b\"', shape = kn.box { size = { 1, 1, require 'part' } }, "
                        "vertices = 100, cage = kn.lattice { cells = { 1, 1, 1 } },"
                        "velocity = kn.param('v', { 0, 0, 0 }), probes = { { name = 'corner', "
                        "point = { 0.5, 0.5, 0 } } }"));
}

/* As Python's own reader finds it. */
static double cell(const char *table, int row, const char *column) {
    outcome o = run_shell(
        TEXT("python3 -c 'import csv; print(list(csv.DictReader(open(\"%s\")))[%d][\"%s\"])'",
             table, row, column));
    assert_string_equal(o.err, "");
    return strtod(o.out, NULL);
}

TEST(a_blob_names_what_made_it) {
    write_falling_scene();
    assert_int_equal(knead("bake scene.lua -o a.knb --set g=1/4").status, 0);
    const char *info = knead("info a.knb --json").out;
    assert_says(info,
                "\"version\": \"" KN_VERSION "\", \"param:g\": \"0.25\", \"param:v\": \"{0,0,0}\"");
    assert_says(info, TEXT("\"file:part.lua\": \"%.64s\"", run_shell("sha256sum part.lua").out));
    assert_says(knead("info a.knb").out, "file:scene.lua");
}

TEST(measurements_match_free_fall) {
    write_falling_scene();
    assert_int_equal(knead("run scene.lua -o a.csv --every 10").status, 0);
    double drop = 10.0 * 30 * 31 / 2 / 3600; /* of symplectic Euler */
    assert_near(cell("a.csv", 3, "time"), 0.5, 1e-9);
    assert_near(cell("a.csv", 3, "volume"), 0.5, 0.01);
    double mass = 1000 * cell("a.csv", 3, "volume");
    assert_near(cell("a.csv", 3, "center_y"), -drop, 1e-4);
    assert_near(cell("a.csv", 3, "probe_corner_y"), 0.5 - drop, 1e-4);
    assert_near(cell("a.csv", 3, "momentum_y"), -5 * mass, 0.1);
    assert_near(cell("a.csv", 3, "kinetic_energy"), 12.5 * mass, 0.5);
    assert_near(cell("a.csv", 3, "potential_energy"), -10 * mass * drop, 0.5);
    assert_says(bake_error(one_body("", "shape = kn.sphere { radius = 1 }, probes = { { name = "
                                        "'far', point = { 9, 0, 0 } } }")),
                "m outside the body");
}

static kn_measures measure(session s) {
    kn_measures m = {sizeof m};
    assert_int_equal(kn_body_measure(s.world, s.body, &m), KN_OK);
    return m;
}

TEST(energies_match_closed_forms) {
    kn_measures m =
        measure(open_crowd("", block("material = kn.elastic { young = 1e6, poisson = 0 }, start = "
                                     "function(x, y, z) return 1.1 * x, y, z end")));
    assert_near(m.elastic_energy, 5e5 * 0.125 * ((1.1 * 1.1 - 1) / 2 - log(1.1)), 0.1);
    assert_near(m.volume, 0.1375, 1e-6);
    m = measure(open_crowd("", block("spin = { 0, 180 / math.pi, 0 }")));
    assert_near(m.angular_momentum[1], 2 * m.kinetic_energy, 1e-4);
    assert_between(m.angular_momentum[1], 125 * 0.25 / 6,
                   1.15 * 125 * 0.25 / 6); /* lumped masses lie further out */

    session s = open_crowd(
        WEIGHTLESS, block("material = kn.modal { modes = 9 }, start = kn.twist { angle = 5 }"));
    double first = measure(s).elastic_energy;
    advance(s, 7);
    assert_above(measure(s).kinetic_energy, 0.01 * first);
    assert_near(measure(s).elastic_energy + measure(s).kinetic_energy, first, 1e-6 * first);
}

TEST(verify_names_what_differs) {
    write_falling_scene();
    assert_int_equal(run_shell("mkdir out").status, 0);
    assert_int_equal(knead("run scene.lua --manifest out/run.json --set 'v={1,0,0}'").status, 0);
    outcome o = knead("verify out/run.json --isa scalar");
    assert_int_equal(o.status, 0);
    assert_says(o.out, "the same final state after 30 steps");

    write_text("part.lua", "return 0.5 -- a remark");
    o = knead("verify out/run.json");
    assert_int_equal(o.status, 0);
    assert_says(o.out, "part.lua: has changed");

    run_shell("sed -i \"s/'g', 10/'g', 9/\" scene.lua");
    o = knead("verify out/run.json");
    assert_int_equal(o.status, 1);
    assert_says(o.out, "param:g: was 10, and is 9");
    assert_says(o.out, "state, first by step 1:");

    write_text("bad.json", "{\n\"knead_manifest\": 1,,");
    assert_says(knead("verify bad.json").err, "bad.json:2:");
    write_text("bad.json", "{ \"knead_manifest\": 1 }");
    assert_says(knead("verify bad.json").err, "input");
}

#define SWEEP "sweep scene.lua --vary g=2:6:3 --vary 'v={0,0,0},{0,1,0}' "

TEST(a_sweep_resumes_and_gathers_one_table) {
    write_falling_scene();
    assert_says(knead(SWEEP "-o t.csv").err, "6 of 6");
    for (int row = 0; row < 6; row += 5)
        assert_near(cell("t.csv", row, "momentum_y") / (1000 * cell("t.csv", row, "volume")),
                    row % 2 - cell("t.csv", row, "g") / 2, 1e-3);
    run_shell("cp t.csv first.csv && rm $(ls t.runs/*.json | head -2)");
    assert_says(knead(SWEEP "-o t.csv").err, "2 of 6");
    assert_int_equal(run_shell("cmp t.csv first.csv").status, 0);
    write_text("part.lua", "return 0.25");
    assert_says(knead(SWEEP "-o t.csv").err, "6 of 6");

    outcome o = knead("sweep scene.lua --vary \"g=1,it's\" -o t.csv");
    assert_int_equal(o.status, 1);
    assert_says(o.err, "must be a number");
    assert_says(contents_of("t.csv").at, ",failed,");
    assert_says(knead("sweep scene.lua --vary gg=1,2 -o t.csv").err, "no such kn.param");
    assert_says(knead("sweep scene.lua --vary g=1:2:999 --vary h=1:2:999 -o t.csv").err,
                "over 100000");
}

/* GNU Parallel is the real one. Slurm is a script that runs an array's tasks in turn. */
TEST(other_schedulers_give_the_same_table) {
    write_falling_scene();
    write_text(
        "sbatch",
        "#!/bin/sh\nfor task in $(seq 0 $(sed -n 's/^#SBATCH --array=0-\\([0-9]*\\).*/\\1/p' "
        "\"$2\")); do\nSLURM_ARRAY_TASK_ID=$task sh \"$2\"; done\n");
    outcome o = run_shell(
        "chmod +x sbatch && export PATH=\"$PWD:$PATH\" PARALLEL_HOME=\"$PWD\" && for how in local "
        "parallel slurm; do \"$BUILD/knead\" " SWEEP
        "--jobs 2 --with $how -o \"$how's table.csv\" && cmp local*.csv $how*.csv || exit 1; done");
    assert_int_equal(o.status, 0);
}

/* The stand-ins: one that rejects the job, and one whose task is killed as it says so in the file
 * that the script names. */
TEST(a_rejected_job_leaves_the_table_and_slurm_is_heard) {
    write_falling_scene();
    assert_int_equal(knead("sweep scene.lua --vary g=1,2 -o 'my t.csv'").status, 0);
    const char *good = contents_of("my t.csv").at,
               *line = "chmod +x sbatch; PATH=\"$PWD:$PATH\" \"$BUILD/knead\" sweep scene.lua "
                       "--vary g=1,2,3 --with slurm -o 'my t.csv'";
    write_text("sbatch", "#!/bin/sh\necho 'sbatch: error: invalid partition' >&2\nexit 1\n");
    outcome o = run_shell(line);
    assert_int_equal(o.status, 1);
    assert_says(o.err, "invalid partition");
    assert_says(o.err, "1 of 1 runs were never started");
    assert_string_equal(contents_of("my t.csv").at, good);

    write_text("sbatch", "#!/bin/sh\neval \"$(sed -n 's/^#SBATCH --output=/log=/; s/%A_%a/7_0/p' "
                         "\"$2\")\"\necho 'node failure' >\"$log\"\n");
    assert_says(run_shell(line).err, "my t.runs/slurm-*.log");
    assert_string_equal(contents_of("my t.runs/slurm-7_0.log").at, "node failure\n");
    assert_string_equal(contents_of("my t.csv").at, good);
}

TEST(no_cell_is_a_formula) {
    write_text("scene.lua",
               one_body("duration = 0, gravity = { 0, kn.param('-g', 1), 0 }",
                        "name = kn.param('name', '-1'), shape = kn.box { size = { 1, 1, 1 } }, "
                        "vertices = 100, cage = kn.lattice { cells = { 1, 1, 1 } }"));
    assert_int_equal(knead("run scene.lua -o a.csv").status, 0);
    assert_says(contents_of("a.csv").at, "\n0,0,'-1,");
    assert_int_equal(knead("run scene.lua -o a.csv --set 'name==SUM(1,\"2\")'").status, 0);
    assert_says(contents_of("a.csv").at, ",\"'=SUM(1,\"\"2\"\")\",");
    assert_int_equal(
        knead("sweep scene.lua --vary name==1+1,+a,-1+1,@b,c-d --vary -g=-2e-1 -o t.csv").status,
        0);
    outcome o = run_shell(
        "python3 -c 'import csv\nfor row in csv.DictReader(open(\"t.csv\")): "
        "print(row[\"name\"], row[\"body\"], *(row[k] for k in row if k[1:] == \"-g\"))'");
    assert_string_equal(o.out,
                        "'=1+1 '=1+1 -2e-1\n'+a '+a -2e-1\n'-1+1 '-1+1 -2e-1\n'@b '@b -2e-1\n"
                        "c-d c-d -2e-1\n");
}

RUN_TESTS(CASE(a_rejected_job_leaves_the_table_and_slurm_is_heard), CASE(no_cell_is_a_formula),
          CASE(a_blob_names_what_made_it), CASE(measurements_match_free_fall),
          CASE(energies_match_closed_forms), CASE(verify_names_what_differs),
          CASE(a_sweep_resumes_and_gathers_one_table), CASE(other_schedulers_give_the_same_table))
