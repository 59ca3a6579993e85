import type { Network } from './network.ts';
import type { NetworkNode } from './node.ts';

const REPORT_HZ = 2;

/** sultana_msgs/msg/TaskList. Delays are in seconds. */
export interface TaskList {
  tasks: {
    name: string;
    node: string;
    kind: string;
    group: string;
    count: bigint;
    rate: number;
    load: number;
    mean_delay: number;
    max_delay: number;
  }[];
}

function listTasks(network: Network): TaskList {
  const tasks = network
    .getTaskReports()
    .map(({ count, rateHz, meanDelayMs, maxDelayMs, ...label }) => ({
      ...label,
      count: BigInt(count),
      rate: rateHz,
      mean_delay: meanDelayMs / 1000,
      max_delay: maxDelayMs / 1000,
    }));
  return { tasks };
}

/** Publishes the load and delay of all the network's tasks on `tasks`. */
export function publishTaskReports(network: Network, node: NetworkNode): void {
  const publisher = node.createPublisher<TaskList>('tasks', 'sultana_msgs/msg/TaskList');
  node.createPeriodicTask('publish_tasks', REPORT_HZ, () => {
    if (publisher.hasSubscribers()) publisher.publish(listTasks(network));
  });
}
