// Inside Macintosh: Sound, chapter 3: the information selectors.

import { chars, deref, filled, l, locked, peek, ptr, s16, text, u32, w, zeros } from "../rig/bytes.ts";
import { timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import {
  block,
  dev,
  device,
  feed,
  get,
  getErr,
  joined,
  list,
  record,
  recording,
  set,
  sides,
  useDevice,
  wave,
} from "../rig/input.ts";
import { hear, level, middle, next, pitch, tone } from "../rig/listening.ts";
import { about, CARD, calls, eq, LC, mac, near, ok } from "../rig/machine.ts";
import { HZ, R22, R44 } from "../rig/sounds.ts";

const claim = claimsOf("IM 3");

const feedStereo = (peak = 0.4) => {
  const a = wave(2, 300, 0.4),
    b = wave(2, 700, peak);
  feed(
    filled(Float32Array, 2 * a.length, (i) => (i & 1 ? b : a)[i >> 1]),
    2,
  );
};

const strings = (h) => {
  let at = deref(h) + 2;
  return Array.from({ length: s16(at - 2) }, () => {
    const s = text(at + 1, mac.memory.read8(at));
    at += s.length + 1;
    return s;
  });
};

claim(
  "siInitializeDriver",
  "The defaults are 22 kHz, 8 bits, mono, uncompressed, gain control on and all else off",
  LC,
  () => {
    useDevice(mac.input.SPBOpenDevice("", 1));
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
      useDevice(mac.input.SPBOpenDevice("", 1));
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
