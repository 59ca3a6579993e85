// What a viewer draws of a world, as flat numbers.
import { Motion } from '../simulation/generated/layout.ts';
import type { WorldObject } from '../simulation/world-object.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';
import { CONTACT_SIZE, INERTIAL_SIZE } from './protocol.ts';

/** The last step's. Each force is the one on a body that can move. */
export function readContacts(world: WorldCore): Float64Array {
  const contacts = world.getContactProblem();
  const numbers = new Float64Array(CONTACT_SIZE * contacts.length);
  contacts.forEach((contact, i) => {
    const [axes, [x, y, z]] = [contact.getContactFrame(), contact.getImpulse()];
    const pushed = world.getObject(contact.getObjectIndex())!.storage.tree.motion;
    const perSecond = (pushed === Motion.Dynamic ? 1 : -1) / world.getTimeStep();
    const force = [0, 1, 2].map(
      (k) => perSecond * (x * axes[k] + y * axes[3 + k] + z * axes[6 + k]),
    );
    numbers.set([...contact.getPosition(), ...force], CONTACT_SIZE * i);
  });
  return numbers;
}

export function readInertials({ storage: { bodies } }: WorldObject): Float64Array {
  const numbers = new Float64Array(INERTIAL_SIZE * bodies.length);
  bodies.forEach(({ mass, localCom, localInertia }, i) =>
    numbers.set([mass, ...localCom, ...localInertia], INERTIAL_SIZE * i),
  );
  return numbers;
}
