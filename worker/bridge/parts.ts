import type { NetworkNode } from '../network/node.ts';
import type { Feeds } from './feeds.ts';
import type { Gate } from './gate.ts';
import type { Problems } from './problems.ts';
import type { Upstream } from './upstream.ts';

/** What the parts of a bridge share. */
export interface Parts {
  readonly node: NetworkNode;
  readonly upstream: Upstream;
  readonly feeds: Feeds;
  readonly gate: Gate;
  readonly problems: Problems;
}
