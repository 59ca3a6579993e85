// Robots that do nothing but carry sensors.
import type { ArticulatedSystem, World } from '../worker/index.ts';

const MASS = '<inertial><mass value="2"/><inertia ixx="0.1" iyy="0.1" izz="0.1"/></inertial>';

/** Its link `head` is fixed at the origin, and has no shape. */
export function addTripod(world: World): ArticulatedSystem {
  return world.addArticulatedSystem(`<robot name="tripod"><link name="head"/></robot>`, {
    fixedBase: true,
  });
}

/** Its link `head` is a free cube, 0.2 m wide. */
export function addBrick(world: World): ArticulatedSystem {
  const shape = '<collision><geometry><box size="0.2 0.2 0.2"/></geometry></collision>';
  return world.addArticulatedSystem(
    `<robot name="brick"><link name="head">${MASS}${shape}</link></robot>`,
  );
}

/** Its link `plate` turns freely about z, and `rim` is fixed to that 0.5 m along x. */
export function addTurntable(world: World): ArticulatedSystem {
  return world.addArticulatedSystem(`<robot name="turntable">
    <link name="world"/><link name="plate">${MASS}</link><link name="rim"/>
    <joint name="spin" type="continuous">
      <parent link="world"/><child link="plate"/><axis xyz="0 0 1"/>
    </joint>
    <joint name="bolt" type="fixed">
      <parent link="plate"/><child link="rim"/><origin xyz="0.5 0 0"/>
    </joint>
  </robot>`);
}
