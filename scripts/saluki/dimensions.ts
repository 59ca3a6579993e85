// What the meshes and the URDF must agree on, in metres. x is forward, y left and z up.

/** The front left abduction axis, from the trunk's origin. */
export const HIP = { x: 0.215, y: 0.055 };
/** From the abduction axis out to the plane that the leg swings in. */
export const LEG_OFFSET = 0.09;
export const THIGH_LENGTH = 0.23;
export const SHANK_LENGTH = 0.23;
export const FOOT_RADIUS = 0.025;
/** The front of the left lens, which sees colour. The right one sees depth. */
export const EYE = { x: 0.37, y: 0.028, z: 0.019 };
/** The middle of the lidar's window. */
export const LIDAR = { x: 0.225, z: 0.108 };
