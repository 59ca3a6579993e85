// What a training offers on the network. The definitions are in messages/sultana_msgs.
import type { Progress } from '../mpcnet/events.ts';

export const TRAINING_DEVICE = 'training';

export const TRAINING_ENDPOINTS = {
  progress: { name: 'training/progress', type: 'sultana_msgs/msg/TrainingProgress' },
  scalars: { name: 'training/scalars', type: 'sultana_msgs/msg/TrainingScalars' },
  rollout: { name: 'training/rollout', type: 'sultana_msgs/msg/TrainingRollout' },
  robot: { name: 'training/robot', type: 'sultana_msgs/msg/TrainingRobot' },
  pause: { name: 'training/pause', type: 'std_srvs/srv/Trigger' },
  resume: { name: 'training/resume', type: 'std_srvs/srv/Trigger' },
  stop: { name: 'training/stop', type: 'std_srvs/srv/Trigger' },
  policy: { name: 'training/get_policy', type: 'sultana_msgs/srv/GetPolicy' },
} as const;

export const hasEnded = (state: Progress['state']): boolean =>
  state === 'finished' || state === 'stopped' || state === 'failed';

export interface ProgressMessage extends Omit<
  Progress,
  'secondsLeft' | 'taskSeconds' | 'learnerSeconds'
> {
  reason: string;
  kind: string;
  robot: string;
  seconds_left: number;
}

export interface Curve {
  name: string;
  iterations: Uint32Array;
  values: Float32Array;
}

export interface RecordingMessage {
  survival: number;
  cost: number;
  period: number;
  poses: Float32Array;
}

export interface RolloutMessage {
  iteration: number;
  duration: number;
  policy: RecordingMessage;
  mpc: RecordingMessage;
  ground_seed: number;
  ground_floor: number;
  ground_height: number;
}

export interface PolicyResponse {
  iteration: number;
  manifest: string;
  model: Uint8Array;
}
