/** The two switches that choose a board's address map. `remap` is called when either moves. */
export class AddressMode {
  /** The ROM lies at address 0, as it does after reset. */
  overlay = true;

  constructor(
    private readonly remap: () => void,
    public bits32: boolean = false,
  ) {}

  setOverlay(on: boolean): void {
    if (on === this.overlay) return;
    this.overlay = on;
    this.remap();
  }

  setBits32(on: boolean): void {
    if (on === this.bits32) return;
    this.bits32 = on;
    this.remap();
  }
}
