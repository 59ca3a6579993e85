// A secure server for tests and benchmarks, with its keys in a temporary folder.
import { spawn, type ChildProcess } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pairingLink, type Whereabouts } from '../cli/security/invitation.ts';
import { Pairings } from '../cli/security/pairings.ts';
import { FILES, StateFolder } from '../cli/security/state-folder.ts';

type Role = 'watch' | 'drive';

/**
 * Give `args` to `sultana robot` or `bridge`, with `--secure` if it is on loopback, or call `start`.
 * The rest works once the server has printed its address.
 */
export class SecureState {
  readonly folder = mkdtempSync(join(tmpdir(), 'sultana-state-'));
  readonly args = ['--state-dir', this.folder];
  readonly #state = new StateFolder(this.folder);
  readonly pairings = new Pairings(this.#state);
  /** Of the servers that `start` has run. */
  stderr = '';
  readonly #children: ChildProcess[] = [];

  /** Runs the built command securely on a free port, and gives its `wss://` address. */
  start(command: string, ...args: string[]): Promise<string> {
    const line = ['dist/lib/cli.js', command, '--secure', '--port', '0', ...this.args, ...args];
    const child = spawn(process.execPath, line);
    this.#children.push(child);
    child.stderr.setEncoding('utf8').on('data', (text: string) => (this.stderr += text));
    return new Promise((resolve, reject) => {
      createInterface(child.stdout).once('line', resolve);
      child.once('close', () => reject(new Error(`sultana ${command} ended: ${this.stderr}`)));
    });
  }

  /** As `https://HOST:PORT`. */
  get origin(): string {
    return this.#state.read<Whereabouts>(FILES.server, ['origin'])!.origin;
  }

  get caFile(): string {
    return this.#state.pathOf(FILES.authorityCertificate);
  }

  get ca(): string {
    return readFileSync(this.caFile, 'utf8');
  }

  /** With these, Chromium takes a chain that has this CA's key in it, and no other stranger's. */
  get chromiumArgs(): string[] {
    const key = new X509Certificate(this.ca).publicKey.export({ type: 'spki', format: 'der' });
    const hash = createHash('sha256').update(key).digest('base64');
    return [`--ignore-certificate-errors-spki-list=${hash}`];
  }

  /** A page that opens this pairs and connects. */
  link(role: Role = 'drive'): string {
    return pairingLink(this.origin, this.pairings.makeCode(role));
  }

  /** The options of `connect` for a new device. */
  credentials(name: string, role: Role = 'drive'): { token: string; ca: string } {
    return { token: this.pairings.issue(name, role).token, ca: this.ca };
  }

  revoke(name: string): void {
    this.pairings.revoke(this.pairings.devices().find((device) => device.name === name)!);
  }

  async close(): Promise<void> {
    for (const child of this.#children) if (child.kill('SIGKILL')) await once(child, 'exit');
    rmSync(this.folder, { recursive: true, force: true });
  }
}
