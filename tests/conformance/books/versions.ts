// Inside Macintosh: Sound, chapter 2: versions, volumes, compression and files.
import * as macsnd from "macsnd";
import { SE2 } from "./channels.ts";
import { bytes, chars, deref, fix, handle, l, peek, ptr, s16, u32, w, zeros } from "./rig/bytes.ts";
import {
  ask,
  control,
  gestalt,
  ids,
  now,
  open,
  own,
  play,
  put,
  status,
  voiceChannel,
  wait,
  waveChannel,
} from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { aiff, chunk, file, startFile, steps } from "./rig/files.ts";
import {
  contains,
  cut,
  hear,
  length,
  level,
  middle,
  midi,
  mono,
  next,
  pitch,
  silent,
  span,
  tone,
} from "./rig/listening.ts";
import { about, calls, eq, err, II2, II3, LC, LC2, mac, near, ok, on, PLUS2, show } from "./rig/machine.ts";
import {
  AMP,
  AVAILABLE,
  BUFFER,
  CALLBACK,
  cmpHeader,
  command,
  extHeader,
  FREQ,
  format1,
  GETVOLUME,
  HZ,
  interleave,
  LOAD,
  mace,
  NOTE,
  OFFSET,
  PAUSE,
  QUIET,
  R11,
  R22,
  R44,
  REST,
  SOUND,
  sampled,
  sine,
  stdHeader,
  TIMBRE,
  TOTALLOAD,
  VERSION,
  VOLUME,
  WAIT,
  wide,
} from "./rig/sounds.ts";

const claim = claimsOf("IM 2");

claim(
  "SndNewChannel",
  "The queue is allocated internally, so Listing 2-1 with a qLength of 200 writes nothing past its record",
  II3,
  () => {
    const { at } = own(200, 1, 1060 + 600);
    now(at, PAUSE);
    for (let i = 0; i < 190; i++) put(at, REST, 1, 0, true);
    ok(
      peek(at + 1060, 600).every((b) => b === 0),
      "commands past the record's end",
    );
  },
);
claim("Listing 2-23", "A queue of one command is enough for a play from disk", II3, () => {
  const { at } = own(1);
  eq(startFile(at, file(aiff(sine(0.2)))), 0);
  wait(0.5);
  eq(ids(), ["done"]);
});
claim("Releasing Sound Channels", "Before 3.0, a second kind of data is refused", II2, () => {
  open(5);
  ok(err(() => open(1)) < 0);
});
claim("Sound Channels", "From 3.0, all three kinds of data play at once", II3, () => {
  put(open(1), FREQ, 0, 60);
  put(waveChannel(), FREQ, 0, 69);
  play(open(), sine(0.6, 1000, HZ, 30));
  const x = next(0.3).left;
  for (const f of [261.6, 440, 1000]) ok(tone(x, f) > 1000, f);
});
claim("Sound Channels", "Without the sound chip there is one sampled channel", PLUS2, () => {
  open();
  ok(err(() => open()) < 0);
});
claim("Allocating Sound Channels", "Under 2.0, a channel that would overload the processor is refused", II2, () => {
  let n = 0;
  while (n < 100 && err(() => open(5, 0x3c0)) === 0) n++;
  ok(n > 0 && n < 100 && mac.sound.SndManagerStatus(6).smCurCPULoad <= 100, n);
});
claim("loadCmd", "It gives a percentage, which is higher for stereo and for MACE", II2, () => {
  const v = [0x80, 0xc0, 0x380].map((i) => control(5, LOAD, i).param1);
  ok(v[0] > 0 && v[1] > v[0] && v[2] > v[0] && v[2] <= 100, v);
});
claim("initNoInterp", "It lowers a channel's load", II2, () => {
  const v = [0x80, 0x84].map((i) => control(5, LOAD, i).param1);
  ok(v[1] < v[0], v);
});
claim("initNoDrop", "It raises a channel's load", II2, () => {
  const v = [0x80, 0x88, 0x84, 0x8c].map((i) => control(5, LOAD, i).param1);
  ok(v[1] > v[0] || v[3] > v[2], v);
});
claim("initNoDrop", "It changes the sound of a rate conversion, with or without initNoInterp", II2, () => {
  const out = [0, 8, 4, 12].map((init) => {
    const c = open(5, init);
    play(c, sine(0.2, 900, 15000), { rate: fix(15000) });
    const d = mono(hear().dac);
    mac.sound.SndDisposeChannel(c);
    const i = d.findIndex((v) => v !== 128);
    return show([...d.subarray(i, i + 500)]);
  });
  ok(out[0] !== out[1] || out[2] !== out[3], "the same bytes");
});
claim("totalLoadCmd", "It gives the present load plus that of a new channel", II2, () => {
  open(5, 0x80);
  const sum = mac.sound.SndManagerStatus(6).smCurCPULoad + control(5, LOAD, 0xc0).param1;
  eq(control(5, TOTALLOAD, 0xc0).param1, sum);
});
claim("SMStatus", "smCurCPULoad is the sum of the channels' scCPULoad", II2, () => {
  const sum = status(open(5, 0x80)).scCPULoad + status(open(5, 0xc0)).scCPULoad;
  ok(sum > 0);
  eq(mac.sound.SndManagerStatus(6).smCurCPULoad, sum);
});
claim("versionCmd", "Under 2.0 it gives $00020000", II2, () => eq(control(5, VERSION).param2, 0x20000));
claim("availableCmd", "Under 2.0 a II has stereo and MACE", II2, () =>
  eq(
    [0xc0, 0x300].map((i) => control(5, AVAILABLE, i).param1),
    [1, 1],
  ),
);
claim(
  "SndControl",
  "availableCmd speaks for the data format, not the hardware, so even a Plus says stereo is supported",
  PLUS2,
  () => eq(control(5, AVAILABLE, 0xc0).param1, 1),
);
claim("Playing Notes", "Under 3.0 a duration may pass 32767", II3, () => {
  const c = open(1),
    t = mac.seconds;
  put(c, WAIT, 49152 - 65536);
  put(c, CALLBACK);
  wait(25);
  near(calls[0].at - t, 24.576, 0.1);
});
claim("Table 2-2", "Square-wave notes from 24 to 108 are in tune", II3, () => {
  const c = open(1);
  put(c, TIMBRE, 0);
  for (const n of [24, 45, 61, 90, 108]) {
    now(c, FREQ, 0, n);
    about(pitch(next(0.3).left), midi(n), 0.005);
  }
});
claim(
  "Listing 2-36",
  "'snd ' 1 is the Simple Beep: 27 commands, beginning with timbre 90, amplitude 224 and note 69",
  II3,
  () => {
    const at = deref(mac.toolbox.GetResource("snd ", 1)),
      nth = (i) => [s16(at + 12 + 8 * i), s16(at + 14 + 8 * i), u32(at + 16 + 8 * i)];
    eq([s16(at + 10), nth(0), nth(1), nth(2)], [27, [TIMBRE, 90, 0], [AMP, 224, 0], [FREQ, 0, 69]]);
  },
);
claim("Listing 2-40", "The Simple Beep is an A that fades over 0.24 s", II3, () => {
  mac.sound.SysBeep(1);
  const x = hear().left,
    [a] = span(x);
  near(length(x), 0.24, 0.03);
  about(pitch(cut(x, a, a + 0.1)), 440);
  ok(level(cut(x, a + 0.2, a + 0.23)) < level(cut(x, a, a + 0.03)) / 2);
});
claim("SysBeep", "On a Plus the Simple Beep lasts the given ticks", PLUS2, () => {
  mac.sound.SysBeep(30);
  near(length(hear().left), 0.5, 0.06);
  mac.sound.SysBeep(12);
  near(length(hear().left), 0.2, 0.06);
});
claim("SysBeep", "Under 3.0 it is heard over a sampled sound", II3, () => {
  play(open(), sine(1, 1000, HZ, 10));
  mac.sound.SysBeep(30);
  const x = hear().left;
  ok(level(cut(x, 0.08, 0.2)) > 2 * level(cut(x, 0.7, 0.9)));
});
claim("Listing 2-8", "volumeCmd has the right volume in the high word, and getVolumeCmd gives it back", II3, () => {
  const c = open();
  now(c, VOLUME, 0, 0x01000080);
  play(c, sine(0.4));
  const h = next();
  near(level(h.left) / level(h.right), 0.5, 0.03);
  eq(u32(ask(c, GETVOLUME)), 0x01000080);
});
claim("Managing Sound Volumes", "A volume above $100 overdrives", II3, () => {
  const c = open();
  play(c, sine(0.4, 440, HZ, 40));
  now(c, VOLUME, 0, 0x01000200);
  const h = next();
  near(level(h.left) / level(h.right), 2, 0.1);
});
for (const [synth, name] of [
  [1, "square-wave"],
  [3, "wave-table"],
])
  claim("Managing Sound Volumes", `volumeCmd pans a ${name} channel`, II3, () => {
    const c = voiceChannel(synth);
    put(c, VOLUME, 0, 0x100);
    put(c, FREQ, 0, 69);
    const h = next();
    ok(!silent(h.left) && silent(h.right));
  });
claim("SetSysBeepVolume", "It is read back, and scales the alert but no other sound", II3, () => {
  const beep = () => {
      mac.sound.SysBeep(30);
      return level(middle(hear().left));
    },
    other = () => {
      mac.sound.SndPlay(0, handle(sampled(stdHeader(sine(0.2)))));
      return level(middle(hear().left));
    };
  mac.sound.SetSysBeepVolume(0x01000100);
  const a = beep(),
    b = other();
  mac.sound.SetSysBeepVolume(0x00800080);
  eq(mac.sound.GetSysBeepVolume(), 0x00800080);
  near(beep() / a, 0.5, 0.1);
  about(other(), b);
});
claim("SetDefaultOutputVolume", "It is read back, and 0 is silence", II3, () => {
  mac.sound.SetDefaultOutputVolume(0);
  eq(mac.sound.GetDefaultOutputVolume(), 0);
  play(open(), sine(0.4));
  const v = level(next().left);
  ok(v < 60, v);
});
claim("SetDefaultOutputVolume", "Its two words are the right and left volumes", II3, () => {
  mac.sound.SetDefaultOutputVolume(0x01000000);
  eq(mac.sound.GetDefaultOutputVolume(), 0x01000000);
  play(open(), sine(0.4));
  const h = next();
  ok(silent(h.left) && !silent(h.right), [level(h.left), level(h.right)]);
});
claim("GetSoundHeaderOffset", "It finds the header in format 1, past other commands, and in format 2", II3, () => {
  const h = stdHeader(sine(0.01));
  eq(
    [
      sampled(h),
      format1([], [[AMP, 9], [OFFSET | SOUND]], h),
      bytes(w(2), w(0), w(1), command([OFFSET | BUFFER, 0, 14]), h),
    ].map((r) => mac.sound.GetSoundHeaderOffset(handle(r))),
    [20, 22, 14],
  );
});
claim("GetSoundHeaderOffset", "A resource without a header gives badFormat", II3, () =>
  eq(
    err(() => mac.sound.GetSoundHeaderOffset(mac.toolbox.GetResource("snd ", 1))),
    -206,
  ),
);
claim("UnsignedFixMulDiv", "The two examples double 22 kHz and halve 44 kHz", II3, () =>
  eq(
    [mac.sound.UnsignedFixMulDiv(R22, 0x20000, 0x10000), mac.sound.UnsignedFixMulDiv(R44, 0x10000, 0x20000)],
    [R22 * 2, R44 / 2],
  ),
);
claim("UnsignedFixMulDiv", "The product may overflow before the division", II3, () =>
  eq(mac.sound.UnsignedFixMulDiv(R44, R44, R44), R44),
);
claim("Extended Sound Header", "3.0 plays 16-bit samples", II3, () => {
  eq(mac.sound.SndPlay(0, handle(sampled(extHeader(wide(sine(0.3)), { bits: 16 })))), 0);
  about(pitch(middle(hear().left)), 440);
});
claim("Extended Sound Header", "2.0 does not", II2, () =>
  ok(mac.sound.SndPlay(0, handle(sampled(extHeader(wide(sine(0.3)), { bits: 16 })))) < 0),
);
claim("Listing 2-38", "With fixedCompression the format field names the codec, and packetSize may be 0", II3, () => {
  const d = mace(sine(0.3, 300));
  eq(
    mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { id: -1, packet: 0, format: "MAC3" }), 0x380))),
    0,
  );
  about(pitch(middle(hear().left)), 300);
});
claim("Compressed Sound Header", "Otherwise the format field is not read", II3, () => {
  const d = mace(sine(0.3, 300));
  eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { format: "junk" })))), 0);
  about(pitch(middle(hear().left)), 300);
});
claim("Compressed Sound Header", "stateVars carries the expander's state from one bufferCmd to the next", II2, () => {
  const d = mace(sine(0.2, 300)),
    state = ptr(128),
    c = open(),
    out = ptr(d.length * 3);
  mac.sound.Exp1to3(ptr(d), out, d.length / 2, 0, 0, 1, 1);
  for (const part of [d.subarray(0, 700), d.subarray(700)]) {
    const h = ptr(cmpHeader(part, part.length / 2));
    mac.memory.write32(h + 48, state);
    put(c, BUFFER, 0, h);
  }
  ok(contains(hear().dac, peek(out, d.length * 3)), "a discontinuity where the buffers meet");
});
claim("Sound Compression", "A Plus plays MACE", PLUS2, () => {
  const d = mace(sine(0.3, 300));
  eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2)))), 0);
  const h = hear();
  about(pitch(middle(h.left)), 300);
  eq(h.underruns, 0);
});
claim("Sound Compression", "A Plus plays all MACE at 22 kHz, whatever its rate", PLUS2, () => {
  const d = mace(sine(0.3, 300));
  mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / 2, { rate: R11 }))));
  about(pitch(middle(hear().left)), 300);
});
claim("Sound Compression", "A Plus cannot expand stereo", PLUS2, () => {
  const d = mace(sine(0.1, 300), 6);
  ok(
    mac.sound.SndPlay(0, handle(sampled(cmpHeader(interleave(d, d), d.length, { id: 4, packet: 8, channels: 2 })))) < 0,
  );
});
claim("SndStartFilePlay", "Without the sound chip there is no play from disk", PLUS2, () =>
  ok(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.1)))) < 0),
);
claim("SndPlayDoubleBuffer", "It cannot be used where there is no play from disk", PLUS2, () => {
  const b = () => ptr(bytes(l(100), l(5), zeros(108)));
  const e = mac.sound.SndPlayDoubleBuffer(open(), {
    dbhNumChannels: 1,
    dbhSampleSize: 8,
    dbhSampleRate: R22,
    dbhBufferPtr: [b(), b()],
    dbhDoubleBack: mac.procPtr(macsnd.SndDoubleBack, () => {}),
  });
  ok(e < 0, e);
});
for (const ratio of [3, 6]) {
  const comp = (...a) => mac.sound[`Comp${ratio}to1`](...a),
    exp = (...a) => mac.sound[`Exp1to${ratio}`](...a),
    packet = 6 / ratio;
  claim(
    `Comp${ratio}to1`,
    `48 samples become exactly ${48 / ratio} bytes, and a remainder no more than its share`,
    II2,
    () => {
      for (const n of [48, 53]) {
        const out = ptr(zeros(32).fill(0xee));
        comp(ptr(sine(0.01)), out, n, 0, 0, 1, 1);
        const used = peek(out, 32).findLastIndex((b) => b !== 0xee) + 1;
        ok(used >= 48 / ratio && used <= n / ratio, used);
      }
    },
  );
  claim(`Exp1to${ratio}`, "Each packet becomes six samples, like the original", II2, () => {
    const d = mace(sine(0.1, 300), ratio),
      out = ptr(zeros(1300).fill(1));
    exp(ptr(d), out, 200, 0, 0, 1, 1);
    eq(peek(out + 1200, 2), [1, 1]);
    about(pitch(peek(out + 100, 1100), HZ), 300);
  });
  claim(`Comp${ratio}to1`, "whichChannel takes one channel of interleaved samples", II2, () => {
    const b = sine(0.1, 700).subarray(0, 960),
      out = ptr(960);
    comp(ptr(interleave(sine(0.1).subarray(0, 960), b)), out, 960, 0, 0, 2, 2);
    eq(peek(out, 960 / ratio), [...mace(b, ratio)]);
  });
  claim(`Exp1to${ratio}`, "whichChannel takes one channel of interleaved packets", II2, () => {
    const d = mace(sine(0.05, 700), ratio),
      two = [];
    for (let i = 0; i < 100; i++) two.push(...zeros(packet), ...d.subarray(i * packet, (i + 1) * packet));
    const a = ptr(600),
      b = ptr(600);
    exp(ptr(two), a, 100, 0, 0, 2, 2);
    exp(ptr(d), b, 100, 0, 0, 1, 1);
    eq(peek(a, 600), peek(b, 600));
  });
  claim(`Exp1to${ratio}`, "With a state buffer of 128 bytes, two calls give what one would", II2, () => {
    const d = ptr(mace(sine(0.1), ratio)),
      a = ptr(1200),
      b = ptr(1200),
      state = ptr(140);
    exp(d, a, 200, 0, 0, 1, 1);
    exp(d, b, 77, state, state, 1, 1);
    exp(d + 77 * packet, b + 462, 123, state, state, 1, 1);
    eq(peek(b, 1200), peek(a, 1200));
    eq(peek(state + 128, 12), [...zeros(12)]);
  });
  claim(`Comp${ratio}to1`, "With a state buffer, two calls expand without a break", II2, () => {
    const d = sine(0.1, 300),
      src = ptr(d),
      out = ptr(700),
      back = ptr(1920),
      state = ptr(128);
    comp(src, out, 960, state, state, 1, 1);
    comp(src + 960, out + 960 / ratio, 960, state, state, 1, 1);
    exp(out, back, 320, 0, 0, 1, 1);
    const worst = (a, b) => Math.max(...peek(back + a, b - a).map((v, i) => Math.abs(v - d[a + i])));
    ok(worst(940, 1100) <= worst(300, 900) + 6, [worst(940, 1100), worst(300, 900)]);
  });
  claim("Sound Compression", `${ratio}:1 compression may be done in the original buffer`, II2, () => {
    const d = sine(0.1).subarray(0, 960),
      at = ptr(d);
    comp(at, at, 960, 0, 0, 1, 1);
    eq(peek(at, 960 / ratio), [...mace(d, ratio)]);
  });
}
const playsFile = (f, d) => {
  eq(mac.sound.SndStartFilePlay(0, f), 0);
  ok(contains(hear().dac, d));
};
claim("Sound Files", "Chunks may come in any order, among unknown ones of odd length", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { order: ([c, s]) => [chunk("ANNO", chars("odd")), s, chunk("MARK", w(0)), c] })), d);
});
claim("The Sound Data Chunk", "Its offset field is skipped", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { offset: 500 })), d);
});
claim("The Common Chunk", "numSampleFrames, not the chunk's size, gives the length", II3, () => {
  mac.sound.SndStartFilePlay(0, file(aiff(sine(0.6), { frames: 4451 })));
  near(length(hear().left), 0.2, 0.02);
});
claim("The Sound Data Chunk", "It may be missing if there are no frames", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(zeros(0), { order: ([c]) => [c] }))), 0),
);
claim("Sound Files", "A file of type 'AIFC' may be formatted as AIFF", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d), "AIFC"), d);
});
claim("Sound Files", "AIFF-C plays with the compression type 'NONE'", II3, () => {
  const d = sine(0.2);
  playsFile(file(aiff(d, { type: "NONE" })), d);
});
claim("Sound Files", "A selection of MACE in AIFF-C is expanded and timed rightly", II3, () => {
  const d = mace(steps());
  eq(
    mac.sound.SndStartFilePlay(0, file(aiff(d, { type: "MAC3", frames: d.length / 2 })), 0, 0, 0, {
      unitType: 0,
      selStart: fix(1.25),
      selEnd: fix(1.75),
    }),
    0,
  );
  const x = hear().left;
  about(pitch(middle(x)), 600);
  near(length(x), 0.5, 0.03);
});
claim("Sound Files", "3.0 plays 16-bit stereo at 44.1 kHz from disk", II3, () => {
  eq(
    mac.sound.SndStartFilePlay(
      0,
      file(aiff(wide(interleave(sine(0.4, 300, 44100), sine(0.4, 700, 44100))), { channels: 2, bits: 16, hz: 44100 })),
    ),
    0,
  );
  const h = hear();
  about(pitch(middle(h.left)), 300);
  about(pitch(middle(h.right)), 700);
  eq(h.underruns, 0);
});
claim("SndStartFilePlay", "An unknown compression gives siInvalidCompression", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.1), { type: "ACE2" }))), -223),
);
claim("SndStartFilePlay", "A file that is not AIFF gives badFileFormat", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(sine(0.1))), -208),
);
claim("SndStartFilePlay", "A missing resource gives resProblem", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, 0, 9999), -204),
);
claim("SndStartFilePlay", "A second play on one channel gives channelBusy", II3, () => {
  const c = open();
  startFile(c, file(aiff(steps())));
  eq(startFile(c, file(aiff(sine(0.1)))), -209);
});
claim("SndStartFilePlay", "A tiny buffer gives buffersTooSmall", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.3))), 0, 16), -210),
);
claim("SndStartFilePlay", "A buffer that memory cannot hold gives notEnoughBufferSpace", II3, () =>
  eq(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.3))), 0, 0xf00000), -207),
);
claim("SndStartFilePlay", "The caller's buffer is used, and nothing past bufferSize", II3, () => {
  const b = ptr(20500),
    d = sine(1.5);
  eq(mac.sound.SndStartFilePlay(0, file(aiff(d)), 0, 20480, b), 0);
  ok(contains(hear().dac, d));
  ok(peek(b, 20480).some(Boolean) && !peek(b + 20480, 20).some(Boolean));
});
claim("Audio Selection Records", "A start after the end is an error", II3, () => {
  const e = mac.sound.SndStartFilePlay(0, file(aiff(steps())), 0, 0, 0, {
    unitType: 0,
    selStart: fix(2),
    selEnd: fix(1),
  });
  ok(e < 0, e);
});
claim("Audio Selection Records", "With unitTypeNoSelection the times are ignored", II3, () => {
  mac.sound.SndStartFilePlay(0, file(aiff(sine(0.4))), 0, 0, 0, { unitType: 0xffff, selStart: fix(2), selEnd: fix(1) });
  near(length(hear().left), 0.4, 0.02);
});
claim("SndPauseFilePlay", "It may be called at interrupt time", II3, () => {
  const c = open();
  let e: unknown;
  startFile(c, file(aiff(steps())));
  const k = mac.sound.SndNewChannel(1, 0, () => {
    e = mac.sound.SndPauseFilePlay(c);
  });
  put(k, WAIT, 200);
  put(k, CALLBACK);
  wait(0.3);
  eq([e, status(c).scChannelPaused], [0, true]);
});
const bigResource = () => {
  const data = sampled(stdHeader(sine(6)));
  on({ ...II3, with: [{ type: "snd ", id: 9000, name: "", attributes: 0, data }] });
};
claim(
  "SndStartFilePlay",
  "A resource is played from disk through the buffers, so it need not fit in memory",
  II3,
  () => {
    bigResource();
    mac.faults.fillHeap({ leave: 80000 });
    eq(mac.sound.SndStartFilePlay(0, 0, 9000, 20480), 0);
    near(length(hear().left), 6, 0.05);
  },
);
claim("SndStartFilePlay", "A file is played from disk through the buffers, so it need not fit in memory", II3, () => {
  const f = file(aiff(sine(6)));
  mac.faults.fillHeap({ leave: 80000 });
  eq(mac.sound.SndStartFilePlay(0, f, 0, 20480), 0);
  near(length(hear().left), 6, 0.05);
});
claim(
  "SndStopFilePlay",
  "Memory that was allocated internally is released when a resource's play is stopped",
  II3,
  () => {
    bigResource();
    const c = open(),
      free = mac.toolbox.PurgeSpace().total ?? mac.toolbox.FreeMem();
    mac.sound.SndStartFilePlay(c, 0, 9000, 0, 0, 0, 0, true);
    wait(0.2);
    mac.sound.SndStopFilePlay(c, true);
    near(mac.toolbox.PurgeSpace().total ?? mac.toolbox.FreeMem(), free, 2000);
  },
);
claim("The Common Chunk", "Sizes other than 8 and 16 bits are not supported, and give an error", II3, () =>
  ok(mac.sound.SndStartFilePlay(0, file(aiff(zeros(3000), { bits: 24 }))) < 0),
);
claim("Releasing Sound Channels", "From 3.0, any number of channels can play: here, eight", II3, () => {
  for (let i = 0; i < 8; i++) play(open(), sine(0.8, 300 + 100 * i, HZ, 12));
  hear(0.1);
  const h = next(0.3);
  for (let i = 0; i < 8; i++) ok(tone(h.left, 300 + 100 * i) > 500, i);
});
claim("Sound Channels", "From 3.0, two square-wave channels can play", II3, () => {
  put(open(1), FREQ, 0, 60);
  put(open(1), FREQ, 0, 69);
  const x = next(0.3).left;
  ok(tone(x, 261.6) > 1000 && tone(x, 440) > 1000);
});
claim("Sound Compression", "From 3.0, a machine with one output plays both sides of a stereo sound", LC, () => {
  put(open(5, 0xc0), BUFFER, 0, ptr(extHeader(interleave(sine(0.5, 300), sine(0.5, 700)), { channels: 2 })));
  const x = next(0.2).left;
  ok(tone(x, 300) > 1000 && tone(x, 700) > 1000);
});
claim("Listings 2-11 and 2-12", "Their test under 2.0 agrees with what an LC can do", LC2, () => {
  const chip = (gestalt("hdwr") >> 3) & 1;
  open();
  eq([+(err(() => open()) === 0), +(mac.sound.SndStartFilePlay(0, file(aiff(sine(0.05)))) === 0)], [chip, chip]);
});
for (const m of [PLUS2, SE2, LC2, LC])
  for (const [synth, name] of [
    [1, "square-wave"],
    [3, "wave-table"],
    [5, "sampled"],
  ])
    claim("Playing Notes", `A ${name} note has its pitch and its duration`, m, () => {
      const c = voiceChannel(synth);
      put(c, NOTE, 600, 72);
      put(c, QUIET);
      const h = hear();
      about(pitch(middle(h.left)), synth === 5 ? HZ / 25 : 523.25, 0.01);
      near(length(h.left), 0.3, 0.04);
      eq(h.underruns, 0);
    });
claim("Managing Sound Volumes", "The alert's volume has a right and a left word", II3, () => {
  mac.sound.SetSysBeepVolume(0x100);
  mac.sound.SysBeep(30);
  const h = hear();
  ok(length(h.left) > 0.1 && length(h.right) === 0);
});
claim("Managing Sound Volumes", "A channel starts at full volume", II3, () =>
  eq(u32(ask(open(), GETVOLUME)), 0x01000100),
);
claim("Managing Sound Volumes", "The volume lasts for later sounds in the channel", II3, () => {
  const c = open();
  put(c, VOLUME, 0, 0x100);
  play(c, sine(0.05));
  play(c, sine(0.5));
  const h = next();
  ok(!silent(h.left) && silent(h.right));
});
claim("Managing Sound Volumes", "A default volume of $200 is twice as loud as $100", II3, () => {
  play(open(), sine(0.8, 440, HZ, 30));
  const a = level(next().left);
  mac.sound.SetDefaultOutputVolume(0x02000200);
  about(level(next().left) / a, 2, 0.1);
});
claim("System Alert Sound", "Disabled, it loads no resource", II3, () => {
  mac.toolbox.SetResLoad(false);
  const h = mac.toolbox.GetResource("snd ", 1);
  mac.toolbox.SetResLoad(true);
  if (u32(h)) mac.toolbox.EmptyHandle(h);
  mac.sound.SndSetSysBeepState(0);
  mac.sound.SysBeep(30);
  eq(u32(h), 0);
});
claim("soundCmd", "After it, a bufferCmd at interrupt time allocates nothing, even for MACE", II3, () => {
  const d = mace(sine(0.1)),
    h = ptr(cmpHeader(d, d.length / 2)),
    free = () => mac.toolbox.FreeMem() + mac.toolbox.FreeMemSys(),
    c = mac.sound.SndNewChannel(5, 0x380, (k) => void put(k, BUFFER, 0, h, true));
  put(c, SOUND, 0, h);
  const before = free();
  put(c, WAIT, 20);
  put(c, CALLBACK);
  wait(0.05);
  eq(free(), before);
  ok(length(hear().left) > 0.08);
});
