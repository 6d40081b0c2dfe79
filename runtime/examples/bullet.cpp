/* Couples Knead to Bullet: drops a Bullet crate on a Knead mattress, and prints its height.
 *
 * The crate has a twin in Knead, which is a collider with the same mass. Knead's solver pushes the
 * twin as it pushes the mattress, so neither gets more than it can take, whichever is the heavier.
 * Bullet is then handed the result, and adds its own contacts and joints.
 *
 *   knead bake mattress.lua -o mattress.knb
 *   c++ bullet.cpp $(pkg-config --cflags --libs knead bullet) -o bullet
 *   ./bullet mattress.knb 20      # the crate's mass in kg
 */
#include "knead.h"

#include <btBulletDynamicsCommon.h>

#include <cstdio>
#include <cstdlib>

namespace {

/* ---- The coupling ---- */

struct twins {
    btRigidBody *body;
    kn_collider_id collider;
};

template <typename T> void store(T *to, const btScalar *from, int count = 3) {
    for (int i = 0; i < count; i++) to[i] = static_cast<T>(from[i]);
}

template <typename T> btVector3 vector_of(const T *v) {
    return {static_cast<btScalar>(v[0]), static_cast<btScalar>(v[1]), static_cast<btScalar>(v[2])};
}

bool add_twin(kn_world *world, const btBoxShape &box, twins *t) {
    kn_collider_def def = kn_default_collider_def(KN_SHAPE_BOX);
    store(def.half, box.getHalfExtentsWithMargin());
    store(def.position, t->body->getCenterOfMassPosition());
    store(def.inertia, t->body->getLocalInertia());
    def.mass = static_cast<float>(t->body->getMass());
    def.friction = static_cast<float>(t->body->getFriction());
    return kn_collider_add(world, &def, &t->collider) == KN_OK;
}

/* Before Knead's step. */
void mirror(kn_world *world, const twins &t) {
    double position[3];
    float rotation[4], velocity[3], spin[3];
    store(position, t.body->getCenterOfMassPosition());
    store(rotation, t.body->getOrientation(), 4);
    store(velocity, t.body->getLinearVelocity());
    store(spin, t.body->getAngularVelocity());
    kn_collider_set_motion(world, t.collider, position, rotation, velocity, spin);
}

/* Between Knead's step and Bullet's. */
void push_back(const kn_world *world, const twins &t, btScalar step) {
    float force[3], torque[3];
    kn_collider_read_load(world, t.collider, force, torque);
    if (vector_of(force).isZero() && vector_of(torque).isZero()) return;
    if (!t.body->isActive()) t.body->activate();

    /* The twin has felt gravity, which Bullet is about to add again. */
    const kn_collider_def *twin = kn_collider_describe(world, t.collider);
    const btVector3 velocity = vector_of(twin->velocity), spin = vector_of(twin->spin);
    t.body->setLinearVelocity(velocity - step * t.body->getGravity());
    t.body->setAngularVelocity(spin);

    /* Bullet moves a body at its final speed for the whole step, but the twin's changed on the way.
     * So start it where that speed will take it to the twin's place. */
    const float *q = twin->rotation;
    btTransform start;
    btTransformUtil::integrateTransform(
        btTransform(btQuaternion(q[0], q[1], q[2], q[3]), vector_of(twin->position)), -velocity,
        -spin, step, start);
    t.body->setCenterOfMassTransform(start);
}

/* ---- The scene ---- */

bool drop_crate(kn_world *world, const kn_scene_info *scene, btScalar mass) {
    btStaticPlaneShape plane(btVector3(0, 1, 0), static_cast<btScalar>(scene->ground_height));
    btBoxShape box(btVector3(0.3f, 0.2f, 0.3f));
    btVector3 inertia;
    box.calculateLocalInertia(mass, inertia);
    btRigidBody floor(0, nullptr, &plane), crate(mass, nullptr, &box, inertia);
    crate.setCenterOfMassTransform(btTransform(btQuaternion::getIdentity(), btVector3(0, 0.7f, 0)));

    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher(&configuration);
    btDbvtBroadphase broad_phase;
    btSequentialImpulseConstraintSolver solver;
    btDiscreteDynamicsWorld rigid(&dispatcher, &broad_phase, &solver, &configuration);
    rigid.setGravity(vector_of(scene->gravity));
    rigid.addRigidBody(&floor);
    rigid.addRigidBody(&crate);

    twins t = {&crate};
    if (!add_twin(world, box, &t)) return false;
    const auto step = static_cast<btScalar>(scene->step);
    for (int i = 1; i * scene->step <= 8; i++) {
        mirror(world, t);
        kn_world_step(world);
        push_back(world, t, step);
        rigid.stepSimulation(step, 0); /* one step, of the same length as Knead's */
        std::printf("%.4f s: the crate is at %.6f m, and moves at %.6f m/s\n", i * scene->step,
                    crate.getCenterOfMassPosition().y(), crate.getLinearVelocity().length());
    }
    return true;
}

} // namespace

int main(int count, char **arguments) {
    static uint64_t bytes[1 << 23]; /* room for 64 MB, aligned to 8; the blob reads them in place */
    const auto mass = static_cast<btScalar>(count == 3 ? std::atof(arguments[2]) : 0);
    std::FILE *file = mass > 0 ? std::fopen(arguments[1], "rb") : nullptr;
    if (!file) {
        std::fprintf(stderr, "usage: bullet SCENE.knb KILOGRAMS\n");
        return EXIT_FAILURE;
    }
    size_t size = std::fread(bytes, 1, sizeof bytes, file);
    std::fclose(file);

    kn_error error = {KN_OK, "the crate's mass is out of range"};
    kn_blob *blob = kn_blob_load(bytes, size, nullptr, &error);
    kn_world_def def = kn_default_world_def(blob);
    kn_world *world = blob ? kn_world_create(&def, &error) : nullptr;
    bool is_dropped = world && drop_crate(world, kn_blob_scene(blob), mass);
    if (!is_dropped) std::fprintf(stderr, "%s\n", error.message);
    kn_world_destroy(world);
    kn_blob_destroy(blob);
    return is_dropped ? EXIT_SUCCESS : EXIT_FAILURE;
}
