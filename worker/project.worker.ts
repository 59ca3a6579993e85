import { expose } from 'comlink';
import { Packer } from './studio/packer.ts';

expose(new Packer());
