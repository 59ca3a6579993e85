import { lazy } from 'react';
import type { Question } from '../../worker/studio/importer.ts';
import { OfflineDialog } from '../offline/OfflineDialog.tsx';
import { ConnectDialog } from '../operator/ConnectDialog.tsx';
import { ConsentDialog } from '../ros/ConsentDialog.tsx';
import { GamepadDialog } from '../teleop/GamepadDialog.tsx';
import { AddDialog } from './AddDialog.tsx';
import { ChoiceDialog } from './ChoiceDialog.tsx';
import { GalleryDialog } from './GalleryDialog.tsx';
import { ParametersDialog } from './ParametersDialog.tsx';

const ProfileDialog = lazy(async () => ({
  default: (await import('../ros/ProfileDialog.tsx')).ProfileDialog,
}));

interface DialogsProps {
  question?: Question;
  dialog?: 'gallery' | 'add' | 'connect' | 'gamepad' | 'consent' | 'profile' | 'offline';
}

/** One at a time. A drop's question waits behind a dialog that was opened since. */
export function Dialogs({ question, dialog }: DialogsProps): React.JSX.Element | null {
  if (dialog === 'gamepad') return <GamepadDialog />;
  if (dialog === 'consent') return <ConsentDialog />;
  if (dialog === 'profile') return <ProfileDialog />;
  if (dialog === 'offline') return <OfflineDialog />;
  if (dialog === 'connect') return <ConnectDialog />;
  if (dialog) return dialog === 'add' ? <AddDialog /> : <GalleryDialog />;
  if (!question) return null;
  return 'choices' in question ? (
    <ChoiceDialog {...question} />
  ) : (
    <ParametersDialog {...question} />
  );
}
