import { create } from 'zustand';
import { Hindered } from '../../safety/Hindered.tsx';
import { usePeer } from '../../store/network.ts';
import { Segments } from '../inputs.tsx';
import { NoRobot } from '../NoRobot.tsx';
import { CallForm } from './CallForm.tsx';
import { TopicForm } from './TopicForm.tsx';

const KINDS = [
  ['topic', 'Topics'],
  ['service', 'Services'],
  ['action', 'Actions'],
] as const;

const useKind = create<{ kind: (typeof KINDS)[number][0] }>(() => ({ kind: 'topic' }));

export function PublishPanel(): React.JSX.Element {
  const { kind } = useKind();
  const open = usePeer((peer) => peer.open);
  if (!open) return <NoRobot />;
  return (
    <section className="panel" aria-label="Publish and call">
      <header className="bar">
        <Segments
          label="What to send to"
          value={kind}
          options={KINDS}
          onChange={(chosen) => useKind.setState({ kind: chosen })}
        />
      </header>
      <Hindered commands={kind === 'topic'} />
      {kind === 'topic' ? <TopicForm /> : <CallForm key={kind} kind={kind} />}
    </section>
  );
}
