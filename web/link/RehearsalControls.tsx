import { useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { reading } from '../controls/format.ts';
import { RangeInput } from '../controls/RangeInput.tsx';
import { Select } from '../controls/Select.tsx';
import { SwitchInput } from '../network/inputs.tsx';
import { currentRobot, useScene } from '../store/scene.ts';
import { isRehearsing, useSource } from '../store/source.ts';
import { type Conditions, nameOf, type Preset, PRESETS } from './conditions.ts';
import { type Figures, missedShare } from './rates.ts';
import {
  endRehearsal,
  setConditions,
  setRepairs,
  startRehearsal,
  useRehearsal,
} from './rehearsal.ts';

const CAPS_MBPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, Infinity];

const SLIDERS: [keyof Conditions, label: string, unit: string, range: [number, number, number]][] =
  [
    ['delayMs', 'Delay each way', 'ms', [0, 500, 5]],
    ['jitterMs', 'Jitter', 'ms', [0, 200, 5]],
    ['lossPercent', 'Packet loss', '%', [0, 60, 1]],
    ['burst', 'In runs of', 'packets', [1, 20, 1]],
    ['outageSeconds', 'Outages of', 's', [0, 10, 0.5]],
    ['betweenSeconds', 'Time between', 's', [2, 60, 1]],
  ];

function Sliders(): React.JSX.Element {
  const conditions = useRehearsal((rehearsal) => rehearsal.conditions);
  const { capMbps } = conditions;
  return (
    <div>
      {SLIDERS.map(([key, label, unit, range]) => (
        <RangeInput
          key={key}
          {...{ label, unit, range }}
          value={conditions[key]}
          shown={`${conditions[key]}`}
          onChange={(value) => setConditions({ ...conditions, [key]: value })}
        />
      ))}
      <RangeInput
        label="Bandwidth cap"
        range={[0, CAPS_MBPS.length - 1, 1]}
        value={CAPS_MBPS.indexOf(capMbps)}
        shown={capMbps < Infinity ? `${capMbps}` : 'None'}
        unit={capMbps < Infinity ? 'Mbit/s' : ''}
        onChange={(index) => setConditions({ ...conditions, capMbps: CAPS_MBPS[index] })}
      />
    </div>
  );
}

function Missed({ label, tally }: { label: string; tally: Figures }): React.JSX.Element {
  return (
    <div className="gauge">
      <span>{label}</span>
      <output className="readout" aria-label={label} aria-live="off">
        {reading(missedShare(tally), 1)} <span className="unit">%</span>
      </output>
    </div>
  );
}

export function RehearsalControls(): React.JSX.Element {
  const { conditions, repairs, starting, failure, tally } = useRehearsal();
  const rehearsing = useSource(isRehearsing);
  const hasRobot = useScene((scene) => currentRobot(scene) !== undefined);
  const [adjusting, setAdjusting] = useState(false);
  const name = nameOf(conditions);
  const names = new Set([...(Object.keys(PRESETS) as Preset[]), name]);
  return (
    <fieldset className="rehearsal" aria-label="Rehearsal">
      <SwitchInput
        label="Rehearse a bad link"
        value={rehearsing || starting?.signal.aborted === false}
        disabled={!hasRobot}
        onChange={(on) => (on ? void startRehearsal() : endRehearsal())}
      />
      {failure && (
        <p className="fault" role="alert">
          The rehearsal did not start. {failure} Start with milder conditions, and then worsen them.
        </p>
      )}
      <div className="choice">
        <Select
          label="Conditions"
          value={name}
          options={Array.from(names, (one) => [one, one] as const)}
          onChange={(chosen) => chosen !== 'Custom' && setConditions(PRESETS[chosen])}
        />
        <Button
          icon="sliders"
          label="Adjust"
          captioned
          pressed={adjusting}
          onClick={() => setAdjusting(!adjusting)}
        />
      </div>
      {adjusting && <Sliders />}
      <SwitchInput label="Repair with FEC and resends" value={repairs} onChange={setRepairs} />
      {rehearsing && (
        <div className="comparison">
          <Missed label="Given up with repair" tally={tally.repaired} />
          <Missed label="Given up without" tally={tally.unrepaired} />
        </div>
      )}
    </fieldset>
  );
}
