import type { Toolbox } from "../toolbox.ts";

export class Desktop {
  readonly events = { waitingForUser: false };
  constructor(private readonly toolbox: Toolbox) {}
  reset(): void {
    this.toolbox.console.flush();
  }
}
