// The bad link of a rehearsal, on a thread of its own so that drawing does not add to its delay.
import { expose } from 'comlink';
import { BadRelay } from './studio/bad-relay.ts';

expose(new BadRelay({}));
