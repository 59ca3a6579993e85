import { once } from 'node:events';
import type { Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { quote } from '../worker/formats/problem.ts';
import type { Command } from './command.ts';
import { createStaticServer } from './host/static-server.ts';
import { builtSite } from './installation.ts';
import { HOST_OPTIONS, parsePort, readPublicHosts } from './listening-options.ts';
import { isLoopback, LOOPBACK } from './security/addresses.ts';

const DEFAULT_PORT = 5173;
const PORTS_TRIED = 100;

export const studio: Command = {
  name: 'studio',
  summary: 'Serve the studio',
  options: [
    {
      name: 'port',
      value: 'PORT',
      help: `By default the first free one from ${DEFAULT_PORT}; 0 for any`,
    },
    ...HOST_OPTIONS,
  ],

  async run(args, terminal) {
    const { options } = args;
    const host = options.get('host')?.at(-1) ?? LOOPBACK;
    const port = options.get('port')?.at(-1);
    const ports = port
      ? [parsePort(port)]
      : Array.from({ length: PORTS_TRIED }, (_, i) => DEFAULT_PORT + i);
    const names = [...readPublicHosts(args), host.toLowerCase()];
    const site = builtSite();
    if (!site) throw new Error('The studio is not built. Run "npm run build".');

    terminal.print([await listen(createStaticServer(site, names), host, ports)]);
    terminal.report('Open that address in a browser. Ctrl+C stops the studio.');
    if (!isLoopback(host))
      terminal.report(
        'Other devices keep no offline copy of a plain HTTP page. "sultana robot --host" serves it by HTTPS.',
      );
  },
};

/** Listens on the first of the ports that is free, and returns the address to open. */
export async function listen(
  server: Server,
  host: string,
  ports: readonly number[],
): Promise<string> {
  for (const port of ports) {
    try {
      await once(server.listen(port, host), 'listening');
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE') continue;
      const remedy =
        code === 'EACCES'
          ? 'Choose a --port above 1023.'
          : "Give --host one of this machine's addresses.";
      throw new Error(`Cannot listen on ${quote(host)}, port ${port} (${code}). ${remedy}`, {
        cause: error,
      });
    }
    const name =
      host === '0.0.0.0' || host === '::' ? 'localhost' : isIPv6(host) ? `[${host}]` : host;
    return `http://${name}:${(server.address() as AddressInfo).port}/`;
  }
  const taken =
    ports.length === 1 ? `Port ${ports[0]} is` : `Ports ${ports[0]} to ${ports.at(-1)} are`;
  throw new Error(`${taken} in use. Choose another with --port.`);
}
