import { useLink } from '../store/link.ts';
import { isRehearsing, isRemote, isReplay, useSource } from '../store/source.ts';
import { needsDeadman, useStanding } from './standing.ts';

/** A robot at an address is real unless it says that it is not, and does not ask to be armed. */
export function useIsReal(): boolean {
  const atAddress = useSource(
    (source) => isRemote(source) && !isRehearsing(source) && !isReplay(source),
  );
  const simulated = useLink(({ nature }) => nature === 'simulated');
  return (useStanding(needsDeadman) || !simulated) && atAddress;
}

/** Around the whole window: plain for a real robot, and wide and striped while anyone has it armed. */
export function RealFrame(): React.JSX.Element | null {
  const armed = useStanding(({ standing }) => standing?.state.armed ?? false);
  return useIsReal() ? <div className="real-frame" data-armed={armed} aria-hidden /> : null;
}
