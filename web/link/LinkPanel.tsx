import { useState } from 'react';
import { Empty } from '../controls/Empty.tsx';
import { Select } from '../controls/Select.tsx';
import { usePeer } from '../store/network.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { isRehearsing, isRemote, useSource } from '../store/source.ts';
import { useLinkHistory } from './history.ts';
import { type ChartKind, LinkChart } from './LinkChart.tsx';
import { type Column, PartTable } from './PartTable.tsx';
import { partsOf, WHOLE } from './rates.ts';
import { RehearsalControls } from './RehearsalControls.tsx';

const CHARTS: ChartKind[] = [
  {
    title: 'Round trip',
    unit: 'ms',
    least: 10,
    lines: [{ figure: 'roundTripMs', label: 'Now', pen: 0 }],
  },
  {
    title: 'Loss',
    unit: '%',
    least: 5,
    lines: [
      { figure: 'lossIn', label: 'In', pen: 1 },
      { figure: 'lossOut', label: 'Out', pen: 0 },
    ],
  },
  {
    title: 'Repair',
    unit: '/s',
    least: 5,
    lines: [
      { figure: 'repaired', label: 'By FEC', pen: 2 },
      { figure: 'resent', label: 'Resent', pen: 4 },
      { figure: 'givenUp', label: 'Given up', pen: 3 },
      { figure: 'repairsSent', label: 'FEC out', pen: 7 },
    ],
  },
  {
    title: 'Rate',
    unit: 'kbit/s',
    least: 10,
    lines: [
      { figure: 'rateIn', label: 'In', pen: 1 },
      { figure: 'rateOut', label: 'Out', pen: 0 },
    ],
  },
];

const RATE: Column = ['Rate', 'kbit/s', ({ rateIn = 0, rateOut = 0 }) => rateIn + rateOut];
const CARRIER_COLUMNS: Column[] = [
  RATE,
  ['Round trip', 'ms', ({ roundTripMs }) => roundTripMs],
  ['Loss in', '%', ({ lossIn }) => lossIn],
  ['Loss out', '%', ({ lossOut }) => lossOut],
];
const STREAM_COLUMNS: Column[] = [
  RATE,
  ['By FEC', '/s', ({ repaired }) => repaired],
  ['Resent', '/s', ({ resent }) => resent],
  ['Given up', '/s', ({ givenUp }) => givenUp],
];

function Statistics(): React.JSX.Element {
  const samples = useLinkHistory((history) => history.samples);
  const [chosen, setChosen] = useState(WHOLE);
  const now = samples.at(-1)?.rates;
  const known = samples.findLast(({ rates }) => rates)?.rates;
  if (!known) return <NoStatistics />;
  const parts = partsOf(known);
  const { key, figures } = parts.find((part) => part.key === chosen) ?? known.whole;
  return (
    <>
      <div className="charts">
        <Select
          label="Charts of"
          value={key}
          options={parts.map((part) => [
            part.key,
            part.note ? `${part.name} (${part.note})` : part.name,
          ])}
          onChange={setChosen}
        />
        {CHARTS.map((kind) => (
          <LinkChart key={kind.title} kind={kind} part={key} figures={now ? figures : {}} />
        ))}
      </div>
      {now ? (
        <>
          <PartTable title="Carriers" columns={CARRIER_COLUMNS} parts={now.carriers} />
          <PartTable title="Streams" columns={STREAM_COLUMNS} parts={now.streams} />
        </>
      ) : (
        <p className="remark">The link is down. Its carriers and streams show when it is back.</p>
      )}
    </>
  );
}

function NoStatistics(): React.JSX.Element {
  const remote = useSource((source) => source.remote);
  const open = usePeer((peer) => peer.open);
  const hasRobot = useScene((scene) => currentRobot(scene) !== undefined);
  if (!remote) {
    return (
      <Empty icon="pulse" title="No link to measure">
        {hasRobot
          ? 'The simulation is reached directly. Rehearse to drive it through a bad link, or connect to a robot from the top bar.'
          : 'Add a robot to the scene to rehearse with, or connect to one from the top bar.'}
      </Empty>
    );
  }
  if (remote.direct) {
    return (
      <Empty icon="pulse" title="A direct connection">
        It is a plain WebSocket, so a lost packet holds up all behind it. Run “sultana bridge” on
        the robot to reach it over Raft.
      </Empty>
    );
  }
  if (remote.isReplay) {
    return (
      <Empty icon="pulse" title="No link to measure">
        A replay is read from this device. Connect to a robot from the top bar.
      </Empty>
    );
  }
  if (!open || remote.connection.getLinkStats())
    return <p className="remark">Waiting for the link…</p>;
  return (
    <Empty icon="pulse" title="A plain WebSocket">
      This robot does not speak Raft, so a lost packet holds up all behind it. Update Sultana on the
      robot.
    </Empty>
  );
}

export function LinkPanel(): React.JSX.Element {
  const canRehearse = useSource((source) => !isRemote(source) || isRehearsing(source));
  return (
    <section className="panel link-panel" aria-label="Link statistics">
      <div className="scroller" tabIndex={0}>
        {canRehearse && <RehearsalControls />}
        <Statistics />
      </div>
    </section>
  );
}
