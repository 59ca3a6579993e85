// The limits of a robot's node, each from just beyond it.
import { expect, it } from 'vitest';
import { ParameterContainer } from '../parameters/container.ts';
import { toMeshSet } from './description.ts';
import { declareSettings } from './settings.ts';

it('publishes 60 MB of meshes, and leaves out only those that do not fit', () => {
  // A part counts for 128 bytes besides its arrays.
  const mesh = (bytes) => ({ parts: [{ positions: new Float32Array((bytes - 128) / 4) }] });
  const sizes = { first: 60 * 2 ** 20 - 1000, over: 1004, last: 1000 };
  const meshes = new Map(Object.entries(sizes).map(([uri, bytes]) => [uri, mesh(bytes)]));
  expect(toMeshSet({ meshes }).meshes.map(({ uri }) => uri)).toEqual(['first', 'last']);
});

it('takes commands from 32 topics', () => {
  const parameters = new ParameterContainer();
  const settings = declareSettings(parameters, 100);
  const topics = Array.from({ length: 33 }, (_, i) => `vel_cmd/t${i}`);
  parameters.assign({ command_source_topics: topics });
  expect(settings.arbiter().sources.map(({ topic }) => topic)).toEqual(topics.slice(0, 32));
});
