// WebRTC for a link in a worker. Only a page can make a peer connection, so the page does, and hands
// over the data channel and the RTP frames. No packet then passes through the page.
import type { WebRtcFactory } from './webrtc.ts';

/** More than this is stale, and is lost instead. */
const BACKLOG_BYTES = 32 * 1024;

/** To the page, for a peer connection. On `port` go the robot's answer, and `null` to close it. */
export interface WebRtcOrder {
  /** For the options of the receiver's transform. */
  key: number;
  port: MessagePort;
}

export type WebRtcNews = { offer: string } | { channel: DataChannel };

interface DataChannel {
  binaryType: string;
  readonly readyState: string;
  readonly bufferedAmount: number;
  onmessage: ((event: MessageEvent<unknown>) => void) | null;
  send(packet: Uint8Array<ArrayBuffer>): void;
}

/** What the worker's `rtctransform` event carries. */
export interface RtpFrames {
  readonly options: unknown;
  readonly readable: ReadableStream<{ data: ArrayBuffer }>;
}

const receivers = new Map<unknown, (packet: Uint8Array) => void>();
let lastKey = 0;

export function webRtcOfPage(order: (given: WebRtcOrder) => void): WebRtcFactory {
  return (listener) => {
    const key = ++lastKey;
    const { port1, port2 } = new MessageChannel();
    let channel: DataChannel | undefined;
    receivers.set(key, (packet) => listener.receive(packet));
    port1.onmessage = ({ data: news }: MessageEvent<WebRtcNews>) => {
      if ('offer' in news) return listener.described(news.offer);
      channel = news.channel;
      channel.binaryType = 'arraybuffer';
      channel.onmessage = ({ data }) => {
        if (data instanceof ArrayBuffer) listener.receive(new Uint8Array(data));
      };
    };
    order({ key, port: port2 });
    return {
      takeAnswer: (sdp) => port1.postMessage(sdp),
      send(carrier, packet) {
        if (carrier !== 'data channel' || channel?.readyState !== 'open') return;
        if (channel.bufferedAmount > BACKLOG_BYTES) return;
        try {
          channel.send(packet as Uint8Array<ArrayBuffer>);
        } catch {
          // It closed on another thread, and the packet is lost.
        }
      },
      close() {
        receivers.delete(key);
        port1.onmessage = null;
        port1.postMessage(null);
        port1.close();
      },
    };
  };
}

/** Each frame is one packet. None is written back, so nothing is ever decoded or played. */
export async function readRtp({ options, readable }: RtpFrames): Promise<void> {
  const reader = readable.getReader();
  for (let frame; (frame = (await reader.read()).value);) {
    const receive = receivers.get(options);
    if (!receive) return reader.cancel();
    receive(new Uint8Array(frame.data));
  }
}
