import { readScriptFile, writeScriptFile } from '../../worker/learning/rollout/script-file.ts';
import { scriptSeconds } from '../../worker/learning/rollout/command-script.ts';
import { toError } from '../../worker/network/errors.ts';
import { checkParameterFileSize } from '../../worker/parameters/limits.ts';
import { Button } from '../controls/Button.tsx';
import { Empty } from '../controls/Empty.tsx';
import { OpenButton } from '../controls/OpenButton.tsx';
import { Select } from '../controls/Select.tsx';
import { Fault } from '../controls/TextBox.tsx';
import { Section, TextField } from '../editor/fields.tsx';
import { formatNumber } from '../editor/parse.ts';
import { saveFile } from '../files/save.ts';
import { usePolicies } from '../store/policies.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { CommandFields, GroundFields, PushFields } from './ScriptFields.tsx';
import {
  cancelRollout,
  GAITS,
  policyNames,
  readOverrides,
  startRollout,
  useSetUp,
} from './set-up.ts';

const GAIT_OPTIONS = GAITS.map((gait) => [gait, gait] as const);

async function openScript(file: File): Promise<void> {
  try {
    checkParameterFileSize(file.size, file.name);
    const bytes = new Uint8Array(await file.arrayBuffer());
    useSetUp.setState({ file: readScriptFile(bytes, file.name), fault: undefined });
  } catch (error) {
    useSetUp.setState({ fault: toError(error).message });
  }
}

function saveScript(): void {
  saveFile('rollout.yaml', writeScriptFile(useSetUp.getState().file), 'application/yaml');
}

function ScriptFileButtons(): React.JSX.Element {
  return (
    <span>
      <OpenButton icon="file" label="Open a script" onOpen={openScript} />
      <Button
        icon="export"
        label="Save the script"
        hint="Save the commands, pushes and ground, for sultana rollout --script"
        onClick={saveScript}
      />
    </span>
  );
}

function ControllerFields({ walks }: { walks: boolean }): React.JSX.Element {
  const policies = usePolicies((state) => state.policies);
  const robot = useScene((scene) => scene.document.objects.get(currentRobot(scene) ?? NaN));
  const names = policyNames(policies, robot);
  const { policy: wanted, gait, overrides } = useSetUp();
  const policy = names.find((name) => name === wanted);
  return (
    <Section title="Controller">
      <div className="row">
        <Select
          label="Rollout controller"
          caption="Controller"
          value={policy}
          options={[[undefined, 'MPC'], ...names.map((name) => [name, name] as const)]}
          onChange={(name) => useSetUp.setState({ policy: name, fault: undefined })}
        />
        {policy === undefined && walks && (
          <Select
            label="Rollout gait"
            caption="Gait"
            value={gait}
            options={GAIT_OPTIONS}
            onChange={(value) => useSetUp.setState({ gait: value })}
          />
        )}
      </div>
      {policy === undefined && (
        <TextField
          label="Other parameters"
          placeholder="mpc/NAME=VALUE; …"
          wide
          value={overrides}
          onChange={async (text) => {
            readOverrides(text);
            useSetUp.setState({ overrides: text });
            return undefined;
          }}
        />
      )}
      {policies.length === 0 && (
        <p className="remark">Drop an .onnx file to run a policy of your own.</p>
      )}
    </Section>
  );
}

function RunBar({ robot }: { robot: string }): React.JSX.Element {
  const { running, file, fault } = useSetUp();
  const seconds = `${formatNumber(running?.seconds ?? scriptSeconds(file.script))} s`;
  const progress =
    running?.time === undefined ? 'Loading…' : `${running.time.toFixed(1)} of ${seconds}`;
  return (
    <header className="run-bar">
      <div className="gauge">
        <span className="name">{robot}</span>
        <span className="readout">{running ? progress : seconds}</span>
      </div>
      {running ? (
        <Button icon="close" label="Cancel" captioned onClick={cancelRollout} />
      ) : (
        <Button
          icon="play"
          label="Run"
          tone="primary"
          captioned
          onClick={() => void startRollout()}
        />
      )}
      {running && (
        <progress aria-label="Rollout progress" max={running.seconds} value={running.time ?? 0} />
      )}
      <Fault text={fault} />
    </header>
  );
}

export function RolloutsPanel(): React.JSX.Element {
  const id = useScene(currentRobot) ?? 0;
  const name = useScene(({ document }) => document.objects.get(id)?.name);
  const walks = useScene(({ robots }) => robots.get(id)?.floating ?? false);
  if (name === undefined)
    return (
      <Empty icon="robot" title="There is no robot to run">
        Drop a URDF or MJCF file, or open a scene from the Gallery.
      </Empty>
    );
  return (
    <section className="panel rollouts" aria-label="Rollouts">
      <RunBar robot={name} />
      <div className="scroller">
        <ControllerFields walks={walks} />
        <CommandFields action={<ScriptFileButtons />} />
        <GroundFields />
        <PushFields />
      </div>
    </section>
  );
}
