// Markers of the physics: contacts, centres of mass, inertia, joint axes and the world's frame.
import { BoxGeometry, Group, OctahedronGeometry, Quaternion, SphereGeometry, Vector3 } from 'three';
import { type Body, buildBodyTree } from '../../worker/formats/body-tree.ts';
import { rotate, toVec3, transformPoint } from '../../worker/math/spatial.ts';
import { jointAxes } from '../../worker/simulation/joint-layout.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { CONTACT_SIZE, INERTIAL_SIZE } from '../../worker/studio/protocol.ts';
import { inertiaBox } from './inertia-box.ts';
import { arrowGeometry, Markers } from './markers.ts';
import type { ViewSettings } from './settings.ts';
import type { Motion } from './source.ts';
import type { Stage } from './stage.ts';

/** As shares of the view's height, so that they suit a robot of any size. */
const SIZE = { frame: 0.2, joint: 0.07, center: 0.014, whole: 0.045, arrowhead: 0.018 };
const AXIS_COLORS = [0xf2483f, 0x35c24d, 0x3b82ff];

export class Overlays {
  readonly #markers = {
    contactPoints: new Markers(new SphereGeometry(0.5, 12, 8), 0xff5a4d),
    contactForces: new Markers(arrowGeometry(), 0x2fd66b),
    inertiaBoxes: new Markers(new BoxGeometry(), 0xb98aff, 0.4),
    centersOfMass: new Markers(new SphereGeometry(0.5, 12, 8), 0xffd23f),
    wholeCenters: new Markers(new OctahedronGeometry(0.5), 0xff8a1f),
    jointAxes: new Markers(arrowGeometry(), 0x2fc4ff),
  };
  readonly #worldAxes = AXIS_COLORS.map((color) => new Markers(arrowGeometry(), color));
  readonly #all = [...Object.values(this.#markers), ...this.#worldAxes];
  readonly root = new Group().add(...this.#all.map(({ root }) => root));
  readonly #bodies = new WeakMap<SceneObject, Body[]>();

  constructor() {
    // Under the smaller markers, which lie inside them.
    this.#markers.inertiaBoxes.root.renderOrder = 0.5;
  }

  /** `height` is that of the view, in metres. Returns whether the picture would differ. */
  show(stage: Stage, motion: Motion, settings: ViewSettings, height: number): boolean {
    if (settings.worldFrame) {
      this.#worldAxes.forEach((axis, i) => {
        const span = new Vector3().setComponent(i, SIZE.frame * height);
        axis.addAlong(new Vector3(), span, SIZE.arrowhead * height);
      });
    }
    if (motion.contacts) this.#addContacts(motion.contacts, settings);
    for (const [id, object] of stage.contents.objects) {
      if (object.kind !== 'robot' && object.kind !== 'body') continue;
      if (settings.jointAxes) this.#addJoints(stage, id, this.#bodiesOf(object), height);
      if (!settings.centersOfMass && !settings.inertiaBoxes) continue;
      const inertials =
        motion.objects.get(id)?.inertials ??
        this.#bodiesOf(object).flatMap(({ inertial: { mass, com, inertia } }) => [
          mass,
          ...com,
          ...inertia,
        ]);
      this.#addMasses(stage, id, inertials, settings, height);
    }
    return this.#all.filter((markers) => markers.show()).length > 0;
  }

  dispose(): void {
    for (const markers of this.#all) markers.dispose();
  }

  #bodiesOf(object: SceneObject): Body[] {
    if (object.kind !== 'robot') return [];
    if (!this.#bodies.has(object))
      this.#bodies.set(object, buildBodyTree(object.model, object).bodies);
    return this.#bodies.get(object)!;
  }

  #addContacts(contacts: Float64Array, settings: ViewSettings): void {
    const { contactPoints, contactForces } = this.#markers;
    const { contactPointSize, contactForceLength } = settings;
    const [point, force] = [new Vector3(), new Vector3()];
    let largest = 0;
    for (let at = 0; at < contacts.length; at += CONTACT_SIZE)
      largest = Math.max(largest, force.fromArray(contacts, at + 3).length());
    for (let at = 0; at < contacts.length; at += CONTACT_SIZE) {
      point.fromArray(contacts, at);
      force.fromArray(contacts, at + 3).multiplyScalar(contactForceLength / largest);
      if (settings.contactPoints) contactPoints.add(point, contactPointSize);
      if (settings.contactForces) contactForces.addAlong(point, force, contactForceLength / 9);
    }
  }

  #addJoints(stage: Stage, id: number, bodies: Body[], height: number): void {
    bodies.forEach(({ joint }, body) => {
      const pose = stage.poseOf(id, body);
      if (!joint || !pose) return;
      const { slides, turns } = jointAxes(joint.type, joint.axis);
      for (const axis of new Set([...slides, ...turns])) {
        const span = new Vector3(...rotate(pose.orientation, axis)).setLength(SIZE.joint * height);
        this.#markers.jointAxes.addAlong(
          new Vector3(...pose.position),
          span,
          (SIZE.arrowhead * height) / 1.5,
        );
      }
    });
  }

  #addMasses(
    stage: Stage,
    id: number,
    inertials: Float64Array | number[],
    settings: ViewSettings,
    height: number,
  ): void {
    const { centersOfMass, wholeCenters, inertiaBoxes } = this.#markers;
    const moment = new Vector3();
    let total = 0;
    for (let at = 0; at < inertials.length; at += INERTIAL_SIZE) {
      const [mass, pose] = [inertials[at], stage.poseOf(id, at / INERTIAL_SIZE)];
      if (!(mass > 0) || !pose) continue;
      const center = new Vector3(...transformPoint(pose, toVec3(inertials, at + 1)));
      moment.addScaledVector(center, mass);
      total += mass;
      if (settings.centersOfMass) centersOfMass.add(center, SIZE.center * height);
      if (!settings.inertiaBoxes) continue;
      const [sides, turn] = inertiaBox(mass, inertials.slice(at + 4, at + INERTIAL_SIZE));
      const [w, x, y, z] = pose.orientation;
      inertiaBoxes.add(center, sides.addScalar(1e-5), turn.premultiply(new Quaternion(x, y, z, w)));
    }
    if (settings.centersOfMass && inertials.length > INERTIAL_SIZE && total > 0)
      wholeCenters.add(moment.divideScalar(total), SIZE.whole * height);
  }
}
