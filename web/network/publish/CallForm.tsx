import { create } from 'zustand';
import type { Codec } from '../../../worker/messages/codec.ts';
import type { Connection } from '../../../worker/network/connection.ts';
import { toError } from '../../../worker/network/errors.ts';
import { Button } from '../../controls/Button.tsx';
import { Empty } from '../../controls/Empty.tsx';
import { fixed } from '../../controls/format.ts';
import { Fault } from '../../controls/TextBox.tsx';
import {
  call,
  cancelGoal,
  type Exchange,
  isUnderWay,
  sendGoal,
  useCalls,
} from '../../store/calls.ts';
import { usePeer } from '../../store/network.ts';
import { actionCodecs, actionOf } from '../actions.ts';
import { Select } from '../../controls/Select.tsx';
import { MessageTree } from '../MessageTree.tsx';
import { byName } from '../search.ts';
import { MessageForm } from './MessageForm.tsx';

type Kind = 'service' | 'action';
type Codecs = Partial<Record<'question' | 'feedback' | 'answer', Codec>> & { fault?: string };

const WORDS = {
  service: { name: 'Service', question: 'Request', send: 'Call', answer: 'Response' },
  action: { name: 'Action', question: 'Goal', send: 'Send goal', answer: 'Result' },
};
const STATUSES: Record<Exchange['status'], string> = {
  waiting: 'Waiting for the robot…',
  running: 'Running',
  canceling: 'Canceling…',
  answered: 'Answered',
  failed: 'Failed',
  succeeded: 'Succeeded',
  canceled: 'Canceled',
  aborted: 'Aborted',
};

/** Nothing is chosen for the user, since one press would then call it. */
const useChosen = create<Partial<Record<Kind, string>>>(() => ({}));

function codecsOf(connection: Connection, kind: Kind, name: string): Codecs {
  try {
    if (kind === 'action') {
      const { goal, feedback, result } = actionCodecs(connection, name);
      return { question: goal, feedback, answer: result };
    }
    const codecs = connection.getServiceCodecs(name);
    return { question: codecs?.request, answer: codecs?.response };
  } catch (error) {
    return { fault: toError(error).message };
  }
}

function Outcome(props: { kind: Kind; exchange: Exchange; codecs: Codecs }): React.JSX.Element {
  const { kind, exchange, codecs } = props;
  const { status, seconds = 0, error, answer, feedback } = exchange;
  const [label, codec, message] = answer
    ? [WORDS[kind].answer, codecs.answer, answer]
    : ['Feedback', codecs.feedback, feedback];
  // By convention, a request that is understood and turned down has `success: false`.
  const unmet = answer?.success === false && status !== 'canceled';
  return (
    <div className="scroller outcome" tabIndex={0}>
      <p data-status={unmet ? 'failed' : status}>
        <output aria-label="Outcome">{unmet ? 'Did not succeed' : STATUSES[status]}</output>{' '}
        {!isUnderWay(exchange) && <span className="unit">after {fixed(seconds, 3)} s</span>}
      </p>
      <Fault text={error} />
      {codec && message && (
        <MessageTree key={label} label={label} codec={codec} message={message} />
      )}
    </div>
  );
}

/** Calls a service, or sends an action a goal, with the types that the robot gave. */
export function CallForm({ kind }: { kind: Kind }): React.JSX.Element {
  const { connection, endpoints } = usePeer();
  const words = WORDS[kind];
  const offered = endpoints
    .filter((one) => one.kind === 'service' && (actionOf(one.name) ? 'action' : 'service') === kind)
    .map(({ name }) => actionOf(name) ?? name);
  const names = [...new Set(offered)].sort(byName);
  const chosen = useChosen((choices) => choices[kind]);
  const name = names.find((one) => one === chosen);
  const exchange = useCalls((calls) => calls[kind].get(name ?? ''));
  const codecs = connection && name ? codecsOf(connection, kind, name) : {};
  if (names.length === 0)
    return (
      <Empty icon="send" title={`This robot offers no ${kind}s`}>
        Start a node that serves one, and it is listed here.
      </Empty>
    );

  const head = (
    <div className="form-head">
      <Select<string | undefined>
        label={words.name}
        value={name}
        options={[[undefined, 'Choose one'], ...names.map((one) => [one, one] as const)]}
        onChange={(one) => useChosen.setState({ [kind]: one })}
      />
      <Fault text={codecs.fault} />
    </div>
  );
  return (
    <MessageForm title={words.question} codec={codecs.question} head={head}>
      {(message) => (
        <>
          <div className="actions">
            <Button
              icon="send"
              label={words.send}
              captioned
              tone="primary"
              disabled={!message || isUnderWay(exchange)}
              onClick={() =>
                name && message && void (kind === 'action' ? sendGoal : call)(name, message)
              }
            />
            {kind === 'action' && (
              <Button
                icon="close"
                label="Cancel goal"
                captioned
                disabled={!isUnderWay(exchange)}
                onClick={() => name && cancelGoal(name)}
              />
            )}
          </div>
          {exchange && <Outcome key={name} kind={kind} exchange={exchange} codecs={codecs} />}
        </>
      )}
    </MessageForm>
  );
}
