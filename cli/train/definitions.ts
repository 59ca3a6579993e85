import { pathToFileURL } from 'node:url';
import { quote, SourceError } from '../../worker/formats/problem.ts';
import type { RobotDefinition } from '../../worker/learning/mpcnet/definition.ts';
import { DEFINITIONS } from '../../worker/learning/mpcnet/robots/index.ts';
import { toError } from '../../worker/network/errors.ts';
import { UsageError } from '../command.ts';

/** One of ours by its name, or the default export of a JavaScript file. */
export async function findDefinition(given: string): Promise<RobotDefinition> {
  const own = DEFINITIONS.find(({ name }) => name === given.toLowerCase());
  if (own) return own;
  if (!/\.m?js$/i.test(given))
    throw new UsageError(
      `There is no robot ${quote(given)}. Give ${DEFINITIONS.map(({ name }) => name).join(', ')} or a .js file that defines one.`,
    );
  const refusal = (cause: string): SourceError =>
    new SourceError({ file: given }, cause, 'See "Adding a robot" in docs/training.md.');
  const module = (await import(pathToFileURL(given).href).catch((error: unknown) => {
    throw refusal(`it cannot be loaded: ${toError(error).message}`);
  })) as { default?: Partial<RobotDefinition> };
  const { name, create } = module.default ?? {};
  if (typeof name === 'string' && typeof create === 'function')
    return { defaults: {}, ...module.default, name, create };
  throw refusal('its default export needs a name and a function create');
}
