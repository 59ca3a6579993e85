import { expose } from 'comlink';
import { Performer } from './learning/mpcnet/performer.ts';
import { DEFINITIONS } from './learning/mpcnet/robots/index.ts';

expose(new Performer(DEFINITIONS));
