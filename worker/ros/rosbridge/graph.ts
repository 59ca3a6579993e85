// A rosbridge server announces nothing, so its topics, services and actions are asked for in rounds.
import { formatCount } from '../../formats/limits.ts';
import { quote } from '../../formats/problem.ts';
import { partOf } from '../../network/action.ts';
import type { Layout } from '../../network/directory.ts';
import { assumedCodec, codecFromText, lazyLayout, qualified } from '../layouts.ts';
import { ROS_LIMITS } from '../limits.ts';
import type { RosAction, RosService, RosTopic } from '../ros-peer.ts';
import { type Fields, isName, listOf, malformed, textOf } from '../untrusted.ts';
import { inTurns } from './calls.ts';
import type { Part, Rosapi } from './rosapi.ts';

/** Every node has these, which saves a question for each. */
const NODE_SERVICES = new Map([
  ['describe_parameters', 'DescribeParameters'],
  ['get_parameter_types', 'GetParameterTypes'],
  ['get_parameters', 'GetParameters'],
  ['list_parameters', 'ListParameters'],
  ['set_parameters', 'SetParameters'],
  ['set_parameters_atomically', 'SetParametersAtomically'],
]);

/** What rosapi gives in place of a text that it could not find. */
const NO_TEXT = '# failed to get full definition text';

export interface DescribedTopic extends RosTopic {
  /** Whether the layout is only our own for that type's name, which releases of ROS change. */
  readonly isAssumed: boolean;
}

function typesByName({ topics, types }: Fields): Map<string, string> {
  const entries = listOf(topics).map((name, index) => [name, listOf(types)[index]]);
  const usable = entries.filter((entry): entry is string[] => entry.every(isName));
  return new Map(usable.map(([name, type]) => [name, qualified(type, 'msg')]));
}

export class Graph {
  readonly topics = new Map<string, DescribedTopic>();
  readonly services = new Map<string, RosService>();
  readonly actions = new Map<string, RosAction>();
  readonly #rosapi: Rosapi;
  readonly #onChange: (names: string[]) => void;
  readonly #warn: (error: Error) => void;
  #isCrowded = false;
  /** Actions whose type this rosapi cannot tell. */
  #untyped = new Set<string>();

  constructor(rosapi: Rosapi, onChange: (names: string[]) => void, warn: (error: Error) => void) {
    this.#rosapi = rosapi;
    this.#onChange = onChange;
    this.#warn = warn;
  }

  /** Takes the answer of `/rosapi/topics`, and asks for the rest. */
  async refresh(topics: Fields): Promise<void> {
    const work = [this.#refreshTopics(typesByName(topics)), this.#refreshCallables()];
    // Both end before the next round, even if one fails.
    await Promise.allSettled(work);
    await Promise.all(work);
  }

  async #refreshCallables(): Promise<void> {
    const { services } = await this.#rosapi.ask('services');
    const names = listOf(services).filter(isName);
    this.#rosapi.note(names);
    if (services !== undefined) await this.#refreshServices(names);
    await this.#refreshActions();
  }

  async #refreshTopics(types: Map<string, string>): Promise<void> {
    let texts: Promise<Map<string, string>> | undefined;
    const isCurrent = ({ name, type }: RosTopic): boolean => types.get(name) === type;
    await this.#update(this.topics, [...types.keys()], isCurrent, async (name) => {
      const type = types.get(name) ?? '';
      const text = (await (texts ??= this.#fullTexts())).get(type);
      const read =
        text === undefined
          ? await this.#rosapi.describe(type, '')
          : () => codecFromText(type, text);
      const layout = lazyLayout(name, read ?? (() => assumedCodec(type)));
      return { name, type, layout, isAssumed: !read };
    });
  }

  async #fullTexts(): Promise<Map<string, string>> {
    const answer = await this.#rosapi.ask('topics_and_raw_types').catch((): Fields => ({}));
    const texts = new Map<string, string>();
    for (const [index, text] of listOf(answer.typedefs_full_text).entries()) {
      if (typeof text === 'string' && !text.startsWith(NO_TEXT))
        texts.set(qualified(textOf(listOf(answer.types)[index]), 'msg'), text);
    }
    return texts;
  }

  async #refreshServices(listed: string[]): Promise<void> {
    const all = new Set(listed);
    // The type of `get_type_description` has bounded strings, whose details end rosapi.
    const names = listed.filter((name) => !/^\/rosapi\/|\/get_type_description$/.test(name));
    await this.#update(
      this.services,
      names,
      () => true,
      async (name) => {
        const cut = name.lastIndexOf('/') + 1;
        const isOfNode = all.has(`${name.slice(0, cut)}set_parameters_atomically`);
        const known = isOfNode ? NODE_SERVICES.get(name.slice(cut)) : undefined;
        const given = known
          ? `rcl_interfaces/${known}`
          : (await this.#rosapi.ask('service_type', { service: name })).type;
        if (!isName(given)) return undefined;
        const type = qualified(given, 'srv');
        const [request, response] = await this.#layouts(name, type, ['_Request', '_Response']);
        return { name, type, request, response };
      },
    );
  }

  async #refreshActions(): Promise<void> {
    const names = listOf((await this.#rosapi.ask('action_servers')).action_servers).filter(isName);
    this.#untyped = new Set(names.filter((name) => this.#untyped.has(name)));
    await this.#update(
      this.actions,
      names,
      () => true,
      async (name) => {
        if (this.#untyped.has(name)) return undefined;
        const given =
          (await this.#rosapi.ask('action_type', { action: name })).type ??
          (await this.#rosapi.ask('topic_type', { topic: partOf(name, 'feedback') })).type;
        if (!isName(given)) {
          this.#untyped.add(name);
          const remedy = 'Update rosbridge_suite to a release that has /rosapi/action_type.';
          this.#warn(
            new Error(
              `The action ${quote(name)} is left out, since its type is unknown. ${remedy}`,
            ),
          );
          return undefined;
        }
        const type = qualified(given.replace(/_FeedbackMessage$/, ''), 'action');
        const [goal, result, feedback] = await this.#layouts(name, type, [
          '_Goal',
          '_Result',
          '_Feedback',
        ]);
        return { name, type, goal, result, feedback };
      },
    );
  }

  #layouts(name: string, type: string, parts: Part[]): Promise<Layout[]> {
    return inTurns(parts, async (part) =>
      lazyLayout(name, await this.#rosapi.describePart(type, part)),
    );
  }

  /** Changes `entries` at one stroke. One that cannot be made is tried again in the next round. */
  async #update<Entry extends { readonly name: string }>(
    entries: Map<string, Entry>,
    listed: string[],
    isCurrent: (entry: Entry) => boolean,
    make: (name: string) => Promise<Entry | undefined>,
  ): Promise<void> {
    const names = new Set(listed.slice(0, ROS_LIMITS.entries));
    if (listed.length > ROS_LIMITS.entries && !this.#isCrowded) {
      this.#isCrowded = true;
      this.#warn(
        malformed(`more than ${formatCount(ROS_LIMITS.entries)} names, so some are left out`),
      );
    }
    const stale = [...entries.values()].filter(
      (entry) => !names.has(entry.name) || !isCurrent(entry),
    );
    const gone = new Set(stale.map(({ name }) => name));
    const wanted = [...names].filter((name) => gone.has(name) || !entries.has(name));
    const made = await inTurns(wanted, (name) => make(name).catch(() => undefined));
    const fresh = made.filter((entry) => entry !== undefined);
    for (const name of gone) entries.delete(name);
    for (const entry of fresh) entries.set(entry.name, entry);
    if (gone.size + fresh.length > 0) this.#onChange([...gone, ...fresh.map(({ name }) => name)]);
  }
}
