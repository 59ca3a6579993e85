// `sultana/viewer`. Whatever is exported here is a promise to users.
export { Viewer, type ViewerOptions } from './viewer.ts';
