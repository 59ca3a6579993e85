import type { Problem } from '../formats/problem.ts';
import type { Port } from '../network/link.ts';
import { refusal, type Refusal, unreadable } from '../studio/drop.ts';
import { Player } from './player.ts';
import { Recording } from './recording.ts';
import { blobSource } from './records.ts';
import type { ReplayState } from './state.ts';

export type ReplayNews = { state: ReplayState } | { problem: Problem } | { progress: number };

/** What the page may ask of the replay's worker, which plays one recording and is then ended. */
export class ReplayHost {
  #player?: Player;

  async open(
    blob: Blob,
    file: string,
    port: Port,
    tell: (news: ReplayNews) => void,
  ): Promise<Refusal | { state: ReplayState; problems: Problem[] }> {
    let percent = 0;
    function onProgress(progress: number): void {
      if (percent < (percent = Math.floor(100 * progress))) tell({ progress });
    }
    try {
      const recording = await Recording.open(blobSource(blob), file, onProgress);
      const player = (this.#player = new Player(recording, port));
      player.changed.add((state) => tell({ state }));
      recording.catalog.warned.add((problem) => tell({ problem }));
      return { state: player.state, problems: recording.catalog.problems };
    } catch (error) {
      return refusal(error instanceof DOMException ? unreadable(file) : error);
    }
  }

  setPlaying(playing: boolean): void {
    if (playing) this.#player?.play();
    else this.#player?.pause();
  }

  setSpeed(speed: number): void {
    this.#player?.setSpeed(speed);
  }

  seek(seconds: number): void {
    void this.#player?.seek(seconds);
  }
}
