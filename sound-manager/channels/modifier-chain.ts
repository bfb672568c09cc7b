import { hex } from "../../emulator/hex.ts";
import type { View } from "../../emulator/media/record.ts";
import type { NamedCommand } from "../../emulator/trace/trace.ts";
import type { Guest } from "../../rom-shims/kernel/guest.ts";
import { commandName } from "../command-names.ts";
import { sndCommand } from "../commands.ts";
import { freeCmd, initCmd, nullCmd, requestNextCmd, tickleCmd } from "../constants.ts";
import { type Command, ModifierStub, type SndChannel, SndCommand } from "../records.ts";
import { Modifier } from "../routines.ts";
import type { Tickles } from "./tickles.ts";

const MAX_STUBS = 100;

/** Commands addressed to one stub. They go no further unless it replaces them. */
const ADDRESSED = [initCmd, freeCmd, tickleCmd, requestNextCmd];

/** As a trace shows it. */
export const named = ({ cmd, param1, param2 }: Command): NamedCommand => ({ name: commandName(cmd), param1, param2 });

interface StubReply {
  readonly command: Command;
  /** The routine returned TRUE. */
  readonly hasMore: boolean;
}

/** Calls the code behind a stub with one command. */
export function callStub(guest: Guest, chan: number, stub: number, given: Command): StubReply {
  return guest.withLocal(SndCommand.size, (cmd) => {
    SndCommand.write(guest.bus, cmd, given);
    const hasMore = guest.call(Modifier, ModifierStub.at(guest.bus, stub).code, chan, cmd, stub);
    return { command: SndCommand.copy(guest.bus, cmd), hasMore };
  });
}

/** What the Sound Manager does with a command that comes out of the chain. */
export type Obey = (command: Command, handedBack: boolean) => void;

/** A channel's list of modifier stubs in guest RAM: the newest modifier first, the synthesizer last. */
export class ModifierChain {
  /** The synthesizer's stub, or 0. */
  synthesizer = 0;
  /** The tick at which a command last reached it. */
  reachedAt = 0;
  /** Stubs that returned TRUE and are owed a `requestNextCmd`, the one nearest the synthesizer last. */
  readonly requests: { stub: number; count: number }[] = [];

  constructor(
    private readonly guest: Guest,
    private readonly record: View<typeof SndChannel>,
    private readonly tickles: Tickles,
    private readonly obey: Obey,
  ) {}

  stubs(): number[] {
    const stubs: number[] = [];
    for (let stub = this.record.firstMod; stub !== 0; stub = this.at(stub).nextStub) {
      if (stubs.push(stub) > MAX_STUBS) {
        throw this.guest.crash(`the modifier list of the channel at ${hex(this.record.address)} has no end`);
      }
    }
    return stubs;
  }

  addModifier(stub: number): void {
    this.at(stub).nextStub = this.record.firstMod;
    this.record.firstMod = stub;
  }

  addSynthesizer(stub: number): void {
    this.follow(this.stubs().at(-1), stub);
    this.synthesizer = stub;
  }

  remove(stub: number): void {
    const stubs = this.stubs();
    this.follow(stubs[stubs.indexOf(stub) - 1], this.at(stub).nextStub);
    if (stub === this.synthesizer) this.synthesizer = 0;
    this.requests.length = 0;
    this.tickles.cancel(stub);
  }

  /** Passes a command down the chain, from its start or from one stub. */
  send(given: Command, from: number = this.record.firstMod): void {
    const stubs = this.stubs();
    let current = given;
    for (const stub of from === 0 ? [] : stubs.slice(stubs.indexOf(from))) {
      if (current.cmd === nullCmd) return;
      const reply = callStub(this.guest, this.record.address, stub, current);
      this.tickles.notice(stub);
      if (reply.hasMore) this.requests.push({ stub, count: current.cmd === requestNextCmd ? current.param1 + 1 : 1 });
      const replaced = reply.command.cmd !== current.cmd;
      if (stub === this.synthesizer) {
        this.reachedAt = this.guest.now;
        // A command counts once it has reached the synthesizer, whatever that makes of it.
        this.obey(current, false);
        if (replaced) this.obey(reply.command, true);
        return;
      }
      const ends = ADDRESSED.includes(current.cmd) && !replaced;
      if (this.guest.trace.on) {
        const sent = ends || reply.command.cmd === nullCmd ? undefined : named(reply.command);
        const channel = this.record.address;
        this.guest.trace.emit({ kind: "modifier", channel, stub, ...named(current), sent, more: reply.hasMore });
      }
      if (ends) return;
      current = reply.command;
    }
    this.obey(current, false);
  }

  /** Asks the latest stub that returned TRUE for its next command. */
  requestNext(): void {
    const request = this.requests.pop();
    if (request) this.send(sndCommand(requestNextCmd, request.count), request.stub);
  }

  private at(stub: number): View<typeof ModifierStub> {
    return ModifierStub.at(this.guest.bus, stub);
  }

  private follow(previous: number | undefined, stub: number): void {
    if (previous === undefined) this.record.firstMod = stub;
    else this.at(previous).nextStub = stub;
  }
}
