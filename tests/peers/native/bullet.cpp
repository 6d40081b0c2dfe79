/* Steps the scene that engines/bullet.mjs writes to the standard input, by one of Bullet's methods.
 * What it allocates lasts until the program ends. */
#include "peers/native/record.h"

#include <BulletSoftBody/btDeformableBodySolver.h>
#include <BulletSoftBody/btDeformableMultiBodyDynamicsWorld.h>
#include <BulletSoftBody/btSoftBodyRigidBodyCollisionConfiguration.h>
#include <BulletSoftBody/btSoftRigidDynamicsWorld.h>
#include <btBulletDynamicsCommon.h>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

template <typename T> static T next() {
    T value{};
    if (!(std::cin >> value)) std::exit(EXIT_FAILURE);
    return value;
}

/* A count, and then that many. */
template <typename T> static std::vector<T> next_list() {
    std::vector<T> list(next<size_t>());
    for (T &each : list) each = next<T>();
    return list;
}

/* The members are read in this order. */
struct job {
    std::string law = next<std::string>(); /* links, springs, corotated or neo-hookean */
    bool is_implicit = next<bool>(), bodies_meet = next<bool>();
    int substeps = next<int>(), iterations = next<int>();
    btScalar tolerance = next<btScalar>(), margin = next<btScalar>(), step = next<btScalar>(),
             gravity = next<btScalar>(), friction = next<btScalar>(), damping = next<btScalar>(),
             stiffness = next<btScalar>(), /* Pa; N/m for springs; 0 to 1 for links */
        poisson = next<btScalar>(), ball_radius = next<btScalar>();
    std::vector<btScalar> planes = next_list<btScalar>(), /* a normal and an offset each */
        masses = next_list<btScalar>(),                   /* of one body; 0 is a pin */
        places = next_list<btScalar>();                   /* of all bodies */
    std::vector<int> tets = next_list<int>(), faces = next_list<int>(), links = next_list<int>();
};

/* Bullet has no setting for this. Its own is a float's epsilon. */
struct tolerant_solver : btDeformableBodySolver {
    explicit tolerant_solver(btScalar tolerance) {
        m_cg.m_tolerance = tolerance;
    }
};

struct scene {
    job given;
    btSoftBodyRigidBodyCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher{&configuration};
    btDbvtBroadphase broadphase;
    btSoftRigidDynamicsWorld *linked = nullptr; /* the older, position-based world, or else: */
    btDeformableMultiBodyDynamicsWorld *deformable = nullptr;
    btDiscreteDynamicsWorld *world = nullptr; /* whichever there is */
    btSoftBodyWorldInfo *info = nullptr;
    std::vector<btDeformableLagrangianForce *> forces;
    std::vector<btSoftBody *> bodies;
};

static btDeformableLagrangianForce *make_elasticity(const job &given) {
    btScalar mu = given.stiffness / (2 + 2 * given.poisson),
             lambda = 2 * mu * given.poisson / (1 - 2 * given.poisson);
    if (given.law == "springs") return new btDeformableMassSpringForce(given.stiffness, 0);
    if (given.law == "corotated") return new btDeformableLinearElasticityForce(mu, lambda, 0, 0);
    /* Smith, de Goes and Kim's law, with the constants that match Hooke's at small strain. */
    return new btDeformableNeoHookeanForce(4 * mu / 3, lambda + 5 * mu / 6, 0);
}

static void make_world(scene &s) {
    const btVector3 down(0, -s.given.gravity, 0);
    if (s.given.law == "links") {
        s.world = s.linked =
            new btSoftRigidDynamicsWorld(&s.dispatcher, &s.broadphase,
                                         new btSequentialImpulseConstraintSolver, &s.configuration);
        s.info = &s.linked->getWorldInfo();
    } else {
        auto *solver = new tolerant_solver(s.given.tolerance);
        auto *constraints = new btDeformableMultiBodyConstraintSolver;
        constraints->setDeformableSolver(solver);
        s.world = s.deformable = new btDeformableMultiBodyDynamicsWorld(
            &s.dispatcher, &s.broadphase, constraints, &s.configuration, solver);
        s.deformable->setImplicit(s.given.is_implicit);
        s.deformable->setUseProjection(true); /* without this, its implicit step does not move */
        s.world->getSolverInfo().m_numIterations = s.given.iterations;
        /* As in Bullet's examples: contact stops iterating once it is nearly solved. */
        s.world->getSolverInfo().m_leastSquaresResidualThreshold = btScalar(1e-3);
        s.info = &s.deformable->getWorldInfo();
        s.forces = {new btDeformableGravityForce(down), make_elasticity(s.given)};
    }
    s.world->setGravity(down);
    s.info->m_gravity = down;
    /* Its cached distances are 0.25 m apart unless it is told, which would flatten the ball. */
    if (s.given.ball_radius > 0) s.info->m_sparsesdf.setDefaultVoxelsz(s.given.ball_radius / 8);
    s.info->m_sparsesdf.Reset();
}

static void add_obstacle(scene &s, btCollisionShape *shape, const btVector3 &center) {
    btRigidBody::btRigidBodyConstructionInfo def(0, nullptr, shape);
    def.m_startWorldTransform.setOrigin(center);
    def.m_friction = 1; /* it is multiplied by the soft body's */
    s.world->addRigidBody(new btRigidBody(def));
}

/* Soft bodies meet only convex shapes, so each plane is the face of a cube. */
static void add_obstacles(scene &s) {
    const btScalar half = 8; /* m: it reaches past the crowd */
    for (size_t i = 0; i < s.given.planes.size(); i += 4) {
        const btScalar *p = &s.given.planes[i];
        add_obstacle(s, new btBoxShape(btVector3(half, half, half)),
                     btVector3(p[0], p[1], p[2]) * (p[3] - half));
    }
    if (s.given.ball_radius > 0)
        add_obstacle(s, new btSphereShape(s.given.ball_radius), btVector3(0, 0, 0));
}

static void add_cells(btSoftBody &body, const job &given) {
    for (size_t i = 0; i < given.links.size(); i += 2)
        body.appendLink(given.links[i], given.links[i + 1]);
    for (size_t i = 0; i < given.faces.size(); i += 3)
        body.appendFace(given.faces[i], given.faces[i + 1], given.faces[i + 2]);
    for (size_t i = 0; i < given.tets.size(); i += 4)
        body.appendTetra(given.tets[i], given.tets[i + 1], given.tets[i + 2], given.tets[i + 3]);
    body.initializeDmInverse();
    btSoftBody::TetraScratch blank;
    blank.m_F = blank.m_cofF = blank.m_corotation = btMatrix3x3::getIdentity();
    blank.m_trace = blank.m_J = 0;
    body.m_tetraScratches.resize(body.m_tetras.size(), blank);
    body.m_tetraScratchesTn.resize(body.m_tetras.size(), blank);
}

static void add_body(scene &s, const btScalar *p) {
    using meets = btSoftBody::fCollision;
    const job &given = s.given;
    std::vector<btVector3> places;
    for (; places.size() < given.masses.size(); p += 3) places.emplace_back(p[0], p[1], p[2]);
    auto *body = new btSoftBody(s.info, int(places.size()), places.data(), given.masses.data());
    s.bodies.push_back(body);
    body->getCollisionShape()->setMargin(given.margin);
    if (s.linked) body->m_materials[0]->m_kLST = btMin(given.stiffness, btScalar(1));
    add_cells(*body, given);
    body->m_cfg.kDF = given.friction;
    body->m_cfg.kKHR = body->m_cfg.kCHR = 1; /* hard contact, as in Bullet's examples */
    body->m_sleepingThreshold = 0;
    body->setActivationState(DISABLE_DEACTIVATION);
    if (s.linked) {
        body->m_cfg.piterations = given.iterations;
        body->m_cfg.collisions = meets::SDF_RS | (given.bodies_meet ? meets::VF_SS : 0);
        body->randomizeConstraints(); /* neighbouring links would each wait for the last */
        s.linked->addSoftBody(body);
    } else {
        body->m_cfg.collisions =
            meets::SDF_RD | meets::SDF_RDN | (given.bodies_meet ? meets::VF_DD : 0);
        s.deformable->addSoftBody(body);
        for (btDeformableLagrangianForce *force : s.forces) s.deformable->addForce(body, force);
    }
}

/* Only some of Bullet's laws damp by mass, so it is done here for all. */
static void step(void *subject) {
    scene &s = *static_cast<scene *>(subject);
    btScalar seconds = s.given.step / btScalar(s.given.substeps),
             kept = 1 / (1 + s.given.damping * seconds);
    for (int substep = 0; substep < s.given.substeps; substep++) {
        for (btSoftBody *body : s.bodies)
            for (int i = 0; i < body->m_nodes.size(); i++) {
                body->m_nodes[i].m_v *= kept;
                body->m_nodes[i].m_vn *= kept; /* the implicit step starts from this */
            }
        s.world->stepSimulation(seconds, 0);
    }
}

static void read_nodes(void *subject, float *places) {
    for (const btSoftBody *body : static_cast<scene *>(subject)->bodies)
        for (int i = 0; i < 3 * body->m_nodes.size(); i++)
            *places++ = body->m_nodes[i / 3].m_x[i % 3];
}

int main(int count, char **arguments) {
    static scene &s = *new scene;
    make_world(s);
    add_obstacles(s);
    for (size_t at = 0; at < s.given.places.size(); at += 3 * s.given.masses.size())
        add_body(s, &s.given.places[at]);
    recorded_engine engine = {&s, step, read_nodes, s.given.places.size() / 3};
    return record(&engine, count, arguments);
}
