// Compiles only while the public types, which are spelt out, equal those that follow from the signatures.
// An error here names the routine whose line in an api.ts or a callbacks.ts has to change.

import type * as library from "../../index.ts";
import type { ToolboxTraps } from "../../rom-shims/api.ts";
import type { publicComponentRoutines } from "../../rom-shims/components/component-manager.ts";
import type * as components from "../../rom-shims/components/records.ts";
import type * as devices from "../../rom-shims/devices/records.ts";
import type { FunctionOf } from "../../rom-shims/kernel/api-types.ts";
import type { Implementation, Routines, Signature } from "../../rom-shims/kernel/signature.ts";
import type { toolboxSignatures } from "../../rom-shims/library.ts";
import type * as memory from "../../rom-shims/memory/records.ts";
import type * as tasks from "../../rom-shims/tasks/records.ts";
import type { HelperCalls } from "../../sound-manager/helper/api.ts";
import type { helperRoutines } from "../../sound-manager/helper/routines.ts";
import type { InputTraps } from "../../sound-manager/input/api.ts";
import type { inputRoutines } from "../../sound-manager/input/routines.ts";
import type { SoundRoutines } from "../../sound-manager/manager/api.ts";
import type { soundRoutines } from "../../sound-manager/manager/traps.ts";
import type * as sound from "../../sound-manager/routines.ts";
import type { SpeechTraps } from "../../sound-manager/speech/api.ts";
import type * as speech from "../../sound-manager/speech/routines.ts";

type Same<A, B> = [A, B] extends [B, A] ? true : false;

/** Functions would be assignable to each other with fewer parameters, or wider ones. */
type Shape<F> = F extends (...parameters: infer P) => infer R ? [{ [K in keyof P]: Shape<P[K]> }, R] : F;
type BothForms<R> = R extends { exact: infer Exact } ? [Shape<R>, Shape<Exact>] : never;

type Differing<Spelt, Derived> = {
  [Name in keyof Spelt | keyof Derived]: Name extends keyof Spelt & keyof Derived
    ? Same<BothForms<Spelt[Name]>, BothForms<Derived[Name]>> extends true
      ? never
      : Name
    : Name;
}[keyof Spelt | keyof Derived];

type Library = typeof library;
type Declared = typeof sound & typeof speech & typeof devices & typeof memory & typeof tasks & typeof components;

type DifferingCallbacks = {
  [Name in keyof Library]: Library[Name] extends Signature
    ? Declared[Name & keyof Declared] extends infer S extends Signature
      ? Same<Shape<FunctionOf<Library[Name]>>, Shape<Implementation<S>>> extends true
        ? never
        : Name
      : Name
    : never;
}[keyof Library];

type None<Names extends never> = Names;

export type Agreement = [
  None<Differing<SoundRoutines, Routines<typeof soundRoutines>>>,
  None<Differing<InputTraps, Routines<typeof inputRoutines>>>,
  None<Differing<HelperCalls, Routines<typeof helperRoutines>>>,
  None<Differing<SpeechTraps, Routines<typeof speech.speechRoutines>>>,
  None<Differing<library.ComponentManagerRoutines, Routines<typeof publicComponentRoutines>>>,
  None<Differing<ToolboxTraps, Routines<typeof toolboxSignatures>>>,
  None<DifferingCallbacks>,
];

/** A record's name hides none of its checking. */
export function mistakes({ memory }: library.Mac, { SndChannel, SoundHeader }: Library): void {
  const channel = SndChannel.at(memory, 0);
  // @ts-expect-error: no such field
  channel.queue(0).param3;
  // @ts-expect-error: a view stays where it is
  channel.address = 2;
  // @ts-expect-error: not a number
  channel.queue.set(0, { cmd: "quietCmd" });
  // @ts-expect-error: a field of another header
  SoundHeader.write(memory, 0, { numFrames: 1 });
  // @ts-expect-error: a copy has no address
  SoundHeader.copy(memory, 0).address;
}
