import { type FoundFile, InputError, isAiff, isSndResource, isWav } from "../../roms-free/host/entries/media.ts";
import { openInput } from "../files/input.ts";
import { Session } from "../session/session.ts";
import { note } from "../terminal.ts";
import { LifeSigns, LONGEST_RUN, LONGEST_SILENCE } from "./life-signs.ts";
import type { Launcher } from "./program.ts";

/** A program that has only polled for events for this many seconds, in silence, is done. */
const LONGEST_WAIT_FOR_USER = 5;

function findApplication(path: string): FoundFile {
  const { files, problems } = openInput(path);
  const holds = (file: FoundFile, type: string): boolean => file.resources.some((resource) => resource.type === type);
  const [first, ...others] = files.filter((file) => holds(file, "CODE"));
  if (others.length > 0) note(`${path} holds ${others.length + 1} applications; running ${first.name}`);
  if (first !== undefined) return first;
  if (problems.length > 0) throw new InputError(problems[0]);
  if (files.some((file) => holds(file, "snd ") || [isAiff, isWav, isSndResource].some((is) => is(file.data)))) {
    throw new InputError(`${path}: holds sound but no program; macsnd play plays it`);
  }
  throw new InputError(
    `${path}: not an application, for it has no 'CODE' resources; a ROM image's name ends in .rom, and a script's in .js or .ts`,
  );
}

/** Launches a 68k application on a Mac that nobody touches. */
export function application(path: string): Launcher {
  const { name, resources, data } = findApplication(path);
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
          const program = mac.start(name, resources, { data, onLine, onDebugStr });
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
