/** A file or an option that cannot be used. The message gives the cause and the way out. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The guest crashed, hung, or asked for something that is not implemented. */
export class GuestError extends Error {
  override readonly name: string = "GuestError";
  /** Registers and recent instructions, when a processor was involved. */
  readonly report: string;

  constructor(message: string, report: string = "") {
    super(message);
    this.report = report;
  }
}
