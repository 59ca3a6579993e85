import { lazy, Suspense } from 'react';
import { Button } from '../controls/Button.tsx';
import {
  CameraView,
  CameraViewButton,
  useCameraInView,
} from '../perception/cameras/CameraView.tsx';
import { LayersButton, LayersControl } from '../perception/layers/Layers.tsx';
import { EndRecordingButton, RecordButton } from '../recording/RecordButton.tsx';
import { useLive } from '../store/link.ts';
import { offers, usePeer } from '../store/network.ts';
import { frameSubject, REMOTE_ROBOT, useRemoteRobot } from '../store/remote-robot.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { isRehearsing, isRemote, isReplay, useSource } from '../store/source.ts';
import {
  follow,
  setTool,
  type Tool,
  toggleChase,
  togglePanels,
  togglePlan,
  useView,
} from '../store/view.ts';
import {
  toggleCollisionShapes,
  toggleViewSettings,
  useViewSettings,
} from '../store/view-settings.ts';
import { DriveCard, DriveSticks } from '../teleop/DriveOverlay.tsx';
import { LiveView } from '../viewport/LiveView.tsx';
import { Notices } from './Notices.tsx';
import { PlaybackBar } from './PlaybackBar.tsx';
import { ViewerGuard } from './ViewerGuard.tsx';

const SettingsCard = lazy(async () => ({
  default: (await import('../viewport/SettingsCard.tsx')).SettingsCard,
}));

const Timeline = lazy(async () => ({
  default: (await import('../recording/Timeline.tsx')).Timeline,
}));

const TOOLS: Record<Tool, { label: string; shortcut: string; hint: string; aside: string }> = {
  push: {
    label: 'Push',
    shortcut: 'V',
    hint: 'Drag a body to push it.',
    aside: 'Drop a robot or a world anywhere.',
  },
  move: {
    label: 'Move',
    shortcut: 'M',
    hint: 'Select an object and drag its arrows.',
    aside: 'Shift snaps to 0.1 m.',
  },
  turn: {
    label: 'Turn',
    shortcut: 'T',
    hint: 'Select an object and drag its rings.',
    aside: 'Shift snaps to 15°.',
  },
};

function EditTools(): React.JSX.Element {
  const tool = useView((view) => view.tool);
  return (
    <div className="edit-tools floating">
      {(Object.keys(TOOLS) as Tool[]).map((name) => (
        <Button
          key={name}
          icon={name}
          label={TOOLS[name].label}
          shortcut={TOOLS[name].shortcut}
          pressed={name === tool}
          onClick={() => setTool(name)}
        />
      ))}
    </div>
  );
}

function SceneTools({ remote }: { remote: boolean }): React.JSX.Element {
  const { followed, driven, chase, plan } = useView();
  const collisionShapes = useViewSettings(({ view }) => view.shapes !== 'visual');
  const settingsOpen = useViewSettings(({ open }) => open);
  const inScene = useScene(({ document }) => document.objects.has(followed ?? 0));
  const selected = useScene(({ document, selection }) =>
    selection && document.objects.has(selection.id) ? selection.id : undefined,
  );
  const plans = usePeer((peer) => offers(peer, 'publisher', 'plan'));
  const following = remote ? followed === REMOTE_ROBOT : inScene;
  const robot = useScene((scene) => (remote ? REMOTE_ROBOT : currentRobot(scene)));
  const subject = selected === undefined || remote ? robot : selected;
  return (
    <>
      <Button
        icon="frame"
        label="Frame"
        hint={remote ? 'Frame the robot' : 'Frame the selection, or everything'}
        shortcut="F"
        onClick={frameSubject}
      />
      <Button
        icon="follow"
        label="Follow"
        hint={`Move the camera with the ${subject === robot ? 'robot' : 'selection'}`}
        pressed={following}
        disabled={!following && subject === undefined}
        onClick={() => follow(following ? undefined : subject)}
      />
      {robot !== undefined && (
        <Button
          icon="chase"
          label="Chase"
          hint="Turn the camera with the robot’s heading"
          pressed={chase && followed === robot && driven?.id === robot}
          onClick={() => toggleChase(robot)}
        />
      )}
      {plans && (
        <Button
          icon="plan"
          label="Plan"
          hint="Draw the planned path, footholds and forces"
          pressed={plan}
          onClick={togglePlan}
        />
      )}
      <LayersButton />
      <Button
        icon="shapes"
        label="Collision shapes"
        shortcut="C"
        pressed={collisionShapes}
        onClick={toggleCollisionShapes}
      />
      <Button
        icon="sliders"
        label="View settings"
        pressed={settingsOpen}
        onClick={toggleViewSettings}
      />
    </>
  );
}

function ViewTools({
  remote,
  hasScene,
}: {
  remote: boolean;
  hasScene: boolean;
}): React.JSX.Element {
  const panels = useView((view) => view.panels);
  return (
    <div className="view-tools floating">
      {hasScene && <SceneTools remote={remote} />}
      <CameraViewButton />
      <RecordButton />
      <Button
        icon="panels"
        label={panels ? 'Hide panels' : 'Show panels'}
        shortcut="P"
        onClick={togglePanels}
      />
    </div>
  );
}

export function ViewportPanel(): React.JSX.Element {
  const { tool, gridSpacing, layout } = useView();
  const remote = useSource(isRemote);
  const rehearsing = useSource(isRehearsing);
  const replay = useSource(isReplay);
  const live = useLive();
  const still = useRemoteRobot((robot) => robot.stale);
  const settingsOpen = useViewSettings(({ open }) => open);
  const hasScene = useCameraInView() === undefined;
  const editing = hasScene && layout === 'simulate';
  return (
    <section
      className="viewport"
      aria-label="Viewport"
      data-stale={hasScene && remote && (still || !live)}
    >
      {hasScene ? (
        <ViewerGuard>
          <LiveView />
        </ViewerGuard>
      ) : (
        <CameraView />
      )}
      {editing && <EditTools />}
      <div className="viewport-top">
        {!replay && <DriveCard />}
        <EndRecordingButton />
        <p className="viewport-hint" hidden={!hasScene}>
          {editing && TOOLS[tool].hint}{' '}
          {editing && <i className="with-mouse">{TOOLS[tool].aside}</i>}
          <span>Grid {gridSpacing} m</span>
        </p>
      </div>
      {!replay && <DriveSticks />}
      <ViewTools remote={remote} hasScene={hasScene} />
      <Suspense>{hasScene && settingsOpen && <SettingsCard simulated={!remote} />}</Suspense>
      {hasScene && <LayersControl />}
      <Notices />
      {(!remote || rehearsing) && <PlaybackBar />}
      <Suspense>{replay && <Timeline />}</Suspense>
    </section>
  );
}
