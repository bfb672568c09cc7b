// Inside Macintosh: Sound, chapter 2: initialization options and processor loads.

import { fix, handle, ptr } from "../rig/bytes.ts";
import { control, now, open, play, put, status, wait, waveChannel } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, hear, length, level, midi, mono, next, pitch, silent, tone } from "../rig/listening.ts";
import { about, eq, err, II2, II3, mac, ok, show } from "../rig/machine.ts";
import {
  BUFFER,
  extHeader,
  FREQ,
  HZ,
  interleave,
  LOAD,
  R11,
  REINIT,
  sampled,
  sine,
  stdHeader,
  TOTALLOAD,
} from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

const repeats = (dac) => {
  const d = mono(dac);
  return d.filter((v, i) => v === d[i - 1]).length / d.length;
};

for (const m of [II2, II3]) {
  claim("Initialization Parameters", "initChanLeft and initChanRight each use one side of the jack", m, () => {
    play(open(5, 2), sine(0.5, 300));
    play(open(5, 3), sine(0.5, 700));
    const { left, right } = next(0.2);
    const v = [tone(left, 300), tone(left, 700), tone(right, 300), tone(right, 700)];
    ok(v[0] > 3000 && v[1] < 200 && v[2] < 200 && v[3] > 3000, v);
  });

  claim("Initialization Parameters", "By default a sound goes to both sides", m, () => {
    play(open(), sine(0.5));
    const { left, right } = next();
    ok(!silent(left));
    about(level(right), level(left));
  });

  claim("Initialization Parameters", "With initStereo, an extended header's two channels go left and right", m, () => {
    put(open(5, 0xc0), BUFFER, 0, ptr(extHeader(interleave(sine(0.5, 300), sine(0.5, 700)), { channels: 2 })));
    const { left, right } = next();
    about(pitch(left), 300);
    about(pitch(right), 700);
  });

  claim("Listing 2-2", "reInitCmd moves a sound that is playing from left to right, and later sounds too", m, () => {
    const c = open(5, 2);
    play(c, sine(0.5));
    wait(0.1);
    now(c, REINIT, 0, 3);
    let h = next();
    ok(silent(h.left) && !silent(h.right));
    hear();
    play(c, sine(0.5));
    h = next();
    ok(silent(h.left) && !silent(h.right));
    now(c, REINIT, 0, 0x80);
    ok(!silent(next(0.1).left));
  });

  claim("Initializing Sound Channels", "Panning by reInitCmd leaves a stereo sound alone", m, () => {
    const c = open(5, 0xc0);
    put(c, BUFFER, 0, ptr(extHeader(interleave(sine(0.6, 300), sine(0.6, 700)), { channels: 2 })));
    wait(0.1);
    now(c, REINIT, 0, 2);
    const { left, right } = next();
    about(pitch(left), 300);
    about(pitch(right), 700);
  });

  claim("Initialization Parameters", "An 11 kHz sound is interpolated, unless initNoInterp is given", m, () => {
    const share = (init) => {
      const c = open(5, init);
      play(c, sine(0.5, 900, HZ / 2), { rate: R11 });
      const r = repeats(next().dac);
      mac.sound.SndDisposeChannel(c, true);
      return r;
    };
    const r = [share(0), share(4)];
    ok(r[0] < 0.15 && r[1] > 0.45, r);
  });

  claim("Initializing Sound Channels", "reInitCmd turns interpolation off and on during a sound", m, () => {
    const c = open();
    play(c, sine(1, 900, HZ / 2), { rate: R11 });
    now(c, REINIT, 0, 4);
    const a = repeats(next().dac);
    now(c, REINIT, 0, 0);
    const b = repeats(next().dac);
    ok(a > 0.45 && b < 0.15, [a, b]);
  });

  claim("Initialization Parameters", "An uncompressed sound plays normally on a channel set up for MACE", m, () => {
    const d = sine(0.2);
    play(open(5, 0x400), d);
    ok(contains(hear().dac, d));
  });

  claim("SndNewChannel", "The init option of a resource pans its sound", m, () => {
    mac.sound.SndPlay(0, handle(sampled(stdHeader(sine(0.2)), 3)));
    const h = hear();
    ok(length(h.left) === 0 && length(h.right) > 0.15);
  });

  claim("SMStatus", "smNumChannels counts idle channels too, and smMaxCPULoad starts at 100", m, () => {
    const a = open();
    open();
    const s = mac.sound.SndManagerStatus(6);
    mac.sound.SndDisposeChannel(a);
    eq([s.smMaxCPULoad, s.smNumChannels, mac.sound.SndManagerStatus(6).smNumChannels], [100, 2, 1]);
  });

  claim("Initialization Parameters", "Each of waveInitChannel0 to 3 gives a voice of its own", m, () => {
    const notes = [60, 64, 67, 72];
    notes.forEach((n, i) => void put(waveChannel(7 - i), FREQ, 0, n));
    const x = next(0.3).left;
    for (const n of notes) ok(tone(x, midi(n)) > 1000, n);
  });

  claim(
    "Initializing Sound Channels",
    "reInitCmd with initMono sends a panned sound to both sides, even in a queue",
    m,
    () => {
      const c = open(5, 2);
      put(c, REINIT, 0, 0x80);
      play(c, sine(0.4));
      const h = next();
      about(level(h.right), level(h.left));
    },
  );
}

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
