/* An FBX means what the tool that wrote it meant. */
#include "support/drafts.h"
#include "support/models.h"
#include "support/shell.h"
#include "support/testing.h"

#define UNIT(centimetres) "P: 'UnitScaleFactor', 'double', 'Number', ''," #centimetres "\n"
#define AXIS(name, axis, sign)                                                                     \
    "P: '" name "', 'int', 'Integer', ''," #axis "\nP: '" name                                     \
    "Sign', 'int', 'Integer', ''," #sign "\n"
#define Z_UP AXIS("UpAxis", 2, 1) AXIS("FrontAxis", 1, -1) AXIS("CoordAxis", 0, 1)
#define MODEL(id, name, kind, properties)                                                          \
    "Model: " #id ", 'Model::" name "', '" kind "' {\nVersion: 232\nProperties70: {\n" properties  \
    "}\n}\n"
#define MOVED(x) "P: 'Lcl Translation', 'Lcl Translation', '', 'A'," #x ",0,0\n"
#define HIDDEN "P: 'Visibility', 'Visibility', '', 'A',0\n"
#define IN(child, parent) "C: 'OO'," #child "," #parent "\n"
#define CAGE "cage = kn.lattice { cells = { 1, 1, 1 } }"

/* Object 1 is a box from the origin to (1, 2, 3). */
static void write_scene(const char *settings, const char *models, const char *connections) {
    mesh brick = box_mesh(2, xyz(1, 2, 3));
    write_fbx("a.fbx", settings, TEXT("%s%s", fbx_geometry(1, &brick), models), connections);
}

static void write_brick(const char *settings) {
    write_scene(settings, MODEL(2, "Brick", "Mesh", ""), IN(2, 0) IN(1, 2));
}

static void assert_bounds(const char *fields, vec low, vec high) {
    session s = open_body("", TEXT("shape = kn.mesh { file = 'a.fbx', %s }, " CAGE, fields));
    box bounds = bounds_of(surface_of(s).points);
    assert_near(distance(bounds.low, low), 0, 1e-5);
    assert_near(distance(bounds.high, high), 0, 1e-5);
}

static const char *notes_on(const char *shape) {
    write_text("scene.lua", one_body("", TEXT("shape = %s, " CAGE, shape)));
    return knead("bake scene.lua -o a.knb").err;
}

TEST(units_and_axes_are_honoured) {
    write_brick(UNIT(2.54));
    assert_bounds("", all(0), scale(xyz(1, 2, 3), 0.0254));
    write_brick(UNIT(100) Z_UP);
    assert_bounds("", xyz(0, 0, -2), xyz(1, 3, 0));
}

TEST(a_scene_that_made_up_for_them_keeps_its_result) {
    write_brick(UNIT(10) Z_UP);
    assert_bounds("scale = 2, up = 'y'", all(0), xyz(2, 4, 6));
    assert_bounds("scale = 2, up = 'z'", xyz(0, 0, -4), xyz(2, 6, 0));
    assert_bounds("scale = 2, convert = true", xyz(0, 0, -0.4), xyz(0.2, 0.6, 0));
    assert_says(notes_on("kn.mesh { file = 'a.fbx', scale = 2 }"), "units of 'a.fbx' (0.1 m)");
    assert_says(notes_on("kn.transform { kn.mesh { file = 'a.fbx' }, rotation = { 90, 0, 0 } }"),
                "axes of 'a.fbx' are not applied");
}

TEST(hidden_objects_are_left_out_unless_they_are_named) {
    write_scene(UNIT(100), MODEL(2, "Shown", "Mesh", "") MODEL(3, "Proxy", "Mesh", MOVED(5) HIDDEN),
                IN(2, 0) IN(3, 0) IN(1, 2) IN(1, 3));
    assert_bounds("", all(0), xyz(1, 2, 3));
    assert_bounds("part = 'Proxy'", xyz(5, 0, 0), xyz(6, 2, 3));
}

TEST(an_object_is_left_out_with_what_hangs_from_it) {
    write_scene(UNIT(100),
                MODEL(2, "Body", "Mesh", "") MODEL(3, "Axe", "Mesh", MOVED(5))
                    MODEL(4, "Head", "Mesh", MOVED(5)),
                IN(2, 0) IN(3, 0) IN(4, 3) IN(1, 2) IN(1, 3) IN(1, 4));
    assert_bounds("without = { 'Head' }", all(0), xyz(6, 2, 3));
    assert_bounds("without = { 'Axe' }", all(0), xyz(1, 2, 3));
    assert_bounds("part = 'Axe', without = { 'Head' }", xyz(5, 0, 0), xyz(6, 2, 3));
}

TEST(only_the_finest_level_of_detail_is_taken) {
    write_scene(UNIT(100),
                MODEL(2, "Group", "LodGroup", "") MODEL(3, "Fine", "Mesh", "")
                    MODEL(4, "Coarse", "Mesh", MOVED(5)),
                IN(2, 0) IN(3, 2) IN(4, 2) IN(1, 3) IN(1, 4));
    assert_bounds("", all(0), xyz(1, 2, 3));
    write_scene(UNIT(100),
                MODEL(2, "Rock_LOD1", "Mesh", MOVED(5)) MODEL(3, "Rock_LOD0", "Mesh", ""),
                IN(2, 0) IN(3, 0) IN(1, 2) IN(1, 3));
    assert_bounds("", all(0), xyz(1, 2, 3));
}

RUN_TESTS(CASE(units_and_axes_are_honoured), CASE(a_scene_that_made_up_for_them_keeps_its_result),
          CASE(hidden_objects_are_left_out_unless_they_are_named),
          CASE(an_object_is_left_out_with_what_hangs_from_it),
          CASE(only_the_finest_level_of_detail_is_taken))
