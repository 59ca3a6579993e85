import { quote } from '../../formats/problem.ts';
import type { ParameterContainer } from '../../parameters/container.ts';
import { parseValue } from '../../parameters/value-text.ts';
import { ParameterError, type ParameterInput } from '../../parameters/value.ts';

/** Sets parameters that a controller has declared. A path that it has not is refused. */
export function overrideParameters(
  parameters: ParameterContainer,
  overrides: Readonly<Record<string, ParameterInput>>,
): void {
  const declared = parameters.describe();
  for (const [path, value] of Object.entries(overrides)) {
    const description = declared.find((other) => other.path === path);
    if (!description) {
      const known = declared.map((other) => other.path).join(', ') || 'none';
      throw new ParameterError(path, `the controller has no such parameter. It has ${known}.`);
    }
    parameters.assign({
      [path]: typeof value === 'string' ? parseValue(description, value) : value,
    });
  }
}

/** From `PATH=VALUE` each. Throws a `RangeError`. */
export function parseOverrides(assignments: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    assignments.map((assignment) => {
      const [, path, value] = /^\s*([^\s=]+)\s*=\s*(.*?)\s*$/s.exec(assignment) ?? [];
      if (path) return [path, value];
      throw new RangeError(`${quote(assignment)} is not PATH=VALUE, such as mpc/gait=walk.`);
    }),
  );
}
