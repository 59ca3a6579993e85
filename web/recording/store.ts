// Whether this tab is recording. The code that does so is fetched when it is first needed.
import { create } from 'zustand';
import type { Tally } from '../../worker/recording/recorder.ts';

export interface RecordingNews {
  text: string;
  /** One that is a failure stays until it is dismissed. */
  isFailure?: boolean;
}

interface RecordingState {
  /** From the press of Record until the last byte is saved. */
  running?: Tally & { end(): void };
  /** What became of the last one. */
  news?: RecordingNews;
}

export const useRecording = create<RecordingState>(() => ({}));

export const isRecording = ({ running } = useRecording.getState()): boolean =>
  running !== undefined;

export function dismissRecordingNews(): void {
  useRecording.setState({ news: undefined });
}
