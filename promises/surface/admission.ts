import { REFUSALS, ROUTES, TOKEN, TOKEN_SUBPROTOCOL } from '../../worker/network/admission.ts';
import { RAFT_SUBPROTOCOL, SUBPROTOCOL } from '../../worker/network/link.ts';

/** The names by which a client gets into a server. */
export function listAdmission(): string[] {
  return [
    ...Object.values(ROUTES).map((route) => `route ${route}`),
    ...Object.keys(REFUSALS).map((refusal) => `refusal ${refusal}`),
    ...[SUBPROTOCOL, RAFT_SUBPROTOCOL, `${TOKEN_SUBPROTOCOL}TOKEN`].map(
      (name) => `subprotocol ${name}`,
    ),
    `token ${TOKEN.source}`,
  ];
}
