// How a command finds a robot, and is let in.
import type { DiscoveryOptions } from '../../worker/network/host.ts';
import type { Arguments, Option } from '../command.ts';
import { parsePort } from '../listening-options.ts';

export const DISCOVERY_OPTIONS: readonly Option[] = [
  {
    name: 'interface',
    value: 'NAME',
    help: 'Discover robots there, as well as on loopback; may be repeated',
  },
  { name: 'discovery-port', value: 'PORT', help: 'For networks that use another than 9003' },
];

export const PAIRING_OPTIONS: readonly Option[] = [
  { name: 'token', value: 'TOKEN', help: 'For a robot that wants pairing; or set $SULTANA_TOKEN' },
  { name: 'ca', value: 'FILE', help: "That robot's CA certificate; or set $SULTANA_CA" },
];

export function readDiscovery(options: Arguments['options']): DiscoveryOptions {
  const port = options.get('discovery-port')?.at(-1);
  return {
    interfaces: options.get('interface'),
    port: port === undefined ? undefined : parsePort(port, '--discovery-port'),
  };
}
