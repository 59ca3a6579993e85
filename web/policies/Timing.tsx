import { Button } from '../controls/Button.tsx';
import { Section } from '../editor/fields.tsx';
import { formatNumber } from '../editor/parse.ts';
import { edit } from '../store/history.ts';
import { report } from '../store/problems.ts';
import { useScene } from '../store/scene.ts';
import { isRemote, useSource } from '../store/source.ts';
import { NumbersEntry, useManifest } from './fields.tsx';

function setTimeStep(timeStep: number): void {
  void edit('change of time step', (scene) => ({
    ...scene,
    settings: { ...scene.settings, timeStep },
  })).then(report);
}

/** The scene's time step, if that is another than the training's or too long for the policy. */
export function useOtherStep(): { scene: number; wanted: number } | undefined {
  const { timeStep, period } = useManifest();
  const scene = useScene(({ laws }) => laws?.settings.timeStep);
  if (useSource(isRemote) || scene === undefined) return undefined;
  const wanted = Math.min(timeStep ?? scene, period);
  return wanted > 0 && wanted !== scene ? { scene, wanted } : undefined;
}

function StepButton({ scene, wanted }: { scene: number; wanted: number }): React.JSX.Element {
  const [from, to] = [scene, wanted].map((seconds) => formatNumber(1000 * seconds));
  return (
    <Button
      icon="step"
      label={`Change the scene’s step from ${from} ms to ${to} ms`}
      captioned
      onClick={() => setTimeStep(wanted)}
    />
  );
}

export function Timing(): React.JSX.Element {
  const step = useOtherStep();
  return (
    <>
      <Section title="Timing">
        <NumbersEntry label="Policy period" unit="s" path={['period']} />
        <NumbersEntry
          label="Physics step of the training"
          unit="s"
          path={['timeStep']}
          usual="the scene’s"
        />
        {step && <StepButton {...step} />}
      </Section>
      <Section title="Simulated joints while it runs: one number, or one for each" columns={3}>
        <NumbersEntry
          label="Armature"
          unit="kg·m²"
          path={['physics', 'armature']}
          count="each"
          usual="the robot’s"
        />
        <NumbersEntry
          label="Dry friction"
          unit="N·m"
          path={['physics', 'friction']}
          count="each"
          usual="the robot’s"
        />
        <NumbersEntry
          label="Passive damping"
          unit="N·m·s/rad"
          path={['physics', 'damping']}
          count="each"
          usual={useManifest().action.kind === 'position' ? '0' : 'the robot’s'}
        />
      </Section>
      <Section title="Start and ground of a rollout">
        <NumbersEntry label="Start height" unit="m" path={['startHeight']} usual="on the ground" />
        <NumbersEntry
          label="Ground friction"
          path={['physics', 'groundFriction']}
          usual="the scene’s"
        />
      </Section>
    </>
  );
}
