import { shortTypeName } from '../../worker/messages/type-name.ts';
import { OPERATIONS } from '../../worker/safety/messages.ts';
import { LISTS } from './browse.ts';
import { COMMANDS, findCommand } from './commands.ts';
import { offers, type OfferKind } from './offers.ts';
import type { Session } from './session.ts';

/** The line editor prints candidates as they are, so a peer's are held to visible characters. */
const PLAIN_WORD = /^[^\s\p{C}]+$/u;

/** What the last word of `line` may become, and that word: the answer that readline wants. */
export async function complete(session: Session, line: string): Promise<[string[], string]> {
  const before = line.trimStart().split(/\s+/);
  const word = before.pop()!;
  const slash = before.length === 1 && word.startsWith('/') ? '/' : '';
  const all = await candidates(session, before).catch(() => []);
  const matches = [...new Set(all)]
    .map((candidate) => slash + candidate)
    .filter((candidate) => candidate.startsWith(word) && PLAIN_WORD.test(candidate))
    .sort();
  return [matches.length === 1 ? [`${matches[0]} `] : matches, word];
}

async function candidates(session: Session, before: string[]): Promise<readonly string[]> {
  const { peer, network, subscriptions } = session;
  const names = (kind?: OfferKind): string[] =>
    offers(peer?.connection, kind).map(({ name }) => name);
  if (before.length === 0) return COMMANDS.map(({ name }) => name);

  switch (`${findCommand(before[0])?.name} ${before.length}`) {
    case 'list 1':
      return LISTS;
    case 'con 1':
      return network.getAllConnections().map(({ id }) => id);
    case 'sub 1':
      return names('topic');
    case 'sub 2':
      return ['time'];
    case 'unsub 1':
      return [...subscriptions].map(({ topic }) => topic);
    case 'call 1':
      return names('service');
    case 'safety 1':
      return OPERATIONS;
    case 'goal 1':
      return names('action');
    case 'show 1':
      return names();
    case 'pub 1':
      return [...names('input'), ...(peer?.publishers.keys() ?? []), 'vel_cmd/console'];
    case 'pub 2':
      return [...network.registry.types(), ...offers(peer?.connection).map(({ type }) => type)]
        .filter((type) => type.includes('/msg/'))
        .map(shortTypeName);
    case 'param 1':
      return (await session.parameters()).map(({ path }) => path);
    case 'param 2': {
      const wanted = before[1].replace(/^\/+/, '');
      const parameter = (await session.parameters()).find(({ path }) => path === wanted);
      return parameter?.options ?? (parameter?.dtype === 'bool' ? ['true', 'false'] : []);
    }
    default:
      return [];
  }
}
