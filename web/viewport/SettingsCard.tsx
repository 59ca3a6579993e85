import { useState } from 'react';
import { Button } from '../controls/Button.tsx';
import { PageButtons } from '../controls/PageButtons.tsx';
import { Select } from '../controls/Select.tsx';
import { Switch } from '../controls/Switch.tsx';
import { useProblems } from '../store/problems.ts';
import { setUiScale, UI_SCALES, useUiScale } from '../store/ui-scale.ts';
import { resetViewSettings, toggleViewSettings, useViewSettings } from '../store/view-settings.ts';
import { revealPanel } from '../store/view.ts';
import { Choice, Slider, Toggle } from './setting-controls.tsx';

const distances = (...metres: number[]): [number | null, string][] => [
  [null, 'Automatic'],
  ...metres.map((value): [number, string] => [value, `${value} m`]),
];

function VerboseParsing(): React.JSX.Element {
  const verbose = useProblems((problems) => problems.verbose);
  function change(on: boolean): void {
    useProblems.setState({ verbose: on });
    if (on) revealPanel('problems');
  }
  return <Switch label="Verbose parsing" checked={verbose} onChange={change} />;
}

function Show({ simulated }: { simulated: boolean }): React.JSX.Element {
  const { contactPoints, contactForces } = useViewSettings(({ view }) => view);
  return (
    <>
      <Choice
        name="shapes"
        label="Shapes"
        options={[
          ['visual', 'Visual'],
          ['collision', 'Collision'],
          ['both', 'Both'],
        ]}
      />
      <Toggle name="transparent" label="All transparent" />
      <Toggle name="worldFrame" label="World frame" />
      {simulated && (
        <>
          <Toggle name="contactPoints" label="Contact points" />
          {contactPoints && (
            <Slider
              name="contactPointSize"
              label="Point size"
              range={[0.005, 0.2, 0.005]}
              unit="m"
            />
          )}
          <Toggle name="contactForces" label="Contact forces" />
          {contactForces && (
            <Slider
              name="contactForceLength"
              label="Longest arrow"
              range={[0.05, 2, 0.05]}
              unit="m"
            />
          )}
        </>
      )}
      <Toggle name="centersOfMass" label="Centres of mass" />
      <Toggle name="inertiaBoxes" label="Inertia boxes" />
      <Toggle name="jointAxes" label="Joint axes" />
      {simulated && <VerboseParsing />}
    </>
  );
}

function Camera(): React.JSX.Element {
  const { navigation } = useViewSettings(({ view }) => view);
  return (
    <>
      <div className="pair">
        <Choice
          name="projection"
          label="Projection"
          options={[
            ['perspective', 'Perspective'],
            ['orthographic', 'Orthographic'],
          ]}
        />
        <Choice
          name="navigation"
          label="Movement"
          options={[
            ['orbit', 'Orbit'],
            ['fly', 'Fly'],
          ]}
        />
      </div>
      {navigation === 'fly' && (
        <>
          <p>
            Drag to look, and pinch or scroll to go forward. In the view, I, J, K and L fly, and U
            and O sink and rise.
          </p>
          <Slider name="cameraSpeed" label="Camera speed" range={[0.1, 30, 0.1]} unit="m/s" />
        </>
      )}
      <Slider name="fieldOfView" label="Field of view" range={[10, 100, 1]} unit="°" />
      <Toggle name="fixedTarget" label="Lock the target" />
      <Toggle name="fixedDistance" label="Lock the distance" />
      <div className="pair">
        <Choice name="near" label="Near clip" options={distances(0.001, 0.01, 0.1, 1)} />
        <Choice name="far" label="Far clip" options={distances(10, 100, 1000, 10_000)} />
      </div>
    </>
  );
}

function Light(): React.JSX.Element {
  const { light, shadows } = useViewSettings(({ view }) => view);
  return (
    <>
      <Choice
        name="light"
        label="Light source"
        options={[
          ['directional', 'Sun'],
          ['point', 'Lamp, 5 m over the origin'],
        ]}
      />
      {light === 'directional' && (
        <>
          <Slider name="lightYaw" label="Light yaw" range={[-180, 180, 5]} unit="°" />
          <Slider name="lightPitch" label="Light pitch" range={[-90, -5, 5]} unit="°" />
        </>
      )}
      <Slider name="lightStrength" label="Light strength" range={[0, 2, 0.05]} unit="×" />
      <Slider name="ambient" label="Ambient light" range={[0, 2, 0.05]} unit="×" />
      <Toggle name="shadows" label="Shadows" />
      {shadows && (
        <>
          <Slider name="shadowRadiusPx" label="Shadow softness" range={[0, 10, 1]} unit="px" />
          <Choice
            name="shadowResolution"
            label="Shadow map"
            options={[512, 1024, 2048, 4096].map((side) => [side, `${side} px`])}
          />
        </>
      )}
    </>
  );
}

function Picture(): React.JSX.Element {
  const { depthOfField } = useViewSettings(({ view }) => view);
  const { chosen, applied } = useUiScale();
  return (
    <>
      <div className="pair">
        <Choice
          name="ground"
          label="Ground"
          options={[
            ['grid', 'Grid'],
            ['tiles', 'Tiles'],
            ['none', 'None'],
          ]}
        />
        <Select
          label="Interface size"
          value={chosen}
          options={UI_SCALES.map((scale) => [scale, `${Math.round(100 * scale)} %`])}
          onChange={setUiScale}
        />
      </div>
      {applied < chosen && <p>This window has room for {Math.round(100 * applied)} %.</p>}
      <Slider name="fogDensity" label="Fog" range={[0, 0.5, 0.01]} unit="/m" />
      <Slider name="gamma" label="Gamma" range={[0.5, 2.5, 0.05]} unit="" />
      <Toggle name="depthOfField" label="Depth of field" />
      {depthOfField && (
        <>
          <Slider name="focusRange" label="Sharp within" range={[0.05, 5, 0.05]} unit="m" />
          <Slider name="blurRadiusPx" label="Blur" range={[1, 20, 1]} unit="px" />
        </>
      )}
      <Toggle name="adaptiveQuality" label="Lower the quality when slow" />
      <Toggle name="pickBuffer" label="Show the picking buffer" />
    </>
  );
}

const PAGES = { Show, Camera, Light, Picture };
type Page = keyof typeof PAGES;

/** It lies beside the view's tools, so that each change can be seen as it is made. */
export function SettingsCard({ simulated }: { simulated: boolean }): React.JSX.Element {
  const [page, setPage] = useState<Page>('Show');
  const Controls = PAGES[page];
  return (
    <section className="view-settings floating" aria-label="View settings">
      <header>
        <h2>View</h2>
        <Button icon="reset" label="Reset the view settings" onClick={resetViewSettings} />
        <Button icon="close" label="Close the view settings" onClick={toggleViewSettings} />
      </header>
      <nav>
        <PageButtons pages={Object.keys(PAGES) as Page[]} page={page} onChange={setPage} />
      </nav>
      <div className="scroller">
        <Controls simulated={simulated} />
      </div>
    </section>
  );
}
