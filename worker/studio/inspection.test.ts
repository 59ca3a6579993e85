import { expect, it } from 'vitest';
import { World } from '../simulation/world.ts';
import { readContacts, readInertials } from './inspection.ts';

it.each([true, false])('gives the forces that hold a body up (ground first: %s)', async (first) => {
  const world = await World.create();
  const gravity = [1, -2, -9];
  world.setGravity(gravity);
  if (first) world.addGround();
  world.addBox(1, 1, 0.2, 3).setPosition([0, 0, 0.1]);
  if (!first) world.addGround();
  for (let step = 0; step < 20; step++) world.integrate();

  const contacts = [...readContacts(world)];
  const total = (at) => contacts.filter((_, i) => i % 6 === at).reduce((sum, value) => sum + value);
  expect(contacts).toHaveLength(4 * 6);
  expect([2, 3, 4, 5].map(total)).toEqual([0, ...gravity].map((g) => expect.closeTo(-3 * g, 1)));
});

it('gives a body’s mass as it is now', async () => {
  const ball = (await World.create()).addSphere(1, 5);
  ball.setMass(7);
  expect([...readInertials(ball)]).toEqual(
    [7, 0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2].map((value) => expect.closeTo(value)),
  );
});
