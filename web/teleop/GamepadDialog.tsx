import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { Empty } from '../controls/Empty.tsx';
import { Select } from '../controls/Select.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { SwitchInput } from '../network/inputs.tsx';
import { closeDialog } from '../store/view.ts';
import { connectedPads, mappingOf, setMapping, usePads } from './gamepads.ts';
import {
  DEAD_ZONE,
  learn,
  PAD_AXES,
  PAD_BUTTONS,
  type PadAxis,
  type PadButton,
  type PadState,
  readAxis,
  STANDARD,
  withAxis,
} from './pad-mapping.ts';

const POLL_MS = 40;
const WORDS: Record<PadAxis | PadButton, [name: string, prompt: string]> = {
  forward: ['Forward', 'Push forward…'],
  left: ['Sidestep', 'Push left…'],
  yaw: ['Turn', 'Push left…'],
  stop: ['Stop', 'Press it…'],
  take: ['Take control', 'Press it…'],
  slower: ['Slower', 'Press it…'],
  faster: ['Faster', 'Press it…'],
  deadman: ['Deadman', 'Press it…'],
};

type Snapshot = PadState & { id: string };

/** A browser may change a `Gamepad` in place. */
function snapshots(): Snapshot[] {
  return connectedPads().map(({ id, axes, buttons }) => ({
    id,
    axes: [...axes],
    buttons: buttons.map(({ pressed }) => ({ pressed })),
  }));
}

function Mapping({ pad }: { pad: Snapshot }): React.JSX.Element {
  const { id } = pad;
  const mapping = usePads((pads) => mappingOf(id, pads));
  const [learning, setLearning] = useState<{ role: PadAxis | PadButton; rest: PadState }>();

  useEffect(() => {
    if (!learning) return undefined;
    const timer = setInterval(() => {
      const now = snapshots().find((other) => other.id === id);
      const learnt = now && learn(mappingOf(id), learning.role, learning.rest, now);
      if (!learnt) return;
      clearInterval(timer);
      setMapping(id, learnt);
      setLearning(undefined);
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [id, learning]);

  const assign = (role: PadAxis | PadButton, source: string): React.JSX.Element => (
    <>
      <strong>{WORDS[role][0]}</strong>
      <button
        type="button"
        className="button"
        aria-label={`Assign ${WORDS[role][0]}: ${learning?.role === role ? WORDS[role][1] : source}`}
        aria-pressed={learning?.role === role}
        onClick={() => setLearning(learning?.role === role ? undefined : { role, rest: pad })}
      >
        {learning?.role === role ? WORDS[role][1] : source}
      </button>
    </>
  );

  return (
    <>
      {PAD_AXES.map((role) => {
        const { index, inverted, deadZone } = mapping.axes[role];
        const [name] = WORDS[role];
        const value = readAxis(pad, mapping.axes[role]);
        return (
          <div key={role} className="pad-axis">
            {assign(role, `Axis ${index}`)}
            <meter aria-label={name} min={-1} max={1} value={role === 'forward' ? value : -value} />
            <SwitchInput
              label={`Invert ${name}`}
              caption="Invert"
              value={inverted}
              onChange={(next) => setMapping(id, withAxis(mapping, role, { inverted: next }))}
            />
            <label className="gauge">
              <span>Dead zone {Math.round(100 * deadZone)} %</span>
              <input
                type="range"
                aria-label={`Dead zone of ${name}`}
                min={DEAD_ZONE.least}
                max={DEAD_ZONE.most}
                step={0.01}
                value={deadZone}
                onChange={({ target }) =>
                  setMapping(id, withAxis(mapping, role, { deadZone: target.valueAsNumber }))
                }
              />
            </label>
          </div>
        );
      })}
      <div className="pad-buttons">
        {PAD_BUTTONS.map((role) => (
          <div key={role} data-down={pad.buttons[mapping.buttons[role]]?.pressed}>
            {assign(role, `Button ${mapping.buttons[role]}`)}
          </div>
        ))}
      </div>
      {mapping.buttons.stop >= pad.buttons.length && (
        <p role="alert">This pad has no button {mapping.buttons.stop}. Assign Stop to another.</p>
      )}
      <Button
        icon="reset"
        label="Standard mapping"
        captioned
        onClick={() => setMapping(id, STANDARD)}
      />
    </>
  );
}

export function GamepadDialog(): React.JSX.Element {
  const [pads, setPads] = useState(snapshots);
  const [chosen, setChosen] = useState<string>();
  useEffect(() => {
    const keepIfSame = (old: Snapshot[]): Snapshot[] => {
      const now = snapshots();
      return JSON.stringify(now) === JSON.stringify(old) ? old : now;
    };
    const timer = setInterval(() => setPads(keepIfSame), POLL_MS);
    return () => clearInterval(timer);
  }, []);
  const pad = pads.find(({ id }) => id === chosen) ?? pads.at(0);
  return (
    <Dialog
      title="Gamepad"
      summary="Press an axis or button here, then move the one that you want. Only Stop works meanwhile."
      onClose={closeDialog}
    >
      <div className="pad-mapping">
        {pad ? (
          <>
            <Select
              label="Pad"
              value={pad.id}
              options={pads.map(({ id }) => [id, id])}
              onChange={setChosen}
            />
            <Mapping key={pad.id} pad={pad} />
          </>
        ) : (
          <Empty icon="gamepad" title="No gamepad">
            Plug one in and press any of its buttons.
          </Empty>
        )}
      </div>
    </Dialog>
  );
}
