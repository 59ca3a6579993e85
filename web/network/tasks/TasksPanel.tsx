import { useEffect, useState } from 'react';
import { clamp } from '../../../worker/math/scalar.ts';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { counted, fixed } from '../../controls/format.ts';
import { node, reportNetworkError, usePeer } from '../../store/network.ts';
import { formatRate } from '../format.ts';
import { Segments } from '../inputs.tsx';
import { NoRobot } from '../NoRobot.tsx';
import { type Grouping, groupTasks, type TaskRow } from './task-groups.ts';

const TYPE = 'sultana_msgs/msg/TaskList';
const MOST_ROWS = 500;
/** A thread that is busier than this has little room for a slow turn. */
const HIGH_LOAD = 0.8;
const GROUPINGS = [
  ['node', 'By node'],
  ['group', 'By group'],
] as const;

function Load({ share }: { share: number }): React.JSX.Element {
  return (
    <td className="load" data-high={share > HIGH_LOAD}>
      {fixed(100 * share, 1)} <span className="unit">%</span>
      <span className="meter">
        <span style={{ width: `${100 * clamp(share, 0, 1)}%` }} />
      </span>
    </td>
  );
}

function Delay({ seconds }: { seconds: number }): React.JSX.Element {
  return (
    <td>
      {fixed(1000 * seconds, 1)} <span className="unit">ms</span>
    </td>
  );
}

function TaskTable({ tasks, by }: { tasks: TaskRow[]; by: Grouping }): React.JSX.Element {
  const other = by === 'node' ? 'group' : 'node';
  return (
    <table className="task-table">
      <thead>
        <tr>
          {['Task', 'Load', 'Rate', 'Delay', 'Worst'].map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      {groupTasks(tasks, by).map((group) => (
        <tbody key={group.name}>
          <tr className="total">
            <th scope="rowgroup" className="name">
              {group.name || 'No'} <span className="unit">{by}</span>
            </th>
            <Load share={group.load} />
            <td colSpan={3} className="unit">
              {counted(group.tasks.length, 'task')}
            </td>
          </tr>
          {group.tasks.map((task, i) => (
            <tr key={i} data-idle={task.rate === 0}>
              <th scope="row" className="name" title={`${task.name}: ${task.count} runs`}>
                {task.name}{' '}
                <span className="unit">{[task.kind, task[other]].filter(Boolean).join(' · ')}</span>
              </th>
              <Load share={task.load} />
              <td>{formatRate(task.rate)}</td>
              <Delay seconds={task.mean_delay} />
              <Delay seconds={task.max_delay} />
            </tr>
          ))}
        </tbody>
      ))}
    </table>
  );
}

export function TaskList({ tasks, by }: { tasks: TaskRow[]; by: Grouping }): React.JSX.Element {
  return (
    <>
      <TaskTable tasks={tasks.slice(0, MOST_ROWS)} by={by} />
      {tasks.length > MOST_ROWS && (
        <p className="remark">{counted(tasks.length - MOST_ROWS, 'more task')} left out.</p>
      )}
    </>
  );
}

export function TasksPanel(): React.JSX.Element {
  const { connection, open, endpoints } = usePeer();
  const [tasks, setTasks] = useState<TaskRow[]>();
  const [by, setBy] = useState<Grouping>('node');
  const [withIdle, setWithIdle] = useState(false);
  const offered = endpoints.some(
    ({ kind, name, type }) => kind === 'publisher' && name === 'tasks' && type === TYPE,
  );

  useEffect(() => {
    if (!offered) return undefined;
    // With our own type, so that a list with other fields is refused and not drawn.
    const subscriber = node.createSubscriber<{ tasks: TaskRow[] }>(
      'tasks',
      TYPE,
      (list) => setTasks(list.tasks),
      { connection, onError: reportNetworkError },
    );
    return () => {
      subscriber.close();
      setTasks(undefined);
    };
  }, [connection, offered]);

  if (!open) return <NoRobot />;
  if (!offered)
    return (
      <Empty icon="pulse" title="This robot reports no tasks">
        Have it publish a sultana_msgs/TaskList on “tasks”.
      </Empty>
    );

  const listed = tasks?.filter(({ kind, rate }) => withIdle || rate > 0 || kind === 'periodic');
  return (
    <section className="panel" aria-label="Tasks">
      <header className="bar spread">
        <Segments label="Grouping" value={by} options={GROUPINGS} onChange={setBy} />
        <Button
          icon="list"
          label="Idle tasks"
          hint="Also list the services and subscribers that have not run lately"
          captioned
          pressed={withIdle}
          onClick={() => setWithIdle(!withIdle)}
        />
      </header>
      <div className="scroller" tabIndex={0}>
        {listed ? (
          <TaskList tasks={listed} by={by} />
        ) : (
          <p className="remark">Waiting for the robot’s report…</p>
        )}
      </div>
    </section>
  );
}
