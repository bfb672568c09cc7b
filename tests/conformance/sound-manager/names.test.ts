// Walks the list of names from Apple's books. Each routine has its trap word or selectors, and its bytes of arguments.

import * as library from "macsnd";
import { describe, expect, test } from "vitest";
import { osType } from "../../../emulator/media/fields.ts";
import { ComponentParameters, ComponentRoutine } from "../../../rom-shims/components/records.ts";
import { pascal, type Signature } from "../../../rom-shims/kernel/signature.ts";
import { inputRoutines } from "../../../sound-manager/input/routines.ts";
import { soundRoutines } from "../../../sound-manager/manager/traps.ts";
import { speechRoutines } from "../../../sound-manager/speech/routines.ts";
import { joined, longs, words } from "../../bytes.ts";
import names from "./names.json" with { type: "json" };

const entries = Object.assign({}, ...Object.values(names.routines));

function entryOf(name: string) {
  const { numbers, bytes } = entries[name];
  return { numbers: numbers.map((digits) => Number.parseInt(digits, 16)), bytes };
}

type Callable = Record<string, (...inputs: unknown[]) => unknown>;
const Code = pascal("the test's code", []);
const zeros = (bytes: number) => words(...new Array(bytes / 2).fill(0x4267)); // CLR.W -(SP)
const stackBytes = ({ parameters }: Signature) => parameters.reduce((sum, { size }) => sum + Math.max(size, 2), 0);

const SIGNATURES = { ...soundRoutines, ...inputRoutines, ...speechRoutines };

/** Calls a routine of the library with `first`, and with zeros or blank codes for its other arguments. */
function callWithBlanks(routines: object, name: string, ...first: unknown[]) {
  const blanks = SIGNATURES[name].parameters
    .filter(({ mode }) => mode !== "out")
    .map(({ check, target }) => (target?.size > 4 ? {} : check === osType.check ? "    " : 0));
  return (routines as Callable)[name](...first, ...blanks.slice(first.length));
}

/** The TypeScript routine that `call` enters first. It is stopped there, since its arguments are all zeros. */
function firstEntered(call: (mac: library.Mac) => unknown) {
  const mac = library.boot({ model: "lc", keep: false });
  const stop = new Error("entered");
  let entered: Signature | undefined;
  mac.system.guest.observers.push({
    enter(signature) {
      if (signature.trap === undefined) return;
      entered = signature;
      throw stop;
    },
  });
  expect(() => call(mac)).toThrow(stop);
  return entered as Signature;
}

const run68k = (mac: library.Mac, ...code: Uint8Array[]) => mac.system.guest.call(Code, mac.newPtr(joined(...code)));

const { soundDriver, helper } = names;
const { soundManager, modifiers, soundComponents, audioComponents, soundInput, speech } = Object.fromEntries(
  Object.entries(names.routines).map(([group, routines]) => [group, Object.keys(routines)]),
);
const isComponentCall = (name: string) => /^(SoundComponent|Audio)/.test(name);

describe.each([
  ["sound", [...soundManager, ...modifiers, ...soundComponents.filter((name: string) => !isComponentCall(name))]],
  ["input", soundInput],
  ["speech", speech],
] as const)("mac.%s", (area, routines: string[]) => {
  test.each(routines)("%s is reached from the library and through its trap", (name) => {
    const { numbers, bytes } = entryOf(name);
    expect(
      firstEntered((mac) => callWithBlanks(mac[area], name, ...(name === "TextToPhonemes" ? [0, "a"] : []))).name,
    ).toBe(name);
    for (const number of numbers) {
      const trap = number >> 12 === 0xa ? words(number) : joined(words(0x203c), longs(number), words(0xa800));
      const entered = firstEntered((mac) => run68k(mac, zeros(4 + bytes), trap));
      expect([entered.name, stackBytes(entered)]).toEqual([name, bytes]);
    }
  });
});

test.each([...soundComponents, ...audioComponents].filter(isComponentCall))(
  "%s reaches a component alike from the library and from its glue",
  (name: string) => {
    const {
      numbers: [header],
      bytes,
    } = entryOf(name);
    const mac = library.boot({ keep: false });
    const seen: number[] = [];
    const entry = mac.procPtr(ComponentRoutine, (params) => {
      const { paramSize, what } = ComponentParameters.at(mac.memory, params);
      if (what >= 0) seen.push((paramSize << 16) | what);
      return 0;
    });
    const instance = mac.components.OpenComponent(
      mac.components.RegisterComponent({ componentType: "test" }, entry, 1),
    );
    callWithBlanks(mac.sound, name, instance);
    // Room for the result; the instance; the arguments; the header; MOVEQ #0,D0; the trap; ADDQ.L #4,SP; RTS.
    run68k(
      mac,
      zeros(4),
      words(0x2f3c),
      longs(instance),
      zeros(bytes),
      words(0x2f3c),
      longs(header),
      words(0x7000, 0xa82a, 0x588f, 0x4e75),
    );
    expect(seen).toEqual([header, header]);
  },
);

test("the Sound Driver's five are glue, which reaches the driver through the Device Manager's traps", () => {
  const { soundDriver: glue } = library.boot({ keep: false });
  expect(soundDriver.filter((name: string) => typeof (glue as unknown as Callable)[name] !== "function")).toEqual([]);
  const trapOf = (call: (mac: library.Mac) => unknown) => (firstEntered(call).trap ?? 0) & 0xf0ff;
  expect(trapOf((mac) => mac.soundDriver.StartSound(mac.newPtr(8), 8, 0))).toBe(0xa003);
  expect(trapOf((mac) => mac.soundDriver.StopSound())).toBe(0xa006);
  expect(trapOf((mac) => mac.soundDriver.SetSoundVol(3))).toBe(0xa004);
});

test("the Sound Helper's 17 public routines are in the library", () => {
  const routines = library.boot({ model: "lc", keep: false }).helper as unknown as Callable;
  expect(helper.filter((name: string) => typeof routines[name] !== "function")).toEqual([]);
});

test("commands and result codes have the books' names and numbers", () => {
  expect(library).toMatchObject(names.commands);
  expect(library.OSErr).toMatchObject(names.errors);
});
