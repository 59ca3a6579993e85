import { create } from 'zustand';
import { Button } from '../controls/Button.tsx';
import { Section } from '../editor/fields.tsx';
import { saveFile } from '../files/save.ts';
import { useRuns, watchTraining } from '../rollouts/runs.ts';
import { useSaved } from './saved.ts';
import { attempt } from './set-up.ts';
import { hasRollout, useWatched } from './watched.ts';

/** What is under way, in words. */
const useDoing = create<{ doing?: string }>(() => ({}));

async function act(name: 'tryPolicy' | 'comparePolicy' | 'exportPolicy', doing: string) {
  useDoing.setState({ doing });
  await attempt(async () => (await import('./policy.ts'))[name]());
  useDoing.setState({ doing: undefined });
}

export function PolicyActions(): React.JSX.Element {
  const { doing } = useDoing();
  const disabled = useWatched(({ open, progress }) => !open || !progress) || doing !== undefined;
  const canShow = useWatched(hasRollout);
  const shown = useRuns(({ training }) => training ?? false);
  const checkpoint = useSaved(({ latest }) => latest?.checkpoint);
  return (
    <Section title="The policy so far">
      <Button
        icon="drive"
        label="Try it now"
        hint="Put it on the simulated robot, and drive"
        captioned
        disabled={disabled}
        onClick={() => void act('tryPolicy', 'Putting it on the robot…')}
      />
      <Button
        icon="plot"
        label="Versus MPC"
        hint="Run the commands of the Rollouts panel under both"
        captioned
        disabled={disabled}
        onClick={() => void act('comparePolicy', 'Running the MPC, and then the policy…')}
      />
      <Button
        icon="simulate"
        label="Show its rollout"
        captioned
        pressed={shown}
        disabled={!canShow}
        onClick={() => watchTraining(!shown)}
      />
      <Button
        icon="export"
        label="Export policy"
        hint="A zip of the ONNX file and its manifest"
        captioned
        disabled={disabled}
        onClick={() => void act('exportPolicy', 'Exporting…')}
      />
      {checkpoint && (
        <Button
          icon="export"
          label="Export checkpoint"
          hint="For another browser, or for sultana train --resume"
          captioned
          onClick={() => saveFile('checkpoint.bin', checkpoint, 'application/octet-stream')}
        />
      )}
      {doing && <output className="remark">{doing}</output>}
    </Section>
  );
}
