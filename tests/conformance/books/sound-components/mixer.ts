// Inside Macintosh: Sound, chapter 5: the mixer and its sources.

import { bytes, hex, l, ptr, s16 } from "../rig/bytes.ts";
import { claimsOf } from "../rig/claim.ts";
import { mixing, OUTPUT } from "../rig/components.ts";
import { sides } from "../rig/input.ts";
import { level, pitch } from "../rig/listening.ts";
import { about, eq, II3, mac, near, ok } from "../rig/machine.ts";
import { HZ, R11, R22, sine, wide } from "../rig/sounds.ts";

const claim = claimsOf("IM 5");

claim("SoundComponentGetSourceData", "The mixer gives the source's samples, then a count of 0", II3, () => {
  const d = sine(0.1),
    m = mixing(d);
  eq(m.drain().slice(0, d.length), [...d]);
  eq(m.pull().sampleCount, 0);
});

claim("Sound Parameter Blocks", "result is 1 during play and 0 after", II3, () => {
  const m = mixing(sine(0.1));
  m.pull();
  eq(m.block.result, 1);
  m.drain();
  eq(m.block.result, 0);
});

claim("Sound Parameter Blocks", "A rateMultiplier of 2 doubles the pitch", II3, () =>
  about(pitch(mixing(sine(0.2), { pb: { rateMultiplier: 0x20000 } }).drain(), HZ), 880),
);

claim("Sound Parameter Blocks", "The two volumes scale the two sides", II3, () => {
  const [a, b] = sides(mixing(sine(0.1), { output: { numChannels: 2 }, pb: { leftVolume: 64 } }).drain());
  about(level(a) / level(b), 0.25, 0.05);
});

claim("Sound Component Chains", "Two's-complement and 16-bit sources are converted for an 8-bit device", II3, () => {
  const d = sine(0.05);
  eq(
    mixing(
      d.map((b) => b ^ 128),
      { desc: { format: "twos" } },
    )
      .drain()
      .slice(0, 500),
    [...d.subarray(0, 500)],
  );
  eq(
    mixing(wide(d), { desc: { format: "twos", sampleSize: 16, sampleCount: d.length } })
      .drain()
      .slice(0, 500),
    [...d.subarray(0, 500)],
  );
});

claim("kSourcePaused", "Nothing plays until StartSource", II3, () => {
  const d = sine(0.1),
    m = mixing(d, { actions: 1 });
  ok(m.pull().data.every((b) => b === 128));
  mac.sound.SoundComponentStartSource(m.mixer, 1, m.sources);
  eq(m.pull().data.slice(0, 50), [...d.subarray(0, 50)]);
});

claim("SoundComponentPauseSource", "A pause keeps the data, and StartSource goes on from there", II3, () => {
  const d = sine(0.1),
    m = mixing(d),
    n = m.pull().sampleCount;
  mac.sound.SoundComponentPauseSource(m.mixer, 1, m.sources);
  m.pull();
  mac.sound.SoundComponentStartSource(m.mixer, 1, m.sources);
  eq(m.pull().data.slice(0, 50), [...d.subarray(n, n + 50)]);
});

claim(
  "SoundComponentStopSource",
  "A stop drops the data, and all three calls give noErr with nothing playing",
  II3,
  () => {
    const m = mixing(sine(0.1));
    m.pull();
    eq(
      ["Stop", "Stop", "Pause", "Start"].map((k) => mac.sound[`SoundComponent${k}Source`](m.mixer, 1, m.sources)),
      [0, 0, 0, 0],
    );
    eq(m.drain(), []);
  },
);

claim("SoundComponentRemoveSource", "A removed source is no longer heard", II3, () => {
  const m = mixing(sine(0.1));
  eq(mac.sound.SoundComponentRemoveSource(m.mixer, m.source), 0);
  eq(m.drain(), []);
});

claim("SoundComponentSetOutput", "It changes what the mixer produces", II3, () => {
  const m = mixing(sine(0.2));
  mac.sound.SoundComponentSetOutput(m.mixer, { ...OUTPUT, sampleRate: R11 });
  mac.sound.SoundComponentPlaySourceBuffer(m.mixer, m.source, m.block, 0);
  about(pitch(m.drain(), HZ / 2), 440);
});

for (const [name, flag, desc, want] of [
  ["kNoSampleRateConversion", 2, { sampleRate: R11 }, { sampleRate: R11 }],
  ["kNoSampleSizeConversion", 4, { format: "twos", sampleSize: 16, sampleCount: 500 }, { sampleSize: 16 }],
  ["kNoSampleFormatConversion", 8, { format: "twos" }, { format: "twos" }],
  ["kNoChannelConversion", 16, { numChannels: 2, sampleCount: 500 }, { numChannels: 2 }],
  ["kNoDecompression", 32, { format: "MAC3", sampleCount: 600 }, { format: "MAC3" }],
])
  claim("Data Format Flags", `With kNoMixing, ${name} leaves that property as it was`, II3, () => {
    const d = mixing(sine(0.1), { desc, flags: 1 | flag }).pull();
    for (const k in want) eq(d[k], want[k]);
  });

const atQuarterVolume = (flags) =>
  level(
    mixing(sine(0.1), { flags, pb: { leftVolume: 64, rightVolume: 64 } })
      .drain()
      .slice(0, 2000),
  ) / 70.7;

claim("Data Format Flags", "With kNoMixing, kNoVolumeConversion leaves the level as it was", II3, () =>
  near(atQuarterVolume(1 | 64), 1, 0.03),
);

claim("Data Format Flags", "With kNoMixing alone, the volume is still applied", II3, () =>
  near(atQuarterVolume(1), 0.25, 0.03),
);

claim("Data Format Flags", "With kNoMixing alone, mono is still made stereo for a stereo device", II3, () =>
  eq(mixing(sine(0.1), { flags: 1, output: { numChannels: 2 } }).pull().numChannels, 2),
);

claim("Data Format Flags", "With kNoMixing alone, stereo is still made mono for a mono device", II3, () =>
  eq(mixing(sine(0.1), { flags: 1, desc: { numChannels: 2, sampleCount: 500 } }).pull().numChannels, 1),
);

claim("Data Format Flags", "With kNoMixing alone, rate, size and format are still converted", II3, () => {
  const d = mixing(sine(0.1), {
    flags: 1,
    desc: { format: "twos", sampleSize: 16, sampleRate: R11, sampleCount: 500 },
  }).pull();
  eq([d.format, d.sampleSize, d.sampleRate], ["raw ", 8, R22]);
});

claim("Data Format Flags", "With kNoMixing, the size and format flags together leave both as they were", II3, () => {
  const d = mixing(sine(0.1), { flags: 13, desc: { format: "twos", sampleSize: 16, sampleCount: 500 } }).pull();
  eq([d.format, d.sampleSize], ["twos", 16]);
});

claim("Data Format Flags", "Without kNoMixing, kNoSampleRateConversion is ignored", II3, () =>
  eq(mixing(sine(0.1), { desc: { sampleRate: R11 }, flags: 2 }).pull().sampleRate, R22),
);

for (const [name, actions] of [
  ["kPassThrough", 1 << 16],
  ["kNoSoundComponentChain", 1 << 17],
])
  claim("Action Flags", `With ${name} the data arrives unconverted`, II3, () => {
    const d = sine(0.1),
      p = mixing(d, { desc: { sampleRate: R11 }, actions, flags: 1 }).pull();
    eq(p.data.slice(0, 50), [...d.subarray(0, 50)]);
  });

claim("CloseMixerSoundComponent", "A second close gives invalidComponentID", II3, () => {
  const m = mac.sound.OpenMixerSoundComponent(OUTPUT, 0);
  eq([mac.sound.CloseMixerSoundComponent(m), mac.sound.CloseMixerSoundComponent(m)], [0, -3000]);
});

claim("Sound Parameter Blocks", "moreRtn is asked for more, and completionRtn is called at the end", II3, () => {
  // ADDQ.W #1,at; MOVEA.L (SP)+,A0; ADDQ.L #4,SP; CLR.W (SP); JMP (A0)
  const flags = ptr(4),
    routine = (at) => ptr(bytes(hex("5279"), l(at), hex("205f 588f 4257 4ed0")));
  mixing(sine(0.05), { pb: { moreRtn: routine(flags), completionRtn: routine(flags + 2) } }).drain();
  ok(s16(flags) >= 1);
  eq(s16(flags + 2), 1);
});
