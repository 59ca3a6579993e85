import { useState } from 'react';
import type { SensorModel, SensorType } from '../../worker/formats/sensors/sensor-model.ts';
import { nameSensors } from '../../worker/robot/sensors/names.ts';
import type { SceneRobot } from '../../worker/studio/document.ts';
import { Button } from '../controls/Button.tsx';
import { Select } from '../controls/Select.tsx';
import { report } from '../store/problems.ts';
import { useScene } from '../store/scene.ts';
import { changeSensor, mountSensor, removeSensor, sensorsOf } from '../store/sensors.ts';
import { ChoiceField, NumberField, Section, TextField } from './fields.tsx';
import { parseName } from './parse.ts';
import { OrientationFields, PositionFields } from './PoseFields.tsx';
import { type SensorChange, SensorSettings } from './SensorSettings.tsx';

const TYPES: [SensorType, string][] = [
  ['rgb', 'Colour camera'],
  ['depth', 'Depth camera'],
  ['spinning_lidar', 'Lidar'],
  ['imu', 'IMU'],
];

type Links = (readonly [string, string])[];

interface OneSensorProps {
  sensor: SensorModel;
  links: Links;
  topic: string;
  change: SensorChange<SensorModel>;
}

function OneSensor({ sensor, links, topic, change }: OneSensorProps): React.JSX.Element {
  const pose = {
    label: 'Sensor',
    pose: sensor.origin,
    onChange: (move: (pose: SensorModel['origin']) => SensorModel['origin']) =>
      change(({ origin }) => ({ origin: move(origin) })),
  };
  return (
    <>
      <Section title={TYPES.find(([type]) => type === sensor.type)![1]}>
        <TextField
          label="Sensor name"
          caption="Name"
          value={sensor.name}
          onChange={(text) => {
            const name = parseName(text);
            return change(() => ({ name }));
          }}
        />
        <NumberField
          label="Update rate"
          unit="Hz"
          least={0.01}
          value={sensor.updateRate}
          onChange={(updateRate) => change(() => ({ updateRate }))}
        />
        <div className="row">
          <ChoiceField
            label="Sensor link"
            caption="On the link"
            options={links}
            value={sensor.link}
            onChange={(link) => change(() => ({ link }))}
          />
        </div>
        <SensorSettings sensor={sensor} change={change} />
        <p className="remark">
          Publishes <code>{topic}</code>
        </p>
      </Section>
      <Section title="Its pose on the link, looking along x" columns={3}>
        <PositionFields {...pose} />
        <OrientationFields {...pose} />
      </Section>
    </>
  );
}

/** Mounts sensors on a robot, and edits one of them at a time. */
export function SensorsFields({ id, robot }: { id: number; robot: SceneRobot }): React.JSX.Element {
  const sensors = sensorsOf(robot);
  const bodies = useScene((scene) => scene.robots.get(id)?.bodies) ?? [];
  const clicked = useScene((scene) => scene.selection?.body) ?? 0;
  const links: Links = bodies.flatMap((body) => body.links.map(({ name }) => [name, name]));
  const [type, setType] = useState<SensorType>('rgb');
  // A link that was chosen here lapses when another body is clicked.
  const [chosen, setChosen] = useState<{ link: string; clicked: number }>();
  const [wanted, setWanted] = useState(0);
  const link = chosen?.clicked === clicked ? chosen.link : bodies.at(clicked)?.name;
  const index = Math.min(wanted, sensors.length - 1);

  async function mount(on: string): Promise<void> {
    const problem = await mountSensor(id, on, type);
    report(problem);
    if (!problem) setWanted(sensors.length);
  }

  return (
    <>
      <Section title="New sensor">
        <Select
          label="New sensor’s type"
          caption="Type"
          options={TYPES}
          value={type}
          onChange={setType}
        />
        <Select
          label="New sensor’s link"
          caption="On the link"
          options={links}
          value={link ?? ''}
          onChange={(name) => setChosen({ link: name, clicked })}
        />
        <Button
          icon="add"
          label="Mount sensor"
          captioned
          disabled={link === undefined}
          onClick={() => void mount(link!)}
        />
      </Section>
      {index >= 0 && (
        <>
          <Section title="Mounted sensors">
            <div className="row">
              <Select
                label="Sensor to edit"
                caption={`${index + 1} of ${sensors.length}`}
                options={sensors.map(({ name, link: on }, i) => [i, `${name}, on ${on}`] as const)}
                value={index}
                onChange={setWanted}
              />
              <Button
                icon="delete"
                label="Remove sensor"
                onClick={() => void removeSensor(id, index).then(report)}
              />
            </div>
          </Section>
          <OneSensor
            key={index}
            sensor={sensors[index]}
            links={links}
            topic={nameSensors(sensors)[index].topic}
            change={(fields) => changeSensor(id, index, fields)}
          />
        </>
      )}
    </>
  );
}
