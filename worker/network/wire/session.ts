import type { Directory, Entry } from '../directory.ts';
import { NetworkError } from '../errors.ts';
import type { Checkpoint } from '../gate.ts';
import type { Link } from '../link.ts';
import type { TaskReport } from '../scheduler.ts';
import { Channel, type ChannelListener, type ChannelOptions, type Peer } from './channel.ts';
import type { Control } from './control.ts';
import { Exporter } from './exporter.ts';
import { Kind, type Frame } from './frames.ts';
import { Importer } from './importer.ts';

export interface SessionOwner {
  /** Where the peer's offers go. */
  readonly directory: Directory;
  readonly checkpoint: Checkpoint;
  offered(): ReadonlySet<Entry>;
  opened(peer: Peer): void;
  closed(reason: Error): void;
}

/** All that passes over one link. Nothing of it outlives the link, so nothing is ever replayed. */
export class Session implements ChannelListener {
  readonly channel: Channel;
  /** What a worker thread last said of its tasks. */
  taskReports: TaskReport[] = [];
  readonly #owner: SessionOwner;
  readonly #exporter: Exporter;
  readonly #importer: Importer;
  #peer?: Peer;

  constructor(link: Link, options: ChannelOptions, owner: SessionOwner) {
    this.channel = new Channel(link, options, this);
    this.#owner = owner;
    this.#exporter = new Exporter(this.channel, owner.checkpoint);
    this.#importer = new Importer(this.channel, owner.directory, owner.checkpoint);
  }

  refreshOffers(): void {
    if (this.#peer) this.#exporter.offer(this.#owner.offered());
  }

  /** Hangs up, after the messages that still wait. */
  close(reason: Error): void {
    this.#exporter.flush();
    this.channel.close(reason);
  }

  greeted(peer: Peer): void {
    this.#peer = peer;
    this.refreshOffers();
  }

  ready(): void {
    this.#importer.publish();
    this.#owner.opened(this.#peer!);
  }

  control(control: Control): void {
    switch (control.op) {
      case 'offer':
        return this.#importer.add(control);
      case 'withdraw':
        return this.#importer.withdraw(control.id);
      case 'subscribe':
        return this.#exporter.subscribe(control);
      case 'received':
        return this.#exporter.confirm(control.stream, control.serial);
      case 'unsubscribe':
        return this.#exporter.unsubscribe(control.id);
      case 'abandon':
        return this.#exporter.abandon(control.serial);
      case 'failure':
        return this.#importer.settle(
          control.serial,
          new NetworkError(control.code, control.message),
        );
      case 'tasks':
        this.taskReports = control.reports;
    }
  }

  frame(frame: Frame, stream: number): void {
    if (frame.kind === Kind.MESSAGE) this.#importer.deliver(frame);
    else if (frame.kind === Kind.NUMBERED) this.#importer.deliverNumbered(frame, stream);
    else if (frame.kind === Kind.PART) this.#importer.gather(frame);
    else if (frame.kind === Kind.REPLY) this.#importer.settle(frame.serial, frame.payload);
    else if (frame.kind === Kind.CALL_PART) this.#exporter.gather(frame);
    else this.#exporter.serve(frame, this.#peer!.id);
  }

  beat(): void {
    this.#importer.beat();
  }

  /** Calls have a turn before the topics, and then what those leave. */
  room(): void {
    this.#importer.outgoing.drain(1);
    this.#exporter.drain();
    this.#importer.outgoing.drain();
  }

  closed(reason: Error): void {
    this.#exporter.close();
    this.#importer.close(reason);
    this.#owner.closed(reason);
  }
}
