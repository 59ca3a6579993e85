// Serves a session on the port that comes with the first message.
import { expose, transfer } from 'comlink';
import type { Frame } from './studio/protocol.ts';
import { Session } from './studio/session.ts';

const TICK_MS = 4;

async function serve(port: MessagePort): Promise<void> {
  const session = await Session.create(() => performance.now());
  setInterval(() => void session.tick()?.catch(reportError), TICK_MS);

  const snapshot = session.frame.bind(session);
  session.frame = (extras): Frame => {
    const frame = snapshot(extras);
    const buffers = new Set([...frame.objects.values()].map(({ poses }) => poses.buffer));
    return transfer(frame, [...buffers]);
  };
  expose(session, port);
}

addEventListener('message', ({ ports }) => void serve(ports[0]).catch(reportError), { once: true });
