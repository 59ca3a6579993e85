import { expose } from 'comlink';
import { runJob } from './learning/rollout/rollout-job.ts';

expose(runJob);
