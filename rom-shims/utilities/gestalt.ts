import { D1 } from "../../emulator/cpu/registers.ts";
import { bool, i16, i32, osType, ptr } from "../../emulator/media/fields.ts";
import { globals, record } from "../../emulator/media/record.ts";
import type { Guest } from "../kernel/guest.ts";
import { LOW_MEMORY_END, LowMemory } from "../kernel/low-memory.ts";
import { OSErr, osErr } from "../kernel/os-errors.ts";
import { arg, inOut, out, ref } from "../kernel/parameters.ts";
import { inRegisters, pascal } from "../kernel/signature.ts";
import type { MemoryManager } from "../memory/memory-manager.ts";
import { stripAddress } from "../memory/zone.ts";

const MOST_SELECTORS = 1024;

const Hardware = { gestaltHasVIA1: 1 << 0, gestaltHasVIA2: 1 << 1, gestaltHasASC: 1 << 3 } as const;
const gestalt32BitQD13 = 0x0230;
/** gestaltHasColor, gestaltHasDeepGWorlds and gestaltHasDirectPixMaps. */
const COLOR_AND_DEEP_WORLDS = 0b111;
const gestaltExtendedTimeMgr = 3;
const gestaltHasFSSpecCalls = 1 << 1;
const LAUNCH_BY_SPEC_AND_TEMPORARY_MEMORY = 0b1111100;
const [gestaltMacPlusKbd, gestaltExtADBKbd] = [3, 4];
const curSysEnvVers = 2;
const gestaltPartialRsrcs = 1 << 0;

/** The SE's. */
const FIRST_ROM_WITH_ADB = 0x100;
export const hasADB = ({ model }: Pick<Guest, "model">): boolean => model.identity.romVersion >= FIRST_ROM_WITH_ADB;

/** Bits 10 and 9 of the trap word choose among the routines that share it. */
const [GESTALT, NEW_GESTALT, REPLACE_GESTALT] = [0, 1, 2];

const SystemGlobals = globals({ SysVersion: [0x15a, i16] });

export const SysEnvRec = record({
  environsVersion: i16,
  machineType: i16,
  systemVersion: i16,
  processor: i16,
  hasFPU: bool,
  hasColorQD: bool,
  keyBoardType: i16,
  atDrvrVersNum: i16,
  sysVRefNum: i16,
});

const selector = arg("selector", osType);
const SelectorFunction = pascal("Gestalt selector function", [selector, out("response", i32)], osErr);
const inD0AndA0 = { selector: "d0", a0: "a0" } as const;
const GestaltTrap = inRegisters("Gestalt", [selector, inOut("a0", ptr)], osErr, inD0AndA0, { trap: 0xa1ad });

export const gestaltRoutines = {
  Gestalt: inRegisters("Gestalt", [selector, out("a0", i32)], osErr, inD0AndA0, { trap: 0xa1ad }),
  NewGestalt: inRegisters("NewGestalt", [selector, arg("a0", ptr)], osErr, inD0AndA0, { trap: 0xa3ad }),
  ReplaceGestalt: { ...GestaltTrap, trap: 0xa5ad },
  SysEnvirons: inRegisters(
    "SysEnvirons",
    [arg("versionRequested", i16), arg("theWorld", ref(SysEnvRec))],
    osErr,
    { versionRequested: "d0", theWorld: "a0" },
    { trap: 0xa090 },
  ),
};

type Answer = number | (() => number);
const answerOf = (answer: Answer): number => (typeof answer === "number" ? answer : answer());

/** Says what this machine and system have. Nothing is claimed that a program could not go on to use. */
export class Gestalt {
  /** Ours, or the address of a guest's selector function. */
  private readonly answers = new Map<string, Answer | { readonly address: number }>();

  constructor(
    private readonly guest: Guest,
    private readonly memory: MemoryManager,
    systemVersion: number,
  ) {
    const { model, bus } = guest;
    const { machineType, romVersion, processor, mmu } = model.identity;
    const facts = {
      vers: 1,
      mach: machineType,
      sysv: systemVersion,
      proc: processor,
      "fpu ": 0,
      "mmu ": mmu,
      "ram ": guest.ramSize,
      lram: guest.ramSize,
      lmem: LOW_MEMORY_END,
      "rom ": model.romSize,
      romv: romVersion,
      addr: 0,
      "vm  ": 0,
      "os  ": LAUNCH_BY_SPEC_AND_TEMPORARY_MEMORY,
      "qd  ": model.has.colorQuickDraw ? gestalt32BitQD13 : 0,
      qdrw: model.has.colorQuickDraw ? COLOR_AND_DEEP_WORLDS : 0,
      hdwr:
        Hardware.gestaltHasVIA1 |
        (model.has.realVia2 ? Hardware.gestaltHasVIA2 : 0) |
        (model.has.soundBuffer ? 0 : Hardware.gestaltHasASC),
      tmgr: gestaltExtendedTimeMgr,
      "fs  ": gestaltHasFSSpecCalls,
      rsrc: gestaltPartialRsrcs,
      // FindFolder, aliases, Apple events and Standard File's later calls are present.
      fold: 1,
      alis: 1,
      evnt: 1,
      stdf: 1,
      "scr#": 1,
      "kbd ": hasADB(guest) ? gestaltExtADBKbd : gestaltMacPlusKbd,
    };
    for (const [name, value] of Object.entries(facts)) this.define(name, value);
    SystemGlobals.in(bus).SysVersion = systemVersion;

    guest.traps.install(GestaltTrap, (name, a0) => this.dispatch(name, a0));
    guest.traps.install(gestaltRoutines.SysEnvirons, (versionRequested, theWorld) => {
      if (versionRequested <= 0) return OSErr.envBadVers;
      SysEnvRec.write(bus, theWorld.address, {
        environsVersion: Math.min(versionRequested, curSysEnvVers),
        // Its list of machines starts two later than Gestalt's.
        machineType: machineType - 2,
        systemVersion: this.get("sysv"),
        processor,
        hasFPU: false,
        hasColorQD: model.has.colorQuickDraw,
        keyBoardType: this.get("kbd "),
        atDrvrVersNum: 0,
        sysVRefNum: LowMemory.in(bus).BootDrive || -1,
      });
      return versionRequested > curSysEnvVers ? OSErr.envVersTooBig : OSErr.noErr;
    });
  }

  define(name: string, answer: Answer): void {
    this.answers.set(name.padEnd(4), answer);
  }

  get(name: string): number | undefined {
    const response = { value: 0 };
    return this.ask(name.padEnd(4), response) === OSErr.noErr ? response.value : undefined;
  }

  private ask(name: string, response: { value: number }): number {
    const answer = this.answers.get(name);
    response.value = 0;
    if (answer === undefined) return OSErr.gestaltUndefSelectorErr;
    if (typeof answer === "object") return this.guest.call(SelectorFunction, answer.address, name, response);
    response.value = answerOf(answer);
    return OSErr.noErr;
  }

  private dispatch(name: string, a0: { value: number }): number {
    const routine = (this.guest.cpu.r[D1] >> 9) & 3;
    if (routine === GESTALT) return this.ask(name, a0);

    const old = this.answers.get(name);
    if (routine === NEW_GESTALT && old !== undefined) return OSErr.gestaltDupSelectorErr;
    if (routine !== NEW_GESTALT && old === undefined) return OSErr.gestaltUndefSelectorErr;
    if (routine === NEW_GESTALT || routine === REPLACE_GESTALT) {
      if (this.memory.applicationZone.holds(stripAddress(a0.value))) return OSErr.gestaltLocationErr;
      if (old === undefined && this.answers.size >= MOST_SELECTORS) return OSErr.memFullErr;
      this.answers.set(name, { address: a0.value });
    }
    if (old !== undefined) a0.value = typeof old === "object" ? old.address : this.asSelectorFunction(old);
    return OSErr.noErr;
  }

  private asSelectorFunction(answer: Answer): number {
    return this.guest.addressOf(SelectorFunction, (_, response) => {
      response.value = answerOf(answer);
      return OSErr.noErr;
    });
  }
}
