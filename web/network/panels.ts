// The panels that show a robot's network. Each one's code is fetched when it is first on screen.
import { whileShown } from './while-shown.tsx';

export const NETWORK_PANELS = {
  topics: {
    title: 'Topics',
    component: whileShown(async () => (await import('./topics/TopicsPanel.tsx')).TopicsPanel),
  },
  publish: {
    title: 'Publish',
    component: whileShown(async () => (await import('./publish/PublishPanel.tsx')).PublishPanel),
  },
  plots: {
    title: 'Plots',
    component: whileShown(async () => (await import('./plots/PlotsPanel.tsx')).PlotsPanel),
  },
  parameters: {
    title: 'Parameters',
    component: whileShown(
      async () => (await import('./parameters/ParametersPanel.tsx')).ParametersPanel,
    ),
  },
  tasks: {
    title: 'Tasks',
    component: whileShown(async () => (await import('./tasks/TasksPanel.tsx')).TasksPanel),
  },
  link: {
    title: 'Link',
    component: whileShown(async () => (await import('../link/LinkPanel.tsx')).LinkPanel),
  },
  graph: {
    title: 'Graph',
    component: whileShown(async () => (await import('./graph/GraphPanel.tsx')).GraphPanel),
  },
};
