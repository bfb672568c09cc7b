// Finding components, and a mixer to pull from.
import * as macsnd from "macsnd";
import { l, peek, ptr } from "./bytes.ts";
import { eq, mac } from "./machine.ts";
import { R22 } from "./sounds.ts";

export const find = (componentType, componentSubType) =>
  mac.components.FindNextComponent(0, { componentType, ...(componentSubType && { componentSubType }) });

export const OUTPUT = { format: "raw ", numChannels: 1, sampleSize: 8, sampleRate: R22, sampleCount: 512 };

export const dataAt = (at) => macsnd.SoundComponentData.copy(mac.memory, at);

/** A mixer with one source that plays `data`. */
export function mixing(data, { desc = {}, output = {}, flags = 0, actions = 0, pb = {} } = {}) {
  const mixer = mac.sound.OpenMixerSoundComponent({ ...OUTPUT, ...output }, flags),
    source = mac.sound.SoundComponentAddSource(mixer),
    block = macsnd.SoundParamBlock.at(mac.memory, ptr(macsnd.SoundParamBlock.size));
  macsnd.SoundParamBlock.write(mac.memory, block.address, {
    recordSize: 62,
    desc: { ...OUTPUT, sampleCount: data.length, buffer: ptr(data), ...desc },
    rateMultiplier: 0x10000,
    leftVolume: 256,
    rightVolume: 256,
    ...pb,
  });
  eq(mac.sound.SoundComponentPlaySourceBuffer(mixer, source, block, actions), 0);
  const pull = () => {
    const d = dataAt(mac.sound.SoundComponentGetSourceData(mixer));
    return {
      ...d,
      data: /raw |twos/.test(d.format) ? peek(d.buffer, (d.sampleCount * d.numChannels * d.sampleSize) / 8) : [],
    };
  };
  const drain = () => {
    const all = [];
    for (let i = 0; i < 200; i++) {
      const d = pull();
      if (!d.sampleCount) break;
      all.push(...d.data);
    }
    return all;
  };
  return { mixer, source, block, pull, drain, sources: ptr(l(source)) };
}
