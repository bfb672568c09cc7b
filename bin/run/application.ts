import type { AttendedApplication, Exploration } from "../../roms-free/host/entries/machine.ts";
import { GuestError } from "../../roms-free/host/entries/media.ts";
import { plural, quoted } from "../../workbench/words.ts";
import { Session } from "../session/session.ts";
import { note, print, printAside, printable } from "../terminal.ts";
import type { ChosenApplication } from "./choose-application.ts";
import { chooseApplication } from "./choose-application.ts";
import { LifeSigns, LONGEST_RUN, LONGEST_SILENCE } from "./life-signs.ts";
import type { ApplicationOptions, Launcher } from "./program.ts";

/** A program that has only polled for events for this many seconds, in silence, is done. */
const LONGEST_WAIT_FOR_USER = 5;
const USUAL_EXPLORATION = 90;
const MOST_ALERTS = 100;
const WAY_OUT = "--do or --explore gives it one";

const asOptions = (steps: readonly string[]): string => steps.map((step) => `--do ${quoted(step)}`).join(" ");

/** The steps that were given come before those that were found. */
function after(given: readonly string[], { steps, firstSoundAfter }: Exploration): Exploration {
  return { steps: [...given, ...steps], firstSoundAfter: firstSoundAfter && given.length + firstSoundAfter };
}

function reportExploration({ steps, firstSoundAfter }: Exploration, json: boolean | undefined): void {
  const found =
    firstSoundAfter === undefined ? "found no sound" : `heard the first sound in step ${Math.max(1, firstSoundAfter)}`;
  note(`exploring took ${plural(steps.length, "step")} and ${found}`);
  if (json) note(asOptions(steps));
  else print(printable(asOptions(steps)));
}

/** One run of an application. Without a length, it lasts for as long as the program shows signs of life. */
class ApplicationRun {
  readonly program: AttendedApplication;
  readonly alerts: string[] = [];
  private readonly life: LifeSigns | undefined;
  private stalled = false;

  constructor(
    private readonly session: Session,
    { name, resources, data, folder }: ChosenApplication,
    depth: number | undefined,
    private readonly seconds: number | undefined,
    draw: (line: string) => void,
  ) {
    this.life = seconds === undefined ? new LifeSigns(session.desk) : undefined;
    const onLine = (line: string): void => {
      this.life?.seen();
      draw(line);
    };
    const onAlert = (text: string): void => {
      if (this.alerts.length === MOST_ALERTS || this.alerts.includes(text)) return;
      this.alerts.push(text);
      note(`alert: ${text}`);
    };
    this.program = session.desk.start(name, resources, { data, folder, depth, onLine, onAlert });
  }

  async follow(): Promise<void> {
    const { session, program, seconds = LONGEST_RUN } = this;
    await session.desk.within(seconds, async () => {
      await session.follow(session.desk.until(() => this.isOver()));
      if (program.hasQuit) await session.follow(session.desk.drain());
    });
  }

  /** Says why the run ended, unless that is plain. Throws if a step or the program has failed. */
  explainEnd(hadSteps: boolean): void {
    const { program, life } = this;
    const { desk } = this.session;
    program.checkSteps(true);
    const { left } = program.hands;
    if (left.length > 0) note(`the run ended before ${asOptions(left)}`);
    const silent = desk.silentBecause().length > 0;
    if (program.hasQuit && silent) {
      note(`the program quit after ${desk.summary().seconds.toFixed(1)} s`);
    } else if (this.stalled) {
      this.showScreen(`the program is waiting for a key or a click, and was stopped; ${WAY_OUT}`);
    } else if ((silent || !hadSteps) && program.waitingForUser) {
      this.showScreen(`the program is waiting for a key or a click; ${WAY_OUT}`);
    } else if (silent && !life) {
      const state = program.askingForInput ? "asking for input" : `busy; its last call was ${desk.lastCall()}`;
      this.showScreen(`the program was still running, and ${state}`);
    } else if (!program.hasQuit) {
      life?.giveUp((message) => desk.crash(message));
    }
  }

  private isOver(): boolean {
    const { program, life, session } = this;
    if (program.hands.atWork) life?.seen();
    const quiet = life?.quietSeconds ?? 0;
    this.stalled = quiet >= LONGEST_WAIT_FOR_USER && program.waitingForUser && !session.desk.sounding;
    return program.hasQuit || this.stalled || quiet >= LONGEST_SILENCE;
  }

  private showScreen(heading: string): void {
    note(heading);
    for (const line of this.program.describe()) printAside(`  ${printable(line)}`);
  }
}

/** Launches a 68k application, and works it by the steps given or found. */
export function application(path: string, wishes: ApplicationOptions): Launcher {
  const { app, encoding, do: given = [], explore, depth } = wishes;
  const chosen = chooseApplication(path, app, encoding);
  return (options, settings) => {
    const session = new Session(options, settings);
    const { desk } = session;

    async function execute(limit: number | undefined, draw: (line: string) => void): Promise<object> {
      const run = new ApplicationRun(session, chosen, depth, limit ?? (explore ? USUAL_EXPLORATION : undefined), draw);
      run.program.do(...given);
      const explorer = explore ? run.program.explore() : undefined;
      let exploration: Exploration | undefined;
      let failure: string | undefined;
      try {
        await run.follow();
      } catch (error) {
        // An explorer goes where no user would, and what it has heard on the way is still worth having.
        if (!(error instanceof GuestError) || explorer?.firstSoundAfter === undefined) throw error;
        failure = error.message;
        note(`exploring ended early, for the program failed: ${failure}`);
      } finally {
        desk.flushText();
        exploration = explorer && after(given, explorer);
        if (exploration) reportExploration(exploration, options.json);
      }
      if (failure === undefined) run.explainEnd(given.length > 0);
      return { alerts: run.alerts, unseenCalls: desk.unseenCalls(), steps: exploration?.steps, failure };
    }
    return { run: session, execute };
  };
}
