import { useEffect, useSyncExternalStore } from 'react';
import type { ParameterDescription } from '../../worker/parameters/value.ts';
import { useParameters } from '../store/parameters.ts';

const never = (): (() => void) => () => {};

/** One parameter of the robot, if it has it. */
export function useParameter(path: string): ParameterDescription | undefined {
  const editor = useParameters((state) => state.editor);
  useEffect(() => editor?.watch(), [editor]);
  return useSyncExternalStore(editor?.store.subscribe ?? never, () =>
    editor?.store.getState().parameters?.get(path),
  );
}
