// The fields that depend on a sensor's type.
import { MathUtils } from 'three';
import type {
  CameraModel,
  ImuModel,
  LidarModel,
  Noise,
  SensorModel,
} from '../../worker/formats/sensors/sensor-model.ts';
import type { Edit } from '../store/history.ts';
import { ChoiceField, NumberField, TextField } from './fields.tsx';
import { type Bounds, formatNumber, parseNumber } from './parse.ts';

export type SensorChange<T> = (fields: (sensor: T) => Partial<T>) => Edit;

interface SettingsProps<T> {
  sensor: T;
  change: SensorChange<T>;
}

interface ValueProps<T> extends Bounds {
  label: string;
  unit: string;
  value: T;
  onChange: (value: T) => Edit;
}

const COUNT = { least: 1, whole: true };
const HALF_FAN: LidarModel['fan'] = [-Math.PI / 2, Math.PI / 2];
const SWEEPS = [
  ['counter', 'Anticlockwise'],
  ['clockwise', 'Clockwise'],
  ['fan', 'Fixed fan'],
] as const;

/** Its value is in radians, and its bounds in degrees. */
function AngleField(props: Omit<ValueProps<number>, 'unit'>): React.JSX.Element {
  return (
    <NumberField
      {...props}
      unit="°"
      value={MathUtils.radToDeg(props.value)}
      onChange={(degrees) => props.onChange(MathUtils.degToRad(degrees))}
    />
  );
}

/** Of its standard deviation. */
function NoiseField({
  value,
  onChange,
  ...look
}: ValueProps<Noise | undefined>): React.JSX.Element {
  return (
    <NumberField
      {...look}
      least={0}
      value={value?.stddev ?? 0}
      onChange={(stddev) =>
        onChange(
          stddev || value?.mean ? { type: 'gaussian', mean: 0, ...value, stddev } : undefined,
        )
      }
    />
  );
}

function LimitField({ value, onChange, ...look }: ValueProps<number>): React.JSX.Element {
  return (
    <TextField
      {...look}
      placeholder="None"
      value={value === Infinity ? '' : formatNumber(value)}
      onChange={(text) => onChange(text.trim() === '' ? Infinity : parseNumber(text, { least: 0 }))}
    />
  );
}

/** Binds a field to one of a sensor's values. */
function binder<T>({ sensor, change }: SettingsProps<T>) {
  return <Key extends keyof T>(key: Key): Pick<ValueProps<T[Key]>, 'value' | 'onChange'> => ({
    value: sensor[key],
    onChange: (value) => change((old) => ({ ...old, [key]: value })),
  });
}

function ImuSettings(props: SettingsProps<ImuModel>): React.JSX.Element {
  const bind = binder(props);
  return (
    <>
      <LimitField label="Accel. limit" unit="m/s²" {...bind('accelerationLimit')} />
      <LimitField label="Gyro limit" unit="rad/s" {...bind('angularVelocityLimit')} />
      <NoiseField label="Accel. noise" unit="m/s²" {...bind('accelerationNoise')} />
      <NoiseField label="Gyro noise" unit="rad/s" {...bind('angularVelocityNoise')} />
    </>
  );
}

function CameraSettings(props: SettingsProps<CameraModel>): React.JSX.Element {
  const bind = binder(props);
  const isDepth = props.sensor.type === 'depth';
  return (
    <>
      <NumberField label="Image width" unit="px" {...COUNT} {...bind('width')} />
      <NumberField label="Image height" unit="px" {...COUNT} {...bind('height')} />
      <NumberField label="Nearest" unit="m" least={0} {...bind('near')} />
      <NumberField label="Farthest" unit="m" least={0} {...bind('far')} />
      <AngleField label="Horizontal view" least={0.1} most={179} {...bind('horizontalFov')} />
      <NoiseField label="Noise" unit={isDepth ? 'm' : 'of 1'} {...bind('noise')} />
    </>
  );
}

function LidarSettings(props: SettingsProps<LidarModel>): React.JSX.Element {
  const bind = binder(props);
  const { change } = props;
  const { fan, clockwise } = props.sensor;
  const pitch = { least: -90, most: 90 };
  return (
    <>
      <NumberField label="Columns" unit="" {...COUNT} {...bind('yawSamples')} />
      <NumberField label="Rows" unit="" {...COUNT} {...bind('pitchSamples')} />
      <AngleField label="Lowest pitch" {...pitch} {...bind('minPitch')} />
      <AngleField label="Highest pitch" {...pitch} {...bind('maxPitch')} />
      <NumberField label="Nearest" unit="m" least={0} {...bind('near')} />
      <NumberField label="Farthest" unit="m" least={0} {...bind('far')} />
      <ChoiceField
        label="Sweep"
        options={SWEEPS}
        value={fan ? 'fan' : clockwise ? 'clockwise' : 'counter'}
        onChange={(sweep) =>
          change(() => ({
            fan: sweep === 'fan' ? HALF_FAN : undefined,
            clockwise: sweep === 'clockwise',
          }))
        }
      />
      <NoiseField label="Noise" unit="m" {...bind('noise')} />
      {fan ? (
        ['First yaw', 'Last yaw'].map((label, end) => (
          <AngleField
            key={label}
            label={label}
            least={-360}
            most={360}
            value={fan[end]}
            onChange={(yaw) => change(() => ({ fan: end === 0 ? [yaw, fan[1]] : [fan[0], yaw] }))}
          />
        ))
      ) : (
        <NumberField label="Spin rate" unit="Hz" least={0.01} {...bind('spinRate')} />
      )}
    </>
  );
}

export function SensorSettings(props: SettingsProps<SensorModel>): React.JSX.Element {
  const { type } = props.sensor;
  if (type === 'imu') return <ImuSettings {...(props as SettingsProps<ImuModel>)} />;
  if (type === 'spinning_lidar') return <LidarSettings {...(props as SettingsProps<LidarModel>)} />;
  return <CameraSettings {...(props as SettingsProps<CameraModel>)} />;
}
