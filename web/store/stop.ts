// Stop, for whichever robot is the source.
import { create } from 'zustand';
import { toError } from '../../worker/network/errors.ts';
import { Signal } from '../../worker/network/signal.ts';
import { callService, offers, usePeer } from './network.ts';
import { stop as stopPage } from './playback.ts';
import { readOutcome } from './readings.ts';
import { isRemote, isReplay, useSource } from './source.ts';
import { closeDialog } from './view.ts';

const CONFIRMATION_MS = 5000;
/** The first latches, and the second gives the robot's own answer. An older robot has only that. */
const SERVICES = ['control/stop', 'stop'];

export interface StopReport {
  status: 'sent' | 'confirmed' | 'failed';
  title: string;
  cause?: string;
}

/** What became of the latest Stop for a remote robot. A failure stays until it is dismissed. */
export const useStop = create<{ report?: StopReport }>(() => ({}));

export function dismissStop(): void {
  useStop.setState({ report: undefined });
}

useSource.subscribe(({ remote }, before) => {
  if (remote?.address !== before.remote?.address) dismissStop();
});

export const stopPressed = new Signal();

export function stop(): void {
  if (isRemote() && !isReplay()) stopRemote();
  stopPage();
  stopPressed.emit();
}

function stopRemote(): void {
  const sent: StopReport = { status: 'sent', title: 'Stopping…' };
  useStop.setState({ report: sent });
  void deliver().then((report) => {
    if (useStop.getState().report !== sent) return;
    useStop.setState({ report });
    // A dialog would cover the warning.
    if (report.status === 'failed') closeDialog();
    else setTimeout(() => useStop.getState().report === report && dismissStop(), CONFIRMATION_MS);
  });
}

async function deliver(): Promise<StopReport> {
  const failed = (how: string, cause: string): StopReport => ({
    status: 'failed',
    title: `Stop was ${how}`,
    cause,
  });
  const peer = usePeer.getState();
  if (!peer.open) return failed('not delivered', 'The link was down, and it is not sent later.');
  const services = SERVICES.filter((name) => offers(peer, 'service', name));
  if (services.length === 0) return failed('not delivered', 'This robot offers no “stop” service.');
  try {
    const outcomes = (await Promise.all(services.map((name) => callService(name)))).map(
      readOutcome,
    );
    const { success, message } = outcomes.find((one) => !one.success) ?? outcomes.at(-1)!;
    if (!success) return failed('refused', message);
    return { status: 'confirmed', title: message || 'The robot has stopped.' };
  } catch (error) {
    return failed('not confirmed', toError(error).message);
  }
}
