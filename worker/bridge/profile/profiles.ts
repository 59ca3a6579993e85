import { DataFault } from '../../learning/policy/data-checks.ts';
import { toError } from '../../network/errors.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import type { AllowList } from '../allow-list.ts';
import type { Parts } from '../parts.ts';
import { guessProfile, type Hints } from './guess.ts';
import { listWrites, readProfile, writesOf, type Drive, type Profile } from './profile.ts';

/** The profile in force: the owner's, given or guessed, unless a peer has edited it. */
export class Profiles {
  /** What the person who started the bridge chose, or left to be guessed. */
  owners: Profile;
  readonly #parts: Parts;
  readonly #allowList: AllowList;
  readonly #given?: Profile;
  readonly #hints: Hints;
  #edited?: Profile;
  #seenDrive?: Drive;

  constructor(parts: Parts, allowList: AllowList, given: Profile | undefined, hints: Hints) {
    this.#parts = parts;
    this.#allowList = allowList;
    this.#given = given;
    this.#hints = hints;
    this.owners = given ?? guessProfile(undefined, hints).profile;
    allowList.ofProfile = writesOf(this.owners);
  }

  get active(): Profile {
    return this.#edited ?? this.owners;
  }

  get origin(): 'guessed' | 'given' | 'edited' {
    return this.#edited ? 'edited' : this.#given ? 'given' : 'guessed';
  }

  /** Call it whenever the graph has changed, since nodes come up one by one. */
  guess(): void {
    const { upstream, problems } = this.#parts;
    if (this.#given || !upstream.peer) return;
    // A robot's nodes may all be down for a while, and it is still the same kind of robot.
    const kind = this.#hints.interface ?? (this.owners.raibo ? 'raibo' : undefined);
    const guess = guessProfile(upstream.peer, { ...this.#hints, interface: kind });
    // A topic is listed only while something publishes it, and is still there afterwards.
    const remembered = guess.isAssumed ? this.#seenDrive : undefined;
    const { profile, doubt } = remembered
      ? { profile: { ...guess.profile, drive: remembered }, doubt: undefined }
      : guess;
    if (!guess.isAssumed) this.#seenDrive = profile.drive;
    if (doubt && !this.#edited) problems.report('profile', 'profile', doubt);
    else problems.clear('profile');
    if (JSON.stringify(profile) === JSON.stringify(this.owners)) return;
    this.owners = profile;
    this.#allowList.ofProfile = writesOf(profile);
  }

  /** Empty text goes back to the owner's. */
  edit(text: string): Outcome {
    try {
      this.#edited =
        text.trim() === '' ? undefined : readProfile(text, 'profile', (one) => this.#review(one));
    } catch (error) {
      return refused(toError(error).message);
    }
    return done(`The ${this.origin} profile is in force until the bridge exits.`);
  }

  #review(profile: Profile): void {
    for (const { kind, name, path } of listWrites(profile)) {
      const refusal = this.#allowList.refusal(kind, name);
      if (refusal) throw new DataFault(path, 'is not on the allow-list', refusal.remedy);
    }
    const most = this.#given?.drive?.max_speed;
    if (!most || !profile.drive?.max_speed.some((speed, i) => speed > most[i])) return;
    const fault = `is above [${most.join(', ')}], which the bridge was started with`;
    throw new DataFault(['drive', 'max_speed'], fault, 'Raise it in the file of --profile.');
  }
}
