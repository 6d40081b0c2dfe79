#include "bench/bullet.h"

#include <BulletSoftBody/btDeformableBodySolver.h>
#include <BulletSoftBody/btDeformableMultiBodyDynamicsWorld.h>
#include <BulletSoftBody/btSoftBodyRigidBodyCollisionConfiguration.h>
#include <btBulletDynamicsCommon.h>
#include <ctime>
#include <vector>

/* Bullet has no setting for this. Its own is a float's epsilon. */
struct tolerant_solver : btDeformableBodySolver {
    explicit tolerant_solver(double tolerance) {
        m_cg.m_tolerance = btScalar(tolerance);
    }
};

static void add_tets(btSoftBody &body, const bullet_job &job) {
    std::vector<btScalar> masses(job.node_count);
    for (size_t t = 0; t < job.tet_count; t++) {
        const unsigned *n = job.tets + 4 * t;
        body.appendTetra(int(n[0]), int(n[1]), int(n[2]), int(n[3]));
    }
    body.initializeDmInverse();
    btSoftBody::TetraScratch blank;
    blank.m_F = blank.m_cofF = blank.m_corotation = btMatrix3x3::getIdentity();
    blank.m_trace = blank.m_J = 0;
    body.m_tetraScratches.resize(body.m_tetras.size(), blank);
    body.m_tetraScratchesTn.resize(body.m_tetras.size(), blank);
    for (size_t i = 0; i < 4 * size_t(job.tet_count); i++)
        masses[job.tets[i]] += 250 * body.m_tetras[int(i / 4)].m_element_measure;
    for (size_t i = 0; i < job.node_count; i++)
        body.setMass(int(i), job.places[3 * i] == 0 ? 0 : masses[i]);
}

double run_bullet(const bullet_job *job) {
    btSoftBodyRigidBodyCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher(&configuration);
    btDbvtBroadphase broadphase;
    tolerant_solver solver(job->tolerance);
    btDeformableMultiBodyConstraintSolver constraints;
    constraints.setDeformableSolver(&solver);
    btDeformableMultiBodyDynamicsWorld world(&dispatcher, &broadphase, &constraints, &configuration,
                                             &solver);
    const btVector3 down(0, btScalar(-9.81), 0);
    world.setGravity(down);
    world.setImplicit(true);
    world.setUseProjection(true); /* without this, its implicit step does not move */

    std::vector<btVector3> places;
    for (const double *p = job->places; places.size() < job->node_count; p += 3)
        places.emplace_back(btScalar(p[0]), btScalar(p[1]), btScalar(p[2]));
    btSoftBody body(&world.getWorldInfo(), int(job->node_count), places.data(), nullptr);
    add_tets(body, *job);
    body.m_cfg.collisions = 0;
    body.m_sleepingThreshold = 0;
    world.addSoftBody(&body);
    btScalar mu = btScalar(job->young / 2.6);
    btDeformableGravityForce gravity(down);
    btDeformableLinearElasticityForce elasticity(mu, btScalar(1.5) * mu,
                                                 btScalar(job->mass_damping), 0);
    world.addForce(&body, &gravity);
    world.addForce(&body, &elasticity);

    std::clock_t start = std::clock();
    for (int step = 0; step < job->steps; step++) world.stepSimulation(btScalar(1.0 / 60), 0);
    double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
    for (size_t i = 0; i < 3 * size_t(job->node_count); i++)
        job->places[i] = body.m_nodes[int(i / 3)].m_x[i % 3];
    world.removeSoftBody(&body);
    return seconds / job->steps;
}
