import { DataFault } from '../../learning/policy/data-checks.ts';
import { toError } from '../../network/errors.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import type { AllowList } from '../allow-list.ts';
import type { Parts } from '../parts.ts';
import { Fault } from '../problems.ts';
import { guessProfile, type Graph, type Hints } from './guess.ts';
import { listWrites, readProfile, writesOf, type Drive, type Profile } from './profile.ts';

const PART = 'profile';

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
  }

  get active(): Profile {
    return this.#edited ?? this.owners;
  }

  get origin(): 'guessed' | 'given' | 'edited' {
    return this.#edited ? 'edited' : this.#given ? 'given' : 'guessed';
  }

  /** Call it after an edit, and whenever the graph has changed, since nodes come up one by one. */
  follow(): void {
    const { upstream, problems } = this.#parts;
    const { peer } = upstream;
    const doubt = peer && !this.#given ? this.#guess(peer) : undefined;
    const problem = this.origin === 'guessed' ? doubt : peer && findMisfit(this.active, peer);
    if (problem) problems.report(PART, 'profile', problem);
    else problems.clear(PART);
    // The drive's topic is open only as the drive, or it could be written past the speed limits.
    const { topic = [], service } = writesOf(this.owners);
    const driven = topic.filter((name) => name === this.active.drive?.topic);
    this.#allowList.ofProfile = { topic: driven, service };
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

  #guess(graph: Graph): Fault | undefined {
    // A robot's nodes may all be down for a while, and it is still the same kind of robot.
    const kind = this.#hints.interface ?? (this.owners.raibo ? 'raibo' : undefined);
    const { profile, doubt, isAssumed } = guessProfile(graph, { ...this.#hints, interface: kind });
    // A topic is listed only while something publishes it, and is still there afterwards.
    const remembered = isAssumed ? this.#seenDrive : undefined;
    if (remembered) profile.drive = remembered;
    if (!isAssumed) this.#seenDrive = profile.drive;
    if (JSON.stringify(profile) !== JSON.stringify(this.owners)) this.owners = profile;
    return remembered ? undefined : doubt;
  }

  #review(profile: Profile): void {
    const owned = writesOf(this.owners);
    for (const { kind, name, path } of listWrites(profile)) {
      const refusal = owned[kind]?.includes(name) ? undefined : this.#allowList.refusal(kind, name);
      if (refusal) throw new DataFault(path, 'is not on the allow-list', refusal.remedy);
    }
    const stop = profile.services?.stop;
    const { stand_up, joint_test, sit_down, init_motor, turn_on } = this.owners.services ?? {};
    if (stop && [stand_up, joint_test, sit_down, init_motor, turn_on].includes(stop))
      throw new DataFault(
        ['services', 'stop'],
        'starts or moves the robot',
        'Name one that stops it.',
      );
    const most = this.#given?.drive?.max_speed;
    if (!most || !profile.drive?.max_speed.some((speed, i) => speed > most[i])) return;
    const fault = `is above [${most.join(', ')}], which the bridge was started with`;
    throw new DataFault(['drive', 'max_speed'], fault, 'Raise it in the file of --profile.');
  }
}

/** Where a written profile and the robot differ. The description may be in a parameter instead. */
function findMisfit(
  { drive, topics = {}, services = {} }: Profile,
  graph: Graph,
): Fault | undefined {
  const type = drive && graph.topics.get(drive.topic)?.type;
  if (type && type !== drive.type)
    return new Fault(
      `${drive.topic} is ${type} on the robot, and ${drive.type} in the profile.`,
      'Correct drive.type.',
    );
  const absent = [
    ...Object.values(topics).filter(
      (name) => !graph.topics.has(name) && name !== topics.robot_description,
    ),
    ...Object.values(services).filter((name) => !graph.services.has(name)),
  ];
  if (absent.length === 0) return undefined;
  return new Fault(
    `The profile names what the robot does not have now: ${absent.join(', ')}.`,
    'Start what offers them, or correct the profile.',
  );
}
