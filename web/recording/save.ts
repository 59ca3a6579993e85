import type { Connection } from '../../worker/network/connection.ts';
import { type Outcome, Recorder, type RecorderOptions } from '../../worker/recording/recorder.ts';
import { changeRecording, deleteRecording, withNewRecording } from './library.ts';

/** Records into this browser's storage, until the recorder that `began` is given ends. */
export function saveRecording(
  name: string,
  connection: Connection,
  options: Omit<RecorderOptions, 'append'>,
  began: (recorder: Recorder) => void,
): Promise<Outcome> {
  return withNewRecording(name, async (id) => {
    const recorder = new Recorder(connection, {
      ...options,
      append: (pieces, tally) => changeRecording(id, tally, new Blob(pieces)),
    });
    began(recorder);
    const outcome = await recorder.finished;
    // The file is whole whether or not its entry can be tidied.
    if (outcome.messages === 0) await deleteRecording(id).catch(() => {});
    else if (!outcome.failure) await changeRecording(id, { isFinished: true }).catch(() => {});
    return outcome;
  });
}
