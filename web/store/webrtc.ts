// The page's part in a link's WebRTC: it makes the peer connection, and gives the link's worker the rest.
import type { WebRtcOrder } from '../../worker/network/raft/lent-webrtc.ts';
import { DATA_CHANNEL } from '../../worker/network/raft/webrtc.ts';

/** Whatever this browser lacks or refuses stays down as a carrier, and the link does without it. */
export async function offerWebRtc({ key, port }: WebRtcOrder, worker: Worker): Promise<void> {
  let connection: RTCPeerConnection | undefined;
  function close(): void {
    connection?.close();
    port.close();
  }
  port.onmessage = ({ data: sdp }: MessageEvent<string | null>) => {
    if (sdp === null) close();
    else connection?.setRemoteDescription({ type: 'answer', sdp }).catch(close);
  };
  try {
    connection = new RTCPeerConnection({ iceServers: [], bundlePolicy: 'max-bundle' });
    lendDataChannel(connection, port);
    if (typeof RTCRtpScriptTransform !== 'undefined') {
      const { receiver } = connection.addTransceiver('audio', { direction: 'recvonly' });
      receiver.transform = new RTCRtpScriptTransform(worker, key);
    }
    await connection.setLocalDescription();
    port.postMessage({ offer: connection.localDescription!.sdp });
  } catch {
    close();
  }
}

/** A channel can be transferred only in the task that made it. */
function lendDataChannel(connection: RTCPeerConnection, port: MessagePort): void {
  const { label, id } = DATA_CHANNEL;
  const settings = { negotiated: true, id, ordered: false, maxRetransmits: 0 };
  const channel = connection.createDataChannel(label, settings);
  try {
    port.postMessage({ channel }, [channel]);
  } catch {
    // An older browser, where RTP may still work.
  }
}
