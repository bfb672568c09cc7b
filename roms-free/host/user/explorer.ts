// Looks for a program's sounds as a stranger would: by the words on its buttons and menus, and then by trying keys.

import type { Taps } from "../../../emulator/taps/taps.ts";
import type { UserInterface } from "../../../rom-shims/desktop.ts";
import type { EventManager } from "../../../rom-shims/events/events.ts";
import { keysFor } from "../../../rom-shims/events/keyboard.ts";
import { isEmpty, overlap } from "../../../rom-shims/quickdraw/geometry.ts";
import type { Rectangle } from "../../../rom-shims/quickdraw/records.ts";
import { MENU_BAR_HEIGHT } from "../../../rom-shims/windows/records.ts";
import { type Button, middleOf, type Screen, type SeenMenuItem, type Window } from "./eyes.ts";
import type { Hands } from "./hands.ts";
import { CANCEL, type ScreenPoint } from "./steps.ts";
import { itemCalled, plain } from "./titles.ts";

type Plan = Generator<string, void, void>;

const OPENS = /^(open|load)\b/;
/** The first pattern that a title fits gives its promise. Below zero it is chosen only to get out of a dialog. */
const PROMISE: readonly (readonly [RegExp, number])[] = [
  [/not yet|later|no thanks|don't save|try it|unregistered/, 9],
  [/quit|exit|shut ?down|restart|finder|transfer/, -9],
  [/regist|order|purchase|print|page setup|erase|delete|reset|clear|remove|revert/, -6],
  [
    /^(undo|cut|copy|paste|select all)\b|^(save|close|import|export)|pause|abort|stop|\bend\b|resign|give up|\boff\b|mute|quiet|silen/,
    -3,
  ],
  [OPENS, -3],
  [/new game|^(start|begin|play)\b|^go$/, 8],
  [/^new\b|\b(start|begin|play|deal|demo|run|one player|1 player)\b/, 7],
  [/^(ok|okay|continue|done|proceed|accept|agree|i agree|yes|resume)\b/, 6],
  [/sound|music|song|tune|listen|speak|test/, 4],
  [/^(cancel|no)\b/, 2],
  [/about|help|instruction|score|credit|pref|option|setting|config/, 1],
];
const [ORDINARY, STARTS_PLAY] = [3, 7];
const SWITCHES_SOUND = /sound|music|volume|audio/;

/** No Q and no Escape, which end things. */
const KEYS = [
  ..."space return p n s 1".split(" "),
  ..."left right up down space shift option command control keypad4 keypad6 keypad8 keypad2 keypad5"
    .split(" ")
    .map((key) => `${key} 0.4`),
  ..."tab enter a d w z x c j k l i m , . / f g h b v e r t y u o 2 3 4 5".split(" "),
];
/** Half seconds. */
const [LONGEST_LOADING, FIRST_LOOK, LISTENING] = [20, 4, 6];
const [LONG_PLAY, SHORT_PLAY] = [36, 4];
const LISTENING_RATE = 8000;
const AUDIBLE_STEP = 64;
/** What each try takes from a promise. */
const WEAR = 4;
/** How far from its middle a click may hit a button. */
const BUTTON_REACH = { h: 60, v: 15 };
/** A game often asks for a name or a level first. */
const MOST_QUESTIONS = 4;

const promiseOf = (title: string): number => PROMISE.find(([pattern]) => pattern.test(plain(title)))?.[1] ?? ORDINARY;
/** Whether a step can name it. */
const isSayable = (title: string): boolean => plain(title) !== "" && !/\p{Cc}/u.test(title);
const click = ({ h, v }: ScreenPoint): string => `click ${h},${v}`;

/** The nth point of the R2 sequence, which covers a rectangle ever more finely, starting in its middle. */
function spot({ top, left, bottom, right }: Rectangle, index: number): ScreenPoint {
  const fraction = (step: number): number => (0.5 + index * step) % 1;
  return {
    h: left + Math.floor((right - left) * fraction(0.754_877_666)),
    v: top + Math.floor((bottom - top) * fraction(0.569_840_291)),
  };
}

/** Whether a click there could hit a button that ends or spoils things. */
function isHarmful({ windows }: Screen, { h, v }: ScreenPoint): boolean {
  const isNear = ({ where }: Button): boolean =>
    Math.abs(where.h - h) < BUTTON_REACH.h && Math.abs(where.v - v) < BUTTON_REACH.v;
  return windows.some(({ buttons }) => buttons.some((button) => promiseOf(button.title) < 0 && isNear(button)));
}

interface Choice {
  readonly step: string;
  readonly promise: number;
}

/** Decides from the guest's state alone, and acts only through steps, so that the steps repeat the run exactly. */
export class Explorer {
  readonly steps: string[] = [];
  /** How many steps had been begun at the first sound. */
  firstSoundAfter: number | undefined;

  private readonly tries = new Map<string, number>();
  private readonly plan = this.explore();
  private readonly events: EventManager;
  private moves = 0;
  /** In this tick, and since the last step. */
  private loud = false;
  private sounded = false;
  private lastSample = 0;

  constructor(
    private readonly hands: Hands,
    private readonly ui: UserInterface,
    private readonly screen: Rectangle,
    private readonly taps: Taps,
  ) {
    this.events = ui.events;
    taps.line(LISTENING_RATE, (samples) => {
      for (const sample of samples) {
        if (Math.abs(sample - this.lastSample) > AUDIBLE_STEP) this.loud = true;
        this.lastSample = sample;
      }
    });
    hands.source = (): string => this.next();
  }

  /** Must come before the hands in every tick, so that what has been heard does not depend on who else listens. */
  listen(): void {
    this.taps.flush();
    if (this.loud && !this.ui.dialogEvents.beeping) {
      this.sounded = true;
      this.firstSoundAfter ??= this.steps.length;
    }
    this.loud = false;
  }

  /** A `file` step takes no time, so it can be put in before the step that has led to the question. */
  chooseFile(names: readonly string[]): string | undefined {
    const choices = names.filter(isSayable).map((name) => ({ step: `file ${name}`, promise: 0 }));
    const step = this.best(choices, "files")?.step;
    this.steps.splice(-1, 0, step ?? `file ${CANCEL}`);
    return step?.slice("file ".length).trim();
  }

  private next(): string {
    const { steps, hands } = this;
    if (hands.clickedInVain) steps[steps.length - 1] = click(hands.clickedInVain);
    hands.clickedInVain = undefined;
    const step = this.plan.next().value as string;
    const [earlier, more] = [steps.at(-1) ?? "", step].map((each) => /^wait (.*)/.exec(each)?.[1]);
    if (earlier && more) steps[steps.length - 1] = `wait ${Number(earlier) + Number(more)}`;
    else steps.push(step);
    return step;
  }

  private *explore(): Plan {
    yield* this.patience();
    for (let wait = 0; wait < FIRST_LOOK && !this.hands.look().modal; wait++) yield "wait 0.5";
    for (;;) {
      yield* this.patience();
      const screen = this.hands.look();
      const choice = screen.modal ? undefined : this.best(this.choices(screen));
      if (screen.modal) yield* this.answer(screen.windows[0]);
      else if (!choice) yield* this.play(LONG_PLAY / 3);
      else {
        yield* this.trying(choice.step);
        yield* this.patience();
        for (let asked = 0; asked < MOST_QUESTIONS && this.hands.look().modal; asked++) {
          yield* this.answer(this.hands.look().windows[0]);
          yield* this.patience();
        }
        const title = plain(choice.step.replace(/^\w+ /, ""));
        yield* this.play(choice.promise >= STARTS_PLAY && !OPENS.test(title) ? LONG_PLAY : SHORT_PLAY);
      }
    }
  }

  /** Waits while the program is at work. One that never asks for input may be reading low memory. */
  private *patience(): Plan {
    const limit = this.events.polls === 0 && this.moves > 0 ? 1 : LONGEST_LOADING;
    let waits = 0;
    do yield "wait 0.5";
    while (++waits < limit && !this.events.waitingForUser);
  }

  /** A sound that a step has started is left alone for a while, to be heard whole. */
  private *trying(step: string): Plan {
    const wasSounding = this.sounded;
    this.sounded = false;
    yield step;
    for (let wait = 0; wait < LISTENING && this.sounded && !wasSounding; wait++) {
      this.sounded = false;
      yield "wait 0.5";
    }
  }

  /** Each try lessens a promise. In a dialog, which is the `context`, something has to be chosen. */
  private best(choices: readonly Choice[], context: string = ""): Choice | undefined {
    const worth = ({ step, promise }: Choice): number => promise - WEAR * (this.tries.get(context + step) ?? 0);
    const [choice] = choices.toSorted((a, b) => worth(b) - worth(a));
    if (!choice || (context === "" && worth(choice) < 0)) return undefined;
    this.tries.set(context + choice.step, (this.tries.get(context + choice.step) ?? 0) + 1);
    return choice;
  }

  private pressing({ title, where }: Button): string {
    return isSayable(title) && this.events.takingClicks ? `button ${title}` : click(where);
  }

  private choices(screen: Screen): Choice[] {
    const buttons = screen.windows.flatMap(({ buttons }) => buttons.filter(({ enabled }) => enabled));
    const ofButtons = buttons.map((button) => ({
      step: this.pressing(button),
      promise: button.checkBox ? (SWITCHES_SOUND.test(plain(button.title)) ? -1 : 1) : promiseOf(button.title) + 0.5,
    }));
    return [...ofButtons, ...screen.items.flatMap((item) => this.choosing(screen, item))];
  }

  /** Until something is heard, it is worth opening a file, and trying a sound switch, which may be off. */
  private promiseOfItem({ items }: Screen, { path, title }: SeenMenuItem): number {
    const promise = promiseOf(title);
    const silent = this.firstSoundAfter === undefined;
    // A game that cannot be begun may want a course or a level.
    const barred = items.some((item) => !item.enabled && promiseOf(item.title) > STARTS_PLAY);
    if (OPENS.test(plain(title)) && barred && silent) return STARTS_PLAY + 0.5;
    if (OPENS.test(plain(title))) return silent ? ORDINARY + 0.5 : promise;
    if (promise >= STARTS_PLAY || !SWITCHES_SOUND.test(plain([...path, title].join(" ")))) return promise;
    return silent ? Math.min(promise, 0.5) : -1;
  }

  private choosing(screen: Screen, item: SeenMenuItem): Choice[] {
    const name = [item.title, [...item.path, item.title].join(" > ")].find((each) => itemCalled(screen, each) === item);
    const promise = this.promiseOfItem(screen, item);
    if (name === undefined || !isSayable(name) || item.checked || !this.events.takingClicks) return [];
    if (!item.enabled && promise < STARTS_PLAY) return [];
    if (screen.menuBarShown) return [{ step: `menu ${name}`, promise: item.enabled ? promise : ORDINARY }];
    return item.key !== undefined && keysFor(item.key) ? [{ step: `key command-${item.key}`, promise }] : [];
  }

  private *answer({ title, words, buttons, bounds, hasField }: Window): Plan {
    const context = `${title}|${words.replace(/\d/g, "")}|${buttons.length}|`;
    const pressable = buttons.filter(({ enabled, checkBox }) => enabled && !checkBox);
    const promise = (button: Button): number =>
      (button.title ? promiseOf(button.title) : 1) + (button.isDefault ? 0.5 : 0);
    const choices = [
      ...pressable.map((button) => ({ step: this.pressing(button), promise: promise(button) })),
      // A button may be disabled for the first seconds.
      { step: "wait 2", promise: buttons.some(({ enabled }) => !enabled) ? 1 : -2 },
      { step: click(middleOf(this.onScreen(bounds))), promise: pressable.some((button) => button.title) ? -10 : 0 },
      { step: "key return", promise: pressable.some((button) => button.title) ? -10 : -1 },
      ...(hasField ? [{ step: "type 1", promise: 2.2 }] : []),
    ];
    yield* this.trying(this.best(choices, context)?.step ?? "key return");
  }

  /** Keys and clicks by turns, until a dialog comes up. */
  private *play(moves: number): Plan {
    for (let move = 0; move < moves; move++, this.moves++) {
      const screen = this.hands.look();
      const { modal, windows } = screen;
      if (modal || (moves < LONG_PLAY && this.offersNewStart(screen))) return;
      const area = this.onScreen(windows[0]?.bounds ?? this.screen);
      const [round, turn] = [Math.floor(this.moves / 3), this.moves % 3];
      const where = spot(area, round);
      if (turn > 0) yield* this.trying(`key ${KEYS[(2 * round + turn - 1) % KEYS.length]}`);
      else if (!isHarmful(screen, where)) yield* this.trying(click(where));
    }
  }

  private offersNewStart(screen: Screen): boolean {
    return this.choices(screen).some(({ step, promise }) => promise >= STARTS_PLAY && !this.tries.has(step));
  }

  /** The part that can be clicked. */
  private onScreen(bounds: Rectangle): Rectangle {
    const below = { ...this.screen, top: MENU_BAR_HEIGHT };
    const common = overlap(bounds, below);
    return isEmpty(common) ? below : common;
  }
}
