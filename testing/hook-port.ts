import type { Port } from '../worker/network/link.ts';

/** Sees one packet, which goes on when, and as often as, `pass` is called. */
export type PacketHook = (packet: Uint8Array, direction: 'in' | 'out', pass: () => void) => void;

/** The port of a connection over Raft, with a hook on its packets both ways. Hanging up bypasses it. */
export function hookPort(port: Port, hook: PacketHook): Port {
  return {
    postMessage(message, transfer) {
      if (message instanceof Uint8Array) hook(message, 'out', () => port.postMessage(message, []));
      else port.postMessage(message, transfer);
    },
    addEventListener(type, listener) {
      port.addEventListener(type, (event) => {
        const { data } = event as Partial<MessageEvent<unknown>>;
        if (data instanceof Uint8Array) hook(data, 'in', () => listener({ data }));
        else listener(event);
      });
    },
    start: () => port.start(),
    close: () => port.close(),
  };
}
