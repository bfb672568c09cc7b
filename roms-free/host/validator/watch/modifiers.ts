// What a synthesizer or modifier may do with its command, its stub and its channel.

import { hex } from "../../../../emulator/hex.ts";
import { stripAddress } from "../../../../rom-shims/memory/zone.ts";
import { commandName } from "../../../../sound-manager/command-names.ts";
import * as c from "../../../../sound-manager/constants.ts";
import { type Command, ModifierStub, SndCommand } from "../../../../sound-manager/records.ts";
import { Modifier, originalRoutines } from "../../../../sound-manager/routines.ts";
import { channelAt, fieldAt, MANAGERS_OWN, privateField } from "./arguments.ts";
import type { Watch, WatchedCall, Watcher } from "./watcher.ts";

/** More commands than this for one is taken for a run without end. */
const MOST_REQUESTS = 10_000;

/** Apple's Sound Manager obeys a change to the others. */
const MANAGERS_FIELDS = ["nextStub", "code", "hState"];

export function watchModifiers(watcher: Watcher): Watch {
  const { debug } = watcher.guest.bus;
  const given = new WeakMap<WatchedCall, Command>();
  const isModifier = ([chan, , stub]: readonly number[]): boolean =>
    channelAt(watcher, chan)?.chain.synthesizer !== stub;

  function checkTimer(chan: number, { cmd, param2 }: Command): void {
    if (cmd !== c.howOftenCmd && cmd !== c.wakeUpCmd) return;
    if (channelAt(watcher, chan)?.chain.stubs().includes(stripAddress(param2)) !== false) return;
    watcher.stop("SNTH-12", `it sent ${commandName(cmd)} with ${hex(param2)}, which is no stub of this channel`);
  }

  return {
    entered(frame: WatchedCall): void {
      if (frame.signature === Modifier && frame.is68k) given.set(frame, SndCommand.copy(debug, frame.bits[1]));
    },

    returned(frame: WatchedCall): void {
      const before = given.get(frame);
      if (!before) return;
      const after = SndCommand.copy(debug, frame.bits[1]);
      const hasMore = debug.read8(frame.stackAfter) !== 0;
      if (before.cmd === c.requestNextCmd && hasMore && before.param1 >= MOST_REQUESTS) {
        watcher.stop("SNTH-10", `it was still returning TRUE after ${MOST_REQUESTS} requests`);
      }
      if (before.cmd === c.requestNextCmd && after.cmd === before.cmd && !hasMore) {
        watcher.report("SNTH-11", "it left requestNextCmd as it was");
      }
      if (after.cmd === before.cmd || before.cmd === c.freeCmd) return;
      checkTimer(frame.bits[0], after);
      if (MANAGERS_OWN.includes(after.cmd) && isModifier(frame.bits)) {
        watcher.report("SNTH-14", `it turned the command into ${commandName(after.cmd)}`);
      }
    },

    calling({ signature, args, pc }): void {
      const sends = signature === originalRoutines.SndDoCommand || signature === originalRoutines.SndDoImmediate;
      if (sends && pc !== undefined) checkTimer(args.chan, SndCommand.copy(debug, args.cmd));
    },

    access({ address, size, write }): void {
      const { frame } = watcher;
      if (!write || frame?.signature !== Modifier) return;
      const [chan, , stub] = frame.bits;
      if (address + size > stub && address < stub + ModifierStub.size) {
        const field = [address, address + size - 1]
          .map((at) => fieldAt(ModifierStub, at - stub))
          .find((name) => MANAGERS_FIELDS.includes(name));
        if (field) watcher.stop("SNTH-15", `it wrote to the stub's ${field}`);
      }
      const field = chan !== 0 && privateField(chan, address);
      if (field && isModifier(frame.bits)) watcher.report("SNTH-16", `it wrote to the channel's ${field}`);
    },
  };
}
