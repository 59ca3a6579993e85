import { useEffect, useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { Select } from '../controls/Select.tsx';
import { Fault, TextBox } from '../controls/TextBox.tsx';
import { Section } from '../editor/fields.tsx';
import { DEFAULT_ADDRESS } from '../store/dialing.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { startTraining, useOpening, watchAddress } from './session.ts';
import { chosenForm, examineSceneRobot, OWN_ROBOTS, type RobotChoice, useSetUp } from './set-up.ts';

/** `again` is whether a training is on show already. */
export function NewTraining({ again }: { again: boolean }): React.JSX.Element {
  const { choice, verdict } = useSetUp();
  const ready = useSetUp(chosenForm) !== undefined;
  const { opening } = useOpening();
  const robot = useScene((scene) => scene.document.objects.get(currentRobot(scene) ?? NaN));
  useEffect(() => void (choice === 'scene' && examineSceneRobot()), [choice, robot]);

  const options: [RobotChoice, string][] = [
    ['ballbot', `${OWN_ROBOTS.ballbot.name}, a ballbot`],
    ['quadruped', `${OWN_ROBOTS.quadruped.name}, a quadruped`],
    ['scene', `The scene’s robot${robot ? `, ${robot.name}` : ''}`],
  ];
  return (
    <Section title="New training" columns={1}>
      <Select
        label="Robot to train"
        caption="Robot"
        value={choice}
        options={options}
        onChange={(chosen) => useSetUp.setState({ choice: chosen, fault: undefined })}
      />
      <Fault text={choice === 'scene' ? verdict.unfit : undefined} />
      <Button
        icon="train"
        label="Start training"
        tone={again ? undefined : 'primary'}
        captioned
        disabled={!ready || opening}
        onClick={() => void startTraining()}
      />
      <p className="remark">
        {opening
          ? 'Starting…'
          : 'A network learns to stand in for the robot’s MPC. Change how under Settings, or drop a YAML file.'}
      </p>
    </Section>
  );
}

export function WatchFields(): React.JSX.Element {
  const [address, setAddress] = useState(DEFAULT_ADDRESS);
  const { opening } = useOpening();
  return (
    <Section title="Elsewhere" columns={1}>
      <div className="row">
        <TextBox
          label="Address of a training"
          caption="Address"
          typing
          input={{
            value: address,
            onChange: ({ target }) => setAddress(target.value),
            onKeyDown: ({ key }) => void (key === 'Enter' && watchAddress(address)),
          }}
        />
        <Button
          icon="link"
          label="Watch"
          captioned
          disabled={opening}
          onClick={() => void watchAddress(address)}
        />
      </div>
      <p className="remark">
        Watch one that <code>sultana train --serve</code> runs.
      </p>
    </Section>
  );
}
