import type { CommandSegment } from '../../worker/learning/rollout/command-script.ts';
import {
  MOST_ENTRIES,
  type Push,
  type Range,
  RANGES,
} from '../../worker/learning/rollout/settings.ts';
import { toVec3 } from '../../worker/math/spatial.ts';
import { Button } from '../controls/Button.tsx';
import { Switch } from '../controls/Switch.tsx';
import { NumberField, Section, TextField } from '../editor/fields.tsx';
import { type Bounds, formatNumber, parseNumber } from '../editor/parse.ts';
import { AXES } from './lines.ts';
import { changeScript, useSetUp } from './set-up.ts';

const bounds = ([least, most]: Range): Bounds => ({ least, most });

const NO_RANDOM_PUSHES = { speed: 0, every: 3 };

function SegmentFields({ index }: { index: number }): React.JSX.Element {
  const { script } = useSetUp(({ file }) => file);
  const { seconds, command, ramp = 0 } = script[index];
  const title = `Segment ${index + 1}`;
  const change = (changes: Partial<CommandSegment>): Promise<undefined> =>
    changeScript({ script: script.with(index, { ...script[index], ...changes }) });
  return (
    <div className="entry-fields">
      {AXES.map(({ name, unit }, axis) => (
        <NumberField
          key={name}
          label={`${title} ${name.toLowerCase()}`}
          caption={name}
          unit={unit}
          {...bounds(RANGES.velocity)}
          value={command[axis]}
          onChange={(value) => change({ command: toVec3(command.with(axis, value)) })}
        />
      ))}
      <NumberField
        label={`${title} length`}
        caption="Length"
        unit="s"
        {...bounds(RANGES.seconds)}
        value={seconds}
        onChange={(value) => change({ seconds: value, ramp: Math.min(ramp, value) })}
      />
      <NumberField
        label={`${title} ramp`}
        caption="Ramp"
        unit="s"
        {...bounds([0, seconds])}
        value={ramp}
        onChange={(value) => change({ ramp: value })}
      />
      <Button
        icon="delete"
        label={`Remove ${title.toLowerCase()}`}
        disabled={script.length === 1}
        onClick={() => void changeScript({ script: script.toSpliced(index, 1) })}
      />
    </div>
  );
}

export function CommandFields({ action }: { action: React.ReactNode }): React.JSX.Element {
  const { script } = useSetUp(({ file }) => file);
  return (
    <Section title="Commands" action={action}>
      {script.map((_, index) => (
        <SegmentFields key={index} index={index} />
      ))}
      <Button
        icon="add"
        label="Add a segment"
        captioned
        disabled={script.length >= MOST_ENTRIES}
        onClick={() => void changeScript({ script: [...script, script.at(-1)!] })}
      />
    </Section>
  );
}

function TimedPushFields({ index }: { index: number }): React.JSX.Element {
  const { pushes = [] } = useSetUp(({ file }) => file);
  const { time, velocity } = pushes[index];
  const title = `Push ${index + 1}`;
  const change = (changes: Partial<Push>): Promise<undefined> =>
    changeScript({ pushes: pushes.with(index, { ...pushes[index], ...changes }) });
  return (
    <div className="entry-fields push">
      <NumberField
        label={`${title} time`}
        caption="At"
        unit="s"
        {...bounds(RANGES.time)}
        value={time}
        onChange={(value) => change({ time: value })}
      />
      {AXES.slice(0, 2).map(({ name, unit }, axis) => (
        <NumberField
          key={name}
          label={`${title} ${name.toLowerCase()}`}
          caption={name}
          unit={unit}
          {...bounds(RANGES.velocity)}
          value={velocity[axis]}
          onChange={(value) => change({ velocity: toVec3(velocity.with(axis, value)) })}
        />
      ))}
      <Button
        icon="delete"
        label={`Remove ${title.toLowerCase()}`}
        onClick={() => void changeScript({ pushes: pushes.toSpliced(index, 1) })}
      />
    </div>
  );
}

export function PushFields(): React.JSX.Element {
  const {
    pushes = [],
    randomPushes = NO_RANDOM_PUSHES,
    restart = false,
  } = useSetUp(({ file }) => file);
  const next: Push = {
    time: Math.min((pushes.at(-1)?.time ?? 0) + 3, RANGES.time[1]),
    velocity: [0, 0.5, 0],
  };
  return (
    <Section title="Pushes">
      <NumberField
        label="Random push"
        unit="m/s"
        {...bounds(RANGES.pushSpeed)}
        value={randomPushes.speed}
        onChange={(speed) => changeScript({ randomPushes: { ...randomPushes, speed } })}
      />
      <NumberField
        label="Time between pushes"
        caption="About every"
        unit="s"
        {...bounds(RANGES.pushInterval)}
        value={randomPushes.every}
        onChange={(every) => changeScript({ randomPushes: { ...randomPushes, every } })}
      />
      {pushes.map((_, index) => (
        <TimedPushFields key={index} index={index} />
      ))}
      <Button
        icon="add"
        label="Add a timed push"
        captioned
        disabled={pushes.length >= MOST_ENTRIES}
        onClick={() => void changeScript({ pushes: [...pushes, next] })}
      />
      <Switch
        label="Stand up after a fall"
        checked={restart}
        onChange={(checked) => changeScript({ restart: checked })}
      />
    </Section>
  );
}

export function GroundFields(): React.JSX.Element {
  const { terrain = 0, friction, seed = 0 } = useSetUp(({ file }) => file);
  return (
    <Section title="Ground and seed" columns={3}>
      <NumberField
        label="Roughness"
        unit="m"
        {...bounds(RANGES.terrain)}
        value={terrain}
        onChange={(value) => changeScript({ terrain: value })}
      />
      <TextField
        label="Ground friction"
        caption="Friction"
        placeholder="usual"
        value={friction === undefined ? '' : formatNumber(friction)}
        onChange={(text) =>
          changeScript({
            friction: text.trim() ? parseNumber(text, bounds(RANGES.friction)) : undefined,
          })
        }
      />
      <NumberField
        label="Seed"
        unit=""
        whole
        {...bounds(RANGES.seed)}
        value={seed}
        onChange={(value) => changeScript({ seed: value })}
      />
    </Section>
  );
}
