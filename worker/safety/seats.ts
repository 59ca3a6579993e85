import { nameOf } from '../network/address.ts';
import type { Connection } from '../network/connection.ts';
import { Signal } from '../network/signal.ts';
import type { Session } from '../network/wire/session.ts';
import type { Seat } from './authority.ts';

export interface LinkSeat extends Seat {
  readonly connection: Connection;
  readonly session: Session;
  /** Counted in this thread's turns: if it was this thread that stalled, the peer is not to blame. */
  silentMs: number;
  heardMs: number;
}

/** A seat for each link, with what its server granted it. Nothing in it but a local name is the peer's word. */
export class Seats {
  readonly left = new Signal<LinkSeat>();
  readonly #seats = new Map<Connection, LinkSeat>();
  #last = 0;

  /** None once its link has gone. */
  of(connection: Connection | undefined): LinkSeat | undefined {
    const session = connection?.session;
    if (!connection || !session) return undefined;
    return this.#seats.get(connection) ?? this.#add(connection, session);
  }

  /** Call it every `periodMs`. */
  listen(periodMs: number): Iterable<LinkSeat> {
    for (const seat of this.#seats.values()) {
      const { heardMs } = seat.session.channel;
      seat.silentMs = heardMs === seat.heardMs ? seat.silentMs + periodMs : 0;
      seat.heardMs = heardMs;
    }
    return this.#seats.values();
  }

  #add(connection: Connection, session: Session): LinkSeat {
    const { role = 'drive', device } = connection.access ?? {};
    const seat: LinkSeat = {
      number: ++this.#last,
      name: device ?? `${nameOf(connection.id)} (local)`,
      mayDrive: role === 'drive',
      local: role === 'drive' && device === undefined,
      connection,
      session,
      silentMs: 0,
      heardMs: session.channel.heardMs,
    };
    const stop = connection.onChange(() => {
      if (connection.session === session) return;
      stop();
      this.#seats.delete(connection);
      this.left.emit(seat);
    });
    this.#seats.set(connection, seat);
    return seat;
  }
}
