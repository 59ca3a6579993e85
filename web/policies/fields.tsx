// Fields that each show and change one entry of the manifest in the editor.
import type { Path } from '../../worker/learning/policy/data-checks.ts';
import type { PolicyManifest } from '../../worker/learning/policy/manifest-types.ts';
import { Button } from '../controls/Button.tsx';
import { Select } from '../controls/Select.tsx';
import type { TextBoxLook } from '../controls/TextBox.tsx';
import { TextField } from '../editor/fields.tsx';
import { changeManifest, shownDraft, useDrafts } from './drafts.ts';
import { parseNumbers, parseWords, valueAt, withLayout, withValue } from './edits.ts';

export interface EntryProps extends Omit<TextBoxLook, 'fault'> {
  path: Path;
  /** What holds if it is left empty. Without this, it may not be. */
  usual?: string;
}

export function useManifest(): PolicyManifest {
  return useDrafts((state) => shownDraft(state)!.manifest);
}

export function setEntry(path: Path, value: unknown): void {
  changeManifest((manifest) => withLayout(withValue(manifest, path, value)));
}

function Entry(props: EntryProps & { parse: (text: string) => unknown }): React.JSX.Element {
  const { path, usual, parse } = props;
  const value = valueAt(useManifest(), path) as string | number | (string | number)[] | undefined;
  return (
    <TextField
      {...props}
      placeholder={usual}
      value={[value ?? []].flat().join(', ')}
      onChange={async (text) => {
        setEntry(path, usual !== undefined && text.trim() === '' ? undefined : parse(text));
        return undefined;
      }}
    />
  );
}

/** `count` is how many it takes: so many, a `list` of any length, or one for all or for `each`. */
export function NumbersEntry({
  count = 1,
  ...props
}: EntryProps & { count?: number | 'list' | 'each' }): React.JSX.Element {
  function parse(text: string): number | number[] {
    const numbers = parseNumbers(text);
    if (typeof count === 'number' ? numbers.length !== count : numbers.length === 0)
      throw new RangeError(
        typeof count === 'number' && count > 1
          ? `Type ${count} numbers, with spaces between them.`
          : 'Type a number.',
      );
    return numbers.length === 1 && count !== 'list' ? numbers[0] : numbers;
  }
  return <Entry {...props} parse={parse} />;
}

export function NamesEntry(props: EntryProps): React.JSX.Element {
  return <Entry {...props} parse={parseWords} />;
}

export function NameEntry(props: EntryProps): React.JSX.Element {
  return <Entry {...props} parse={(text) => text.trim()} />;
}

interface ChoiceProps extends Pick<EntryProps, 'path' | 'label' | 'caption'> {
  /** The first holds if the manifest has no such entry. */
  options: readonly (readonly [unknown, string])[];
}

export function ChoiceEntry({ path, ...props }: ChoiceProps): React.JSX.Element {
  const value = valueAt(useManifest(), path) ?? props.options[0][0];
  return <Select {...props} value={value} onChange={(chosen) => setEntry(path, chosen)} />;
}

interface RowButtonsProps {
  name: string;
  index: number;
  count: number;
  onMove: (to: number) => void;
  onRemove: () => void;
}

export function RowButtons({
  name,
  index,
  count,
  onMove,
  onRemove,
}: RowButtonsProps): React.JSX.Element {
  return (
    <div className="row-buttons">
      <Button
        icon="up"
        label={`Move ${name} up`}
        disabled={index === 0}
        onClick={() => onMove(index - 1)}
      />
      <Button
        icon="down"
        label={`Move ${name} down`}
        disabled={index === count - 1}
        onClick={() => onMove(index + 1)}
      />
      <Button icon="delete" label={`Remove ${name}`} onClick={onRemove} />
    </div>
  );
}
