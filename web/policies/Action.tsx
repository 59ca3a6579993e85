import type { ContactForceAction } from '../../worker/learning/policy/manifest-types.ts';
import { Button } from '../controls/Button.tsx';
import { Select } from '../controls/Select.tsx';
import { Section } from '../editor/fields.tsx';
import { changeManifest } from './drafts.ts';
import { withActionKind } from './edits.ts';
import { ChoiceEntry, NamesEntry, NumbersEntry, setEntry, useManifest } from './fields.tsx';

function Gait({ gait }: ContactForceAction): React.JSX.Element {
  const path = ['action', 'gait'];
  return (
    <Section title="Feet and gait">
      <NamesEntry label="Feet, in the order of the forces" path={['action', 'feet']} />
      <NumbersEntry label="Acceleration gain" unit="1/s" path={['action', 'accelerationGain']} />
      {gait.map((_, i) => (
        <div key={i} className="row">
          <NumbersEntry label={`Phase ${i + 1} lasts`} unit="s" path={[...path, i, 'duration']} />
          <NamesEntry label={`In the air in phase ${i + 1}`} path={[...path, i, 'swing']} />
          <Button
            icon="delete"
            label={`Remove phase ${i + 1}`}
            onClick={() => setEntry([...path, i], undefined)}
          />
        </div>
      ))}
      <Button
        icon="add"
        label="Add a phase"
        captioned
        onClick={() => setEntry(path, [...gait, { duration: 0.35, swing: [] }])}
      />
    </Section>
  );
}

export function Action(): React.JSX.Element {
  const { action, observations, target } = useManifest();
  const ranges =
    action.kind === 'position' && typeof action.targetRanges === 'object' && action.targetRanges;
  return (
    <>
      <Section title="Action" columns={3}>
        <Select
          label="Kind of action"
          value={action.kind}
          options={
            [
              ['position', 'Position targets'],
              ['torque', 'Torques'],
              ['contactForces', 'Contact forces'],
            ] as const
          }
          onChange={(kind) => changeManifest((old) => withActionKind(old, kind))}
        />
        <NumbersEntry label="Action scale" path={['action', 'scale']} count="each" usual="1" />
        <NumbersEntry
          label="Clip the output from, to"
          path={['action', 'clip']}
          count={2}
          usual="none"
        />
        <NumbersEntry
          label="Effort limit"
          unit="N·m"
          path={['action', 'maxEffort']}
          count="each"
          usual="the robot’s"
        />
        {action.kind === 'position' && (
          <>
            <NumbersEntry
              label="Action offset"
              unit="rad"
              path={['action', 'offset']}
              count="each"
              usual="the default pose"
            />
            <ChoiceEntry
              label="Keep targets within"
              path={['action', 'targetRanges']}
              options={[
                [undefined, 'No bounds'],
                ['robot', 'The joints’ limits'],
                ...(ranges ? [[ranges, 'The ranges in the text'] as const] : []),
              ]}
            />
          </>
        )}
        {action.kind === 'torque' && (
          <ChoiceEntry
            label="Torques act at"
            path={['action', 'at']}
            options={[
              ['joints', 'The joints'],
              ['ballbotWheels', 'A ballbot’s wheels'],
            ]}
          />
        )}
      </Section>
      {action.kind === 'contactForces' && <Gait {...action} />}
      <Section title="Commands, as in training" columns={3}>
        <NumbersEntry
          label="Forward from, to"
          unit="m/s"
          path={['commandRanges', 'forward']}
          count={2}
          usual="any"
        />
        <NumbersEntry
          label="Left from, to"
          unit="m/s"
          path={['commandRanges', 'left']}
          count={2}
          usual="any"
        />
        <NumbersEntry
          label="Yaw rate from, to"
          unit="rad/s"
          path={['commandRanges', 'yawRate']}
          count={2}
          usual="any"
        />
      </Section>
      {(target || observations.some(({ term }) => term.endsWith('Error'))) && (
        <Section title="Target: forward, left and yaw" columns={3}>
          <NumbersEntry label="Lead" unit="s" path={['target', 'lead']} count={3} usual="" />
          <NumbersEntry label="Reach" unit="m, rad" path={['target', 'reach']} count={3} usual="" />
          <NumbersEntry
            label="Offset at the start"
            unit="m, rad"
            path={['target', 'offset']}
            count={3}
            usual="0, 0, 0"
          />
        </Section>
      )}
    </>
  );
}
