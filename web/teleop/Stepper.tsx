import { Button } from '../controls/Button.tsx';

interface StepperProps {
  label: string;
  caption: string;
  hint?: string;
  value: string;
  unit: string;
  /** The labels of the two buttons. */
  actions: [less: string, more: string];
  atLeast: boolean;
  atMost: boolean;
  onStep: (direction: 1 | -1) => void;
}

/** Two buttons, since a field, a menu or a slider would keep the driving keys for itself. */
export function Stepper(props: StepperProps): React.JSX.Element {
  const { label, caption, hint, value, unit, actions, atLeast, atMost, onStep } = props;
  return (
    <div className="stepper">
      <Button icon="subtract" label={actions[0]} disabled={atLeast} onClick={() => onStep(-1)} />
      <div className="gauge" title={hint}>
        <span>{caption}</span>
        <output className="readout" aria-label={label}>
          {value} <span className="unit">{unit}</span>
        </output>
      </div>
      <Button icon="add" label={actions[1]} disabled={atMost} onClick={() => onStep(1)} />
    </div>
  );
}
