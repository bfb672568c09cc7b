import { InputError } from "../../../emulator/errors.ts";
import type { Taps } from "../../../emulator/taps/taps.ts";
import type { Process } from "../../../rom-shims/process/process-manager.ts";
import type { Toolbox } from "../../../rom-shims/toolbox.ts";
import { Explorer } from "./explorer.ts";
import { describeScreen } from "./eyes.ts";
import { Hands } from "./hands.ts";
import { A_SECOND, CANCEL } from "./steps.ts";
import { plain } from "./titles.ts";

/** The steps that `explore` has taken so far. */
export interface Exploration {
  /** Given to `do` in a run that starts alike, they repeat this one. */
  readonly steps: readonly string[];
  /** How many of them had been begun at the first sound. */
  readonly firstSoundAfter: number | undefined;
}

/** A 68k application that `mac.start` has launched. */
export interface Application {
  readonly hasQuit: boolean;
  /** It keeps asking for input, and no step is left to give it any. */
  readonly waitingForUser: boolean;
  /**
   * Queues steps, which are done in order while time passes: `wait S`, `menu ITEM`, `button TITLE`, `key NAME`,
   * `click H,V`, `type TEXT`, `file NAME`. A run that ends with one having matched nothing for three seconds throws.
   */
  do(...steps: string[]): void;
  /** From now on, chooses its own steps whenever none is queued. */
  explore(): Exploration;
  /** Its windows, buttons and menu items, a line for each window and menu. */
  describe(): string[];
}

const PATIENCE = 3 * A_SECOND;

/** An application with a user in front of it. */
export class AttendedApplication implements Application {
  readonly hands: Hands;
  private explorer: Explorer | undefined;

  constructor(
    private readonly launched: Process,
    private readonly toolbox: Toolbox,
    private readonly taps: Taps,
  ) {
    const { guest, desktop } = toolbox;
    this.hands = new Hands(guest, desktop.ui());
    desktop.user = this;
  }

  get hasQuit(): boolean {
    return this.launched.hasQuit;
  }

  get waitingForUser(): boolean {
    return this.launched.waitingForUser && (!this.hands.busy || this.hands.unmatchedTicks >= PATIENCE);
  }

  get busy(): boolean {
    return this.hands.busy && !this.hasQuit;
  }

  tick(): void {
    if (this.hasQuit) return;
    this.explorer?.listen();
    this.hands.tick();
  }

  chooseFile(names: readonly string[], byType: boolean): number {
    const wanted = this.hands.files.shift() ?? this.explorer?.chooseFile(byType ? names : []);
    return wanted === undefined ? -1 : names.findIndex((name) => plain(name) === plain(wanted));
  }

  nameFile(suggested: string): string | undefined {
    const name = this.hands.files.shift() ?? this.explorer?.chooseFile([suggested, "Untitled"]);
    return name === CANCEL ? undefined : name;
  }

  /** Whatever steps are left. */
  get askingForInput(): boolean {
    return this.launched.waitingForUser;
  }

  do(...steps: string[]): void {
    if (this.hasQuit && steps.length > 0)
      throw new InputError(`the application has quit, and cannot do ${JSON.stringify(steps[0])}`);
    for (const step of steps) this.hands.add(step);
  }

  explore(): Exploration {
    const { desktop } = this.toolbox;
    this.explorer ??= new Explorer(this.hands, desktop.ui(), desktop.graphics.ports.screen, this.taps);
    return this.explorer;
  }

  describe(): string[] {
    return describeScreen(this.hands.look());
  }

  /** Throws if a step has been looking in vain: for a while, or at all if nothing more is to come. */
  checkSteps(final: boolean = this.hasQuit): void {
    const failure = final || this.hands.unmatchedTicks >= PATIENCE ? this.hands.giveUp() : undefined;
    if (failure) throw failure;
  }
}
