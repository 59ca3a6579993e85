// Over the 3D view: how to drive, why the robot cannot be driven, or how it is going.
import { useEffect, useState, useSyncExternalStore } from 'react';
import { Button } from '../controls/Button.tsx';
import { Icon } from '../controls/Icon.tsx';
import { useDeadman } from '../safety/deadman.ts';
import { hasLease, hindranceOf, needsDeadman, useStanding } from '../safety/standing.ts';
import { useLive } from '../store/link.ts';
import { reset } from '../store/playback.ts';
import { request, useRobot } from '../store/robot.ts';
import { useScene } from '../store/scene.ts';
import { isRemote, useSource } from '../store/source.ts';
import { setLayout, toggleDialog, useView } from '../store/view.ts';
import { ownSource, releaseControl, takeControl, useCanDrive, useDriving } from './driving.ts';
import { Gait } from './Gait.tsx';
import { usePads } from './gamepads.ts';
import type { Device } from './pilot.ts';
import { isJogged, type Obstacle, type Remedy } from './readiness.ts';
import { addRoughGround, isBare } from './rough-ground.ts';
import { SpeedLimit } from './SpeedLimit.tsx';
import { Sticks } from './Sticks.tsx';
import { Velocities } from './Velocities.tsx';
import { WhyNot } from './WhyNot.tsx';

const DEVICES: Record<Device, string> = {
  keyboard: 'Keyboard',
  gamepad: 'Gamepad',
  touch: 'On-screen controls',
};

const coarse = matchMedia('(any-pointer: coarse)');

function watchCoarse(onChange: () => void): () => void {
  coarse.addEventListener('change', onChange);
  return () => coarse.removeEventListener('change', onChange);
}

const useTouchScreen = (): boolean => useSyncExternalStore(watchCoarse, () => coarse.matches);

/** Only some browsers say what is printed on each key. */
interface WithLayout {
  keyboard?: { getLayoutMap(): Promise<ReadonlyMap<string, string>> };
}

/** `letters` name places on a US keyboard. */
function Keys({ letters }: { letters: string }): React.JSX.Element {
  const [layout, setLayout] = useState<ReadonlyMap<string, string>>();
  useEffect(() => {
    (navigator as WithLayout).keyboard?.getLayoutMap().then(setLayout, () => {});
  }, []);
  return (
    <>
      {letters.split('').map((letter) => (
        <kbd key={letter}>{layout?.get(`Key${letter}`)?.toUpperCase() ?? letter}</kbd>
      ))}
    </>
  );
}

function DeadmanHint({ jogged }: { jogged: boolean }): React.JSX.Element {
  const pad = usePads((pads) => pads.status !== 'none');
  const touch = useTouchScreen();
  if (pad) return <>Hold the gamepad’s deadman, at first its left trigger.</>;
  if (touch && jogged) return <>Keep a finger on “Hold to move”, and jog with another.</>;
  if (touch) return <>Put a thumb on a stick’s knob, and slide it.</>;
  return (
    <>
      Hold <kbd>Shift</kbd> and{' '}
      {jogged ? (
        'jog'
      ) : (
        <>
          drive with <Keys letters="WASD" />
        </>
      )}
    </>
  );
}

function Hint({ jogged }: { jogged: boolean }): React.JSX.Element {
  const pad = usePads((pads) => pads.status);
  const touch = useTouchScreen();
  const heldOver = useDriving((driving) => driving.heldOver);
  if (heldOver) return <>Let go of the key, and press it again.</>;
  if (jogged) return <>Drag the ring at the arm’s tip.</>;
  if (pad === 'waiting') return <>Centre the gamepad’s sticks.</>;
  if (pad === 'ready') return <>Drive with the gamepad’s sticks.</>;
  if (touch) return <>Drive with the two sticks below.</>;
  return (
    <>
      Drive with <Keys letters="WASD" /> and sidestep with <Keys letters="QE" />
    </>
  );
}

function apply(remedy: Remedy): void {
  if ('reset' in remedy) return reset();
  const { label, service, data } = remedy;
  void request(label, service, data === undefined ? {} : { data }).then(({ success, message }) =>
    useDriving.setState({ refusal: success ? undefined : message }),
  );
}

function Barred({ reason, remedy, unfit }: Obstacle): React.JSX.Element {
  return (
    <div className="drive-line">
      <Icon name="warning" />
      <output aria-label="Driving status">{reason}</output>
      {remedy && (
        <button type="button" className="button" data-tone="primary" onClick={() => apply(remedy)}>
          {remedy.label}
        </button>
      )}
      {unfit && <WhyNot label="Why not?" />}
    </div>
  );
}

function Ready({ jogged }: { jogged: boolean }): React.JSX.Element {
  const { control, device } = useDriving();
  const remote = useSource(isRemote);
  const bare = useScene(({ document }) => isBare(document));
  const pad = usePads((pads) => pads.status !== 'none');
  const winner = useRobot(({ status }) => status?.sources.find(({ selected }) => selected));
  const own = useRobot(ownSource);
  const outranked = own && winner && winner.priority < own.priority;
  const operating = useView(({ layout, panels }) => layout === 'drive' && panels);
  // These layouts leave the view little height, and the robot is in the middle of it.
  const brief = useView(({ layout, panels }) => panels && ['train', 'network'].includes(layout));
  const detailed = control !== 'none' && !brief;
  const toTake = remote && control !== 'held';
  // The bar above has the lease's buttons.
  const guarded = useStanding((now) => now.guarded);
  const leased = useStanding(hasLease);
  const real = useStanding(needsDeadman);
  const unheld = !useDeadman(({ held }) => held) && real;
  return (
    <>
      <div className="drive-line">
        <output
          aria-label="Driving status"
          data-driving={device !== undefined && !outranked && !unheld}
        >
          {outranked ? (
            `${winner.topic} is in command, and outranks this studio.`
          ) : unheld && !toTake ? (
            <DeadmanHint jogged={jogged} />
          ) : device ? (
            DEVICES[device]
          ) : toTake ? (
            leased ? (
              'The robot is not listening to this studio’s sticks.'
            ) : (
              'This studio is not in control.'
            )
          ) : (
            <Hint jogged={jogged} />
          )}
        </output>
        {toTake && (!guarded || leased) && (
          <Button
            icon="drive"
            label={leased ? 'Drive from here' : 'Take control'}
            tone="primary"
            captioned
            onClick={takeControl}
          />
        )}
        {!remote && bare && !jogged && !brief && (
          <Button
            icon="terrain"
            label="Rough ground"
            hint="Lay 5 cm bumps in front of the robot"
            tone="primary"
            captioned
            onClick={() => void addRoughGround()}
          />
        )}
        {jogged && !operating && (
          <Button icon="drive" label="Jog by joint" captioned onClick={() => setLayout('drive')} />
        )}
        {pad && <Button icon="gamepad" label="Gamepad" onClick={() => toggleDialog('gamepad')} />}
        {control === 'held' && !leased && (
          <Button icon="close" label="Release control" onClick={releaseControl} />
        )}
      </div>
      {detailed && (
        <div className="drive-line" data-spare={operating}>
          {!jogged && <Velocities />}
          <SpeedLimit jogged={jogged} />
        </div>
      )}
      {detailed && !operating && <Gait />}
    </>
  );
}

export function DriveCard(): React.JSX.Element | null {
  const unready = useDriving((driving) => driving.obstacle);
  const hindrance = useStanding((now) => hindranceOf(now)?.reason);
  const obstacle = hindrance ? { reason: hindrance } : unready;
  const refusal = useDriving((driving) => driving.refusal);
  const warning = useStanding((now) => hasLease(now) && now.standing?.state.warning);
  const known = useRobot(({ status }) => status !== undefined);
  const jogged = useRobot(({ modules }) => isJogged(modules));
  // A lost link has an alarm of its own.
  if (!useLive() || !known) return null;
  return (
    <section className="drive-card floating" aria-label="Driving">
      {obstacle ? <Barred {...obstacle} /> : <Ready jogged={jogged} />}
      {refusal && <p role="alert">{refusal}</p>}
      {warning && <p role="alert">{warning}</p>}
    </section>
  );
}

export function DriveSticks(): React.JSX.Element | null {
  const layout = useView((view) => view.layout);
  const touch = useTouchScreen();
  const enabled = useCanDrive();
  const steered = useRobot(({ status, modules }) => status !== undefined && !isJogged(modules));
  return steered && (touch || layout === 'drive') ? <Sticks enabled={enabled} /> : null;
}
