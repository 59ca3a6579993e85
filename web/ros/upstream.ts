// How the source stands with the ROS 2 server behind it, whether its bridge is on the robot or here.
import { create } from 'zustand';
import { type BridgeStatus, STATUS_TOPIC } from '../../worker/bridge/status.ts';
import { warning } from '../../worker/formats/problem.ts';
import { offers, usePeer, watchTopic } from '../store/network.ts';
import { useProblems } from '../store/problems.ts';
import { fields } from '../store/readings.ts';

/** `status` is absent for a robot that is no bridge, and is kept through a lost link. */
export const useUpstream = create<{ status?: BridgeStatus }>(() => ({}));

export const isUpstreamLost = ({ status } = useUpstream.getState()): boolean =>
  status?.connected === false;

/** Whether nothing at all is written to the robot. */
export const onlyWatches = ({ status } = useUpstream.getState()): boolean =>
  status?.read_only === true;

const text = (value: unknown): string => (typeof value === 'string' ? value : '');

function readStatus(message: unknown): BridgeStatus {
  const said = fields(message);
  const problems = Array.isArray(said.problems) ? said.problems.map(fields) : [];
  return {
    upstream: text(said.upstream),
    connected: said.connected === true,
    error: text(said.error),
    protocol: text(said.protocol),
    read_only: said.read_only === true,
    profile: text(said.profile),
    profile_origin: text(said.profile_origin),
    profile_revision: Number(said.profile_revision),
    problems: problems.map(({ subject, cause, remedy }) => ({
      subject: text(subject),
      cause: text(cause),
      remedy: text(remedy),
    })),
  };
}

function show(status?: BridgeStatus): void {
  useUpstream.setState({ status });
  const listed = status?.problems ?? [];
  useProblems.setState({
    ofRobot: listed.map(({ subject, cause, remedy }) => warning({ file: subject }, cause, remedy)),
  });
}

export function followUpstream(): void {
  let stop: (() => void) | undefined;
  usePeer.subscribe((peer, before) => {
    const isOffered = offers(peer, 'publisher', STATUS_TOPIC.name);
    if (stop && (peer.connection !== before.connection || (peer.open && !isOffered))) {
      stop();
      stop = undefined;
      show();
    }
    if (isOffered) stop ??= watchTopic(STATUS_TOPIC.name, (message) => show(readStatus(message)));
  });
}
