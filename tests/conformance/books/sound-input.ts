// Inside Macintosh: Sound, chapter 3.
import * as macsnd from "macsnd";
import {
  bytes,
  chars,
  deref,
  filled,
  handle,
  hex,
  l,
  locked,
  peek,
  poke,
  ptr,
  s16,
  text,
  u32,
  w,
  zeros,
} from "./rig/bytes.ts";
import { bit, timed, wait } from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { contents, newFile } from "./rig/files.ts";
import { buzz, hear, level, middle, next, pitch, tone } from "./rig/listening.ts";
import { about, CARD, calls, eq, err, II3, LC, LC2, mac, near, ok } from "./rig/machine.ts";
import { HZ, R11, R22, R44 } from "./rig/sounds.ts";

const claim = claimsOf("IM 3");

/**
 * A synchronous input driver, ".Mock". A Read gives bytes of $55. Status answers asyn (0), chan, cmfa, ssiz, srat, comp,
 * and two private selectors: PRIV, in csParam, and LONG, straight into the caller's buffer. It logs each request at LOG.
 */
const MOCK = hex(`
  4d000000000000000018005800800086001c052e4d6f636b2f09225f70004e7548e7202045fa010234120c42003c6c225252e94a35a80006
  200235a8001a200425a8001c200625a80020200a25a80024200e4cdf04044e7561c648e70020246800202028002421400028600414fc0055
  53806af84cdf040070002f3808fc4e75619e70004e7561982228001c70000c816173796e677270010c816368616e67680c81636d66616760
  70080c817373697a6756203c56ee8ba30c81737261746758203c4e4f4e450c81636f6d70674a203c123456780c8150524956673c0c814c4f
  4e476706303cff194e752f0a2468002024bccafef00d257ccafef00d0014245f42a8001c70004e75217c00000002001c3140002070004e75
  217c00000004001c2140002070004e750000`);
const LOG = MOCK.length - 2;
export function mockDriver() {
  const at = mac.toolbox.NewPtrSysClear(MOCK.length + 1024);
  poke(at, MOCK);
  eq(mac.toolbox.DriverInstall(at, -49), 0);
  mac.memory.write32(deref(mac.toolbox.GetDCtlEntry(-49)), at);
  mac.memory.write16(deref(mac.toolbox.GetDCtlEntry(-49)) + 4, 0x4d00);
  eq(mac.toolbox.OpenDriver(".Mock"), -49);
  eq(mac.input.SPBSignInDevice(-49, "Mock Input"), 0);
  return () =>
    Array.from({ length: mac.memory.read16(at + LOG) }, (_, i) => {
      const e = at + LOG + 2 + 16 * i;
      return {
        trap: mac.memory.read16(e),
        code: s16(e + 2),
        selector: text(e + 4, 4),
        data: u32(e + 8),
        count: u32(e + 12),
      };
    });
}
let dev = 0;
export const wave = (seconds, hz = 440, peak = 0.5) =>
  filled(Float32Array, Math.round(seconds * 22050), (i) => peak * Math.sin((2 * Math.PI * hz * i) / 22050));
const joined = (...parts) =>
  new Float32Array(new Uint8Array(Buffer.concat(parts.map((p) => new Uint8Array(p.buffer)))).buffer);
export const feed = (samples, channels = 1, jack = mac.microphone) =>
  jack.connect(macsnd.sourceOf(samples, 22050, channels), { cue: true });
const feedStereo = (peak = 0.4) => {
  const a = wave(2, 300, 0.4),
    b = wave(2, 700, peak);
  feed(
    filled(Float32Array, 2 * a.length, (i) => (i & 1 ? b : a)[i >> 1]),
    2,
  );
};
export const set = (selector, ...data) =>
  mac.input.SPBSetDeviceInfo(dev, selector, ptr([...data.flat(), ...zeros(18)]));
const get = (selector) => {
  const at = ptr(256);
  eq(mac.input.SPBGetDeviceInfo(dev, selector, at), 0);
  return at;
};
const getErr = (selector) => mac.input.SPBGetDeviceInfo(dev, selector, ptr(256));
export const list = (at, read, size) => Array.from({ length: s16(at) }, (_, i) => read(deref(u32(at + 2)) + i * size));
const strings = (h) => {
  let at = deref(h) + 2;
  return Array.from({ length: s16(at - 2) }, () => {
    const s = text(at + 1, mac.memory.read8(at));
    at += s.length + 1;
    return s;
  });
};
/** Opens the default device with gain control off, and a tone at the microphone. */
export function device(samples = wave(3)) {
  if (samples) feed(samples);
  dev = mac.input.SPBOpenDevice("", 1);
  set("agc ", w(0));
}
function block(fields) {
  const size = fields.bufferLength ?? 60000,
    p = macsnd.SPB.at(mac.memory, ptr(38));
  const completionRoutine = mac.input.NewSICompletionProc(
    (q) => void calls.push({ at: mac.seconds, id: "recorded", error: q.error, count: q.count, address: q.address }),
  );
  return Object.assign(p, { inRefNum: dev, bufferLength: size, bufferPtr: ptr(size + 8), completionRoutine }, fields);
}
export function record(count) {
  const p = block({ count });
  eq(mac.input.SPBRecord(p, false), 0);
  return peek(p.bufferPtr, p.count);
}
const recording = (fields) => {
  const p = block(fields);
  ok(mac.input.SPBRecord(p, true) >= 0);
  return p;
};

claim("Gestalt", "An LC has the manager, built-in input and a device, but cannot play while it records", LC, () =>
  eq([3, 4, 5, 6, 8].map(bit), [1, 1, 1, 0, 0]),
);
claim("Gestalt", "A card sets the device bit and not the built-in ones", CARD, () =>
  eq([3, 4, 5, 8].map(bit), [1, 0, 1, 0]),
);
claim("SPBVersion", "It gives a version", LC2, () => ok(mac.input.SPBVersion().majorRev >= 1));
claim("SPBOpenDevice", "An empty name, a NIL name and the device's own name all open it", LC, () => {
  for (const n of ["", 0, mac.input.SPBGetIndexedDevice(1).deviceName])
    eq(mac.input.SPBCloseDevice(mac.input.SPBOpenDevice(n, 1)), 0);
});
claim("SPBOpenDevice", "An unknown name gives siBadDeviceName", LC, () =>
  eq(
    err(() => mac.input.SPBOpenDevice("Nothing", 1)),
    -228,
  ),
);
claim("SPBOpenDevice", "A second writer gets permErr, while a reader may open and ask", LC, () => {
  device();
  eq(
    err(() => mac.input.SPBOpenDevice("", 1)),
    -54,
  );
  dev = mac.input.SPBOpenDevice("", 0);
  eq(s16(get("chan")), 1);
});
claim("SPBOpenDevice", "A reader can neither set nor record", LC, () => {
  dev = mac.input.SPBOpenDevice("", 0);
  eq(set("twos", w(1)), -54);
  ok(mac.input.SPBRecord(block({ count: 100 }), false) < 0);
});
claim("SPBCloseDevice", "A reference that is closed already gives siBadRefNum", LC, () => {
  device();
  mac.input.SPBCloseDevice(dev);
  eq(mac.input.SPBCloseDevice(dev), -229);
});
claim("siCloseDriver", "A reader's close leaves the writer's recording alone", LC, () => {
  device();
  const p = recording({ count: 6000 });
  mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 0));
  wait(0.5);
  eq([p.error, p.count], [0, 6000]);
});
claim("siCloseDriver", "Closing stops a recording, and the next open has the defaults", LC, () => {
  device();
  set("twos", w(1));
  const p = recording({ count: 50000 });
  wait(0.1);
  mac.input.SPBCloseDevice(dev);
  wait(0.2);
  ok(p.error <= 0 && !mac.memory.read8(p.bufferPtr + 5001));
  device();
  eq(s16(get("twos")), 0);
});
for (const [name, call] of Object.entries({
  SPBRecord: () => mac.input.SPBRecord(block({ count: 10 }), false),
  SPBRecordToFile: () => mac.input.SPBRecordToFile(newFile(), block({ count: 10 }), false),
  SPBPauseRecording: () => mac.input.SPBPauseRecording(dev),
  SPBResumeRecording: () => mac.input.SPBResumeRecording(dev),
  SPBStopRecording: () => mac.input.SPBStopRecording(dev),
  SPBGetRecordingStatus: () => err(() => mac.input.SPBGetRecordingStatus(dev)),
  SPBGetDeviceInfo: () => getErr("chan"),
  SPBSetDeviceInfo: () => set("chan", w(1)),
  SPBMillisecondsToBytes: () => err(() => mac.input.SPBMillisecondsToBytes(dev, 1)),
  SPBBytesToMilliseconds: () => err(() => mac.input.SPBBytesToMilliseconds(dev, 1)),
}))
  claim(name, "An invalid device gives siBadSoundInDevice", LC, () => {
    dev = 12345;
    eq(call(), -221);
  });
claim(
  "siInitializeDriver",
  "The defaults are 22 kHz, 8 bits, mono, uncompressed, gain control on and all else off",
  LC,
  () => {
    dev = mac.input.SPBOpenDevice("", 1);
    eq(
      [
        u32(get("srat")),
        text(get("comp"), 4),
        ...["ssiz", "chan", "agc ", "cont", "lmet", "twos", "plth", "voxr", "voxs"].map((s) => s16(get(s))),
      ],
      [R22, "NONE", 8, 1, 1, 0, 0, 0, 0, 0, 0],
    );
  },
);
for (const m of [LC, CARD]) {
  claim("Getting and Setting Information", "All 18 required selectors are answered", m, () => {
    device();
    eq(
      "asyn chav cmav cmfa comp cont dbin dcon icon name lmet chan qual srat srav ssav ssiz twos"
        .split(" ")
        .filter(getErr),
      [],
    );
  });
  claim("Getting and Setting Information", "An optional setting that can be read can also be set", m, () => {
    device();
    eq(
      ["chac", "agc ", "gain", "sour", "plth", "sgai", "voxr", "voxs"].filter(
        (s) => !getErr(s) && mac.input.SPBSetDeviceInfo(dev, s, get(s)),
      ),
      [],
    );
  });
  claim("siSampleRateAvailable", "Every listed rate can be set, and records a tone at that rate", m, () => {
    device();
    for (const r of list(get("srav"), u32, 4)) {
      eq(set("srat", l(r)), 0);
      eq(u32(get("srat")), r);
      about(pitch(record(3000).slice(300), r / 65536), 440);
    }
  });
  claim("siCompressionNames", "There is a name for each compression type, in the same order", m, () => {
    device();
    const types = list(get("cmav"), (a) => text(a, 4), 4),
      names = strings(u32(get("cnam")));
    eq(names.length, types.length);
    ok(/3/.test(names[types.indexOf("MAC3")]) && /6/.test(names[types.indexOf("MAC6")]), names);
  });
  claim("siDeviceIcon", "It is a new handle in the application's heap, with an icon and its mask", m, () => {
    device();
    const h = u32(get("icon"));
    eq(
      [mac.toolbox.GetHandleSize(h), mac.toolbox.HandleZone(h), mac.toolbox.HGetState(h) & 0x20],
      [256, mac.toolbox.ApplicationZone(), 0],
    );
    ok(peek(deref(h), 128).some(Boolean));
  });
  claim("Listing 3-1", "A recording made into a handle after SetupSndHeader plays back", m, () => {
    device();
    const h = locked(zeros(8000)),
      n = mac.input.SetupSndHeader(h, 1, R22, 8, "NONE", 60, 0),
      p = block({ count: 8000 - n, bufferLength: 8000 - n, bufferPtr: deref(h) + n });
    eq(mac.input.SPBRecord(p, false), 0);
    mac.input.SetupSndHeader(h, 1, R22, 8, "NONE", 60, p.count);
    mac.input.SPBCloseDevice(dev);
    eq(mac.sound.SndPlay(0, h), 0);
    about(pitch(middle(hear().left)), 440);
  });
  claim("siContinuous", "With it on, nothing is lost between two recordings", m, () => {
    device(wave(2, 31));
    set("cont", w(1));
    const a = record(3001);
    wait(0.113);
    const all = [...a, ...record(5000)];
    ok(all.every((v, i) => i < 50 || Math.abs(v - all[i - 1]) <= 3));
  });
  claim("siVoxRecordInfo", "Recording waits until the level passes the trigger", m, () => {
    device(joined(wave(0.5, 440, 0.05), wave(1)));
    set("voxr", w(1), w(60));
    let d: unknown;
    ok(
      timed(() => {
        d = record(4000);
      }) > 0.6,
    );
    ok(level(d.slice(1100, 2000)) > 35);
  });
  claim("siVoxStopInfo", "Recording ends when the level has stayed low for the delay", m, () => {
    device(joined(wave(0.3), wave(0.1, 440, 0.02), wave(0.3), wave(2, 440, 0.02)));
    set("voxs", w(1), w(30), w(250));
    const p = recording({ count: 60000 });
    wait(1.5);
    eq([p.error, calls.length], [0, 1]);
    near(p.milliseconds, 950, 80);
  });
}
claim("siDeviceName", "It is the name that SPBGetIndexedDevice gives", LC, () => {
  device();
  const at = get("name");
  eq(text(at + 1, mac.memory.read8(at)), mac.input.SPBGetIndexedDevice(1).deviceName);
});
claim("SPBGetDeviceInfo", "An unknown selector gives siUnknownInfoType, to get or to set", LC, () => {
  device();
  eq([getErr("What"), set("What")], [-231, -231]);
});
claim("Responding to Read Requests", "The LC's buffer is 512 bytes, and it records asynchronously in mono", LC, () => {
  device();
  eq([u32(get("dbin")), s16(get("asyn")), s16(get("chav"))], [512, 1, 1]);
});
claim("siInputSource", "A device with one source gives siUnknownInfoType, also for the names", LC, () => {
  device();
  eq([getErr("sour"), set("sour", w(1)), getErr("snam")], [-231, -231, -231]);
});
claim("siInputSource", "A source out of range gives paramErr, and the second records from its own jack", CARD, () => {
  device();
  feed(wave(1, 900), 1, mac.lineIn);
  const n = strings(u32(get("snam"))).length;
  eq([set("sour", w(0)), set("sour", w(n + 1)), set("sour", w(2))], [-50, -50, 0]);
  about(pitch(record(3000), HZ), 900);
});
claim("siInputGain", "A gain of 1.5 gives three times the level of 0.5", CARD, () => {
  device();
  set("gain", l(0x8000));
  const a = level(record(2000));
  set("gain", l(0x18000));
  eq(u32(get("gain")), 0x18000);
  about(level(record(2000)) / a, 3, 0.06);
});
export const sides = (d) => [0, 1].map((k) => d.filter((_, i) => i % 2 === k));
claim("siStereoInputGain", "The first value is the left gain and the second the right", CARD, () => {
  device(null);
  feedStereo();
  set("chan", w(2));
  set("sgai", l(0x8000), l(0x18000));
  const [a, b] = sides(record(6000));
  about(level(b) / level(a), 3, 0.06);
});
claim("Supporting Stereo Recording", "Two channels are interleaved, left first", CARD, () => {
  device(null);
  feedStereo();
  set("chan", w(2));
  const [a, b] = sides(record(6000));
  about(pitch(a, HZ), 300);
  about(pitch(b, HZ), 700);
});
for (const [map, want, what] of [
  [1, [1, 0], "the left"],
  [2, [0, 1], "the right"],
  [3, [1, 1], "a mix"],
])
  claim("Supporting Stereo Recording", `One channel with the bitmap ${map} records ${what}`, CARD, () => {
    device(null);
    feedStereo();
    set("chac", l(map));
    const d = record(4000).map((v) => v - 128);
    eq(
      [300, 700].map((f) => +(tone(d, f, HZ) > 10)),
      want,
    );
  });
claim(
  "Supporting Stereo Recording",
  "The bitmap is 3 by default, and a bitmap of 1 with two channels acts as 3",
  CARD,
  () => {
    device(null);
    feedStereo();
    eq(u32(get("chac")), 3);
    set("chan", w(2));
    set("chac", l(1));
    about(pitch(sides(record(6000))[1], HZ), 700);
  },
);
claim("siActiveLevels", "It gives a level for each channel", CARD, () => {
  device(null);
  feedStereo(0.1);
  set("chan", w(2));
  set("lmet", w(1));
  recording({ count: 40000 });
  wait(0.2);
  const at = get("lmac");
  about(s16(at) / s16(at + 2), 4, 0.2);
});
claim("siTwosComplementOnOff", "It turns 8-bit silence from 128 to 0", LC, () => {
  device(null);
  const a = record(600)[500];
  set("twos", w(1));
  eq([a, record(600)[500]], [128, 0]);
});
claim("siTwosComplementOnOff", "16-bit samples are two's complement even with it off", CARD, () => {
  device(null);
  ok(list(get("ssav"), s16, 2).includes(16));
  set("ssiz", w(16));
  eq(record(600).slice(500, 504), [0, 0, 0, 0]);
});
for (const [quality, type, factor] of [
  ["best", "NONE", 1],
  ["betr", "MAC3", 3],
  ["good", "MAC6", 6],
]) {
  claim(
    "siRecordingQuality",
    `'${quality}' is ${type}, with a factor of ${factor} that the two conversions heed`,
    LC,
    () => {
      device();
      eq(set("qual", chars(quality)), 0);
      eq([text(get("qual"), 4), text(get("comp"), 4), s16(get("cmfa"))], [quality, type, factor]);
      near(mac.input.SPBMillisecondsToBytes(dev, 3000), (3 * HZ) / factor, 3);
      near(mac.input.SPBBytesToMilliseconds(dev, 22254), 1000 * factor, 1);
    },
  );
  claim("SndRecord", `At the quality '${quality}' it makes a format 1 resource, cut to size, that plays`, LC, () => {
    feed(wave(2, 300));
    mac.input.scriptDialog(["record", 0.5, "stop", "save"]);
    const h = mac.input.SndRecord(0, 0, quality, 0);
    eq(s16(deref(h)), 1);
    near(mac.toolbox.GetHandleSize(h), HZ / 2 / factor, 800);
    hear();
    eq(mac.sound.SndPlay(0, h), 0);
    about(pitch(middle(hear().left)), 300);
  });
  claim("SndRecordToFile", `At the quality '${quality}' it makes a file that SndStartFilePlay plays`, LC, () => {
    feed(wave(2, 300));
    mac.input.scriptDialog(["record", 0.5, "stop", "save"]);
    const f = newFile();
    eq(mac.input.SndRecordToFile(0, 0, quality, f), 0);
    eq(contents(f).toString("latin1", 8, 12), factor > 1 ? "AIFC" : "AIFF");
    hear();
    eq(mac.sound.SndStartFilePlay(0, f), 0);
    const x = middle(hear().left);
    about(pitch(x), 300);
    ok(buzz(x) < 0.2);
  });
}
claim("SPBMillisecondsToBytes", "It heeds channels, sample size and a rate above 32 kHz", CARD, () => {
  device();
  set("chan", w(2));
  set("ssiz", w(16));
  set("srat", l(R44));
  eq(mac.input.SPBMillisecondsToBytes(dev, 600000), 105840000);
});
claim("siCompressionHeader", "It fills in a header, and turns a count of bytes into frames", LC, () => {
  device();
  set("comp", chars("MAC3"));
  const at = ptr(64);
  mac.memory.write32(at + 22, 1000);
  eq(mac.input.SPBGetDeviceInfo(dev, "cmhd", at), 0);
  eq([u32(at + 4), u32(at + 8), mac.memory.read8(at + 20), u32(at + 22)], [1, R22, 254, 500]);
});
claim("siAGCOnOff", "Gain control narrows the gap between a loud and a soft signal", LC, () => {
  const ratio = (agc) => {
    const [a, b] = [0.1, 1].map((peak) => {
      feed(wave(2, 440, peak));
      dev = mac.input.SPBOpenDevice("", 1);
      set("agc ", w(agc));
      const v = level(record(30000).slice(25000));
      mac.input.SPBCloseDevice(dev);
      return v;
    });
    return b / a;
  };
  const r = [ratio(0), ratio(1)];
  ok(r[1] < 0.9 * r[0], r);
});
claim("siLevelMeterOnOff", "It gives its state and a level that follows the signal, up to 255", LC, () => {
  device(joined(wave(0.3, 440, 0.25), wave(1, 440, 1)));
  set("lmet", w(1));
  recording({ count: 50000 });
  wait(0.2);
  const a = get("lmet");
  wait(0.3);
  eq(s16(a), 1);
  near(s16(a + 2), 64, 10);
  near(s16(get("lmet") + 2), 250, 6);
});
claim("siPlayThruOnOff", "The input is heard while it is recorded, louder at 7 than at 1, and not at 0", LC, () => {
  device();
  recording({ count: 60000 });
  const v = [7, 1, 0].map((n) => {
    eq(set("plth", w(n)), 0);
    return level(next().left);
  });
  ok(v[0] > 2 * v[1] && v[1] > 60 && v[2] < 60, v);
});
claim("siVoxRecordInfo", "A trigger of 0 starts at once, even in silence", LC, () => {
  device(null);
  set("voxr", w(1), w(0));
  const p = recording({ count: 2000 });
  wait(0.3);
  eq([p.error, p.count], [0, 2000]);
});
claim("siVoxRecordInfo", "A trigger of 255 starts on full volume and not before", LC, () => {
  device(joined(wave(0.4, 440, 0.9), wave(1, 440, 1.5)));
  set("voxr", w(1), w(255));
  const p = recording({ count: 2000 });
  wait(0.35);
  ok(p.error > 0);
  wait(0.4);
  eq(p.error, 0);
});
claim("siVoxStopInfo", "A trigger of 255 stops at once", LC, () => {
  device();
  set("voxs", w(1), w(255), w(0));
  ok(record(20000).length <= 1024);
});
claim("siVoxStopInfo", "A trigger of 0 stops only on total silence", LC, () => {
  device(wave(0.5, 440, 0.03));
  set("voxs", w(1), w(0), w(50));
  near(record(40000).length / HZ, 0.57, 0.07);
});
claim("siVoxStopInfo", "A delay of 65535 is kept", LC, () => {
  device();
  set("voxs", w(1), w(9), w(65535));
  eq(peek(get("voxs"), 6), [0, 1, 0, 9, 255, 255]);
});
claim("SPBRecord", "The longer of count and milliseconds is used, and both then say what was recorded", LC, () => {
  device();
  const a = block({ count: 100, milliseconds: 200 }),
    b = block({ count: 4451, milliseconds: 10 });
  mac.input.SPBRecord(a, false);
  mac.input.SPBRecord(b, false);
  near(a.count, 4451, 1);
  near(b.milliseconds, 200, 1);
  eq(b.count, 4451);
});
claim("SPBRecord", "bufferLength cuts the recording short, and nothing is written past it", LC, () => {
  device();
  const p = block({ milliseconds: 900, bufferLength: 1001 });
  mac.input.SPBRecord(p, false);
  eq([p.count, peek(p.bufferPtr + 1001, 4)], [1001, [0, 0, 0, 0]]);
});
claim("SPBRecord", "A synchronous call with no buffer gives siNoBufferSpecified", LC, () => {
  device();
  eq(mac.input.SPBRecord(block({ count: 10, bufferPtr: 0 }), false), -222);
});
claim("SPBRecord", "A synchronous call runs neither routine", LC, () => {
  device();
  let n = 0;
  mac.input.SPBRecord(block({ count: 3000, interruptRoutine: mac.input.NewSIInterruptProc(() => void n++) }), false);
  wait(0.1);
  eq([n, calls.length], [0, 0]);
});
claim(
  "SPBRecord",
  "error is positive during the recording; the completion routine runs once, with the block already final",
  LC,
  () => {
    device();
    const p = recording({ count: 5000 });
    ok(p.error > 0);
    wait(0.5);
    eq(
      calls.map((k) => [k.error, k.count, k.address]),
      [[0, 5000, p.address]],
    );
  },
);
claim("SPBRecord", "A second recording gives siDeviceBusyErr", LC, () => {
  device();
  recording({ count: 50000 });
  eq(mac.input.SPBRecord(block({ count: 10 }), true), -227);
});
claim("SPBRecord", "With no buffer it ignores the limits and runs until it is stopped", LC, () => {
  device();
  let n = 0;
  const p = recording({
    count: 10,
    milliseconds: 1,
    bufferPtr: 0,
    interruptRoutine: mac.input.NewSIInterruptProc(() => void n++),
  });
  wait(1);
  ok(p.error > 0);
  near(n, 43, 2);
  mac.input.SPBStopRecording(dev);
  eq(p.error, -27);
});
claim("SPBRecord", "It may be called from the completion routine, and continuous recording then has no gap", LC, () => {
  device(wave(2, 31));
  set("cont", w(1));
  const b = block({ count: 3000 }),
    a = recording({
      count: 3000,
      completionRoutine: mac.input.NewSICompletionProc(() => void mac.input.SPBRecord(b, true)),
    });
  wait(0.5);
  const all = [...peek(a.bufferPtr, 3000), ...peek(b.bufferPtr, 3000)];
  eq(calls.length, 1);
  ok(all.every((v, i) => i < 50 || Math.abs(v - all[i - 1]) <= 3));
});
claim("Completion Routines", "The routine may change the error field", LC, () => {
  device();
  const p = recording({
    count: 600,
    completionRoutine: mac.input.NewSICompletionProc((q) => {
      q.error = -1234;
    }),
  });
  wait(0.2);
  eq(p.error, -1234);
});
claim(
  "Interrupt Routines",
  "It gets the block, 512 bytes and their peak, and what it writes is what is stored",
  LC,
  () => {
    device();
    set("lmet", w(1));
    let seen: unknown;
    const p = recording({
      count: 2048,
      interruptRoutine: mac.input.NewSIInterruptProc((q, at, peak, n) => {
        seen = [q.address, n, peak > 100];
        poke(at, zeros(n).fill(7));
      }),
    });
    wait(0.3);
    eq(seen, [p.address, 512, true]);
    ok(peek(p.bufferPtr, 2048).every((b) => b === 7));
  },
);
claim("Interrupt Routines", "It sees raw samples, and compression comes after", LC, () => {
  device();
  set("comp", chars("MAC3"));
  const p = recording({
      count: 1000,
      interruptRoutine: mac.input.NewSIInterruptProc((_, at, __, n) => poke(at, zeros(n).fill(128))),
    }),
    out = ptr(3000);
  wait(0.3);
  mac.sound.Exp1to3(p.bufferPtr, out, 500, 0, 0, 1, 1);
  ok(level(peek(out, 3000)) < 2);
});
claim(
  "siDeviceBufferInfo",
  "In continuous recording, the interrupt routine also sees what came between two calls",
  LC,
  () => {
    device();
    set("cont", w(1));
    record(1024);
    wait(0.2);
    const p = recording({
      count: 8000,
      interruptRoutine: mac.input.NewSIInterruptProc((_, at, __, n) => poke(at, zeros(n).fill(7))),
    });
    wait(0.5);
    ok(peek(p.bufferPtr, 8000).every((b) => b === 7));
  },
);
claim("siContinuous", "Turning it off stops the saving of samples between calls", LC, () => {
  device();
  set("cont", w(1));
  record(1024);
  set("cont", w(0));
  wait(0.5);
  ok(timed(() => record(4451)) > 0.17);
});
claim("SPBStopRecording", "It calls the completion routine, with abortErr and the count so far", LC, () => {
  device();
  const p = recording({ count: 50000 });
  wait(0.3);
  eq(mac.input.SPBStopRecording(dev), 0);
  wait(0.05);
  eq(
    calls.map((k) => k.error),
    [-27],
  );
  near(p.count, 6676, 600);
  near(p.milliseconds, 300, 30);
  eq(mac.input.SPBGetRecordingStatus(dev).recordingStatus, -27);
});
claim("SPBStopRecording", "It may be called from the interrupt routine", LC, () => {
  device();
  let n = 0;
  const p = recording({
    count: 50000,
    interruptRoutine: mac.input.NewSIInterruptProc(() => {
      if (++n === 3) mac.input.SPBStopRecording(dev);
    }),
  });
  wait(0.3);
  eq([n, p.error, calls.length], [3, -27, 1]);
});
claim("SPBPauseRecording", "What comes during a pause is not stored", LC, () => {
  device(joined(wave(0.25, 300), wave(0.2, 1000), wave(1, 300)));
  const p = recording({ count: 9000 });
  wait(0.2);
  mac.input.SPBPauseRecording(dev);
  wait(0.3);
  mac.input.SPBResumeRecording(dev);
  wait(0.4);
  eq(p.count, 9000);
  ok(
    tone(
      peek(p.bufferPtr, 9000).map((v) => v - 128),
      1000,
      HZ,
    ) < 2,
  );
});
claim("SPBPauseRecording", "Without an asynchronous recording it has no effect", LC, () => {
  device();
  mac.input.SPBPauseRecording(dev);
  const p = recording({ count: 2000 });
  wait(0.3);
  eq(p.error, 0);
});
claim("SPBGetRecordingStatus", "It gives the totals and the progress, and a status of 0 at the end", LC, () => {
  device();
  set("lmet", w(1));
  recording({ milliseconds: 1000 });
  wait(0.5);
  const s = mac.input.SPBGetRecordingStatus(dev);
  ok(s.recordingStatus > 0 && s.meterLevel > 100, s);
  near(s.totalSamplesToRecord, HZ, 2);
  near(s.totalMsecsToRecord, 1000, 1);
  near(s.numberOfSamplesRecorded, HZ / 2, 600);
  near(s.numberOfMsecsRecorded, 500, 30);
  wait(0.6);
  eq(mac.input.SPBGetRecordingStatus(dev).recordingStatus, 0);
});
claim("SPBSetDeviceInfo", "Changing the rate during a recording gives siDeviceBusyErr", LC, () => {
  device();
  recording({ count: 50000 });
  eq(set("srat", l(R11)), -227);
});
claim(
  "SPBRecordToFile",
  "It writes bare samples at the mark, ignoring the buffer fields and the interrupt routine",
  LC,
  () => {
    device();
    let n = 0;
    const f = newFile();
    mac.toolbox.FSWrite(f, 4, ptr(chars("head")));
    const p = block({
      count: 30001,
      bufferLength: 2,
      bufferPtr: 0,
      interruptRoutine: mac.input.NewSIInterruptProc(() => void n++),
    });
    ok(mac.input.SPBRecordToFile(f, p, true) >= 0);
    eq(p.error, 1);
    wait(2);
    const d = contents(f);
    eq([p.error, p.count, d.length, n, calls.length], [0, 30001, 30005, 0, 1]);
    about(pitch(d.subarray(4), HZ), 440, 0.003);
  },
);
claim("SPBRecordToFile", "A locked file gives permErr", LC, () => {
  device();
  mac.toolbox.mount("Locked", { data: { length: 0, read: () => zeros(0) } });
  eq(mac.input.SPBRecordToFile(mac.toolbox.FSOpen("Locked"), block({ count: 2000 }), false), -54);
});
claim("SPBRecordToFile", "A slow disk gives siHardDriveTooSlow, through the completion routine", LC, () => {
  device();
  mac.faults.slowDisk({ bytesPerSecond: 8000 });
  mac.input.SPBRecordToFile(newFile(), block({ milliseconds: 20000 }), true);
  wait(12);
  eq(
    calls.map((k) => k.error),
    [-224],
  );
});
claim("SPBRecordToFile", "It can be paused, resumed and stopped", LC, () => {
  device();
  const f = newFile(),
    p = block({ milliseconds: 9000 });
  mac.input.SPBRecordToFile(f, p, true);
  wait(0.3);
  mac.input.SPBPauseRecording(dev);
  wait(0.5);
  mac.input.SPBResumeRecording(dev);
  wait(0.2);
  mac.input.SPBStopRecording(dev);
  wait(0.2);
  eq([p.error, mac.toolbox.GetEOF(f)], [-27, p.count]);
  near(p.milliseconds, 500, 50);
});
for (const [type, channels, bits, encode, size] of [
  ["NONE", 1, 8, 0, 42],
  ["NONE", 1, 16, 255, 84],
  ["NONE", 2, 8, 255, 84],
  ["MAC3", 1, 8, 254, 84],
  ["MAC6", 2, 8, 254, 84],
])
  claim(
    "Table 3-1",
    `${type} with ${channels} channel(s) of ${bits} bits has the encoding ${encode}, one bufferCmd, and the handle's size unchanged`,
    LC,
    () => {
      const h = handle(zeros(200)),
        n = mac.input.SetupSndHeader(h, channels, R44, bits, type, 62, 1200),
        at = deref(h);
      eq(
        [
          n,
          s16(at),
          s16(at + 4),
          mac.memory.read16(at + 12),
          u32(at + 28),
          mac.memory.read8(at + 40),
          mac.memory.read8(at + 41),
          mac.toolbox.GetHandleSize(h),
        ],
        [size, 1, 5, 0x8051, R44, encode, 62, 200],
      );
      eq(u32(at + (encode ? 42 : 24)), 1200 / channels / (type === "MAC3" || bits === 16 ? 2 : 1));
    },
  );
claim("SetupSndHeader", "An unknown compression gives siInvalidCompression, here and in SetupAIFFHeader", LC, () =>
  eq(
    [
      err(() => mac.input.SetupSndHeader(handle(zeros(200)), 1, R22, 8, "What", 60, 0)),
      mac.input.SetupAIFFHeader(newFile(), 1, R22, 8, "What", 0, 0),
    ],
    [-223, -223],
  ),
);
claim(
  "SetupAIFFHeader",
  "For MACE it writes FORM AIFC, FVER, COMM and SSND, works out the frames, and leaves the mark after them",
  LC,
  () => {
    const f = newFile();
    eq(mac.input.SetupAIFFHeader(f, 1, R22, 8, "MAC3", 1200, 0), 0);
    const mark = mac.toolbox.GetFPos(f),
      d = contents(f),
      comm = d.indexOf("COMM");
    eq(
      [
        d.toString("latin1", 8, 12),
        d.readUInt32BE(d.indexOf("FVER") + 8),
        d.readUInt32BE(comm + 10),
        d.indexOf("SSND") + 16,
        d.readUInt32BE(4),
      ],
      ["AIFC", 0xa2805140, 600, mark, mark - 8 + 1200],
    );
    ok(d.includes("MACE 3-to-1"));
  },
);
claim("SetupAIFFHeader", "It writes at the mark, and uncompressed sound is AIFF", LC, () => {
  const f = newFile();
  mac.toolbox.FSWrite(f, 6, ptr(6));
  mac.input.SetupAIFFHeader(f, 2, R44, 16, "NONE", 400, 0);
  const d = contents(f);
  eq([d.indexOf("FORM"), d.indexOf("AIFF"), d.readUInt32BE(d.indexOf("COMM") + 10)], [6, 14, 100]);
});
claim("SetupAIFFHeader", "Header, two's-complement recording and header again make a file that plays", LC, () => {
  device();
  set("twos", w(1));
  const f = newFile(),
    p = block({ count: 8000 });
  mac.input.SetupAIFFHeader(f, 1, R22, 8, "NONE", 0, 0);
  mac.input.SPBRecordToFile(f, p, false);
  mac.toolbox.SetFPos(f, 1, 0);
  mac.input.SetupAIFFHeader(f, 1, R22, 8, "NONE", p.count, 0);
  mac.input.SPBCloseDevice(dev);
  eq(mac.sound.SndStartFilePlay(0, f), 0);
  const x = middle(hear().left);
  about(pitch(x), 440);
  ok(buzz(x) < 0.05);
});
claim("SndRecord", "Cancel gives userCanceledErr and leaves the handle NIL, with no memory lost", LC, () => {
  mac.input.scriptDialog(["record", 0.2, "cancel"]);
  const v = { value: 0 },
    free = mac.toolbox.FreeMem();
  eq([mac.input.SndRecord.exact(0, 0, "best", v), v.value], [-128, 0]);
  near(mac.toolbox.FreeMem(), free, 1200);
});
claim("SndRecord", "A given handle limits the length, and is the one returned", LC, () => {
  feed(wave(2));
  mac.input.scriptDialog(["record", 1, "save"]);
  const h = handle(zeros(5000));
  eq(mac.input.SndRecord(0, 0, "best", h), h);
  near(mac.toolbox.GetHandleSize(h), 4950, 50);
});
claim("SndRecord", "An unknown quality gives siUnknownQuality", LC, () =>
  eq(
    err(() => mac.input.SndRecord(0, 0, "What", 0)),
    -232,
  ),
);
claim("SndRecord", "With no device it gives siBadSoundInDevice, the one such code that it has", II3, () =>
  eq(
    err(() => mac.input.SndRecord(0, 0, "best", 0)),
    -221,
  ),
);
claim("SndRecord", "It calls the filter procedure", LC, () => {
  const flag = ptr(2);
  mac.input.scriptDialog(["record", 0.2, "save"]);
  mac.input.SndRecord(ptr(bytes(hex("50f9"), l(flag), hex("205f 4fef000c 4257 4ed0"))), 0, "best", 0);
  ok(mac.memory.read8(flag), "no call");
});
claim(
  "SPBGetIndexedDevice",
  "It gives each device's name and icon, then siBadSoundInDevice",
  { ...LC, inputCard: true },
  () => {
    const [a, b] = [1, 2].map((i) => mac.input.SPBGetIndexedDevice(i));
    ok(a.deviceName !== b.deviceName);
    eq(
      [
        mac.toolbox.GetHandleSize(b.deviceIconHandle),
        err(() => mac.input.SPBGetIndexedDevice(3)),
        err(() => mac.input.SPBGetIndexedDevice(0)),
      ],
      [256, -221, -221],
    );
  },
);
claim("SPBGetIndexedDevice", "Two devices can record at once", { ...LC, inputCard: true }, () => {
  feed(wave(2));
  const ps = [1, 2].map((i) => {
    dev = mac.input.SPBOpenDevice(mac.input.SPBGetIndexedDevice(i).deviceName, 1);
    return recording({ count: 5000 });
  });
  wait(0.5);
  for (const p of ps) about(pitch(peek(p.bufferPtr, 5000), HZ), 440);
});
claim("SPBSignInDevice", "A driver that signs in can be opened by that name, and sets the Gestalt bit", II3, () => {
  mockDriver();
  eq(bit(5), 1);
  mac.input.SPBOpenDevice("Mock Input", 1);
});
claim("SPBSignInDevice", "A reference number without a driver gives siBadSoundInDevice", II3, () =>
  eq(mac.input.SPBSignInDevice(-50, "Nobody"), -221),
);
claim(
  "SPBSignOutDevice",
  "An open device is busy; a closed one goes from the list, and cannot sign out twice",
  II3,
  () => {
    mockDriver();
    device(null);
    eq(mac.input.SPBSignOutDevice(-49), -227);
    mac.input.SPBCloseDevice(dev);
    eq([mac.input.SPBSignOutDevice(-49), mac.input.SPBSignOutDevice(-49), bit(5)], [0, -221, 0]);
  },
);
claim(
  "siInitializeDriver",
  "The driver gets 'init' and 'clos' around an open for writing, and neither for reading",
  II3,
  () => {
    const log = mockDriver(),
      seen = () =>
        log()
          .map((e) => e.selector)
          .filter((s) => s === "init" || s === "clos");
    mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 0));
    eq(seen(), []);
    mac.input.SPBCloseDevice(mac.input.SPBOpenDevice("", 1));
    eq(seen(), ["init", "clos"]);
  },
);
claim("Figure 3-2", "Control is immediate, with csCode 2, the selector, and then the data itself", II3, () => {
  const log = mockDriver();
  device(null);
  set("srat", l(R11));
  const e = log().at(-1);
  eq([e.trap & 0x2ff, e.code, e.selector, e.data], [0x204, 2, "srat", R11]);
});
claim(
  "Figure 3-1",
  "Status has the caller's buffer after the selector, and a short reply to a private selector is copied there",
  II3,
  () => {
    const log = mockDriver();
    device(null);
    const at = get("PRIV"),
      e = log().at(-1);
    eq([e.trap & 0x2ff, e.code, e.data, u32(at), u32(at + 4)], [0x205, 2, at, 0x12345678, 0]);
  },
);
claim("Figure 3-1", "A length of 0 means that the driver has filled the buffer itself", II3, () => {
  mockDriver();
  device(null);
  const at = get("LONG");
  eq([u32(at), u32(at + 20)], [0xcafef00d, 0xcafef00d]);
});
claim(
  "Responding to Read Requests",
  "SPBRecord is a Read into the caller's buffer, and count comes from ioActCount",
  II3,
  () => {
    const log = mockDriver();
    device(null);
    const p = block({ count: 300 });
    eq(mac.input.SPBRecord(p, false), 0);
    const e = log().find((e) => (e.trap & 255) === 2);
    eq([e.data, e.count, p.count, mac.memory.read8(p.bufferPtr + 299)], [p.bufferPtr, 300, 300, 0x55]);
  },
);
