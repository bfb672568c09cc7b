// Inside Macintosh: Sound, chapter 5.
import * as macsnd from "macsnd";
import {
  bytes,
  chars,
  deref,
  handle,
  hex,
  l,
  locked,
  ostype,
  peek,
  poke,
  ptr,
  s16,
  text,
  u32,
  w,
} from "./rig/bytes.ts";
import { now, open, play, put, wait } from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { aiff, file } from "./rig/files.ts";
import { hear, length, level, middle, next, pitch, silent } from "./rig/listening.ts";
import { about, eq, II3, LC, mac, near, ok } from "./rig/machine.ts";
import {
  BUFFER,
  cmpHeader,
  FREQ,
  HZ,
  mace,
  QUIET,
  R11,
  R22,
  R44,
  sampled,
  sine,
  stdHeader,
  VOLUME,
  wide,
} from "./rig/sounds.ts";
import { device, list, record, set, sides } from "./sound-input.ts";

const claim = claimsOf("IM 5");

export const find = (componentType, componentSubType) =>
  mac.components.FindNextComponent(0, { componentType, ...(componentSubType && { componentSubType }) });
const OUTPUT = { format: "raw ", numChannels: 1, sampleSize: 8, sampleRate: R22, sampleCount: 512 };
const dataAt = (at) => macsnd.SoundComponentData.copy(mac.memory, at);
/** A mixer with one source that plays `data`. */
function mixing(data, { desc = {}, output = {}, flags = 0, actions = 0, pb = {} } = {}) {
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
const info = (ci, selector, source = 0) => {
  const at = ptr(32);
  mac.memory.write32(at, selector === "cmfa" ? 20 : 0);
  eq(mac.sound.SoundComponentGetInfo(ci, source, selector, at), 0);
  return at;
};
function outputDevice() {
  const ci = mac.components.OpenDefaultComponent("sdev");
  eq(mac.sound.SoundComponentInitOutputDevice(ci), 0);
  return ci;
}
/** An output device in JavaScript, after Listings 5-2 to 5-4. `pull` takes a buffer from its mixer. */
function surfBoard({ output = OUTPUT, flags = 0, subType = "SURF", componentFlags = 0x101, refuse = false } = {}) {
  const board = { log: [], mixer: 0, pull: () => dataAt(mac.sound.SoundComponentGetSourceData(board.mixer)) };
  board.id = mac.components.RegisterComponent(
    { componentType: "sdev", componentSubType: subType, componentFlags },
    (params) => {
      const what = s16(params + 2);
      board.log.push(what === 0x104 ? `set ${text(params + 8, 4)}` : what);
      if (what === 1) board.mixer = mac.sound.OpenMixerSoundComponent(output, flags);
      if (what === -5) return +refuse;
      if (what === -2 && board.mixer) mac.sound.CloseMixerSoundComponent(board.mixer);
      if (what === 3) mac.memory.write32(u32(params + 4), board.mixer);
      return what > 0x100 ? mac.components.DelegateComponentCall(params, board.mixer) : what === -3 ? 1 : 0;
    },
    1,
  );
  return board;
}

claim(
  "Sound Component Chains",
  "There are components for output, mixing, conversion and both MACE expansions",
  II3,
  () =>
    ok([find("sdev", "asc "), find("mixr"), find("sift"), find("sdec", "MAC3"), find("sdec", "MAC6")].every(Boolean)),
);
claim(
  "Creating a Sound Component (and IM 1, Sound Capabilities)",
  "The Sound Manager has 'scom' components that compress MACE",
  II3,
  () => ok(find("scom", "MAC3") && find("scom", "MAC6"), "no 'scom' component"),
);
claim(
  "Creating a Sound Component (and IM 1, Sound Capabilities)",
  "A registered compressor is used by something: Comp3to1 for MAC3, or recording for a new type",
  LC,
  () => {
    let opened = 0;
    for (const componentSubType of ["MAC3", "Mine"])
      mac.components.RegisterComponent(
        { componentType: "scom", componentSubType, componentFlags: 0x101 },
        (p) => {
          if (s16(p + 2) === -1) opened++;
          return 0;
        },
        1,
      );
    try {
      mace(sine(0.01));
      device();
      set("comp", chars("Mine"));
      set("comp", chars("MAC3"));
      record(100);
    } catch (e) {
      if (!opened) throw e;
    } // the stub compresses nothing
    ok(opened, "neither is ever opened");
  },
);
claim("Dispatching", "Built-in components answer Version and CanDo, and refuse an unknown selector", II3, () => {
  for (const type of ["sdev", "mixr", "sdec", "sift"]) {
    const ci = mac.components.OpenDefaultComponent(type);
    ok(mac.components.GetComponentVersion(ci) > 0);
    eq(
      [
        mac.components.ComponentFunctionImplemented(ci, 0x103),
        mac.components.ComponentFunctionImplemented(ci, 0x55),
      ].map(Boolean),
      [true, false],
    );
  }
});
claim(
  "Registering and Opening",
  "Open comes before Register, and a component that declines is not registered",
  II3,
  () => {
    const b = surfBoard({ componentFlags: 0x80000101, refuse: true });
    eq(b.log, [-1, -5, -2]);
    eq(find("sdev", "SURF"), 0);
  },
);
claim(
  "Managing Sound Components",
  "An output device is opened, initialised, given a source and a buffer, and has the source removed",
  II3,
  () => {
    const b = surfBoard(),
      c = open();
    play(c, sine(0.1));
    wait(0.02);
    mac.sound.SndDisposeChannel(c, true);
    eq([...new Set(b.log.filter((s) => [-1, 1, 0x101, 0x108, 0x102].includes(s)))], [-1, 1, 0x101, 0x108, 0x102]);
  },
);
claim("Managing Source Data", "quietCmd reaches the device as StopSource", II3, () => {
  const b = surfBoard(),
    c = open();
  play(c, sine(1));
  wait(0.02);
  b.log.length = 0;
  now(c, QUIET);
  ok(b.log.includes(0x106), b.log);
});
claim("Sound Component Chains", "Square waves reach the device as samples", II3, () => {
  const b = surfBoard();
  put(open(1), FREQ, 0, 69);
  wait(0.02);
  const all = [];
  for (let i = 0; i < 5; i++) {
    const d = b.pull();
    all.push(...peek(d.buffer, d.sampleCount));
  }
  about(pitch(all, HZ), 440);
});
claim(
  "Sound Component Chains",
  "An 11 kHz MACE sound reaches a 44 kHz, 16-bit stereo device in that format",
  II3,
  () => {
    const b = surfBoard({
        output: { format: "twos", numChannels: 2, sampleSize: 16, sampleRate: R44, sampleCount: 1024 },
        componentFlags: 0xc0c,
      }),
      d = mace(sine(0.5, 300, HZ / 2));
    put(open(), BUFFER, 0, ptr(cmpHeader(d, d.length / 2, { rate: R11 })));
    wait(0.02);
    const all = [];
    for (let i = 0; i < 6; i++) {
      const p = b.pull();
      eq([p.format, p.numChannels, p.sampleSize], ["twos", 2, 16]);
      for (let k = 0; k < p.sampleCount; k++) all.push(s16(p.buffer + 4 * k));
    }
    about(pitch(all, 44100), 300);
  },
);
claim("SndNewChannel (IM 2)", "kUseOptionalOutputDevice sends one channel to the device that init names", II3, () => {
  const b = surfBoard();
  mac.components.SetDefaultComponent(find("sdev", "asc "), 7);
  const c = open(-1, ostype("SURF") | 0);
  mac.sound.SndPlay(c, locked(sampled(stdHeader(sine(0.5, 700)))), true);
  play(open(), sine(0.5, 300));
  about(pitch(next().left), 300);
  const d = b.pull();
  about(pitch(peek(d.buffer, d.sampleCount), HZ), 700, 0.05);
});
claim("siHardwareVolume", "SetDefaultOutputVolume reaches the current device", II3, () => {
  const b = surfBoard();
  open();
  mac.sound.SetDefaultOutputVolume(0x800080);
  ok(b.log.includes("set hvol"), b.log);
});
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
claim("SoundComponentGetSource", "The output device's source is a mixer", II3, () =>
  eq(mac.components.GetComponentInfo(mac.sound.SoundComponentGetSource(outputDevice(), 0)).componentType, "mixr"),
);
claim(
  "Information Selectors",
  "The built-in device gives its rate, size and channels, and lists each among those available",
  II3,
  () => {
    const ci = outputDevice();
    eq([u32(info(ci, "srat")), s16(info(ci, "ssiz"))], [R22, 8]);
    near(s16(info(ci, "chan")), 1.5, 0.5);
    ok(
      list(info(ci, "srav"), u32, 4).includes(R22) &&
        list(info(ci, "ssav"), s16, 2).includes(8) &&
        list(info(ci, "chav"), s16, 2).includes(2),
    );
  },
);
claim("siHardwareVolumeSteps", "The built-in device has seven or eight audible steps", II3, () =>
  near(s16(info(outputDevice(), "hstp")), 7.5, 0.5),
);
for (const [selector, value, name] of [
  ["hmut", 1, "siHardwareMute"],
  ["smut", 1, "siSpeakerMute"],
  ["hvol", 0, "siHardwareVolume"],
  ["svol", 0, "siSpeakerVolume"],
])
  claim(name, `Set to ${value}, passed in infoPtr itself, it reads back and silences the built-in output`, II3, () => {
    const ci = outputDevice();
    play(open(), sine(0.6));
    eq(mac.sound.SoundComponentSetInfo(ci, 0, selector, value), 0);
    eq(value ? s16(info(ci, selector)) : u32(info(ci, selector)), value);
    const v = level(next().left);
    ok(v < 60, v);
  });
claim("siHardwareVolume", "Its two words are the right and left volumes", II3, () => {
  mac.sound.SoundComponentSetInfo(outputDevice(), 0, "hvol", 0x01000000);
  play(open(), sine(0.6));
  const h = next();
  ok(silent(h.left) && !silent(h.right), [level(h.left), level(h.right)]);
});
claim("siHardwareVolume", "A value above $100 overdrives", II3, () => {
  const ci = outputDevice();
  play(open(), sine(0.8, 440, HZ, 30));
  const a = level(next().left);
  mac.sound.SoundComponentSetInfo(ci, 0, "hvol", 0x02000200);
  about(level(next().left) / a, 2, 0.1);
});
claim("siVolume", "It sets and gets one source's volume", II3, () => {
  const m = mixing(sine(0.1));
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "volu", 0x400040), 0);
  eq(u32(info(m.mixer, "volu", m.source)), 0x400040);
  about(level(m.drain().slice(0, 2000)), 17.7, 0.08);
});
claim("siRateMultiplier", "It sets and gets one source's speed", II3, () => {
  const m = mixing(sine(0.2));
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "rmul", 0x20000), 0);
  eq(u32(info(m.mixer, "rmul", m.source)), 0x20000);
  about(pitch(m.drain(), HZ), 880);
});
claim("siQuality", "It sets and gets one source's quality", II3, () => {
  const m = mixing(sine(0.2), { desc: { sampleRate: R11 } });
  eq(mac.sound.SoundComponentSetInfo(m.mixer, m.source, "qual", 1), 0);
  eq(u32(info(m.mixer, "qual", m.source)), 1);
});
claim("siCompressionType", "Asked of a chain, it is passed up to the decompressor", II3, () => {
  const d = mace(sine(0.1)),
    m = mixing(d, { desc: { format: "MAC3" } });
  eq(text(info(m.mixer, "comp", m.source), 4), "MAC3");
});
claim("siCompressionAvailable", "A decompressor lists its type", II3, () =>
  eq(
    list(info(mac.components.OpenDefaultComponent("sdec", "MAC6"), "cmav"), (a) => text(a, 4), 4),
    ["MAC6"],
  ),
);
for (const [type, id, size] of [
  ["MAC3", 3, 2],
  ["MAC6", 4, 1],
])
  claim("siCompressionFactor", `${type} has packets of six samples in ${size} byte(s)`, II3, () => {
    const at = info(mac.components.OpenDefaultComponent("sdec", type), "cmfa");
    eq([text(at + 4, 4), s16(at + 8), s16(at + 10), s16(at + 12), s16(at + 16)], [type, id, 6, size, 1]);
  });
claim("SetSoundPreference", "The data is copied, and comes back by type and name in a resized handle", II3, () => {
  const h = handle([1, 2, 3, 4, 5]),
    back = handle([]);
  eq(mac.sound.SetSoundPreference("SURF", "Board", h), 0);
  mac.toolbox.DisposeHandle(h);
  mac.sound.SetSoundPreference("SURF", "Other", handle([9]));
  eq(mac.sound.GetSoundPreference("SURF", "Board", back), 0);
  eq(peek(deref(back), mac.toolbox.GetHandleSize(back)), [1, 2, 3, 4, 5]);
  ok(mac.sound.GetSoundPreference("SURF", "None", back) < 0);
});
/** An 'sdec' for 'Twin', in which each byte stands for two equal samples. */
function twinCodec() {
  const log = [],
    record = ptr(28),
    out = ptr(8192);
  let source = 0;
  let input: ReturnType<typeof dataAt> | undefined;
  let at = 0;
  mac.components.RegisterComponent(
    { componentType: "sdec", componentSubType: "Twin", componentFlags: 0x101 },
    (p) => {
      const what = s16(p + 2);
      log.push(what);
      if (what === 2) source = u32(p + 4);
      else if (what === 0x103 && text(p + 8, 4) === "cmfa")
        poke(u32(p + 4), [...l(20), ...chars("Twin"), ...w(-1), ...w(2), ...w(1), ...w(1), ...w(1), 0, 0]);
      else if (what === 4) {
        if (!input || at >= input.sampleCount) {
          input = dataAt(mac.sound.SoundComponentGetSourceData(source));
          at = 0;
        }
        const n = Math.min(512, input.sampleCount - at);
        for (let i = 0; i < n; i++) mac.memory.write8(out + i, mac.memory.read8(input.buffer + ((at + i) >> 1)));
        at += n;
        macsnd.SoundComponentData.write(mac.memory, record, { ...input, format: "raw ", sampleCount: n, buffer: out });
        mac.memory.write32(u32(p + 4), record);
      } else if (what > 0x100) {
        if (what === 0x108 || what === 0x106) input = undefined;
        return mac.components.DelegateComponentCall(p, source);
      } else if (what === 3 || what === 5 || what === 1) return -2147450878;
      return 0;
    },
    1,
  );
  return log;
}
const twins = () => sine(0.3, 400, HZ / 2);
claim("Writing a Sound Component", "A new decompressor, written as the chapter says, plays a resource", II3, () => {
  const log = twinCodec(),
    d = twins();
  eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length, { id: -1, packet: 0, format: "Twin" })))), 0);
  const x = hear().left;
  about(pitch(middle(x)), 400);
  near(length(x), 0.3, 0.02);
  ok(log.indexOf(2) < log.indexOf(0x108) && log.indexOf(0x108) < log.indexOf(4) && log.includes(-2), log);
});
claim("Writing a Sound Component", "It also plays an AIFF-C file", II3, () => {
  twinCodec();
  eq(mac.sound.SndStartFilePlay(0, file(aiff(twins(), { type: "Twin" }))), 0);
  const x = hear().left;
  about(pitch(middle(x)), 400);
  near(length(x), 0.3, 0.02);
});
/** A device that mixes for itself, with a mixer for each source (Figure 5-4). */
function mixingBoard() {
  const mixers = new Map();
  mac.components.RegisterComponent(
    { componentType: "sdev", componentSubType: "DSP!", componentFlags: 0x101 | (1 << 18) },
    (p) => {
      const what = s16(p + 2);
      if (what === 0x101) {
        const m = mac.sound.OpenMixerSoundComponent(OUTPUT, 1),
          id = mac.sound.SoundComponentAddSource(m);
        mixers.set(id, m);
        mac.memory.write32(u32(p + 4), id);
        return 0;
      }
      if (what < 0x100) return 0;
      const id = what === 0x102 ? u32(p + 4) : what >= 0x105 && what <= 0x107 ? u32(u32(p + 4)) : u32(p + 12);
      return mixers.has(id) ? mac.components.DelegateComponentCall(p, mixers.get(id)) : -231;
    },
    1,
  );
  return (n) => {
    const d = dataAt(mac.sound.SoundComponentGetSourceData([...mixers.values()][n]));
    return peek(d.buffer, d.sampleCount);
  };
}
claim("Figure 5-4", "A device with a mixer for each source gets each channel's sound apart", II3, () => {
  const pull = mixingBoard();
  play(open(), sine(0.2, 400));
  play(open(), sine(0.2, 900));
  about(pitch(pull(0), HZ), 400, 0.04);
  about(pitch(pull(1), HZ), 900, 0.04);
});
claim("Figure 5-4", "Such a device, if it has not asked to do volumes itself, gets them applied", II3, () => {
  const pull = mixingBoard(),
    c = open();
  now(c, VOLUME, 0, 0x400040);
  play(c, sine(0.2));
  near(level(pull(0)) / 70.7, 0.25, 0.03);
});
claim("Managing Sound Volumes (IM 2)", "Each device keeps its own default volume", II3, () => {
  mac.sound.SetDefaultOutputVolume(0x400040);
  const b = surfBoard();
  mac.sound.SndDisposeChannel(open(), true);
  mac.sound.SetDefaultOutputVolume(0x800080);
  mac.components.SetDefaultComponent(find("sdev", "asc "), 7);
  eq(mac.sound.GetDefaultOutputVolume(), 0x400040);
  ok(b.log.length);
});
claim("Sound Production (IM 1)", "Once another device is made the default, new channels go to it", II3, () => {
  mac.sound.SysBeep(1);
  const b = surfBoard();
  mac.components.SetDefaultComponent(b.id, 7);
  play(open(), sine(0.1));
  ok(b.log.includes(0x108), b.log);
});
claim("Sound Parameter Blocks", "moreRtn is asked for more, and completionRtn is called at the end", II3, () => {
  const flags = ptr(4),
    routine = (at) => ptr(bytes(hex("5279"), l(at), hex("205f 588f 4257 4ed0")));
  mixing(sine(0.05), { pb: { moreRtn: routine(flags), completionRtn: routine(flags + 2) } }).drain();
  ok(s16(flags) >= 1);
  eq(s16(flags + 2), 1);
});
claim("Assembly-Language Summary", "The records have the sizes that the summaries give", II3, () =>
  eq(
    [
      macsnd.SoundComponentData,
      macsnd.SoundParamBlock,
      macsnd.SoundInfoList,
      macsnd.CompressionInfo,
      macsnd.AudioInfo,
      macsnd.SPB,
      macsnd.SndChannel,
      macsnd.SCStatus,
      macsnd.SMStatus,
      macsnd.ExtSoundHeader,
      macsnd.CmpSoundHeader,
    ].map((r) => r.size),
    [28, 62, 6, 20, 10, 38, 1060, 24, 6, 64, 64],
  ),
);
