import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { followLinkHistory } from './link/history.ts';
import { startOffline } from './offline/start.ts';
import { servingRobot, visitServingRobot } from './pairing/serving-robot.ts';
import { startProjects } from './projects/start.ts';
import { takeRecordings } from './recording/drop.ts';
import { followStanding } from './safety/standing.ts';
import { followUpstream } from './ros/upstream.ts';
import { Studio } from './shell/Studio.tsx';
import { streamFrames } from './store/frames.ts';
import { claimDrops } from './store/imports.ts';
import { followLink } from './store/link.ts';
import { followPlayback } from './store/playback.ts';
import { reportFailure } from './store/problems.ts';
import { followRemoteRobot } from './store/remote-robot.ts';
import { followRobot } from './store/robot.ts';
import { followSource } from './store/source.ts';
import { followUiScale } from './store/ui-scale.ts';
import { followInputs } from './teleop/follow-inputs.ts';
import './styles/index.css';

createRoot(document.getElementById('studio')!).render(
  <StrictMode>
    <Studio />
  </StrictMode>,
);

followUiScale();
followSource();
followUpstream();
followLink();
followLinkHistory();
followStanding();
followRobot();
followRemoteRobot();
followInputs();
claimDrops(takeRecordings);
const firstScene = startProjects(servingRobot() && visitServingRobot());
startOffline(firstScene);
Promise.all([followPlayback(), streamFrames(), firstScene]).catch((error: unknown) =>
  reportFailure('The simulation', error),
);
