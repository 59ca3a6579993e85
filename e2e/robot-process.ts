// A robot in another process, and tests that run against both it and the page's own simulation.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { expect, type Page } from '@playwright/test';
import { type Studio, test as base } from './studio.ts';

export class RobotProcess {
  /** `127.0.0.1:PORT`, once it has started. */
  address = '';
  command: 'robot' | 'bridge' = 'robot';
  #child?: ChildProcess;
  #port = '0';

  /** Runs the command with these arguments: on a free port, and after a kill on the same one. */
  async start(...args: string[]): Promise<void> {
    const command = ['dist/lib/cli.js', this.command, '--port', this.#port, ...args];
    const child = (this.#child = spawn(process.execPath, command));
    let complaints = '';
    child.stderr.on('data', (chunk) => (complaints += String(chunk)));
    // The studio shows only a lost link for this.
    child.once('close', (code, signal) => {
      if (signal !== 'SIGKILL')
        console.error(`The robot ended with ${code ?? signal}: ${complaints}`);
    });
    const printed = await new Promise<string>((resolve, reject) => {
      createInterface(child.stdout).once('line', resolve);
      child.once('close', () => reject(new Error(`sultana ${this.command} ended: ${complaints}`)));
    });
    ({ host: this.address, port: this.#port } = new URL(printed));
  }

  get pid(): number {
    return this.#child!.pid!;
  }

  /** With no goodbye, as when its power is cut. */
  async kill(): Promise<void> {
    const child = this.#child;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  /** A frozen robot keeps its socket open and says nothing, like one out of radio range. */
  setFrozen(frozen: boolean): void {
    this.#child?.kill(frozen ? 'SIGSTOP' : 'SIGCONT');
  }

  /** Makes it the source of a studio that is open, as a user would. */
  async connect(studio: Studio): Promise<void> {
    await connect(studio, this.address);
    await expect(studio.button('Source')).toHaveText(`Simulated robot ${this.address}`);
  }
}

/** A starved machine can miss the deadline of the handshake, and then a user tries again. */
export async function connect(studio: Studio, address: string): Promise<void> {
  const dialog = studio.page.getByRole('dialog');
  const late = dialog.getByText('did not answer in time');
  for (let attempt = 0; attempt < 3 && (attempt === 0 || (await late.isVisible())); attempt++) {
    await dial(studio, address);
    await expect(dialog.filter({ hasNot: studio.page.getByRole('alert') })).toBeHidden();
  }
  await expect(dialog).toBeHidden();
}

export async function dial(studio: Studio, address: string): Promise<void> {
  if (await studio.labelled('Address').isHidden()) await studio.button('Source').click();
  await studio.type('Address', address);
}

export async function clearStop(studio: Studio): Promise<void> {
  await studio.button('Clear Stop').click();
  await expect(studio.button('Clear Stop')).toBeHidden();
}

/** Adds `robot`, which is not started yet, and is killed when the test ends. */
export const test = base.extend<{ robot: RobotProcess }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  robot: async ({}, run) => {
    const robot = new RobotProcess();
    await run(robot);
    await robot.kill();
  },
});

/** Declares a test for each place. It begins in the Drive layout, with Saluki standing there as the source. */
export function testWithRobot(
  title: string,
  places: ('in the page' | 'in another process')[],
  body: (given: { studio: Studio; page: Page; remote: boolean }) => Promise<void>,
): void {
  for (const place of places) {
    const remote = place === 'in another process';
    const tag = place === places[0] ? '' : ' @long';
    test(`${title}, ${place}${tag}`, async ({ studio, page, robot }) => {
      await Promise.all([studio.visit(), remote && robot.start('--start', 'standing')]);
      await (remote ? robot.connect(studio) : studio.button('Drive').click());
      await expect(studio.labelled('Robot state')).toHaveText('In control');
      await body({ studio, page, remote });
    });
  }
}
