// Begins and ends the training that is watched: one in this page's workers, or one at an address.
import { proxy, transfer } from 'comlink';
import { create } from 'zustand';
import { hasEnded, TRAINING_DEVICE } from '../../worker/learning/training/messages.ts';
import type { TrainingRequest } from '../../worker/learning/training/page-training.ts';
import { setActivity } from '../offline/activities.ts';
import type { SavedTraining } from '../storage/checkpoints.ts';
import { type ConnectFailure, explainFailure, readAddress } from '../store/dialing.ts';
import { revealPanel } from '../store/view.ts';
import { goOnFrom, keep, refreshSaved, useSaved } from './saved.ts';
import { attempt, chosenKind, chosenRobot, formsReady, OWN_ROBOTS, useSetUp } from './set-up.ts';
import { network, unwatch, useWatched, watch } from './watched.ts';
import { startTrainingWorker } from './workers.ts';

/** Whether a training is being started or dialed. */
export const useOpening = create(() => ({ opening: false }));

let endWorker = (): void => {};

/** A training in this page ends, and one at an address goes on. */
export function closeTraining(): void {
  unwatch();
  endWorker();
  goOnFrom(undefined);
  useSetUp.setState({ fault: undefined });
}

async function open(work: () => Promise<void>): Promise<void> {
  if (useOpening.getState().opening) return;
  useOpening.setState({ opening: true });
  await attempt(() => work().then(() => revealPanel('curves')));
  useOpening.setState({ opening: false });
}

/** The training on show stays if this one is refused. `from` is the checkpoint that it goes on from. */
async function runInPage(
  request: TrainingRequest,
  ...from: Parameters<typeof goOnFrom>
): Promise<void> {
  const { training, broken, end } = startTrainingWorker();
  const { port1, port2 } = new MessageChannel();
  const [{ kind, robot, settings }, connection] = await Promise.race([
    training.prepare(request, proxy(keep)).then(async (prepared) => {
      void training.accept(transfer(port2, [port2]));
      return [prepared, await network.connect(port1)] as const;
    }),
    broken,
  ]).catch((error: unknown) => {
    end();
    throw error;
  });
  closeTraining();
  endWorker = end;
  goOnFrom(...from);
  watch(connection);
  void training.run();
  broken.catch(({ message }: Error) => {
    closeTraining();
    useSetUp.setState({ fault: message });
  });

  // The form shows what runs, so that a change to it is a change to that.
  await formsReady;
  const { forms, verdict } = useSetUp.getState();
  const isOwn = Object.values(OWN_ROBOTS).some(({ name }) => name === robot);
  forms.get(kind)?.write(settings);
  if ('checkpoint' in request)
    useSetUp.setState({
      choice: !isOwn && verdict.kind === kind ? 'scene' : (kind as keyof typeof OWN_ROBOTS),
    });
}

export function startTraining(): Promise<void> {
  return open(async () => {
    const kind = chosenKind(useSetUp.getState())!;
    const settings = useSetUp.getState().forms.get(kind)!.read();
    await runInPage({ kind, settings, robot: await chosenRobot() });
  });
}

/** Of this page's training, which has stopped or failed: under the settings as they are now. */
export function resumeLatest(): Promise<void> {
  return open(() => {
    const { latest, key } = useSaved.getState();
    const settings = useSetUp.getState().forms.get(latest!.kind)?.read();
    return runInPage({ ...latest!, file: 'The last checkpoint', settings }, latest, key);
  });
}

export function resumeSaved({ key }: SavedTraining): Promise<void> {
  return open(async () => {
    await refreshSaved();
    const saved = useSaved.getState().trainings.find((training) => training.key === key);
    if (!saved)
      throw new Error('Another tab has changed that training. The list is now up to date.');
    await runInPage({ ...saved, file: 'The saved checkpoint' }, saved, key);
  });
}

export function resumeFile(file: File): Promise<void> {
  return open(() => runInPage({ checkpoint: file, file: file.name }));
}

function failed({ cause, remedies }: ConnectFailure): Error {
  return new Error([cause, ...remedies].join(' '));
}

export function watchAddress(typed: string): Promise<void> {
  return open(async () => {
    const address = readAddress(typed);
    if (typeof address !== 'string') throw failed(address);
    if (isBusy()) throw new Error('Stop this page’s training first, to watch another.');
    const connection = await network.connect(address).catch((error: unknown) => {
      throw failed(explainFailure(address, error, location, 'training'));
    });
    if (connection.deviceType !== TRAINING_DEVICE) {
      connection.close();
      throw new Error(`${address} is not a training. Start one with “sultana train --serve”.`);
    }
    closeTraining();
    watch(connection, address);
  });
}

/** Whether this page's own training is under way. */
export function isBusy({ connection, address, progress } = useWatched.getState()): boolean {
  return Boolean(connection) && !address && !(progress && hasEnded(progress.state));
}

useWatched.subscribe((watched) => setActivity('training', isBusy(watched)));
