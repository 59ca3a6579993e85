import { afterEach, expect, test, vi } from 'vitest';
import { type NetworkHost, webHost } from './host.ts';
import { Network } from './network.ts';

afterEach(() => vi.useRealTimers());

const unanswered: NetworkHost = {
  ...webHost,
  dial: (_, signal) =>
    new Promise((_link, reject) => signal.addEventListener('abort', () => reject(signal.reason))),
};

test.each([
  ['a dial', 2000],
  ['a dial', 30_000],
  ['a greeting', 2000],
])('%s that gets no answer is given up after %d ms', async (stage, connectTimeoutMs) => {
  vi.useFakeTimers();
  const network = new Network({ host: unanswered });
  const { port1, port2 } = new MessageChannel();
  const failed = vi.fn();
  network.connect(stage === 'a dial' ? 'localhost' : port1, { connectTimeoutMs }).catch(failed);
  await vi.advanceTimersByTimeAsync(connectTimeoutMs - 1);
  expect(failed).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(failed.mock.calls).toMatchObject([[{ code: 'timeout' }]]);
  await expect(network.connect(port2, { connectTimeoutMs: 2 })).rejects.toThrow('from 100');
  network.close();
});
