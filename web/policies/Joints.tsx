import type { Path } from '../../worker/learning/policy/data-checks.ts';
import type { RobotOutline } from '../../worker/learning/policy/fit.ts';
import { entryOf, type Numbers } from '../../worker/learning/policy/manifest-types.ts';
import { Button } from '../controls/Button.tsx';
import { NumberField, Section } from '../editor/fields.tsx';
import { changeManifest } from './drafts.ts';
import { moved, valueAt, withEntry, withJoints, withValue } from './edits.ts';
import { NameEntry, NamesEntry, NumbersEntry, RowButtons, useManifest } from './fields.tsx';

interface Column {
  path: Path;
  caption: string;
  unit: string;
  usual: number;
  /** The kinds of action that have one for each joint. */
  kinds: string[];
}

const COLUMNS: Column[] = [
  {
    path: ['defaultPose'],
    caption: 'Default',
    unit: 'rad',
    usual: 0,
    kinds: ['position', 'torque', 'contactForces'],
  },
  { path: ['action', 'kp'], caption: 'Kp', unit: 'N·m/rad', usual: 0, kinds: ['position'] },
  {
    path: ['action', 'kd'],
    caption: 'Kd',
    unit: 'N·m·s/rad',
    usual: 0,
    kinds: ['position', 'contactForces'],
  },
  {
    path: ['action', 'scale'],
    caption: 'Scale',
    unit: '',
    usual: 1,
    kinds: ['position', 'torque'],
  },
];

export function Joints({ robot }: { robot?: RobotOutline }): React.JSX.Element {
  const manifest = useManifest();
  const { joints, action } = manifest;
  const columns = COLUMNS.filter(({ kinds }) => kinds.includes(action.kind));
  const unused = robot?.joints.filter((name) => !joints.includes(name));
  const rearrange = (change: (list: unknown[]) => unknown[]): void =>
    changeManifest((old) => withJoints(old, change));
  const add = (): void =>
    changeManifest((old) =>
      withValue(
        withJoints(old, (list) => [...list, list.at(-1)]),
        ['joints', joints.length],
        unused?.at(0) ?? `joint_${joints.length + 1}`,
      ),
    );

  return (
    <>
      <Section title="All at once: one number, or one for each joint">
        <NamesEntry label="Joints in the policy’s order" path={['joints']} wide />
        {columns.map(({ path, caption, unit, usual }) => (
          <NumbersEntry
            key={caption}
            label={caption}
            path={path}
            unit={unit}
            count="each"
            usual={String(usual)}
          />
        ))}
      </Section>
      <ul className="rows" aria-label="Joints">
        {joints.map((joint, index) => (
          <li
            key={`${joint} ${joints.indexOf(joint) < index ? index : ''}`}
            data-missing={robot && !robot.joints.includes(joint)}
          >
            <div>
              <NameEntry
                label={`Joint ${index + 1}`}
                path={['joints', index]}
                suggestions={unused}
              />
            </div>
            <div className="entries">
              {columns.map(({ path, caption, unit, usual }) => (
                <NumberField
                  key={caption}
                  label={`${joint}: ${caption.toLowerCase()}`}
                  caption={caption}
                  unit={unit}
                  value={entryOf((valueAt(manifest, path) ?? usual) as Numbers, index) ?? usual}
                  onChange={async (value) => {
                    changeManifest((old) => withEntry(old, path, index, value, usual));
                    return undefined;
                  }}
                />
              ))}
            </div>
            <RowButtons
              name={joint}
              index={index}
              count={joints.length}
              onMove={(to) => rearrange((list) => moved(list, index, to))}
              onRemove={() => rearrange((list) => list.toSpliced(index, 1))}
            />
          </li>
        ))}
      </ul>
      <div className="fields">
        <Button icon="add" label="Add a joint" captioned onClick={add} />
      </div>
    </>
  );
}
