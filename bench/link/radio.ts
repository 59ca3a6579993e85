// The radio between two hosts: it passes IP packets between two TUN devices, late or never. TCP and
// UDP meet the same loss and delay, and the kernel needs no netem.
import { execFileSync } from 'node:child_process';
import { openSync, read, writeSync } from 'node:fs';
import { BadLink, type Impairment } from '../../worker/transport/bad-link.ts';
import { seededRandom } from '../../testing/numbers.ts';
import { serve } from './hosts.ts';
import { wallMs } from './traffic.ts';

export interface RadioOrder extends Impairment {
  seed: number;
  /** From then on, on the wall clock, only TCP passes. */
  udpEndsMs: number;
}

/** Since the last order. */
export interface RadioReport {
  packets: number;
  lost: number;
  /** The most that a packet was held beyond its delay. */
  stallMs: number;
}

const TUNSETIFF = 0x400454ca;
/** IFF_TUN and IFF_NO_PI: bare IP packets. */
const TUN_FLAGS = 0x1001;
const [PROTOCOL_AT, TCP] = [9, 6];

/** Node has no ioctl, so Perl makes the call on a descriptor that they share. */
function openTun(name: string): number {
  const device = openSync('/dev/net/tun', 'r+');
  const script = `open(F, "+<&=3"); $r = pack("a16 s x22", $ARGV[0], ${TUN_FLAGS}); ioctl(F, ${TUNSETIFF}, $r) or die $!`;
  execFileSync('perl', ['-e', script, name], { stdio: ['ignore', 'ignore', 'inherit', device] });
  return device;
}

const devices = process.argv.slice(2).map(openTun);
let ways = devices.map(() => new BadLink({}, Math.random));
let udpEndsMs = Infinity;
let counts: RadioReport = { packets: 0, lost: 0, stallMs: 0 };

devices.forEach((from, side) => {
  const buffer = Buffer.alloc(2048);
  const held: { packet: Buffer; dueMs: number }[] = [];
  function release(): void {
    while (held.length > 0 && held[0].dueMs <= performance.now()) {
      const { packet, dueMs } = held.shift()!;
      counts.stallMs = Math.max(counts.stallMs, performance.now() - dueMs);
      try {
        writeSync(devices[1 - side], packet);
      } catch {
        // That device is not up yet.
      }
    }
    if (held.length > 0) setTimeout(release, held[0].dueMs - performance.now());
  }
  function take(error: Error | null, bytes: number): void {
    if (error) throw error;
    if (buffer[PROTOCOL_AT] === TCP || wallMs() < udpEndsMs) {
      const dueMs = ways[side].pass(bytes, performance.now());
      counts.packets++;
      if (dueMs === undefined) counts.lost++;
      else if (held.push({ packet: Buffer.from(buffer.subarray(0, bytes)), dueMs }) === 1)
        release();
    }
    read(from, buffer, 0, buffer.length, null, take);
  }
  read(from, buffer, 0, buffer.length, null, take);
});

serve((order: RadioOrder): RadioReport => {
  const [signed, before] = [seededRandom(order.seed), counts];
  ways = devices.map(() => new BadLink(order, () => (signed() + 1) / 2));
  udpEndsMs = order.udpEndsMs;
  counts = { packets: 0, lost: 0, stallMs: 0 };
  return before;
});
