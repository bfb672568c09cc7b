/** Milliseconds of the host's time between turns of the event loop, in which signals and keys arrive. */
const BREATH = 50;

/** Of the event loop. node:timers/promises has the same, and takes a millisecond to load. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

/** Takes a job's steps to its end, and calls `onBreath` before each turn of the event loop. */
export async function follow<T>(steps: Iterator<void, T>, onBreath: () => void): Promise<T> {
  for (let breathAt = Date.now() + BREATH; ; ) {
    const step = steps.next();
    if (step.done) return step.value;
    if (Date.now() < breathAt) continue;
    onBreath();
    await nextTurn();
    breathAt = Date.now() + BREATH;
  }
}
