import { Euler, MathUtils, Quaternion } from 'three';
import { type Pose, type Quat, quatFromRpy, toVec3 } from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { editObject } from '../store/edits.ts';
import type { Edit } from '../store/history.ts';
import { NumberField, Section, VectorFields } from './fields.tsx';

/** Roll, pitch and yaw as URDF has them, in radians. */
function anglesOf([w, x, y, z]: Quat): number[] {
  const euler = new Euler().setFromQuaternion(new Quaternion(x, y, z, w), 'ZYX');
  return [euler.x, euler.y, euler.z];
}

interface PartProps {
  /** What each field's label starts with. */
  label: string;
  pose: Pose;
  onChange: (move: (pose: Pose) => Pose) => Edit;
}

const shifted = (pose: Pose, axis: number, value: number): Pose => ({
  ...pose,
  position: toVec3(pose.position.with(axis, value)),
});

export function PositionFields({ label, pose, onChange }: PartProps): React.JSX.Element {
  return (
    <VectorFields
      label={label}
      unit="m"
      value={pose.position}
      onChange={(axis, value) => onChange((old) => shifted(old, axis, value))}
    />
  );
}

export function OrientationFields({ label, pose, onChange }: PartProps): React.JSX.Element {
  const turn = (axis: number, degrees: number): Edit =>
    onChange((old) => {
      const angles = anglesOf(old.orientation).with(axis, MathUtils.degToRad(degrees));
      return { ...old, orientation: quatFromRpy(toVec3(angles)) };
    });
  return (
    <VectorFields
      label={label}
      names={['roll', 'pitch', 'yaw']}
      unit="°"
      least={-360}
      most={360}
      value={anglesOf(pose.orientation).map((angle) =>
        Number(MathUtils.radToDeg(angle).toFixed(3)),
      )}
      onChange={turn}
    />
  );
}

export function PoseFields({ id, object }: { id: number; object: SceneObject }): React.JSX.Element {
  const start: PartProps = {
    label: 'Start',
    pose: object.pose,
    onChange: (move) => editObject(id, 'move', (old) => ({ ...old, pose: move(old.pose) })),
  };
  return (
    <Section title="Starting pose" columns={3}>
      {object.kind === 'ground' ? (
        <NumberField
          label="Height"
          unit="m"
          value={object.pose.position[2]}
          onChange={(z) => start.onChange((old) => shifted(old, 2, z))}
        />
      ) : (
        <PositionFields {...start} />
      )}
      {(object.kind === 'body' || object.kind === 'robot') && <OrientationFields {...start} />}
    </Section>
  );
}
