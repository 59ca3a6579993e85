import { describe, expect, it } from 'vitest';
import {
  difference,
  largest,
  randomVector,
  relativeError,
  seededRandom,
} from '../../../testing/numbers.ts';
import { openNetwork } from '../../../testing/training.ts';
import { networkToOnnx } from './export-policy.ts';
import { FAMILIES, Network } from './network.ts';
import { Random } from './random.ts';
import { cloningLoss, writeSample } from './samples.ts';

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Sizes that are no multiples of the kernel's four rows and eight columns. */
const SHAPE = { observations: 5, actions: 4, experts: 3, hiddenWidth: 9, block: 2 };
const BATCH = 7;

function networkOf(shape, batch = 1) {
  const network = new Network(shape, batch);
  network.initialize(new Random(1, 0));
  return network;
}

/** The network as its definition has it, in double precision. */
function reference(
  { family, observations, actions, experts, hiddenWidth },
  parameters,
  observation,
) {
  let at = 0;
  const take = (count) => parameters.slice(at, (at += count));
  const affine = (x, outputs) => {
    const rows = repeat(outputs, () => take(x.length));
    return take(outputs).map((bias, i) => bias + dot(rows[i], x));
  };
  const part = (hidden, outputs) =>
    affine(
      family.startsWith('nonlinear') ? affine(observation, hidden).map(Math.tanh) : observation,
      outputs,
    );
  if (!family.endsWith('mixture')) return { output: part(hiddenWidth, actions) };
  const outputs = repeat(experts, () => part(hiddenWidth, actions));
  const powers = part(Math.floor((observations + experts) / 2), experts).map(Math.exp);
  const shares = powers.map((power) => power / powers.reduce((a, b) => a + b));
  return {
    shares,
    output: repeat(actions, (j) =>
      dot(
        shares,
        outputs.map((y) => y[j]),
      ),
    ),
  };
}

/** With M and the curvature in blocks of two, as the shape promises. */
function randomSample(random, expert) {
  const n = SHAPE.actions;
  const blocks = () => repeat(n, (i) => repeat(n, (j) => (i >> 1 === j >> 1 ? random() : 0)));
  const root = blocks();
  const [about, slope, b] = repeat(3, () => randomVector(random, n));
  const curvature = root.map((row) => root.map((other) => dot(row, other)));
  const observation = randomVector(random, SHAPE.observations, 2);
  return { expert, observation, about, value: random(), slope, curvature, M: blocks(), b };
}

const SCALE = [2, 0.5, 1, 3];
const CLONING_WEIGHTS = [1, 0.2, 3, 0.7];
const LOSSES = {
  hamiltonian: (du, { value, slope, curvature }) =>
    value +
    dot(slope, du) +
    dot(
      du,
      curvature.map((row) => dot(row, du)),
    ) /
      2,
  cloning: (du) =>
    dot(
      CLONING_WEIGHTS,
      du.map((value) => value ** 2),
    ),
  none: () => 0,
};

describe.each(FAMILIES)('a %s policy', (family) => {
  const shape = { ...SHAPE, family };
  const cases = [
    ['hamiltonian', 0],
    ['cloning', 0],
  ];
  if (family.endsWith('mixture')) cases.push(['none', 1], ['hamiltonian', 0.7]);

  it.each(cases)(
    'has the gradient that finite differences give, for %s and a gate weight of %d',
    (loss, gateWeight) => {
      const network = networkOf(shape, BATCH);
      const random = seededRandom(3);
      const samples = repeat(BATCH, (i) => randomSample(random, i % SHAPE.experts));
      samples.forEach((sample, i) => {
        const weights = CLONING_WEIGHTS.map((weight) => (loss === 'none' ? 0 : weight));
        const terms = loss === 'hamiltonian' ? sample : cloningLoss(sample.about, weights);
        const row = network.samples.subarray(i * network.sampleSize, (i + 1) * network.sampleSize);
        writeSample(row, shape, sample, terms, sample, SCALE);
      });
      const total = (parameters) =>
        samples.reduce((sum, sample) => {
          const { output, shares } = reference(shape, parameters, sample.observation);
          const action = output.map((y, i) => SCALE[i] * y);
          const du = sample.M.map((row, i) => dot(row, action) + sample.b[i] - sample.about[i]);
          const entropy = shares ? -Math.log(shares[sample.expert] + 1e-8) : 0;
          return sum + (LOSSES[loss](du, sample) + gateWeight * entropy) / BATCH;
        }, 0);

      const parameters = [...network.read('parameters')];
      const h = 1e-5;
      const slopes = parameters.map(
        (value, i) =>
          (total(parameters.with(i, value + h)) - total(parameters.with(i, value - h))) / (2 * h),
      );
      const found = network.findGradient(gateWeight);
      expect(found.loss + gateWeight * found.gateLoss).toBeCloseTo(total(parameters), 4);
      expect(largest(slopes)).toBeGreaterThan(0.01);
      expect(relativeError(network.read('gradient'), slopes)).toBeLessThan(1e-5);
    },
  );

  it('gives the same outputs as its ONNX file does in onnxruntime-web, to 1e-5', async () => {
    const network = networkOf({ ...shape, observations: 36, actions: 24, hiddenWidth: 0 });
    const random = seededRandom(4);
    const [observationScale, actionScale] = [36, 24].map((n) => randomVector(random, n, 2));
    const model = networkToOnnx(network, { observationScale, actionScale });
    const observations = [{ term: 'constant', values: observationScale }];
    for (const action of network.gated ? [0, 1] : [0]) {
      const manifest = { model: 'policy.onnx', joints: [], observations, tensors: { action } };
      const runtime = await openNetwork({ manifest, model, externalData: [] });
      for (const size of [0, 0.01, 1, 3]) {
        runtime.observation.set(randomVector(random, 36, size));
        const output = network.run(
          runtime.observation.map((value, i) => value * observationScale[i]),
        );
        const ours = action === 0 ? output.map((y, i) => y * actionScale[i]) : network.shares();
        expect(difference(await runtime.run(), ours)).toBeLessThan(1e-5);
      }
      await runtime.close();
    }
  });
});

it("has OCS2's numbers of parameters at its sizes", () => {
  const count = (shape) =>
    networkOf({ hiddenWidth: 0, block: 3, ...shape }).read('parameters').length;
  expect(count({ family: 'linear', observations: 10, actions: 3, experts: 1 })).toBe(33);
  expect(count({ family: 'nonlinear_mixture', observations: 36, actions: 24, experts: 3 })).toBe(
    6325,
  );
});

it('has a tanh that is right from zero to saturation, and passes NaN on', () => {
  const network = new Network({
    family: 'nonlinear',
    observations: 1,
    actions: 1,
    hiddenWidth: 1,
    block: 1,
  });
  network.write('parameters', Float32Array.of(1, 0, 1, 0));
  const inputs = [...repeat(2001, (i) => Math.fround(i / 80 - 12.5)), 1e-6, 1e30, -1e30];
  expect(
    difference(
      inputs.map((x) => network.run([x])[0]),
      inputs.map(Math.tanh),
    ),
  ).toBeLessThan(4e-7);
  expect(network.run([NaN])[0]).toBeNaN();
});

describe('Adam', () => {
  it.each([Infinity, 0.5])(
    'takes the steps of its paper, with the gradient clipped to %d',
    (limit) => {
      const network = networkOf({ ...SHAPE, family: 'nonlinear' });
      const random = seededRandom(5);
      let parameters = [...network.read('parameters')];
      let [m, v] = repeat(2, () => parameters.map(() => 0));
      for (let t = 1; t <= 20; t++) {
        const gradient = Float32Array.from(
          randomVector(random, parameters.length, t % 2 ? 1 : 0.02),
        );
        network.write('gradient', gradient);
        const length = Math.hypot(...gradient);
        expect(network.descend(t, 0.01, limit)).toBeCloseTo(length, 4);
        const g = [...gradient].map((slope) => slope * Math.min(1, limit / length));
        m = m.map((mean, i) => 0.9 * mean + 0.1 * g[i]);
        v = v.map((mean, i) => 0.999 * mean + 0.001 * g[i] ** 2);
        parameters = parameters.map(
          (value, i) =>
            value - (0.01 * m[i]) / (1 - 0.9 ** t) / (Math.sqrt(v[i] / (1 - 0.999 ** t)) + 1e-8),
        );
      }
      expect(difference(network.read('parameters'), parameters)).toBeLessThan(1e-6);
    },
  );

  it('leaves the network alone if the gradient is not finite', () => {
    const network = networkOf({ ...SHAPE, family: 'linear' });
    const before = network.read('parameters');
    network.write('gradient', before.with(3, NaN));
    expect(network.descend(1, 0.01, 1)).toBeNaN();
    expect([network.read('parameters'), largest(network.read('mean'))]).toEqual([before, 0]);
  });
});
