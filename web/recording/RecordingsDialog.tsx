import { useEffect, useState } from 'react';
import { formatProblem } from '../../worker/formats/problem.ts';
import { Empty } from '../controls/Empty.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { Fault } from '../controls/TextBox.tsx';
import { Dialog } from '../dialogs/Dialog.tsx';
import { explainStorage } from '../storage/database.ts';
import { isRehearsing, isRemote, isReplay, useSource } from '../store/source.ts';
import { closeDialog } from '../store/view.ts';
import {
  listRecordings,
  readRecording,
  RecordingDeleted,
  type StoredRecording,
} from './library.ts';
import { RecordForm } from './RecordForm.tsx';
import { RecordingRow } from './RecordingRow.tsx';
import { cancelOpening, replay, useOpening } from './replay.ts';

function Opening(): React.JSX.Element | null {
  const { name, progress } = useOpening();
  if (name === undefined) return null;
  return (
    <output className="dialing">
      <span className="spinner" />
      Opening {name}…{progress !== undefined && ` ${Math.floor(100 * progress)} %`}
    </output>
  );
}

function explain(error: unknown): string {
  return error instanceof RecordingDeleted
    ? 'Another tab has deleted that recording.'
    : `That failed, since ${explainStorage(error)}.`;
}

export function RecordingsDialog(): React.JSX.Element {
  const atRobot = useSource((now) => isRemote(now) && !isReplay(now) && !isRehearsing(now));
  const [recordings, setRecordings] = useState<StoredRecording[]>();
  const [fault, setFault] = useState<string>();

  useEffect(() => {
    listRecordings().then(setRecordings, (error: unknown) => setFault(explain(error)));
    return cancelOpening;
  }, []);

  function run(work: () => Promise<unknown>): void {
    setFault(undefined);
    work()
      .finally(async () => setRecordings(await listRecordings()))
      .catch((error: unknown) => setFault(explain(error)));
  }

  async function play(blob: Blob, name: string): Promise<void> {
    const problem = await replay(blob, name);
    setFault(problem && formatProblem(problem));
  }

  return (
    <Dialog
      title="Recordings"
      summary={
        atRobot
          ? 'Playing one hangs up on the robot, and does not stop it.'
          : 'They are MCAP files, kept in this browser. A replay commands no robot.'
      }
      onClose={closeDialog}
    >
      <RecordForm />
      <Opening />
      <Fault text={fault} />
      {recordings?.length === 0 && (
        <Empty icon="record" title="No recordings yet">
          Record a robot, or open an .mcap file from ROS 2.
        </Empty>
      )}
      <ul className="recordings" aria-label="Saved recordings">
        {recordings?.map((one) => (
          <RecordingRow
            key={one.id}
            recording={one}
            run={run}
            onPlay={() => run(async () => play(await readRecording(one.id), one.name))}
          />
        ))}
      </ul>
      <div className="leave">
        <OpenButton
          icon="file"
          label="Open an .mcap file…"
          captioned
          onOpen={(file) => play(file, file.name)}
        />
      </div>
    </Dialog>
  );
}
