// Reads and unpacks a recording on a thread of its own.
import { expose } from 'comlink';
import { ReplayHost } from './recording/replay-host.ts';

expose(new ReplayHost());
