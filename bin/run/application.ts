import type { AttendedApplication, Exploration } from "../../roms-free/host/entries/machine.ts";
import { GuestError } from "../../roms-free/host/entries/media.ts";
import { Session } from "../session/session.ts";
import { note, plural, print, printAside, printable } from "../terminal.ts";
import { chooseApplication } from "./choose-application.ts";
import { LifeSigns, LONGEST_RUN, LONGEST_SILENCE } from "./life-signs.ts";
import type { ApplicationOptions, Launcher } from "./program.ts";

/** A program that has only polled for events for this many seconds, in silence, is done. */
const LONGEST_WAIT_FOR_USER = 5;
const USUAL_EXPLORATION = 90;
const MOST_ALERTS = 100;

const asOption = (step: string): string => `--do '${step.replaceAll("'", String.raw`'\''`)}'`;

function reportExploration({ steps, firstSoundAfter }: Exploration, json: boolean | undefined): void {
  const found =
    firstSoundAfter === undefined ? "found no sound" : `heard the first sound in step ${Math.max(1, firstSoundAfter)}`;
  note(`exploring took ${plural(steps.length, "step")} and ${found}`);
  const options = steps.map(asOption).join(" ");
  if (json) note(options);
  else print(printable(options));
}

function list(heading: string, program: AttendedApplication): void {
  note(heading);
  for (const line of program.describe()) printAside(`  ${printable(line)}`);
}

/** Launches a 68k application, and works it by the steps given or found. */
export function application(path: string, { app, do: steps = [], explore, depth }: ApplicationOptions): Launcher {
  const { name, resources, data, folder } = chooseApplication(path, app);
  return (options, settings) => {
    const session = new Session(options, settings);
    const { desk } = session;

    async function execute(limit: number | undefined, draw: (line: string) => void): Promise<object> {
      const seconds = limit ?? (explore ? USUAL_EXPLORATION : undefined);
      const life = seconds === undefined ? new LifeSigns(desk) : undefined;
      const alerts: string[] = [];
      const onLine = (line: string): void => {
        life?.seen();
        draw(line);
      };
      const onAlert = (text: string): void => {
        if (alerts.length < MOST_ALERTS && !alerts.includes(text)) note(`alert: ${alerts[alerts.push(text) - 1]}`);
      };
      const onDebugStr = (text: string): void => note(`DebugStr: ${text}`);
      const program = desk.start(name, resources, { data, folder, depth, onLine, onAlert, onDebugStr });
      program.do(...steps);
      const exploration = explore ? program.explore() : undefined;

      let stalled = false;
      const over = (): boolean => {
        if (program.hands.atWork) life?.seen();
        const quiet = life?.quietSeconds ?? 0;
        stalled = quiet >= LONGEST_WAIT_FOR_USER && program.waitingForUser && !desk.sounding;
        return program.hasQuit || stalled || quiet >= LONGEST_SILENCE;
      };
      try {
        await desk.within(seconds ?? LONGEST_RUN, async () => {
          await session.follow(desk.until(over, Number.POSITIVE_INFINITY));
          if (program.hasQuit) await session.follow(desk.drain());
        });
      } catch (error) {
        // An explorer goes where no user would, and what it has heard on the way is still worth having.
        if (!(error instanceof GuestError) || exploration?.firstSoundAfter === undefined) throw error;
        note(`exploring ended early, for the program failed: ${error.message}`);
        return {
          alerts,
          unseenCalls: desk.unseenCalls(),
          steps: [...steps, ...exploration.steps],
          failure: error.message,
        };
      } finally {
        desk.flushText();
        if (exploration)
          reportExploration(
            {
              firstSoundAfter: exploration.firstSoundAfter && steps.length + exploration.firstSoundAfter,
              steps: [...steps, ...exploration.steps],
            },
            options.json,
          );
      }

      program.checkSteps(true);
      const { left } = program.hands;
      if (left.length > 0) note(`the run ended before ${left.map(asOption).join(" ")}`);
      const silent = desk.silentBecause().length > 0;
      const wayOut = "--do or --explore gives it one";
      if (program.hasQuit && silent) note(`the program quit after ${desk.summary().seconds.toFixed(1)} s`);
      else if (stalled) list(`the program is waiting for a key or a click, and was stopped; ${wayOut}`, program);
      else if ((silent || steps.length === 0) && program.waitingForUser)
        list(`the program is waiting for a key or a click; ${wayOut}`, program);
      else if (silent && !life)
        list(
          `the program was still running, and ${program.askingForInput ? "asking for input" : `busy; its last call was ${desk.lastCall()}`}`,
          program,
        );
      else if (!program.hasQuit) life?.giveUp((message) => desk.crash(message));
      return {
        alerts,
        unseenCalls: desk.unseenCalls(),
        ...(exploration && { steps: [...steps, ...exploration.steps] }),
      };
    }
    return { run: session, execute };
  };
}
