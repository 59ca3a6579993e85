// How the studio dials. A link over Raft runs in a worker, which is loaded when it is first needed.
import { webHost, type NetworkHost } from '../../worker/network/host.ts';
import type { Link } from '../../worker/network/link.ts';
import type { WebRtcOrder } from '../../worker/network/raft/lent-webrtc.ts';
import { borrowLink, type LinkTarget } from '../../worker/network/raft/link-proxy.ts';
import { withToken } from '../pairing/tokens.ts';
import { offerWebRtc } from './webrtc.ts';

let worker: Worker | undefined;

function startWorker(): Worker {
  const started = new Worker(new URL('../../worker/link.worker.ts', import.meta.url), {
    type: 'module',
  });
  started.onmessage = ({ data }: MessageEvent<WebRtcOrder>) => void offerWebRtc(data, started);
  return started;
}

/** If the worker does not load, the link is made `inPage`. */
function inWorker(
  target: LinkTarget,
  ports: MessagePort[],
  signal: AbortSignal,
  inPage: () => Promise<Link>,
): Promise<Link> {
  const asked = (worker ??= startWorker());
  const { port1, port2 } = new MessageChannel();
  asked.postMessage({ ...target, page: port2 }, [port2, ...ports]);
  return new Promise((resolve, reject) => {
    const fail = (): void => {
      if (worker === asked) worker = undefined;
      if (!signal.aborted) inPage().then(resolve, reject);
    };
    asked.addEventListener('error', fail, { once: true });
    void borrowLink(port1, signal)
      .then(resolve, reject)
      .finally(() => asked.removeEventListener('error', fail));
  });
}

export const studioHost: NetworkHost = {
  ...webHost,
  dial(url, signal, options) {
    return withToken(url, (token) => {
      const inPage = (): Promise<Link> =>
        webHost.dial(url, signal, { ...options, token, raft: false });
      return options.raft ? inWorker({ url: url.href, token }, [], signal, inPage) : inPage();
    });
  },
  raftOverPort(port, dialed) {
    // A port with a hook on it cannot leave the page.
    if (!(port instanceof MessagePort) || typeof Worker === 'undefined')
      return webHost.raftOverPort(port, dialed);
    return inWorker({ port, dialed }, [port], new AbortController().signal, () =>
      Promise.reject(new Error('The link’s worker did not load.')),
    );
  },
};
