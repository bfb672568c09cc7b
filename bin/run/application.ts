import { Session } from "../session/session.ts";
import { note } from "../terminal.ts";
import { chooseApplication } from "./choose-application.ts";
import { LifeSigns, LONGEST_RUN, LONGEST_SILENCE } from "./life-signs.ts";
import type { Launcher } from "./program.ts";

/** A program that has only polled for events for this many seconds, in silence, is done. */
const LONGEST_WAIT_FOR_USER = 5;

/** Launches a 68k application on a Mac that nobody touches. */
export function application(path: string, app: string | undefined): Launcher {
  const { name, resources, data, folder } = chooseApplication(path, app);
  return (options, settings) => {
    const session = new Session(options, settings);
    const { desk, mac } = session;

    async function execute(seconds: number | undefined, draw: (line: string) => void): Promise<void> {
      const life = seconds === undefined ? new LifeSigns(desk) : undefined;
      const onLine = (line: string): void => {
        life?.seen();
        draw(line);
      };
      const onDebugStr = (text: string): void => note(`DebugStr: ${text}`);
      let quit = false;
      let waitsForUser = false;
      try {
        await desk.within(seconds ?? LONGEST_RUN, async () => {
          const program = mac.start(name, resources, { data, folder, onLine, onDebugStr });
          const over = (): boolean => {
            const quiet = life?.quietSeconds ?? 0;
            waitsForUser = quiet >= LONGEST_WAIT_FOR_USER && program.waitingForUser && !desk.sounding;
            quit = program.hasQuit;
            return quit || waitsForUser || quiet >= LONGEST_SILENCE;
          };
          await session.follow(desk.until(over, Number.POSITIVE_INFINITY));
          if (quit) await session.follow(desk.drain());
        });
      } finally {
        desk.flushText();
      }
      if (waitsForUser) note("the program is waiting for a key or a click that cannot come, and was stopped");
      else if (!quit) life?.giveUp((message) => desk.crash(message));
    }
    return { run: session, execute };
  };
}
