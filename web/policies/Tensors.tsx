import type { Path } from '../../worker/learning/policy/data-checks.ts';
import { findTensor } from '../../worker/learning/policy/fit.ts';
import type { TensorId } from '../../worker/learning/policy/manifest-types.ts';
import type { OnnxInfo, TensorInfo } from '../../worker/learning/policy/onnx-info.ts';
import { Button } from '../controls/Button.tsx';
import { Select } from '../controls/Select.tsx';
import { Section } from '../editor/fields.tsx';
import { valueAt } from './edits.ts';
import { setEntry, useManifest } from './fields.tsx';

function Tensor({
  label,
  path,
  among,
}: {
  label: string;
  path: Path;
  among: TensorInfo[];
}): React.JSX.Element {
  const id = valueAt(useManifest(), path) as TensorId | undefined;
  const found = findTensor(among, id);
  const options = among.map(({ name, shape = [] }): [TensorId | undefined, string] => [
    name,
    `${name} [${shape.map((size) => size ?? '?').join(' × ')}]`,
  ]);
  if (!found) options.push([id, `${id ?? 0} (missing)`]);
  return (
    <Select
      label={label}
      value={found?.name ?? id}
      options={options}
      onChange={(name) => setEntry(path, name)}
    />
  );
}

export function Tensors({ inputs, outputs }: OnnxInfo): React.JSX.Element {
  const { state = [] } = useManifest().tensors ?? {};
  const path = ['tensors', 'state'];
  const next = { input: state.length + 1, output: state.length + 1 };
  return (
    <>
      <Section title="Tensors">
        <Tensor label="Observation input" path={['tensors', 'observation']} among={inputs} />
        <Tensor label="Action output" path={['tensors', 'action']} among={outputs} />
      </Section>
      <Section title="Recurrent state: each output is the next call’s input">
        {state.map((_, i) => (
          <div key={i} className="row">
            <Tensor label={`State ${i + 1} output`} path={[...path, i, 'output']} among={outputs} />
            <Tensor label={`State ${i + 1} input`} path={[...path, i, 'input']} among={inputs} />
            <Button
              icon="delete"
              label={`Remove state ${i + 1}`}
              onClick={() => setEntry([...path, i], undefined)}
            />
          </div>
        ))}
        {inputs.length > next.input ? (
          <Button
            icon="add"
            label="Add a state"
            captioned
            onClick={() => setEntry(path, [...state, next])}
          />
        ) : (
          state.length === 0 && <p data-wide="true">The network has one input, and so no state.</p>
        )}
      </Section>
    </>
  );
}
