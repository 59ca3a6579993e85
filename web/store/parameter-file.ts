import { create } from 'zustand';
import type { DefinitionFile } from '../../worker/messages/message-files.ts';
import { revealPanel, setLayout, useView } from './view.ts';

/** The file that waits in the parameter editor to be applied or dismissed. */
export const useParameterFile = create<{ offered?: DefinitionFile }>(() => ({}));

/** In the Train layout, it is taken for a training's settings. */
export function offerParameterFile(offered: DefinitionFile): void {
  const { layout } = useView.getState();
  if (layout === 'train')
    return void import('../training/set-up.ts').then((set) => set.loadSettingsFile(offered));
  useParameterFile.setState({ offered });
  setLayout(layout === 'simulate' ? 'network' : layout);
  revealPanel('parameters');
}

export function dismissParameterFile(): void {
  useParameterFile.setState({ offered: undefined });
}
