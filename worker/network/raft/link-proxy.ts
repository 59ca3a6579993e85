// A link that lives in a worker and is used from the page, so that a busy page delays no repair.
import { NetworkError, toError, type NetworkErrorCode } from '../errors.ts';
import { lost, type Link, type LinkListener } from '../link.ts';
import {
  Stream,
  type Estimates,
  type LinkStats,
  type StreamLabel,
  type Streams,
} from './streams.ts';

const STATS_MS = 200;

export type LinkTarget = { url: string; token?: string } | { port: MessagePort; dialed: boolean };
/** What the page posts to the worker. `page` is for `lendLink`. */
export type LinkRequest = LinkTarget & { page: MessagePort };

type Order =
  | { op: 'open' | 'close' }
  | { op: 'send'; stream: number; bytes: Uint8Array }
  | { op: 'openTopic'; stream: number; label: StreamLabel }
  | { op: 'closeTopic'; stream: number }
  | { op: 'repairs'; on: boolean };

interface Figures {
  estimates: Estimates;
  stats: LinkStats;
}

type News =
  | { op: 'ready'; address: string; raft?: Figures & { side: number } }
  | { op: 'receive'; stream: number; bytes: Uint8Array }
  | ({ op: 'figures' } & Figures)
  | { op: 'closed'; code: NetworkErrorCode; message: string };

/** Cloning a view would clone all of its buffer, and only a whole buffer is the receiver's to give away. */
function post(port: MessagePort, op: 'send' | 'receive', stream: number, view: Uint8Array): void {
  const isWhole = stream !== Stream.CONTROL && view.length === view.buffer.byteLength;
  const bytes = isWhole ? view : view.slice();
  port.postMessage({ op, stream, bytes }, [bytes.buffer]);
}

/** In the worker: makes a link, and serves it to `borrowLink` at the other end of the port. */
export async function lendLink(
  port: MessagePort,
  make: (signal: AbortSignal) => Promise<Link>,
): Promise<void> {
  const making = new AbortController();
  const tell = (news: News): void => port.postMessage(news);
  let link: Link | undefined;
  const timer = setInterval(() => {
    if (link?.streams) tell({ op: 'figures', ...figuresOf(link.streams) });
  }, STATS_MS);
  let isOver = false;
  function end(reason: Error): void {
    if (isOver) return;
    isOver = true;
    clearInterval(timer);
    if (link) link.close();
    else making.abort();
    const code = reason instanceof NetworkError ? reason.code : 'disconnected';
    tell({ op: 'closed', code, message: reason.message });
    port.close();
  }
  const listener: LinkListener = {
    receive: (bytes) => post(port, 'receive', Stream.CONTROL, bytes),
    receiveOn: (stream, bytes) => post(port, 'receive', stream, bytes),
    closed: end,
  };
  port.onmessage = ({ data: order }: MessageEvent<Order>) => {
    if (order.op === 'close') end(lost());
    else if (link && !isOver) obey(link, order, listener);
  };

  try {
    link = await make(making.signal);
  } catch (error) {
    return end(toError(error));
  }
  if (isOver) return link.close();
  const { address, streams } = link;
  tell({ op: 'ready', address, raft: streams && { side: streams.side, ...figuresOf(streams) } });
}

function figuresOf(streams: Streams): Figures {
  return { estimates: streams.estimates, stats: streams.getStats() };
}

function obey(link: Link, order: Order, listener: LinkListener): void {
  switch (order.op) {
    case 'open':
      return link.open(listener);
    case 'send':
      if (order.stream === Stream.CONTROL) return link.send(order.bytes);
      return link.streams?.send(order.stream, order.bytes);
    case 'openTopic':
      return link.streams?.openTopic(order.stream, order.label);
    case 'closeTopic':
      return link.streams?.closeTopic(order.stream);
    case 'repairs':
      return link.streams?.setRepairs(order.on);
  }
}

/** In the page. The signal gives up a link that has not been made yet. */
export function borrowLink(port: MessagePort, signal: AbortSignal): Promise<Link> {
  const order = (given: Order): void => port.postMessage(given);
  let listener: LinkListener | undefined;
  let figures: Figures;
  const streamsOf = (side: number): Streams => ({
    side,
    get estimates() {
      return figures.estimates;
    },
    openTopic: (stream, label) => order({ op: 'openTopic', stream, label }),
    closeTopic: (stream) => order({ op: 'closeTopic', stream }),
    send: (stream, bytes) => post(port, 'send', stream, bytes),
    setRepairs: (on) => order({ op: 'repairs', on }),
    getStats: () => figures.stats,
  });
  const linkOf = (address: string, streams?: Streams): Link => ({
    address,
    streams,
    open(given) {
      listener = given;
      order({ op: 'open' });
    },
    send: (bytes) => post(port, 'send', Stream.CONTROL, bytes),
    backlog: () => 0,
    close: () => order({ op: 'close' }),
  });

  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => {
      order({ op: 'close' });
      reject(toError(signal.reason));
    });
    port.onmessage = ({ data: news }: MessageEvent<News>) => {
      switch (news.op) {
        case 'receive':
          if (news.stream === Stream.CONTROL) return listener?.receive(news.bytes);
          return listener?.receiveOn?.(news.stream, news.bytes);
        case 'figures':
          figures = news;
          return;
        case 'ready':
          if (news.raft) figures = news.raft;
          return resolve(linkOf(news.address, news.raft && streamsOf(news.raft.side)));
        case 'closed': {
          const reason = new NetworkError(news.code, news.message);
          port.close();
          reject(reason);
          return listener?.closed(reason);
        }
      }
    };
  });
}
