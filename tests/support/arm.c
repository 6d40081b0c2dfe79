#include "support/arm.h"

#include "support/drafts.h"
#include "support/models.h"

static const vec ELBOW = {{1, 0.25, 0.25}};

static double lower_weight(vec point) {
    return lesser(greater(point.x - 0.5, 0), 1);
}

vec skin_arm(vec point, arm_pose pose) {
    point.y *= 1 + pose.swell;
    vec arm = sub(point, ELBOW);
    double c = cos(pose.bend), s = sin(pose.bend);
    vec turned = add(ELBOW, xyz(c * arm.x - s * arm.y, s * arm.x + c * arm.y, arm.z));
    return add(add(point, scale(sub(turned, point), lower_weight(point))), xyz(0, 0, pose.slide));
}

/* Accessors 0 to 4. */
static void add_skin(gltf_draft *d, int nodes) {
    mesh m = box_mesh(nodes, xyz(2, 0.5, 0.5));
    const char *places = "f", *joints = "b", *weights = "f", *offsets = "f", *corners = "i";
    for (uint32_t i = 0; i < m.points.count; i++) {
        vec p = m.points.at[i];
        places = TEXT("%s %.9g %.9g %.9g", places, p.x, p.y, p.z);
        joints = TEXT("%s 0 1 0 0", joints);
        weights = TEXT("%s %.9g %.9g 0 0", weights, 1 - lower_weight(p), lower_weight(p));
        offsets = TEXT("%s 0 %.9g 0", offsets, p.y);
    }
    for (uint32_t i = 0; i < m.triangles.count; i++) {
        const uint32_t *t = m.triangles.at[i].corner;
        corners = TEXT("%s %u %u %u", corners, t[0], t[1], t[2]);
    }
    add_accessor(d, "VEC3", places, "");
    add_accessor(d, "VEC4", joints, "");
    add_accessor(d, "VEC4", weights, "");
    add_accessor(d, "VEC3", offsets, "");
    add_accessor(d, "SCALAR", corners, "");
}

static const char *add_clips(gltf_draft *d) {
    static const struct {
        const char *name, *target, *interpolation, *times, *type, *values;
    } clips[] = {
        {"Bend", "2,'path':'rotation'", "LINEAR", "f 0 1", "VEC4",
         "f 0 0 0 1 0 0 0.70710678 0.70710678"},
        {"Snap", "2,'path':'rotation'", "STEP", "f 0 0.5 1", "VEC4",
         "f 0 0 0 1 0 0 0.70710678 0.70710678 0 0 0.70710678 0.70710678"},
        {"Slide", "1,'path':'translation'", "LINEAR", "f 0 1", "VEC3", "f 0 0 0 0 0 1"},
        {"Ease", "1,'path':'translation'", "CUBICSPLINE", "f 0 1", "VEC3",
         "f 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 0 0 0"},
        {"Sway", "1,'path':'translation'", "LINEAR", "f 0 0.5 1", "VEC3", "f 0 0 0 0 0 0.2 0 0 0"},
        {"Swell", "0,'path':'weights'", "LINEAR", "f 0 1", "SCALAR", "f 0 1"}};
    const char *list = "";
    for (size_t i = 0; i < COUNT_OF(clips); i++) {
        int times = add_accessor(d, "SCALAR", clips[i].times, ""),
            values = add_accessor(d, clips[i].type, clips[i].values, "");
        list = TEXT("%s%s{'name':'%s','channels':[{'sampler':0,'target':{'node':%s}}],"
                    "'samplers':[{'input':%d,'output':%d,'interpolation':'%s'}]}",
                    list, i ? "," : "", clips[i].name, clips[i].target, times, values,
                    clips[i].interpolation);
    }
    return list;
}

const char *write_arm(const char *name, int nodes) {
    gltf_draft d = {0};
    add_skin(&d, nodes);
    add_accessor(&d, "MAT4",
                 "f 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 1 0 0 0 0 1 0 0 0 0 1 0 -1 -0.25 -0.25 1", "");
    const char *clips = add_clips(&d);
    write_gltf(&d, name,
               TEXT("'scenes':[{'nodes':[0,1]}],'nodes':[{'mesh':0,'skin':0},"
                    "{'name':'Upper','children':[2]},{'name':'Lower','translation':[1,0.25,0.25]}],"
                    "'skins':[{'joints':[1,2],'inverseBindMatrices':5}],"
                    "'meshes':[{'extras':{'targetNames':['Swell']},'primitives':[{'attributes':"
                    "{'POSITION':0,'JOINTS_0':1,'WEIGHTS_0':2},'targets':[{'POSITION':3}],"
                    "'indices':4}]}],'animations':[%s]",
                    clips));
    return TEXT("shape = kn.mesh { file = '%s' }", name);
}
