import type { Finish } from './glb.ts';

export const PEARL: Finish = { color: '#e6e4df', roughness: 0.38, metalness: 0 };
export const GRAPHITE: Finish = { color: '#2f3238', roughness: 0.5, metalness: 0.2 };
export const AMBER: Finish = { color: '#f5a018', roughness: 0.38, metalness: 0.1 };
export const ALLOY: Finish = { color: '#aab0b9', roughness: 0.35, metalness: 0.8 };
export const GLASS: Finish = { color: '#0b0d12', roughness: 0.16, metalness: 0 };
export const RUBBER: Finish = { color: '#1a1b1d', roughness: 0.85, metalness: 0 };
