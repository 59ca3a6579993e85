// A world's whole state as bytes: little-endian f64, starting with a tag, the version, a checksum
// and the world's outline. The order of the field lists below is part of the format.
import { BodyView, ContactView, ShapeView, TreeView, type TieView } from './generated/layout.ts';
import type { Scene } from './scene.ts';
import type { AnySensor } from './sensors/sensor-set.ts';
import type { TreeStorage } from './tree-storage.ts';

const TAG = 0x53554c54; // "SULT"
/** The second adds sensors at the end. A world that has none is still saved in the first. */
const VERSION = 2;
const HEADER = 3;

const WORLD = [
  'gravity',
  'timeStep',
  'time',
  'erp',
  'erp2',
  'threshold',
  'maxIterations',
  'sweepsBackward',
  'alternatesSweeps',
  'sweepAxis',
  'sleeping',
  'sleepLinear',
  'sleepAngular',
  'sleepTime',
] as const;
const TREE = [
  'motion',
  'scheme',
  'pdControl',
  'hasExternal',
  'wantsLoads',
  'resting',
  'restTime',
] as const;
const BODY = [
  'jointPosition',
  'jointOrientation',
  'mass',
  'localCom',
  'localInertia',
  'external',
  'load',
] as const;
const DOF = [
  'kp',
  'kd',
  'damping',
  'rotorInertia',
  'lower',
  'upper',
  'minEffort',
  'maxEffort',
  'limitImpulse',
  'frictionImpulse',
  'mimicImpulse',
] as const;
const TIE = [
  'length',
  'stiffness',
  'tension',
  'resistsStretch',
  'resistsCompression',
  'impulse',
  'scalarImpulse',
] as const;
const CONTACT = ['position', 'normal', 'impulse', 'anchor', 'gap', 'lasting'] as const;

export interface WorldParts {
  scene: Scene;
  trees: readonly TreeStorage[];
  ties: readonly TieView[];
}

/** Passes each number of the state to be kept, and takes back the number to put in its place. */
type Exchange = (value: number) => number;

function exchangeReals(reals: Float64Array, exchange: Exchange): void {
  for (let i = 0; i < reals.length; i++) reals[i] = exchange(reals[i]);
}

function exchangeFields<Name extends string>(
  view: Record<NoInfer<Name>, number | boolean | Float64Array>,
  names: readonly Name[],
  exchange: Exchange,
): void {
  for (const name of names) {
    const value = view[name];
    if (value instanceof Float64Array) exchangeReals(value, exchange);
    else view[name] = exchange(Number(value));
  }
}

/** One walk serves for saving and for restoring, so that the two cannot disagree. */
function exchangeObjects({ scene, trees, ties }: WorldParts, exchange: Exchange): void {
  exchangeFields(scene.settings, WORLD, exchange);
  for (const { tree, bodies, dofs, coordinateCount } of trees) {
    exchangeFields(tree, TREE, exchange);
    for (const array of [tree.q, tree.targetQ])
      exchangeReals(scene.heap.reals(array, coordinateCount), exchange);
    for (const array of [tree.u, tree.targetU, tree.feedforward, tree.acceleration]) {
      exchangeReals(scene.heap.reals(array, dofs.length), exchange);
    }
    for (const body of bodies) exchangeFields(body, BODY, exchange);
    for (const dof of dofs) exchangeFields(dof, DOF, exchange);
  }
  for (const tie of ties) exchangeFields(tie, TIE, exchange);
}

/** What must be the same in the world that a state is restored into. */
function outlineOf({ trees, ties }: WorldParts): number[] {
  const sizes = trees.flatMap(({ bodies, dofs, shapes, coordinateCount }) => [
    bodies.length,
    dofs.length,
    coordinateCount,
    shapes.length,
    shapes[0]?.type ?? -1,
  ]);
  return [trees.length, ties.length, ...sizes];
}

function toBytes(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, values[i], true);
  return new Uint8Array(view.buffer);
}

/** FNV-1a */
function hashOf(bytes: Uint8Array, seed = 0x811c9dc5): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), seed) >>> 0;
}

/** 16 hex digits that any change to the time, a position or a velocity would change. */
export function stateHash({ scene: { heap, settings }, trees }: WorldParts): string {
  const state = trees.flatMap(({ tree, dofs, coordinateCount }) => [
    ...heap.reals(tree.q, coordinateCount),
    ...heap.reals(tree.u, dofs.length),
  ]);
  const bytes = toBytes([settings.time, ...state]);
  return [hashOf(bytes), hashOf(bytes.reverse())]
    .map((half) => half.toString(16).padStart(8, '0'))
    .join('');
}

/** Tells the sensors of a world apart, whatever the order in which they were mounted. */
function identityOf(sensor: AnySensor): number {
  const place = [sensor.getCarrier().getIndexInWorld(), sensor.getFrameId()];
  return hashOf(new TextEncoder().encode([...place, sensor.getType(), sensor.getName()].join()));
}

/** One that the state does not know starts afresh. */
function restoreSensors({ sensors }: Scene, next: () => number): void {
  const records = new Map<number, number[]>();
  for (let identity = next(); !Number.isNaN(identity); identity = next())
    records.set(identity, Array.from({ length: next() }, next));
  for (const sensor of sensors.all) sensor.restore(records.get(identityOf(sensor)) ?? []);
}

export function saveState(parts: WorldParts): Uint8Array {
  const { heap, sensors } = parts.scene;
  const values = [TAG, sensors.all.length > 0 ? VERSION : 1, 0, ...outlineOf(parts)];
  const keep: Exchange = (value) => values[values.push(value) - 1];
  exchangeObjects(parts, keep);

  for (let i = 0, count = keep(heap.kernel.solvedContactCount()); i < count; i++) {
    const contact = new ContactView(heap, heap.kernel.solvedContactAt(i));
    for (const [address, shape] of [
      [contact.bodyA, contact.shapeA],
      [contact.bodyB, contact.shapeB],
    ]) {
      const body = new BodyView(heap, address);
      const tree = new TreeView(heap, body.tree);
      values.push(tree.index, body.index, (shape - tree.shapes) / ShapeView.stride);
    }
    exchangeFields(contact, CONTACT, keep);
  }
  for (const sensor of sensors.all) {
    const record = sensor.save();
    values.push(identityOf(sensor), record.length);
    record.forEach(keep);
  }
  const bytes = toBytes(values);
  bytes.set(toBytes([hashOf(bytes.subarray(8 * HEADER))]), 8 * (HEADER - 1));
  return bytes;
}

/** Checks the header and the outline, and returns a reader of what follows them. */
function openState(parts: WorldParts, bytes: Uint8Array): () => number {
  if (!ArrayBuffer.isView(bytes))
    throw new TypeError('A state is the Uint8Array that saveState gave.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let at = 0;
  const next = (): number =>
    at + 8 <= view.byteLength ? view.getFloat64((at += 8) - 8, true) : NaN;
  if (next() !== TAG) throw new Error('This is not a saved state.');
  const version = next();
  if (version > VERSION)
    throw new Error(`This state has format ${version}; this Sultana reads up to ${VERSION}.`);
  if (next() !== hashOf(bytes.subarray(8 * HEADER)))
    throw new Error('This saved state is damaged.');
  if (outlineOf(parts).some((size) => size !== next())) {
    throw new Error(
      'This state was saved from a world with other objects or wires, or in another order.',
    );
  }
  return next;
}

export function restoreState(parts: WorldParts, bytes: Uint8Array): void {
  const next = openState(parts, bytes);
  const { heap, contacts } = parts.scene;
  exchangeObjects(parts, next);
  for (const storage of parts.trees) storage.refresh();

  const count = next();
  const side = (): [body: number, shape: number] => {
    const { bodies, shapes } = parts.trees[next()];
    return [bodies[next()].address, shapes[next()].address];
  };
  heap.kernel.resetContacts(count);
  for (let i = 0; i < count; i++) {
    const contact = new ContactView(heap, heap.kernel.solvedContactAt(i));
    [contact.bodyA, contact.shapeA] = side();
    [contact.bodyB, contact.shapeB] = side();
    exchangeFields(contact, CONTACT, next);
  }
  contacts.invalidate();
  restoreSensors(parts.scene, next);
}
