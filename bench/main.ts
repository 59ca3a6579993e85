// Usage: npm run bench [-- NAME…]
import { cpus } from 'node:os';
import { ROUNDS } from './measure.ts';
import { benchCluster } from './cluster.ts';
import { benchCoder } from './coder.ts';
import { benchFirstLoad } from './first-load.ts';
import { benchLidar } from './lidar.ts';
import { benchLink } from './link.ts';
import { benchMpc } from './mpc.ts';
import { benchNetwork } from './network.ts';
import { benchPiles } from './piles.ts';
import { benchPolicy } from './policy.ts';
import { benchQuadrupeds } from './quadrupeds.ts';
import { benchRaft } from './raft.ts';
import { benchRecording } from './recording.ts';
import { benchScaling } from './scaling.ts';
import { benchSetup } from './setup.ts';
import { benchSoak } from './soak.ts';
import { benchTraining } from './training.ts';
import { benchQuadrupedTraining } from './training-quadruped.ts';
import { benchVideo } from './video.ts';
import { benchViewer } from './viewer.ts';
import { benchVisuals } from './visuals.ts';
import { benchWatchers } from './watchers/watchers.ts';

const BENCHMARKS: Record<string, () => Promise<void>> = {
  quadrupeds: benchQuadrupeds,
  piles: benchPiles,
  scaling: benchScaling,
  lidar: benchLidar,
  mpc: benchMpc,
  policy: benchPolicy,
  training: benchTraining,
  'training-quadruped': benchQuadrupedTraining,
  cluster: benchCluster,
  network: benchNetwork,
  coder: benchCoder,
  raft: benchRaft,
  link: benchLink,
  video: benchVideo,
  watchers: benchWatchers,
  recording: benchRecording,
  soak: benchSoak,
  setup: benchSetup,
  'first-load': benchFirstLoad,
  viewer: benchViewer,
  visuals: benchVisuals,
};

/** These run only when they are named. */
const LONG = ['training-quadruped', 'soak'];

// The same place as in .ci/run.
process.env.SULTANA_CORPUS ??= '../shared/corpus';

const usual = Object.keys(BENCHMARKS).filter((name) => !LONG.includes(name));
const names = process.argv.length > 2 ? process.argv.slice(2) : usual;
const unknown = names.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(1);
}

console.log(
  `${cpus()[0].model}, Node ${process.versions.node}; median of ${ROUNDS} interleaved rounds`,
);
for (const name of names) await BENCHMARKS[name]();
