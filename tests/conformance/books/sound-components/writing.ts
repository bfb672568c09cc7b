// Inside Macintosh: Sound, chapter 5: components of one's own.
import * as macsnd from "macsnd";
import { chars, handle, l, locked, ostype, peek, poke, ptr, s16, text, u32, w } from "../rig/bytes.ts";
import { now, open, play, put, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { dataAt, find, OUTPUT } from "../rig/components.ts";
import { aiff, file } from "../rig/files.ts";
import { device, record, set } from "../rig/input.ts";
import { hear, length, level, middle, next, pitch } from "../rig/listening.ts";
import { about, eq, II3, LC, mac, near, ok } from "../rig/machine.ts";
import { BUFFER, cmpHeader, FREQ, HZ, mace, QUIET, R11, R44, sampled, sine, stdHeader, VOLUME } from "../rig/sounds.ts";

const claim = claimsOf("IM 5");

const [OPEN, CLOSE, CAN_DO, REGISTER] = [-1, -2, -3, -5];
const [INIT_DEVICE, SET_SOURCE, GET_SOURCE, GET_DATA, SET_OUTPUT] = [1, 2, 3, 4, 5];
/** Selectors above this may be delegated. */
const DELEGATED = 0x100;
const [ADD_SOURCE, REMOVE_SOURCE, GET_INFO, SET_INFO] = [0x101, 0x102, 0x103, 0x104];
const [START_SOURCE, STOP_SOURCE, PAUSE_SOURCE, PLAY_BUFFER] = [0x105, 0x106, 0x107, 0x108];
const BAD_SELECTOR = 0x80008002 | 0;

/** An output device in JavaScript, after Listings 5-2 to 5-4. `pull` takes a buffer from its mixer. */
function surfBoard({ output = OUTPUT, flags = 0, subType = "SURF", componentFlags = 0x101, refuse = false } = {}) {
  const board = { log: [], mixer: 0, pull: () => dataAt(mac.sound.SoundComponentGetSourceData(board.mixer)) };
  board.id = mac.components.RegisterComponent(
    { componentType: "sdev", componentSubType: subType, componentFlags },
    (params) => {
      const what = s16(params + 2);
      board.log.push(what === SET_INFO ? `set ${text(params + 8, 4)}` : what);
      if (what === INIT_DEVICE) board.mixer = mac.sound.OpenMixerSoundComponent(output, flags);
      if (what === REGISTER) return +refuse;
      if (what === CLOSE && board.mixer) mac.sound.CloseMixerSoundComponent(board.mixer);
      if (what === GET_SOURCE) mac.memory.write32(u32(params + 4), board.mixer);
      return what > DELEGATED ? mac.components.DelegateComponentCall(params, board.mixer) : what === CAN_DO ? 1 : 0;
    },
    1,
  );
  return board;
}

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
          if (s16(p + 2) === OPEN) opened++;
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

claim(
  "Registering and Opening",
  "Open comes before Register, and a component that declines is not registered",
  II3,
  () => {
    const b = surfBoard({ componentFlags: 0x80000101, refuse: true });
    eq(b.log, [OPEN, REGISTER, CLOSE]);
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
    eq(
      [...new Set(b.log.filter((s) => [OPEN, INIT_DEVICE, ADD_SOURCE, PLAY_BUFFER, REMOVE_SOURCE].includes(s)))],
      [OPEN, INIT_DEVICE, ADD_SOURCE, PLAY_BUFFER, REMOVE_SOURCE],
    );
  },
);

claim("Managing Source Data", "quietCmd reaches the device as StopSource", II3, () => {
  const b = surfBoard(),
    c = open();
  play(c, sine(1));
  wait(0.02);
  b.log.length = 0;
  now(c, QUIET);
  ok(b.log.includes(STOP_SOURCE), b.log);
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
      if (what === SET_SOURCE) source = u32(p + 4);
      else if (what === GET_INFO && text(p + 8, 4) === "cmfa")
        poke(u32(p + 4), [...l(20), ...chars("Twin"), ...w(-1), ...w(2), ...w(1), ...w(1), ...w(1), 0, 0]);
      else if (what === GET_DATA) {
        if (!input || at >= input.sampleCount) {
          input = dataAt(mac.sound.SoundComponentGetSourceData(source));
          at = 0;
        }
        const n = Math.min(512, input.sampleCount - at);
        for (let i = 0; i < n; i++) mac.memory.write8(out + i, mac.memory.read8(input.buffer + ((at + i) >> 1)));
        at += n;
        macsnd.SoundComponentData.write(mac.memory, record, { ...input, format: "raw ", sampleCount: n, buffer: out });
        mac.memory.write32(u32(p + 4), record);
      } else if (what > DELEGATED) {
        if (what === PLAY_BUFFER || what === STOP_SOURCE) input = undefined;
        return mac.components.DelegateComponentCall(p, source);
      } else if (what === GET_SOURCE || what === SET_OUTPUT || what === INIT_DEVICE) return BAD_SELECTOR;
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
  ok(
    log.indexOf(SET_SOURCE) < log.indexOf(PLAY_BUFFER) &&
      log.indexOf(PLAY_BUFFER) < log.indexOf(GET_DATA) &&
      log.includes(CLOSE),
    log,
  );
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
      if (what === ADD_SOURCE) {
        const m = mac.sound.OpenMixerSoundComponent(OUTPUT, 1),
          id = mac.sound.SoundComponentAddSource(m);
        mixers.set(id, m);
        mac.memory.write32(u32(p + 4), id);
        return 0;
      }
      if (what < DELEGATED) return 0;
      const id =
        what === REMOVE_SOURCE
          ? u32(p + 4)
          : what >= START_SOURCE && what <= PAUSE_SOURCE
            ? u32(u32(p + 4))
            : u32(p + 12);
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
  ok(b.log.includes(PLAY_BUFFER), b.log);
});
