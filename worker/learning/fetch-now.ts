/**
 * How the site's workers get the control module, which a first visit does without. A controller starts
 * within a step of the world, and that cannot await. Only the worker is held up.
 */
export function fetchNow(url: string): string {
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  try {
    request.send();
  } catch {
    // Its status is then 0.
  }
  if (request.status === 200) return request.responseText;
  throw new Error('The MPC’s code could not be fetched. Check the network, and try again.');
}
