// The studio's links: their sockets and their Raft. The page keeps the network itself.
import { dialWebSocket, portLink, RAFT_SUBPROTOCOL, type Link } from './network/link.ts';
import { readRtp, webRtcOfPage, type RtpFrames } from './network/raft/lent-webrtc.ts';
import { lendLink, type LinkRequest } from './network/raft/link-proxy.ts';
import { RaftLink } from './network/raft/raft-link.ts';

const webRtc = webRtcOfPage((order) => postMessage(order, [order.port]));

async function make(request: LinkRequest, signal: AbortSignal): Promise<Link> {
  if ('port' in request) return RaftLink.over(portLink(request.port), request);
  const socket = await dialWebSocket(new URL(request.url), signal, true, request.token);
  if (socket.subprotocol !== RAFT_SUBPROTOCOL) return socket;
  return RaftLink.over(socket, { dialed: true, webRtc });
}

addEventListener('rtctransform', (event) => {
  // A stream that breaks is a carrier that goes down.
  readRtp((event as Event & { transformer: RtpFrames }).transformer).catch(() => {});
});
addEventListener('message', ({ data }: MessageEvent<LinkRequest>) => {
  void lendLink(data.page, (signal) => make(data, signal));
});
