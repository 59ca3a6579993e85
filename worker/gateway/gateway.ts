import { DEFAULT_TIMEOUT_MS } from '../network/client.ts';
import { toError } from '../network/errors.ts';
import type { Gateway } from '../network/host.ts';
import type { Link } from '../network/link.ts';
import type { MessageSocket } from '../network/message-socket.ts';
import { Network } from '../network/network.ts';
import { ParameterContainer } from '../parameters/container.ts';
import { FOXGLOVE_SUBPROTOCOLS } from '../ros/foxglove/frames.ts';
import { Assets } from './assets.ts';
import { ClientSocket } from './client-socket.ts';
import { linkPair, silentWith } from './client-link.ts';
import { Session, type Served } from './session.ts';

/**
 * Serves the Foxglove WebSocket protocol. Each client gets a network of its own, which joins the
 * served one as any peer does, so that it may do exactly what its link's access allows.
 */
export class FoxgloveGateway implements Gateway {
  readonly subprotocols = FOXGLOVE_SUBPROTOCOLS;
  readonly #network: Network;
  readonly #served: Served;

  constructor(network: Network) {
    const node = network.createNode('foxglove');
    this.#network = network;
    this.#served = { directory: node.context.network.directory, assets: new Assets(node) };
  }

  adapt(raw: MessageSocket): Link {
    const [near, far] = linkPair(raw.address);
    let session: Session | undefined;
    const socket = new ClientSocket(raw, {
      receive: (message) => session?.receive(message, socket.sentMs),
      closed() {
        session?.close();
        own.close();
      },
    });
    const own = new Network({
      id: 'foxglove',
      deviceType: 'foxglove',
      registry: this.#network.registry,
      parameters: new ParameterContainer(),
      onError: (error) => socket.complain(error.message),
    });
    const node = own.createNode('client');
    own
      .connectOver(silentWith(socket, near))
      .then((connection) => {
        session = new Session(socket, node, connection, this.#served);
        socket.open();
      })
      .catch((error: unknown) => socket.close(toError(error).message));
    return { ...far, callTimeoutMs: DEFAULT_TIMEOUT_MS };
  }
}
