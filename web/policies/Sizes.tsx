import { findTensor } from '../../worker/learning/policy/fit.ts';
import { actionSize, observationSize, termSizes } from '../../worker/learning/policy/manifest.ts';
import { type TensorInfo, tensorSize } from '../../worker/learning/policy/onnx-info.ts';
import { Icon } from '../controls/Icon.tsx';
import type { Draft } from './read-drafts.ts';
import { colorOf, TERMS } from './terms.ts';

function Tally({
  label,
  size,
  tensor,
}: {
  label: string;
  size: number;
  tensor?: TensorInfo;
}): React.JSX.Element {
  const room = tensor && tensorSize(tensor);
  return (
    <p>
      <Icon name={tensor && (room ?? size) === size ? 'check' : 'error'} />
      {label}
      <output aria-label={`${label} size`}>
        {size} of {room ?? (tensor ? 'any' : 'none')}
      </output>
    </p>
  );
}

/** The terms laid end to end along the network's input. */
export function Sizes({ manifest, info }: Draft): React.JSX.Element {
  const input = findTensor(info.inputs, manifest.tensors?.observation);
  const output = findTensor(info.outputs, manifest.tensors?.action);
  const size = observationSize(manifest);
  const room = (input && tensorSize(input)) ?? size;
  const share = (count: number): string => `${(100 * count) / Math.max(size, room)}%`;
  return (
    <div className="sizes">
      <Tally label="Observation" size={size} tensor={input} />
      <div className="bar" aria-hidden>
        {termSizes(manifest).map(({ term, total }, i) => (
          <span
            key={i}
            title={`${TERMS[term].title}: ${total}`}
            style={{ width: share(total), borderColor: colorOf(i) }}
          >
            {total}
          </span>
        ))}
        {size > room && <span className="excess" style={{ width: share(size - room) }} />}
      </div>
      <Tally label="Action" size={actionSize(manifest)} tensor={output} />
    </div>
  );
}
