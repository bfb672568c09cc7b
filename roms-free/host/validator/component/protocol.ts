// The checks of how a utility keeps to the protocol: its source, its records, Stop and Pause.

import { hex } from "../../../../emulator/hex.ts";
import type { Values } from "../../../../emulator/media/record.ts";
import type { Description } from "../../../../rom-shims/components/records.ts";
import { OSErr } from "../../../../rom-shims/kernel/os-errors.ts";
import * as k from "../../../../sound-manager/components/constants.ts";
import { CompressionInfo } from "../../../../sound-manager/components/records.ts";
import { soundComponentCalls } from "../../../../sound-manager/components/routines.ts";
import { isCompressed } from "../../../../sound-manager/playback/samples.ts";
import { type Bench, CannotJudge } from "../bench.ts";
import { ENCODINGS, FRAMES, inputsOf, SLACK, UtilityInstance } from "./utility.ts";

export function checkSource(utility: UtilityInstance): void {
  const { bench, call, id, source } = utility;
  const box = { value: 0 };
  const result = call.SoundComponentGetSource.exact(id, source, box);
  // The book demands GetSource, but its own sample refuses it.
  if (result === OSErr.badComponentSelector) return;
  utility.demandNoErr(result, "COMP-18", "GetSource");
  bench.demand(box.value === source, "COMP-18", `GetSource gave ${hex(box.value)}, and the source is ${hex(source)}`);
}

export function checkData(utility: UtilityInstance, description: Description): void {
  const { bench, call, id } = utility;
  const { componentFlags } = description;
  for (const format of inputsOf(description)) {
    utility.play({ format });
    const { blocks } = utility.drain(() => bench.shakeHeap());
    bench.demand(blocks.length > 0, "COMP-19", `it gave nothing for ${FRAMES} frames of '${format.format}'`);
    for (let again = 0; again < 2; again++) {
      const { sampleCount } = utility.pull().data;
      bench.demand(sampleCount === 0, "COMP-20", `it gave ${sampleCount} frames after the end`);
    }
    const [{ data }] = blocks;
    const encoding = ENCODINGS.find(
      ({ format: name, sampleSize }) => sampleSize === data.sampleSize && (sampleSize === 16 || name === data.format),
    );
    const isDeclared =
      isCompressed(data.format) ||
      (componentFlags & (encoding?.gives ?? 0) && (data.numChannels === 1 || componentFlags & k.kStereoOut));
    bench.expect(
      isDeclared,
      "COMP-27",
      `it gave '${data.format}' of ${data.sampleSize} bits and ${data.numChannels} channels, with the flags ${hex(componentFlags)}`,
    );
    utility.tell("SoundComponentStopSource", utility.source);
  }
  for (const { what, name } of [
    soundComponentCalls.SoundComponentSetSource,
    soundComponentCalls.SoundComponentGetSourceData,
  ]) {
    bench.expect(call.canDo(id, what) !== 0, "COMP-5", `CanDo denies ${name}, which works`);
  }
}

export function checkStopAndPause(utility: UtilityInstance): void {
  const { bench, source } = utility;
  utility.play({ actions: k.kSourcePaused });
  utility.tell("SoundComponentStartSource", source);
  const whole = utility.drain().frames;
  utility.tell("SoundComponentStopSource", source);

  utility.play();
  const first = utility.pull().data.sampleCount;
  utility.tell("SoundComponentPauseSource", source);
  utility.tell("SoundComponentStartSource", source);
  const paused = first + utility.drain().frames;
  bench.demand(paused > whole - SLACK, "COMP-23", `a sound of ${whole} frames had only ${paused} with a pause in it`);
  utility.tell("SoundComponentStopSource", source);

  utility.play();
  utility.pull();
  utility.tell("SoundComponentStopSource", source);
  utility.play({ seed: 2 });
  const next = utility.drain().frames;
  bench.demand(
    next < whole + SLACK,
    "COMP-23",
    `a sound of ${whole} frames had ${next} after another had been stopped`,
  );
}

export function checkIndependence(bench: Bench, component: number): void {
  const outputOf = (utility: UtilityInstance, meanwhile?: () => unknown): string => {
    utility.play();
    meanwhile?.();
    return utility
      .drain(meanwhile)
      .blocks.map(({ bytes }) => bytes.join())
      .join();
  };
  const [alone, again] = [0, 1].map(() => {
    const utility = new UtilityInstance(bench, component);
    const output = outputOf(utility);
    utility.close();
    return output;
  });
  if (alone !== again) throw new CannotJudge("the component does not give the same twice, even alone");
  const [first, second] = [new UtilityInstance(bench, component), new UtilityInstance(bench, component)];
  second.play({ seed: 77, frames: 4 * FRAMES });
  bench.expect(
    outputOf(first, () => second.pull()) === alone,
    "COMP-29",
    "one instance gave other samples than when it was alone",
  );
}

export function checkCompressionInfo(utility: UtilityInstance): Values<typeof CompressionInfo> {
  const { componentSubType } = utility.description;
  const { bench, call, id, source } = utility;
  const address = bench.guarded(CompressionInfo.size, "COMP-26", "the CompressionInfo");
  bench.guest.bus.store(address, new Uint8Array(CompressionInfo.size));
  CompressionInfo.write(bench.memory, address, { recordSize: CompressionInfo.size, format: componentSubType });
  utility.demandNoErr(call.SoundComponentGetInfo(id, source, "cmfa", address), "COMP-26", "GetInfo 'cmfa'");
  const { samplesPerPacket, bytesPerPacket, futureUse1 } = CompressionInfo.at(bench.memory, address);
  bench.demand(
    samplesPerPacket > 0 && bytesPerPacket > 0,
    "COMP-26",
    `a packet is said to have ${samplesPerPacket} samples in ${bytesPerPacket} bytes`,
  );
  bench.demand(futureUse1 === 0, "COMP-26", `futureUse1 is ${futureUse1}`);
  return CompressionInfo.copy(bench.memory, address);
}
