// The panels that show a robot's sensors. Each one's code is fetched when it is first on screen.
import { whileShown } from '../network/while-shown.tsx';

export const PERCEPTION_PANELS = {
  cameras: {
    title: 'Cameras',
    component: whileShown(async () => (await import('./cameras/CamerasPanel.tsx')).CamerasPanel),
  },
  lidar: {
    title: 'Lidar',
    component: whileShown(async () => (await import('./lidar/LidarPanel.tsx')).LidarPanel),
  },
  attitude: {
    title: 'Attitude',
    component: whileShown(async () => (await import('./attitude/AttitudePanel.tsx')).AttitudePanel),
  },
};
