import { useState } from 'react';
import { formatProblem } from '../../worker/formats/problem.ts';
import {
  type PolicyManifest,
  readManifest,
  writeManifest,
} from '../../worker/learning/policy/manifest.ts';
import { refusal } from '../../worker/studio/drop.ts';
import { changeManifest, useDrafts } from './drafts.ts';
import { useManifest } from './fields.tsx';

/** Text that cannot be read is kept until it is mended, or the manifest is changed some other way. */
export function ManifestText(): React.JSX.Element {
  const manifest = useManifest();
  const unread = useDrafts((state) => state.unread);
  const [typed, setTyped] = useState<{ text: string; read: PolicyManifest }>();

  function type(text: string): void {
    try {
      const read = readManifest(text, 'Text');
      setTyped({ text, read });
      changeManifest(() => read);
    } catch (error) {
      useDrafts.setState({ unread: { text, fault: formatProblem(refusal(error).problem) } });
    }
  }

  return (
    <textarea
      aria-label="Manifest as YAML"
      aria-invalid={unread !== undefined}
      autoCapitalize="off"
      spellCheck={false}
      value={unread?.text ?? (typed?.read === manifest ? typed.text : writeManifest(manifest))}
      onChange={({ target }) => type(target.value)}
    />
  );
}
