import { InputError } from "../../emulator/errors.ts";
import { isAiff } from "../../emulator/media/aiff.ts";
import type { FoundFile } from "../../emulator/media/containers.ts";
import { isWav } from "../../emulator/media/wav.ts";
import { isSndResource } from "../../sound-manager/files/snd-resource.ts";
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
    const { guest, toolbox, soundManager } = session.mac.system;

    async function execute(seconds: number | undefined, draw: (line: string) => void): Promise<void> {
      const life = seconds === undefined ? new LifeSigns(session.machine) : undefined;
      toolbox.console.onLine = (line: string): void => {
        life?.seen();
        draw(line);
      };
      toolbox.onDebugStr = (text: string): void => note(`DebugStr: ${text}`);
      let quit = false;
      let waitsForUser = false;
      try {
        await session.within(seconds ?? LONGEST_RUN, async () => {
          const program = toolbox.segments.start(name, resources, { data });
          const over = (): boolean => {
            const quiet = life?.quietSeconds ?? 0;
            waitsForUser = quiet >= LONGEST_WAIT_FOR_USER && program.waitingForUser && !soundManager.busy;
            return quit || waitsForUser || quiet >= LONGEST_SILENCE;
          };
          await session.runUntil(over, { seconds: Number.POSITIVE_INFINITY }, (tick) => {
            quit = program.runUntil(tick);
          });
          if (quit) await session.drain();
        });
      } finally {
        toolbox.console.flush();
      }
      if (waitsForUser) note("the program is waiting for a key or a click that cannot come, and was stopped");
      else if (!quit) life?.giveUp((message) => guest.crash(message));
    }
    return { run: session, execute };
  };
}
