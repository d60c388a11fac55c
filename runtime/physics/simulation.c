// Creates, steps and destroys a simulation.
#include "runtime/physics/simulation.h"

static void configure_world(dWorldID world, kiln_vec3 gravity) {
    dWorldSetGravity(world, gravity.x, gravity.y, gravity.z);
    dWorldSetERP(world, ERROR_REDUCTION);
    dWorldSetCFM(world, 1e-9);
    dWorldSetQuickStepNumIterations(world, 40);
    dWorldSetContactSurfaceLayer(world, REST_DEPTH);
    dWorldSetContactMaxCorrectingVel(world, 2);
    dWorldSetAngularDamping(world, 0.001);
    dWorldSetMaxAngularSpeed(world, 200);
    dWorldSetAutoDisableLinearThreshold(world, 0.03);
    dWorldSetAutoDisableAngularThreshold(world, 0.06);
    dWorldSetAutoDisableSteps(world, 0);
    dWorldSetAutoDisableTime(world, 0.5);
}

kiln_physics *kiln_physics_create(const kiln_physics_options *options, kiln_error *error) {
    enum { MAX_BODIES = 1 << 20 };
    kiln_physics_options resolved = options ? *options : (kiln_physics_options){0};
    kiln_vec3 gravity = resolved.gravity ? *resolved.gravity : kiln_v3(0, -9.81f, 0);
    if (resolved.capacity == 0) resolved.capacity = 1024;
    if (resolved.capacity > MAX_BODIES || !kiln_is_finite(gravity)) {
        kiln_fail(error, KILN_ERROR_ARGUMENT, "gravity must be finite, and the capacity at most %d",
                  MAX_BODIES);
        return NULL;
    }
    kiln_physics *physics = kiln_allocate(
        &resolved.allocator, sizeof *physics + resolved.capacity * sizeof(body_slot), error);
    if (!physics) return NULL;
    if (!dInitODE2(0) || !dAllocateODEDataForThread((unsigned)dAllocateMaskAll)) {
        kiln_fail(error, KILN_ERROR_MEMORY, "ODE cannot start");
        kiln_release(resolved.allocator, physics);
        return NULL;
    }
    *physics = (kiln_physics){.options = resolved,
                              .world = dWorldCreate(),
                              .space = dSweepAndPruneSpaceCreate(NULL, dSAP_AXES_XZY),
                              .joints = dJointGroupCreate(0),
                              .slots = (body_slot *)(physics + 1)};
    configure_world(physics->world, gravity);
    for (uint32_t i = 0; i < resolved.capacity; i++)
        physics->slots[i] = (body_slot){.handle = {i, 1}, .next_free = i + 1};
    return physics;
}

void kiln_physics_destroy(kiln_physics *physics) {
    if (!physics) return;
    physics->touched.count = 0;
    for (uint32_t i = 0; i < physics->slots_used; i++)
        kiln_physics_remove(physics, physics->slots[i].handle);
    dJointGroupDestroy(physics->joints);
    dSpaceDestroy(physics->space);
    dWorldDestroy(physics->world);
    dCloseODE();
    kiln_allocator allocator = physics->options.allocator;
    kiln_release(allocator, physics->touching.items);
    kiln_release(allocator, physics->touched.items);
    kiln_release(allocator, physics);
}

static void run_substep(kiln_physics *physics, double seconds) {
    for (const body_slot *r = physics->slots; r < physics->slots + physics->slots_used; r++) {
        if (!r->body || r->options.motion != KILN_DYNAMIC) continue;
        dBodySetForce(r->body, r->force.x, r->force.y, r->force.z);
        dBodySetTorque(r->body, r->torque.x, r->torque.y, r->torque.z);
    }
    physics->step_seconds = seconds;
    kiln_record_start_positions(physics);
    kiln_find_contacts(physics);
    // The solver orders constraints with a global random generator. Reseed it, for determinism.
    dRandSetSeed(1);
    dWorldQuickStep(physics->world, seconds);
    kiln_stop_tunnelling(physics);
    dJointGroupEmpty(physics->joints);
}

void kiln_physics_step(kiln_physics *physics, float seconds) {
    if (!(seconds > 1e-9f) || physics->is_stepping) return;
    seconds = kiln_min(seconds, 1);
    int count = (int)ceilf(seconds * 119.99f);
    physics->is_stepping = true;
    for (int i = 0; i < count; i++) run_substep(physics, (double)seconds / count);
    for (uint32_t i = 0; i < physics->slots_used; i++) {
        physics->slots[i].force = physics->slots[i].torque = kiln_v3(0, 0, 0);
        physics->slots[i].was_teleported = false;
    }
    kiln_report_contacts(physics);
    physics->is_stepping = false;
}
