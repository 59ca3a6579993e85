import { expect, onTestFinished } from 'vitest';

/** For a limit that would take minutes to reach: checks its value, and lowers it for this test. */
export function lower(limits: object, name: string, stated: unknown, value: unknown): void {
  expect(limits).toMatchObject({ [name]: stated });
  Object.assign(limits, { [name]: value });
  onTestFinished(() => void Object.assign(limits, { [name]: stated }));
}

/** `attempt` must succeed at `limit`, and throw or reject with `refusal` at one more. */
export async function expectLimit(
  limit: number,
  refusal: string | RegExp,
  attempt: (amount: number) => unknown,
): Promise<void> {
  await attempt(limit);
  await expect(
    Promise.resolve(limit + 1)
      .then(attempt)
      .then(() => 'taken'),
  ).rejects.toThrow(refusal);
}
