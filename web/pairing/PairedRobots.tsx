import { Button } from '../controls/Button.tsx';
import { forgetToken, usePairings } from './tokens.ts';

export function PairedRobots(): React.JSX.Element | null {
  const { pairings } = usePairings();
  if (pairings.length === 0) return null;
  return (
    <section className="recent paired" aria-label="Pairings">
      <h3>Pairings</h3>
      <ul>
        {pairings.map(({ robot, token, role, device }) => (
          <li key={robot}>
            <p>
              <strong>{robot}</strong>{' '}
              <span className="note">
                may {role}, as {device}
              </span>
            </p>
            <Button
              icon="delete"
              label={`Forget the pairing with ${robot}`}
              onClick={() => forgetToken(token)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}
