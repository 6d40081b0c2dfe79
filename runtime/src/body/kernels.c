#include "body/kernels.h"

#include "body/kernels/gas.h"
#include "body/kernels/measure.h"
#include "body/kernels/motion.h"
#include "body/kernels/skin.h"
#include "body/kernels/weave.h"

const kn_body_kernels THIS_ISA(kn_body_kernels) = {
    .apply_loads = apply_loads,
    .blend_rigid = blend_rigid,
    .measure_gas = measure_gas,
    .press_gas = press_gas,
    .move = move,
    .leave_frame = leave_frame,
    .recenter = recenter,
    .measure_momentum = measure_momentum,

    .measure_boxes = measure_boxes,
    .measure_bounds = measure_bounds,
    .spread_shapes = spread_shapes,
    .fit_rotation = fit_rotation,
    .measure_gradients = measure_gradients,
    .skin = skin,
    .tessellate = tessellate,
    .write_control_points = write_control_points,
};
