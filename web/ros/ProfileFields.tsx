import { JOY, TRIGGERS, TWIST, TWIST_STAMPED } from '../../worker/bridge/profile/profile.ts';
import { ChoiceField, Section, TextField } from '../editor/fields.tsx';
import { parseNumber } from '../editor/parse.ts';
import { type Path, readerOf, type RosName, withValues } from './profile-text.ts';

const DRIVES: string[] = [TWIST, TWIST_STAMPED, JOY];
const AXES = [
  ['Forward', 'm/s'],
  ['Sideways', 'm/s'],
  ['Turning', 'rad/s'],
];
const FIRST_SPEEDS = [0.5, 0.3, 1];
/** Each key's caption, and the end of its type's name. */
const TOPICS = [
  ['joint_states', 'Joint states', '/JointState'],
  ['odom', 'Odometry', '/Odometry'],
  ['battery', 'Battery', '/BatteryState'],
  ['robot_description', 'Description', 'std_msgs/msg/String'],
  ['tf', 'Transforms', '/TFMessage'],
  ['tf_static', 'Fixed transforms', '/TFMessage'],
];
const ORDERS = ['wxyz', 'xyzw'].map((order) => [order, order] as const);

interface ProfileFieldsProps {
  text: string;
  names: RosName[];
  onChange: (text: string) => void;
}

export function ProfileFields({ text, names, onChange }: ProfileFieldsProps): React.JSX.Element {
  const read = readerOf(text);
  if (!read) return <p className="note">The form comes back when the text can be read.</p>;
  const edit = async (...edits: [Path, unknown][]): Promise<undefined> => {
    onChange(withValues(text, ...edits));
  };
  const named = (...types: string[]): string[] =>
    names.filter(({ type }) => types.some((end) => type.endsWith(end))).map(({ name }) => name);
  const nameField = (path: Path, label: string, ...types: string[]): React.JSX.Element => (
    <TextField
      key={path.join()}
      label={label}
      value={read(path)}
      placeholder="None"
      suggestions={named(...types)}
      onChange={(name) => edit([path, name.trim() || undefined])}
    />
  );
  const [topic, type] = [read(['drive', 'topic']), read(['drive', 'type'])];

  /** A topic that the robot lists brings its type along. */
  function driveOn(name: string): Promise<undefined> {
    if (!name) return edit([['drive'], undefined]);
    const listed = names.find((one) => one.name === name && DRIVES.includes(one.type));
    const speeds: [Path, unknown][] = topic ? [] : [[['drive', 'max_speed'], FIRST_SPEEDS]];
    return edit(
      [['drive', 'topic'], name],
      [['drive', 'type'], listed?.type ?? (type || TWIST)],
      ...speeds,
    );
  }

  return (
    <div>
      <Section title="Driving">
        <TextField
          label="Command topic"
          value={topic}
          placeholder="None"
          suggestions={named(...DRIVES)}
          onChange={(name) => driveOn(name.trim())}
        />
        {topic && (
          <ChoiceField
            label="Command type"
            value={type.replace(/^(\w+)\/(\w+)$/, '$1/msg/$2')}
            options={DRIVES.map((one) => [one, one.replace(/.*\//, '')])}
            onChange={(chosen) => edit([['drive', 'type'], chosen])}
          />
        )}
      </Section>
      {topic && (
        <Section title="Top speed" columns={3}>
          {AXES.map(([label, unit], axis) => (
            <TextField
              key={label}
              label={`${label} top speed`}
              caption={label}
              unit={type.endsWith('/Joy') ? 'of 1' : unit}
              value={read(['drive', 'max_speed', axis])}
              onChange={(typed) => edit([['drive', 'max_speed', axis], parseNumber(typed, {})])}
            />
          ))}
        </Section>
      )}
      {read(['interface']) === 'raibo' && (
        <Section title="Raibo">
          {nameField(['topics', 'robot_state'], 'State', '/RobotState')}
          <ChoiceField
            label="Quaternion order"
            value={read(['raibo', 'quaternion_order'])}
            options={ORDERS}
            onChange={(order) => edit([['raibo', 'quaternion_order'], order])}
          />
        </Section>
      )}
      <Section title="Topics">
        {TOPICS.map(([key, label, end]) => nameField(['topics', key], label, end))}
      </Section>
      <Section title="Services" columns={3}>
        {['stop', ...TRIGGERS].map((key) =>
          nameField(['services', key], key, 'std_srvs/srv/Trigger', 'std_srvs/srv/Empty'),
        )}
      </Section>
    </div>
  );
}
