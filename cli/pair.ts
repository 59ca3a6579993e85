import { quote } from '../worker/formats/problem.ts';
import type { Access } from '../worker/network/link.ts';
import { JSON_OPTION, UsageError, type Command } from './command.ts';
import { STATE_OPTION } from './listening-options.ts';
import { invite, pairingLink, type Whereabouts } from './security/invitation.ts';
import { Pairings, type Device } from './security/pairings.ts';
import { FILES, StateFolder } from './security/state-folder.ts';
import { table, type Terminal } from './terminal.ts';

interface Desk {
  state: StateFolder;
  pairings: Pairings;
  terminal: Terminal;
  json: boolean;
}

export const pair: Command = {
  name: 'pair',
  summary: 'Make a code to pair a device with this robot, or list and revoke devices',
  options: [
    { name: 'watch', help: 'The code or token may only watch and Stop; by default it may drive' },
    { name: 'token', value: 'NAME', help: 'Issue a token for a program of this name, not a code' },
    { name: 'list', help: 'List the paired devices' },
    { name: 'revoke', value: 'DEVICE', help: 'By name or id, and cut its links; may be repeated' },
    STATE_OPTION,
    JSON_OPTION,
  ],

  async run({ options }, terminal) {
    const given = (...names: string[]): string[] => names.filter((name) => options.has(name));
    const [first, second] = [...given('list', 'revoke'), ...given('token', 'watch').slice(0, 1)];
    if (second) throw new UsageError(`--${first} does not go with --${second}.`);
    const state = new StateFolder(options.get('state-dir')?.at(-1));
    const desk = { state, pairings: new Pairings(state), terminal, json: options.has('json') };
    const role = options.has('watch') ? 'watch' : 'drive';
    if (first === 'list') list(desk);
    else if (first === 'revoke') revoke(desk, options.get('revoke')!);
    else if (first === 'token') issueToken(desk, options.get('token')!.at(-1)!, role);
    else makeCode(desk, role);
  },
};

/** Under another user or folder, a code would be made that no server takes. */
function findServer(state: StateFolder): Whereabouts {
  const found = state.read<Whereabouts>(FILES.server, ['origin']);
  if (found) return found;
  throw new Error(
    `No secure server has used ${state.path}. Start one with --host or --secure, or give the --state-dir that it has, as the user that it runs as.`,
  );
}

function makeCode({ state, pairings, terminal, json }: Desk, role: Access['role']): void {
  const server = findServer(state);
  const code = pairings.makeCode(role);
  if (json) return terminal.printJson({ code, role, link: pairingLink(server.origin, code) });
  invite(terminal, server, code, role);
  if (!terminal.isInteractive) terminal.print([code]);
}

function issueToken(desk: Desk, name: string, role: Access['role']): void {
  const { state, pairings, terminal, json } = desk;
  const { origin, authority } = findServer(state);
  const { device, token } = pairings.issue(name, role);
  const address = origin.replace('https', 'wss');
  const ca = authority && state.pathOf(FILES.authorityCertificate);
  if (json) return terminal.printJson({ ...device, token, address, ca });
  terminal.print([token]);
  terminal.report(`That token lets ${quote(device.name)} ${role}. It is not shown again.`);
  terminal.report(`Lichtblick and Foxglove take it in the address: ${address}/?token=TOKEN`);
  if (ca) terminal.report(`The program must trust the CA in ${ca}`);
}

function list({ state, pairings, terminal, json }: Desk): void {
  const devices = pairings.devices();
  if (json) return terminal.printJson({ devices });
  if (devices.length === 0) return terminal.report(`No device is paired in ${state.path}.`);
  const rows = devices.map(({ id, name, role, paired }) => [id, name, role, paired.slice(0, 10)]);
  terminal.print(table([['ID', 'NAME', 'MAY', 'PAIRED'], ...rows]));
}

function revoke({ state, pairings, terminal, json }: Desk, names: string[]): void {
  const devices = pairings.devices();
  const revoked = names.map((wanted): Device => {
    const found =
      devices.find(({ id }) => id === wanted) ??
      devices.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (found) return found;
    throw new Error(
      `No device ${quote(wanted)} is paired in ${state.path}, so nothing was revoked. "sultana pair --list" shows those that are.`,
    );
  });
  for (const device of revoked) pairings.revoke(device);
  if (json) terminal.printJson({ revoked });
  else terminal.print(revoked.map(({ name }) => `Revoked ${quote(name)}.`));
}
