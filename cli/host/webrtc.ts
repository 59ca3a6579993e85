// WebRTC in Node, by node-datachannel. No STUN or TURN server is ever asked.
import type { Socket } from 'node:net';
import type { DataChannel, PeerConnection, Track } from 'node-datachannel';
import { toError } from '../../worker/network/errors.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import {
  DATA_CHANNEL,
  type WebRtcCarrier,
  type WebRtcFactory,
  type WebRtcListener,
  type WebRtcPeer,
} from '../../worker/network/raft/webrtc.ts';
import { unmapped } from '../security/addresses.ts';
import { withPublicCandidates } from './public-candidates.ts';
import { findAudio, OWN_AUDIO, SSRC, unwrapRtp, wrapRtp, type AudioSection } from './rtp.ts';

type Library = typeof import('node-datachannel');

/** `bufferedAmount` does not count SCTP's own buffer, which by default holds many seconds of a bad link. */
const SCTP_BUFFER_BYTES = 32 * 1024;
/** That buffer is never smaller than this. */
const MESSAGE_BYTES = 4096;

/** For a server that is reached through a firewall or a static address. */
export interface Reach {
  udpPorts?: [number, number];
  addresses?: readonly string[];
}

let loading: Promise<Library | undefined> | undefined;
let hasWarned = false;
let peers = 0;

/** For a peer connection on the address that this socket has here, if the library loads. */
export async function webRtcBeside(
  socket: Socket,
  onError: (error: Error) => void,
  reach: Reach = {},
): Promise<WebRtcFactory | undefined> {
  const address = unmapped(socket.localAddress);
  function warn(cause: unknown): undefined {
    const [reason] = toError(cause).message.split('\n');
    const message = `WebRTC is not available, so links use their WebSocket alone: ${reason}`;
    if (!hasWarned) onError(new Error(message, { cause }));
    hasWarned = true;
  }
  const library = await (loading ??= load().catch(warn));
  if (!library || !address) return undefined;
  return (listener, offer) => {
    if (peers >= NETWORK_LIMITS.webRtcPeers) return undefined;
    let peer: NodePeer | undefined;
    try {
      peer = new NodePeer(library, address, reach, listener);
      if (offer === undefined) peer.offer();
      else peer.answer(offer);
      return peer;
    } catch (cause) {
      peer?.close();
      return warn(cause);
    }
  };
}

async function load(): Promise<Library> {
  const library = await import('node-datachannel');
  library.setSctpSettings({ sendBufferSize: SCTP_BUFFER_BYTES });
  return library;
}

/**
 * The library lets go of an object, and so lets the process end, only when it has told a listener of
 * its close. Until then its threads use the object, so the listener keeps it from being collected.
 */
function awaitClose(closing: DataChannel | Track): void {
  closing.onClosed(() => closing.close());
}

class NodePeer implements WebRtcPeer {
  readonly #library: Library;
  readonly #connection: PeerConnection;
  readonly #listener: WebRtcListener;
  #channel?: DataChannel;
  #track?: Track;
  /** Only the end that answers sends RTP. */
  #payloadType?: number;
  #packets = 0;
  #isClosed = false;

  constructor(library: Library, bindAddress: string, reach: Reach, listener: WebRtcListener) {
    const { udpPorts, addresses = [] } = reach;
    const connection = new library.PeerConnection('sultana', {
      iceServers: [],
      bindAddress,
      ...(udpPorts && { portRangeBegin: udpPorts[0], portRangeEnd: udpPorts[1] }),
      disableAutoNegotiation: true,
      maxMessageSize: MESSAGE_BYTES,
    });
    peers++;
    this.#library = library;
    this.#connection = connection;
    this.#listener = listener;
    // As in `awaitClose`.
    connection.onStateChange(() => connection);
    connection.onGatheringStateChange((state) => {
      const description = state === 'complete' && !this.#isClosed && connection.localDescription();
      if (description) listener.described(withPublicCandidates(description.sdp, addresses));
    });
  }

  offer(): void {
    this.#addChannel();
    this.#addTrack(OWN_AUDIO, 'RecvOnly').onMessage((message) => {
      const packet = unwrapRtp(message);
      if (packet) this.#listener.receive(new Uint8Array(packet));
    });
    this.#connection.setLocalDescription('offer');
  }

  /** An offer that is no good is the peer's fault, and leaves it with its socket. */
  answer(offer: string): void {
    const audio = findAudio(offer);
    this.#addChannel();
    if (audio) this.#addTrack(audio, 'SendOnly');
    this.#payloadType = audio?.payloadType;
    if (this.#take(offer, 'offer')) this.#connection.setLocalDescription('answer');
  }

  takeAnswer(sdp: string): void {
    this.#take(sdp, 'answer');
  }

  send(carrier: WebRtcCarrier, packet: Uint8Array): void {
    const [channel, track] = [this.#channel, this.#track];
    try {
      if (carrier === 'data channel') {
        if (channel?.isOpen() && channel.bufferedAmount() === 0) channel.sendMessageBinary(packet);
      } else if (this.#payloadType !== undefined && track?.isOpen()) {
        track.sendMessageBinary(wrapRtp(packet, this.#payloadType, this.#packets++));
      }
    } catch {
      // The library's own threads may close either at any moment, and the packet is then lost.
    }
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    peers--;
    // This closes the channel and track. To do that here could race with it, and lose their listeners.
    this.#connection.close();
    this.#channel = this.#track = undefined;
  }

  #take(sdp: string, type: 'offer' | 'answer'): boolean {
    try {
      this.#connection.setRemoteDescription(sdp, type);
    } catch {
      this.close();
    }
    return !this.#isClosed;
  }

  #addChannel(): void {
    const { label, id } = DATA_CHANNEL;
    const settings = { negotiated: true, id, unordered: true, maxRetransmits: 0 };
    this.#channel = this.#connection.createDataChannel(label, settings);
    awaitClose(this.#channel);
    this.#channel.onMessage((message) => {
      if (typeof message !== 'string') this.#listener.receive(new Uint8Array(message));
    });
  }

  #addTrack({ mid, payloadType }: AudioSection, direction: 'SendOnly' | 'RecvOnly'): Track {
    const media = new this.#library.Audio(mid, direction);
    media.addOpusCodec(payloadType);
    if (direction === 'SendOnly') media.addSSRC(SSRC, 'sultana', 'sultana', 'sultana');
    this.#track = this.#connection.addTrack(media);
    awaitClose(this.#track);
    return this.#track;
  }
}
