// A robot definition for MPC-Net, which docs/training.md walks through.
//   sultana train examples/cart-pole/cart-pole.js --out cart-pole
//   sultana rollout cart-pole/policy.yaml --robot examples/cart-pole/cart-pole.urdf --push 1,0.5,0

// As in cart-pole.urdf: kg, kg, m and m/s².
const [CART, BOB, LENGTH, GRAVITY] = [1, 0.2, 0.5, 9.81];
// The state is the cart's position, the pole's angle from upright, and their rates. The input is a force.
const STATE_WEIGHTS = [10, 20, 2, 1];
const FORCE_WEIGHT = 0.1;
const NUDGE = 1e-6;

function flow([, angle, speed, rate], force) {
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const cart = (force + BOB * sin * (LENGTH * rate ** 2 - GRAVITY * cos)) / (CART + BOB * sin ** 2);
  return [speed, rate, cart, (GRAVITY * sin - cart * cos) / LENGTH];
}

/** Fills in f, and if asked the derivatives of f and of the cost L. Returns L. */
function evaluate(_time, x, [force], terms, derivatives) {
  const rates = flow(x, force);
  terms.flow.set(rates);
  if (derivatives) {
    const slope = (nudged, i) => (nudged[i] - rates[i]) / NUDGE;
    STATE_WEIGHTS.forEach((weight, j) => {
      const nudged = flow(x.with(j, x[j] + NUDGE), force);
      terms.A.forEach((row, i) => (row[j] = slope(nudged, i)));
      terms.q[j] = weight * x[j];
      terms.Q[j][j] = weight;
    });
    const pushed = flow(x, force + NUDGE);
    terms.B.forEach((row, i) => (row[0] = slope(pushed, i)));
    terms.r[0] = FORCE_WEIGHT * force;
    terms.R[0][0] = FORCE_WEIGHT;
  }
  const tracking = STATE_WEIGHTS.reduce((sum, weight, i) => sum + weight * x[i] ** 2, 0);
  return (tracking + FORCE_WEIGHT * force ** 2) / 2;
}

export default {
  name: 'cart-pole',
  defaults: { iterations: 4000, rounds: 5, tasks: 4, evaluations: 2 },

  create: () => ({
    mpc: { states: 4, inputs: 1, horizon: 2, timeStep: 0.04, penalty: 100, evaluate },
    period: 0.01,
    solveEvery: 0.2,
    observationScale: [1, 4, 1, 1],
    // An action has a number for each joint. The input is the first, and the hinge gets none.
    actionScale: [20, 0],
    spread: [0.1, 0.03, 0.1, 0.1],
    cloningWeights: [FORCE_WEIGHT],
    manifest: {
      joints: ['rail', 'hinge'],
      observations: [{ term: 'jointPositions' }, { term: 'jointVelocities' }],
      action: { kind: 'torque' },
    },
    sampleTask: (random) => ({
      state: Float64Array.from([1, 0.25, 0.5, 0.5], (most) => random.within(most)),
      observe: (_time, x) => x,
      isValid: (_time, [position, angle]) => Math.abs(position) < 5 && Math.abs(angle) < 1,
    }),
  }),
};
