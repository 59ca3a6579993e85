// The panels of a training. Their code and their workers are fetched when they are first on screen.
import { whileShown } from '../network/while-shown.tsx';

export const TRAINING_PANELS = {
  training: {
    title: 'Training',
    component: whileShown(async () => (await import('./TrainingPanel.tsx')).TrainingPanel),
  },
  settings: {
    title: 'Settings',
    component: whileShown(async () => (await import('./SettingsPanel.tsx')).SettingsPanel),
  },
  curves: {
    title: 'Charts',
    component: whileShown(async () => (await import('./CurvesPanel.tsx')).CurvesPanel),
  },
};
