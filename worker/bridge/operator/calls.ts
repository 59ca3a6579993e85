// Calls that the bridge makes for the operator panels, whose answers become an `Outcome`.
import { quote } from '../../formats/problem.ts';
import type { Message } from '../../messages/definition.ts';
import { done, refused, type Outcome } from '../../robot/messages.ts';
import { text } from '../fields.ts';
import type { Profile } from '../profile/profile.ts';

export const SEPARATOR = '<&>';
export const RELEASE = '<CLOSE>';

/** What raisin_bridge answers in place of a service that is down. */
export const isDefaultAnswer = ({ success, message }: Message): boolean =>
  success === false && text(message) === '';

/** An answer with no `success` field has at least arrived. */
export function toOutcome(profile: Profile, service: string, answer: Message): Outcome {
  if (answer.success !== false) return done(text(answer.message));
  if (!isDefaultAnswer(answer)) return refused(text(answer.message));
  const hint = profile.raibo
    ? ' raisin_bridge answers so while it cannot reach that service on the robot.'
    : '';
  return refused(`${quote(service)} failed, and gave no reason.${hint}`);
}
