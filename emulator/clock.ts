/** The machine's one clock, in crystal ticks. */
export class Clock {
  now = 0;
  /** The processor runs while `now` is below this. A chip whose next event comes earlier lowers it. */
  deadline = 0;
}
