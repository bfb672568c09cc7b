import { BusError } from "../../../emulator/bus/address-map.ts";
import { GuestError, InputError } from "../../../emulator/errors.ts";
import type { UserInterface } from "../../../rom-shims/desktop.ts";
import { keysFor } from "../../../rom-shims/events/keyboard.ts";
import { keyDown, mouseDown } from "../../../rom-shims/events/records.ts";
import type { Guest } from "../../../rom-shims/kernel/guest.ts";
import { describeScreen, look, type Screen } from "./eyes.ts";
import { A_SECOND, parseStep, type ScreenPoint, type Step } from "./steps.ts";
import { explainMiss, itemCalled, plain } from "./titles.ts";

/** Yields once for each tick that it takes. */
type Motion<T = void> = Generator<void, T, void>;

/** A press lasts the first, or until the program has looked, but no longer than the second. A pause of the first follows. */
const [SHORT_PRESS, LONGEST_PRESS] = [6, 30];
const POLLS_PER_PRESS = 3;
/** How long a key or click waits for a program that does not ask for input, as one that reads low memory never does. */
const LONGEST_DEAFNESS = 5 * A_SECOND;
const LONGEST_UNREAD = 2 * A_SECOND;
const BETWEEN_LOOKS = 6;
const COMMAND_KEY = keysFor("command") ?? [];

/** Works the mouse and the keyboard, from the tick's interrupt as a Macintosh's own drivers do. */
export class Hands {
  /** Asked for a step whenever there is none. */
  source: (() => string) | undefined;
  /** Ticks for which the step in hand has found nothing, although the program was asking for input. */
  unmatchedTicks = 0;

  /** Where the last `menu` step clicked, if the program never came to MenuSelect with it. */
  clickedInVain: ScreenPoint | undefined;

  /** For the next boxes that ask for a file to open, in order. */
  readonly files: string[] = [];

  private steps: Step[] = [];
  private current: { readonly step: Step; readonly motion: Motion } | undefined;
  private seeking = false;
  private aiming = false;
  /** The count of polls at which there is no point in waiting for the program to listen. */
  private promptAt: number | undefined;
  private afterWait = false;

  constructor(
    private readonly guest: Guest,
    private readonly ui: UserInterface,
  ) {}

  get busy(): boolean {
    return this.source !== undefined || this.current !== undefined || this.steps.length > 0;
  }

  /** Busy, and not merely looking for something. */
  get atWork(): boolean {
    return this.busy && !this.seeking;
  }

  /** The steps that have not been begun. */
  get left(): string[] {
    return this.steps.map(({ text }) => text);
  }

  add(text: string): void {
    const step = parseStep(text);
    const { width, height } = this.guest.model.screen;
    if (step.verb === "click" && (step.where.h >= width || step.where.v >= height)) {
      throw new InputError(`the step ${JSON.stringify(text)} misses the screen, which is ${width} by ${height}`);
    }
    this.steps.push(step);
  }

  tick(): void {
    if (!this.busy) return;
    this.guest.unnoticed(() => {
      while (this.current?.motion.next().done !== false) {
        this.current = undefined;
        if (this.steps.length === 0 && this.source) this.add(this.source());
        const step = this.steps.shift();
        if (!step) return;
        this.current = { step, motion: this.perform(step) };
      }
    });
  }

  /** A program may be in the midst of changing its records, and then there is nothing to be seen. */
  look(): Screen {
    try {
      return this.guest.unnoticed(() => look(this.ui));
    } catch (error) {
      if (!(error instanceof GuestError || error instanceof BusError)) throw error;
      return { windows: [], modal: false, items: [], menuBarShown: false };
    }
  }

  /** If the step in hand has not found its button or menu item: drops all steps, and says what there is instead. */
  giveUp(): GuestError | undefined {
    const step = this.current?.step;
    const { aim } = this.ui.menus;
    if (this.aiming && aim === undefined) return undefined;
    if (!this.seeking || this.source || !step || !("title" in step)) return undefined;
    const screen = this.look();
    const { queue } = this.ui.events;
    this.guest.unnoticed(() => queue.buttonDown && queue.setButton(false));
    this.steps = [];
    this.current = undefined;
    this.seeking = this.aiming = false;
    this.unmatchedTicks = 0;
    this.ui.menus.aim = undefined;
    return new GuestError(
      [
        `the step ${JSON.stringify(step.text)} ${explainMiss(screen, step.verb, step.title)}`,
        ...describeScreen(screen),
      ].join("\n  "),
    );
  }

  private *perform(step: Step): Motion {
    if (step.verb === "file") {
      this.files.push(step.name);
      return;
    }
    if (step.verb === "key" || step.verb === "click") yield* this.untilListening();
    this.afterWait = step.verb === "wait";
    if (step.verb === "wait") yield* pause(step.ticks);
    else if (step.verb === "click") yield* this.click(step.where, step.ticks);
    else if (step.verb === "key") for (const keys of step.strokes) yield* this.strike(keys, step.ticks);
    else yield* this.seek(() => (step.verb === "menu" ? this.choose(step.title) : this.push(step.title)));
  }

  /** After a `wait`, the moment is the user's choice. */
  private *untilListening(): Motion {
    const { events } = this.ui;
    if (this.afterWait || this.promptAt === events.polls) return;
    for (let ticks = 0; ticks < LONGEST_DEAFNESS && !events.waitingForUser; ticks++) yield;
    if (!events.waitingForUser) this.promptAt = events.polls;
  }

  /** An explorer's step has one try. */
  private *seek(attempt: () => Motion<boolean>): Motion {
    const { events } = this.ui;
    for (this.seeking = true; !(events.takingClicks && (yield* attempt())); ) {
      if (this.source) break;
      if (events.waitingForUser) this.unmatchedTicks += BETWEEN_LOOKS;
      yield* pause(BETWEEN_LOOKS);
    }
    this.seeking = false;
    this.unmatchedTicks = 0;
  }

  /** Many programs enable their items only when the menu bar is clicked, so a disabled one is tried too. */
  private *choose(title: string): Motion<boolean> {
    const { menus } = this.ui;
    const screen = this.look();
    const item = itemCalled(screen, title);
    if (!item || screen.modal) return false;
    if (!screen.menuBarShown) {
      const keys = item.enabled && item.key !== undefined && keysFor(item.key);
      this.seeking = !keys;
      if (keys) yield* this.strike([...COMMAND_KEY, ...keys]);
      return Boolean(keys);
    }
    menus.aim = item.choice;
    this.aiming = true;
    yield* this.click(item.where);
    const taken = menus.aim === undefined;
    menus.aim = undefined;
    this.aiming = false;
    this.clickedInVain = taken ? undefined : item.where;
    if (!taken) this.unmatchedTicks += 2 * SHORT_PRESS;
    return taken;
  }

  /** The first click in a window at the back only brings it to the front. */
  private *push(title: string): Motion<boolean> {
    const { windows, modal } = this.look();
    for (const window of modal ? windows.slice(0, 1) : windows) {
      const button = window.buttons.find((each) => each.enabled && plain(each.title) === plain(title));
      if (!button) continue;
      this.seeking = false;
      yield* this.click(button.where);
      if (window !== windows[0] && this.look().windows[0]?.address === window.address) yield* this.click(button.where);
      return true;
    }
    return false;
  }

  private *click(where: ScreenPoint, ticks?: number): Motion {
    const { queue } = this.ui.events;
    queue.moveMouse(where);
    queue.setButton(true);
    yield* this.hold(ticks);
    queue.setButton(false);
    yield* this.settle(mouseDown);
  }

  private *strike(keys: readonly number[], ticks?: number): Motion {
    const { queue } = this.ui.events;
    for (const key of keys) queue.setKey(key, true);
    yield* this.hold(ticks);
    for (const key of keys.toReversed()) queue.setKey(key, false);
    yield* this.settle(keyDown);
  }

  private *hold(ticks: number | undefined): Motion {
    const { events } = this.ui;
    const enough = events.polls + POLLS_PER_PRESS;
    yield* pause(Math.max(1, ticks ?? SHORT_PRESS));
    if (ticks !== undefined) return;
    for (let held = SHORT_PRESS; held < LONGEST_PRESS && events.polls < enough && !events.asleep; held++) yield;
  }

  private *settle(what: number): Motion {
    const { events } = this.ui;
    for (let ticks = 0; ticks < LONGEST_UNREAD && events.takingClicks && events.queue.next(1 << what); ticks++) yield;
    yield* pause(SHORT_PRESS);
  }
}

function* pause(ticks: number): Motion {
  for (let tick = 0; tick < ticks; tick++) yield;
}
