// What the host may call.
export { allocate, release } from '../memory';
export {
  contactAt,
  contactCount,
  dropContactsOf,
  resetContacts,
  solvedContactAt,
  solvedContactCount,
} from './collision/contacts';
export { surfaceAt } from './collision/surface/height-map';
export { poseAtState } from './dynamics/kinematics';
export {
  actuation,
  generalizedMomentum,
  inverseMassMatrix,
  jacobian,
  massMatrix,
  nonlinearities,
  pointAcceleration,
} from './dynamics/queries';
export { castRay, rayHitAt } from './rays/cast';
export { castGrid } from './rays/grid';
export {
  addTie,
  removeTie,
  addTree,
  forgetImpulses,
  getWorld,
  getWorldFrame,
  removeTree,
} from './registry';
export { advance, detect } from './step';
