import type { ChildProcess } from 'node:child_process';
import type { EncoderListener } from '../../worker/video/encoder.ts';

const LAST_WORDS_CHARACTERS = 300;

interface Life {
  isOver: boolean;
  end(): void;
  fail(error: Error): void;
}

/** Tells the listener, once, if an encoder's process ends unasked, and with what words. */
export function supervise(child: ChildProcess, listener: EncoderListener): Life {
  let said = '';
  const life: Life = {
    isOver: false,
    end() {
      life.isOver = true;
      if (child.pid !== undefined) child.kill('SIGKILL');
    },
    fail(error) {
      if (life.isOver) return;
      life.end();
      listener.failed(error);
    },
  };
  child.on('error', (error) => life.fail(error));
  child.on('close', (code, signal) => {
    const words = said.trim().split('\n').at(-1);
    life.fail(new Error(`it ended with ${signal ?? `code ${code}`}${words ? ` (${words})` : ''}`));
  });
  // A broken pipe means that it has ended, and that says more.
  child.stdin?.on('error', () => {});
  child.stderr?.on('data', (text: Buffer) => {
    said = `${said}${text.toString()}`.slice(-LAST_WORDS_CHARACTERS);
  });
  return life;
}
