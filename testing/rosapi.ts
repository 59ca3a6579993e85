// The services that come with any graph behind rosbridge: rosapi's, and each node's for parameters.
import type { RobotParameter, RosRobot, TheirCodec, Values } from './ros-robot.ts';

export interface RosapiAction {
  type: string;
  /** Of the goal, the result and the feedback. */
  codecs: TheirCodec[];
}

interface Robot extends RosRobot {
  actions: ReadonlyMap<string, RosapiAction>;
  uninstalled: ReadonlySet<string>;
  options: { without?: string[]; nodeServices?: boolean };
}

type Handlers = Record<string, (request: Values) => object>;

const PYTHON_TYPES: Record<string, string> = {
  bool: 'boolean',
  float32: 'float',
  float64: 'double',
  time: 'builtin_interfaces/Time',
  duration: 'builtin_interfaces/Duration',
};

function typedefs(type: string, codec: TheirCodec): Values[] {
  return codec.definitions().map(({ name, definitions }, index) => {
    const fields = definitions.filter(({ isConstant }) => !isConstant);
    return {
      type: index === 0 ? type.replace(/\/\w+\//, '/') : name,
      fieldnames: fields.map((field) => field.name),
      fieldtypes: fields.map((field) => PYTHON_TYPES[field.type] ?? field.type),
      fieldarraylen: fields.map((field) => (field.isArray ? (field.arrayLength ?? 0) : -1)),
    };
  });
}

const KINDS =
  'bool integer double string byte_array bool_array integer_array double_array string_array'.split(
    ' ',
  );

/** As an rcl_interfaces/msg/ParameterValue. */
export function describeParameter(parameter: RobotParameter | undefined): Values {
  if (!parameter) return { type: 0 };
  const { value, isReal } = parameter;
  if (value instanceof Uint8Array) return { type: 5, byte_array_value: [...value] };
  const items = [value].flat();
  const word =
    typeof items[0] === 'number'
      ? isReal
        ? 'double'
        : 'integer'
      : typeof items[0] === 'boolean'
        ? 'bool'
        : 'string';
  const kind = Array.isArray(value) ? `${word}_array` : word;
  const held = word === 'integer' ? items.map(BigInt) : items;
  return {
    type: KINDS.indexOf(kind) + 1,
    [`${kind}_value`]: Array.isArray(value) ? held : held[0],
  };
}

function nodeServices(robot: Robot, node: string): Handlers {
  const prefix = `${node}.`;
  return {
    list_parameters() {
      const own = [...robot.parameters.keys()].filter((name) => name.startsWith(prefix));
      return { result: { names: own.map((name) => name.slice(prefix.length)), prefixes: [] } };
    },
    get_parameters({ names }) {
      const found = (names as string[]).map((name) => robot.parameters.get(prefix + name));
      return { values: found.includes(undefined) ? [] : found.map(describeParameter) };
    },
    set_parameters({ parameters }) {
      for (const { name, value } of parameters as { name: string; value: Values }[]) {
        const kind = KINDS[Number(value.type) - 1];
        const given = value[`${kind}_value`] as number[];
        robot.setParameter(
          prefix + name,
          kind === 'byte_array' ? Uint8Array.from(given) : given,
          kind.startsWith('double'),
        );
      }
      return { results: [] };
    },
    set_parameters_atomically: () => ({}),
  };
}

function rosapi(robot: Robot, services: () => string[]): Handlers {
  const topics = [...robot.topics.values()];
  const typed = [...topics, ...robot.services.values(), ...robot.actions.values()];
  const listing = { topics: topics.map(({ name }) => name), types: topics.map(({ type }) => type) };
  function details<T extends { type: string }>(
    among: Iterable<T>,
    suffix: string,
    codecOf: (found: T) => TheirCodec,
  ) {
    return ({ type }: Values): object => {
      if (robot.uninstalled.has(type as string))
        robot.errors.push(new Error(`rosapi died of ${type as string}`));
      return {
        typedefs: typedefs(
          (type as string) + suffix,
          codecOf([...among].find((each) => each.type === type)!),
        ),
      };
    };
  }
  const keyOf = (name: unknown): string => (name as string).replace(':', '.');
  return {
    topics: () => listing,
    topics_and_raw_types: () => ({
      ...listing,
      typedefs_full_text: topics.map(({ type, codec }) =>
        robot.uninstalled.has(type)
          ? `# failed to get full definition text for ${type}: unknown package`
          : codec.schema,
      ),
    }),
    interfaces: () => ({
      interfaces: typed.map(({ type }) => type).filter((type) => !robot.uninstalled.has(type)),
    }),
    services: () => ({ services: services() }),
    service_type: ({ service }) => ({ type: robot.services.get(service as string)?.type ?? '' }),
    topic_type: ({ topic }) => ({ type: robot.topics.get(topic as string)?.type ?? '' }),
    action_servers: () => ({ action_servers: [...robot.actions.keys()] }),
    action_type: ({ action }) => ({ type: robot.actions.get(action as string)?.type ?? '' }),
    message_details: details(topics, '', ({ codec }) => codec),
    service_request_details: details(robot.services.values(), '_Request', ({ request }) => request),
    service_response_details: details(
      robot.services.values(),
      '_Response',
      ({ response }) => response,
    ),
    action_goal_details: details(robot.actions.values(), '_Goal', ({ codecs }) => codecs[0]),
    action_result_details: details(robot.actions.values(), '_Result', ({ codecs }) => codecs[1]),
    action_feedback_details: details(
      robot.actions.values(),
      '_Feedback',
      ({ codecs }) => codecs[2],
    ),
    get_param_names: () => ({
      names: [...robot.parameters.keys()].map((name) => name.replace('.', ':')),
    }),
    get_param({ name }) {
      const { value = null, isReal } = robot.parameters.get(keyOf(name)) ?? {};
      const text = JSON.stringify(value);
      return {
        value: isReal
          ? text.replace(/[\d.e+-]+/g, (real) => (/[.e]/.test(real) ? real : `${real}.0`))
          : text,
      };
    },
    set_param({ name, value }) {
      const text = value as string;
      robot.setParameter(
        keyOf(name),
        JSON.parse(text) as number,
        !text.includes('"') && text.includes('.'),
      );
      return {};
    },
  };
}

/** By their full names, for the robot as it is now. */
export function rosapiOf(robot: Robot): Map<string, Handlers[string]> {
  const all = new Map<string, Handlers[string]>();
  const add = (node: string, handlers: Handlers): void => {
    for (const [name, handle] of Object.entries(handlers))
      if (!robot.options.without?.includes(name)) all.set(`${node}/${name}`, handle);
  };
  add(
    '/rosapi',
    rosapi(robot, () => [...robot.services.keys(), ...all.keys()]),
  );
  if (robot.options.nodeServices)
    for (const node of new Set(Array.from(robot.parameters.keys(), (name) => name.split('.')[0])))
      add(node, nodeServices(robot, node));
  return all;
}
