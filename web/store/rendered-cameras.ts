import { create } from 'zustand';

/** Whether the page draws the simulated robots' colour pictures, in place of the engine. */
export const useRenderedCameras = create(() => ({ on: false }));
