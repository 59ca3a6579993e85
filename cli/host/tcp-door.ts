// Our protocol on TCP. Inside TLS, one line each way comes first: the client's token, and the verdict.
import type { Socket } from 'node:net';
import { isRefusal, refused } from '../../worker/network/admission.ts';
import { encodeControl } from '../../worker/network/wire/control.ts';
import { encodeFrame, frame, Kind, malformed } from '../../worker/network/wire/frames.ts';
import { isOverTls } from '../security/callers.ts';
import { readUntil, type Door, type Hall } from './door.ts';
import { tcpLink } from './socket-links.ts';

const GREETING = 'SULTANA/1';
const WELCOME = 'ok';
const LINE_BYTES = 128;

export function tcpDoor({ gatekeeper, lobby, accept }: Hall): Door {
  function enter(socket: Socket, token?: string): void {
    const encrypted = isOverTls(socket);
    const access = gatekeeper.admit(socket, token);
    if (typeof access === 'string') {
      // A client that knows nothing of TLS still understands a farewell.
      const payload = encodeControl({ op: 'bye', message: refused(access).message });
      const farewell = encrypted ? `${access}\n` : encodeFrame(frame(Kind.CONTROL, { payload }));
      return void socket.resume().end(farewell);
    }
    lobby.admit(socket);
    if (encrypted) socket.write(`${WELCOME}\n`);
    const address = `${encrypted ? 'tls' : 'tcp'}://${socket.remoteAddress}:${socket.remotePort}`;
    accept(Object.assign(tcpLink(socket, address), { access }));
  }
  return (socket) => {
    if (!isOverTls(socket)) return enter(socket);
    readLine(socket, (line) => {
      const [greeting, token] = line.split(' ');
      if (greeting === GREETING) enter(socket, token);
      else socket.destroy();
    });
  };
}

/** The client's half. */
export function showToken(socket: Socket, token: string | undefined): Promise<void> {
  socket.write(`${GREETING} ${token ?? ''}\n`);
  return new Promise((resolve, reject) => {
    socket.once('close', () => reject(new Error('it hung up')));
    readLine(socket, (line) => {
      if (line === WELCOME) resolve();
      else reject(isRefusal(line) ? refused(line) : malformed('no answer to the greeting'));
    });
  });
}

/** One that is too long is empty. What follows it stays in the socket. */
function readLine(socket: Socket, done: (line: string) => void): void {
  readUntil(
    socket,
    (bytes) => bytes.includes('\n') || bytes.length > LINE_BYTES,
    (bytes) => {
      const end = bytes.subarray(0, LINE_BYTES).indexOf('\n');
      if (end + 1 < bytes.length) socket.unshift(bytes.subarray(end + 1));
      done(bytes.toString('latin1', 0, Math.max(end, 0)).trim());
    },
  );
}
