import type { SceneRobot } from '../../worker/studio/document.ts';
import type { RobotDescription } from '../../worker/robot/drive-layout.ts';
import { Button } from '../controls/Button.tsx';
import { counted, kilograms } from '../controls/format.ts';
import { Switch } from '../controls/Switch.tsx';
import { imageOf, texturesOf } from '../files/images.ts';
import { fitDrives, setBaseFixed } from '../store/edits.ts';
import { report } from '../store/problems.ts';
import { takeKeyframe } from '../store/scene.ts';
import { totalMass } from './scene-rows.ts';

interface RobotHeaderProps {
  id: number;
  object: SceneRobot;
  robot: RobotDescription;
}

/** What a robot is, and how it is held and driven. */
export function RobotHeader({ id, object, robot }: RobotHeaderProps): React.JSX.Element {
  const { meshes, keyframes = [], location } = object.model;
  const textures = texturesOf(object).filter(imageOf).length;
  const facts = [
    kilograms(totalMass(robot)),
    counted(robot.joints.length, 'joint'),
    meshes.size > 0 && counted(meshes.size, 'mesh', 'meshes'),
    textures > 0 && counted(textures, 'texture'),
  ];
  const wheels = robot.joints.filter(({ type, follows }) => type === 'continuous' && !follows);
  const spins = wheels.some(({ axes }) => axes[0].drive?.mode === 'velocity');
  // Hips and elbows may be continuous too, but a wheel carries nothing.
  const rolls = wheels.some(({ body }) => !robot.bodies.some(({ parent }) => parent === body));
  return (
    <header className="robot-header">
      <h2 title={location.file}>{object.name}</h2>
      <p>{facts.filter(Boolean).join(' · ')}</p>
      <Switch
        label="Fix the base"
        checked={!robot.floating}
        onChange={(fixed) => setBaseFixed(id, fixed)}
      />
      {(rolls || spins) && !robot.limp && (
        <Switch
          label="Drive wheels by velocity"
          checked={wheels.every(({ axes }) => axes[0].drive?.mode === 'velocity')}
          onChange={(checked) => fitDrives(id, checked ? 'velocity' : 'position')}
        />
      )}
      <div className="actions">
        {robot.limp && (
          <Button
            icon="robot"
            label="Hold pose"
            hint="Give its joints gains that hold the starting pose"
            tone="primary"
            captioned
            onClick={() => void fitDrives(id, 'position').then(report)}
          />
        )}
        {keyframes.map(({ name }, index) => (
          <Button
            key={index}
            icon="step"
            label={`Keyframe ${name}`}
            captioned
            onClick={() => takeKeyframe(id, name)}
          />
        ))}
      </div>
    </header>
  );
}
