import { useEffect, useMemo, useRef } from 'react';
import type { ActuatorState } from '../../worker/robot/messages.ts';
import { Empty } from '../controls/Empty.tsx';
import { reading, write } from '../controls/format.ts';
import { NoRobot } from '../network/NoRobot.tsx';
import { usePeer } from '../store/network.ts';
import { robotReadings, useFresh, useRobot } from '../store/robot.ts';
import { useDescription } from './use-description.ts';
import { describeActuator, describeHeat } from './words.ts';

const COLUMNS = ['Position', 'Velocity', 'Effort', 'Status', 'Temp.'];
const TURNING = ['rad', 'rad/s', 'N·m', '', '°C'];
const SLIDING = ['m', 'm/s', 'N', '', '°C'];

/** The names of the axes that slide. Only the robot's description says which do. */
function useSliding(): ReadonlySet<string> {
  const described = useDescription();
  return useMemo(() => new Set(described?.sliding), [described]);
}

function fill(row: HTMLTableRowElement, actuator: ActuatorState): void {
  const { position, velocity, effort, status, temperature } = actuator;
  const [state, level] = describeActuator(status);
  const heat = describeHeat(temperature);
  const texts = [
    reading(position, 3),
    reading(velocity, 2),
    reading(effort, 1),
    state,
    reading(temperature, 0),
  ];
  texts.forEach((text, i) => write(row.cells[i + 1].firstElementChild, text));
  write(row.cells[0].lastElementChild, heat);
  if (row.dataset.level !== level) row.dataset.level = level;
  if (row.dataset.heat !== heat) row.dataset.heat = heat;
}

/** React makes a row for each actuator, and the numbers are written into them directly. */
function Table({ names }: { names: string[] }): React.JSX.Element {
  const body = useRef<HTMLTableSectionElement>(null);
  const sliding = useSliding();

  useEffect(
    () =>
      robotReadings.watch((now) =>
        now?.actuators.forEach((actuator, i) => {
          const row = body.current?.rows[i];
          if (row && names[i] === actuator.name) fill(row, actuator);
        }),
      ),
    [names],
  );

  const mixed = names.some((name) => sliding.has(name));
  return (
    <table>
      <thead>
        <tr>
          <th scope="col">Actuator</th>
          {COLUMNS.map((title, i) => (
            <th key={title} scope="col">
              {title} <span className="unit">{!mixed && TURNING[i]}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody ref={body}>
        {names.map((name, row) => (
          <tr key={`${row} ${name}`}>
            <th scope="row" title={name}>
              <span className="name">{name}</span> <span className="heat" />
            </th>
            {(sliding.has(name) ? SLIDING : TURNING).map((unit, i) => (
              <td key={i}>
                <span /> {mixed && <span className="unit">{unit}</span>}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ActuatorsPanel(): React.JSX.Element {
  const connected = usePeer((peer) => peer.connection !== undefined);
  const names = useRobot(({ status }) => status?.actuators);
  const fresh = useFresh();
  if (!connected) return <NoRobot />;
  if (!names?.length) {
    return (
      <Empty icon="robot" title="No actuators">
        They are listed here once the robot names some on its robot_state topic.
      </Empty>
    );
  }
  return (
    <section className="panel actuators" aria-label="Actuators" data-stale={!fresh}>
      <div className="scroller" tabIndex={0}>
        <Table names={names} />
      </div>
    </section>
  );
}
