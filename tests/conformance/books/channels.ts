// Inside Macintosh: Sound, chapter 2: what 2.0 and 3.0 share.
import * as macsnd from "macsnd";
import { bytes, fix, handle, hex, l, locked, peek, poke, ptr, s16, u32, w, zeros } from "./rig/bytes.ts";
import {
  ask,
  bit,
  gestalt,
  halved,
  ids,
  now,
  open,
  own,
  play,
  put,
  run68k,
  status,
  timed,
  voiceChannel,
  wait,
  waveChannel,
} from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import { aiff, file, startFile, steps } from "./rig/files.ts";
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
import { about, calls, eq, err, II2, II3, II6, LC2, mac, near, ok, PLUS2 } from "./rig/machine.ts";
import {
  AMP,
  BUFFER,
  CALLBACK,
  cmpHeader,
  extHeader,
  FLUSH,
  FREQ,
  format1,
  GETAMP,
  GETRATE,
  HZ,
  interleave,
  mace,
  NOTE,
  NULL,
  OFFSET,
  PAUSE,
  QUIET,
  R11,
  R22,
  RATECMD,
  REINIT,
  REST,
  RESUME,
  SOUND,
  SYNC,
  sampled,
  sine,
  stdHeader,
  WAIT,
} from "./rig/sounds.ts";

const claim = claimsOf("IM 2");

claim(
  "Gestalt",
  "A II has stereo and, under 3.0, play from disk, many channels and 16-bit software, but no 16-bit hardware",
  II3,
  () => eq([0, 10, 11, 12, 7, 4, 5].map(bit), [1, 1, 1, 1, 0, 0, 0]),
);
claim("Gestalt", "Bits 7 to 12 are not set before 3.0", LC2, () => eq(gestalt("snd ") & 0x1f80, 0));
claim("Gestalt", "A Plus has neither stereo nor the sound chip", PLUS2, () =>
  eq([bit(0), (gestalt("hdwr") >> 3) & 1], [0, 0]),
);
claim("Listing 2-11", "A II under 2.0 reports the sound chip", II2, () => eq((gestalt("hdwr") >> 3) & 1, 1));
claim("Listing 2-10", "_SoundDispatch is missing under 6.0.2", II6, () =>
  eq(mac.toolbox.GetToolTrapAddress(0xa800), mac.toolbox.GetToolTrapAddress(0xa89f)),
);
for (const [m, major] of [
  [II2, 2],
  [II3, 3],
])
  claim("SndSoundManagerVersion", `The major version is ${major}, and MACE has a version`, m, () => {
    eq(mac.sound.SndSoundManagerVersion().majorRev, major);
    ok(mac.sound.MACEVersion().majorRev >= 1);
  });
/** Calls _SoundDispatch from 68k code; gives the word result and how far the stack pointer was left out. */
function dispatch(selector, args, result = true) {
  const out = ptr(8);
  run68k(
    hex("2f07 2e0f"),
    result ? hex("4267") : [],
    ...args,
    [0x20, 0x3c, ...l(selector), 0xa8, 0],
    result ? [0x33, 0xdf, ...l(out)] : [],
    hex("200f 9087 23c0"),
    l(out + 4),
    hex("2e47 2e1f"),
  );
  return [s16(out), mac.memory.read32(out + 4) | 0];
}
const pushL = (n) => [0x2f, 0x3c, ...l(n)],
  pushW = (n) => [0x3f, 0x3c, ...w(n)];
claim("SndChannelStatus", "68k code reaches it with the selector $00100008", II3, () => {
  const at = ptr(24);
  eq(dispatch(0x00100008, [pushL(open(5, 0x80)), pushW(24), pushL(at)]), [0, 0]);
  eq(u32(at + 16), 0x80);
});
claim("SndManagerStatus", "68k code reaches it with the selector $00140008", II2, () => {
  const at = ptr(6);
  open();
  eq(dispatch(0x00140008, [pushW(6), pushL(at)]), [0, 0]);
  eq(s16(at + 2), 1);
});
claim("SndSetSysBeepState", "68k code reaches it and its getter with $001C0008 and $00180008", II3, () => {
  const at = ptr([9, 9]);
  eq(dispatch(0x001c0008, [pushW(0)]), [0, 0]);
  eq(dispatch(0x00180008, [pushL(at)], false), [0, 0]);
  eq(s16(at), 0);
});
claim("GetSysBeepVolume", "68k code reaches it with $02240018 (the book prints that last byte in decimal)", II3, () => {
  const at = ptr(4);
  eq(dispatch(0x02240018, [pushL(at)]), [0, 0]);
  eq(u32(at), mac.sound.GetSysBeepVolume());
});
for (const m of [II2, II3]) {
  claim("Listing 2-1", "A record from NewPtr, with only qLength set, makes a working channel", m, () => {
    const { at, error } = own(128, 5, 1060, 0xa5);
    eq(error, 0);
    play(at, sine(0.2));
    put(at, CALLBACK, 1);
    about(pitch(middle(hear().left)), 440);
    eq(ids(), [1]);
  });
  claim(
    "Allocating Sound Channels",
    "A queue of two takes a sampled resource and a callBackCmd without waiting",
    m,
    () => {
      const { at } = own(2, 0);
      eq(mac.sound.SndPlay(at, locked(sampled(stdHeader(sine(0.3)))), true), 0);
      eq(put(at, CALLBACK, 1, 0, true), 0);
      wait(0.5);
      eq(ids(), [1]);
    },
  );
  claim("Allocating Sound Channels", "A queue of length 0 gives badChannel", m, () => {
    const { at, error } = own(0);
    eq(error || put(at, REST, 1, 0, true), -205);
  });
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
  const repeats = (dac) => {
    const d = mono(dac);
    return d.filter((v, i) => v === d[i - 1]).length / d.length;
  };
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
  claim("getRateCmd", "It gives $8000 for an 11 kHz sound and $10000 for a 22 kHz one", m, () => {
    const c = open();
    play(c, sine(0.2), { rate: R11 });
    wait(0.05);
    near(u32(ask(c, GETRATE)), 0x8000, 1);
    hear();
    play(c, sine(0.2));
    wait(0.05);
    near(u32(ask(c, GETRATE)), 0x10000, 1);
  });
  claim("Listing 2-4", "Halving the rate that getRateCmd gave drops an 11 kHz sound an octave", m, () => {
    const c = open();
    play(c, sine(1, 400, HZ / 2), { rate: R11 });
    wait(0.05);
    now(c, RATECMD, 0, u32(ask(c, GETRATE)) / 2);
    about(pitch(next().left), 200);
  });
  claim("rateCmd", "A rate of 0 pauses a sound, and the old rate carries on from there", m, () => {
    const c = open(),
      t = mac.seconds;
    play(c, sine(0.4));
    put(c, CALLBACK);
    wait(0.1);
    now(c, RATECMD, 0, 0);
    wait(0.1);
    eq(length(next(0.3).left), 0);
    eq(ids(), []);
    now(c, RATECMD, 0, 0x10000);
    wait(1);
    near(calls[0].at - t, 0.9, 0.08);
  });
  claim("Manipulating a Sound", "A rateCmd sent before the sound has no effect", m, () => {
    const c = open();
    now(c, RATECMD, 0, 0x20000);
    play(c, sine(0.5));
    about(pitch(next().left), 440);
  });
  claim("ampCmd", "Sent in silence, it sets the amplitude of the next sound", m, () => {
    const c = open();
    play(c, sine(0.3));
    const full = level(next().left);
    hear();
    now(c, AMP, 64);
    play(c, sine(0.3));
    near(level(next().left) / full, 0.25, 0.03);
  });
  claim("Listing 2-6", "getAmpCmd stores a two-byte amplitude", m, () => {
    const c = open();
    play(c, sine(0.3));
    now(c, AMP, 77);
    eq(peek(ask(c, GETAMP), 4), [0, 77, 255, 255]);
  });
  for (const [synth, name] of [
    [1, "square-wave"],
    [3, "wave-table"],
    [5, "sampled"],
  ]) {
    claim("ampCmd", `Half the amplitude halves a ${name} note in progress`, m, () => near(halved(synth), 0.5, 0.08));
    claim("Stopping Sound Channels", `quietCmd ends a ${name} note at once, and the queue goes on`, m, () => {
      const c = voiceChannel(synth);
      put(c, NOTE, 8000, 60);
      put(c, CALLBACK, 1);
      wait(0.1);
      now(c, QUIET);
      wait(0.1);
      ok(silent(next().left));
      eq(ids(), [1]);
    });
  }
  claim("Stopping Sound Channels", "flushCmd empties the queue and lets the sound finish", m, () => {
    const c = open();
    play(c, sine(0.4));
    play(c, sine(0.4));
    put(c, CALLBACK);
    wait(0.1);
    now(c, FLUSH);
    near(length(hear().left), 0.4, 0.02);
    eq(ids(), []);
  });
  claim(
    "Pausing and Restarting",
    "An immediate pauseCmd lets the sound finish and holds the queue until resumeCmd",
    m,
    () => {
      const c = open();
      play(c, sine(0.3));
      put(c, CALLBACK, 1);
      wait(0.05);
      now(c, PAUSE);
      near(length(hear(0.6).left), 0.3, 0.02);
      eq(ids(), []);
      now(c, RESUME);
      wait(0.1);
      eq(ids(), [1]);
    },
  );
  claim(
    "Pausing and Restarting",
    "An immediate waitCmd holds the queue for its time without stopping the sound",
    m,
    () => {
      const c = open();
      play(c, sine(0.2));
      put(c, CALLBACK);
      wait(0.05);
      const t = mac.seconds;
      now(c, WAIT, 1000);
      near(length(hear(0.8).left), 0.2, 0.02);
      near(calls[0].at - t, 0.5, 0.06);
    },
  );
  claim("Pausing and Restarting", "A short immediate waitCmd does not cut short a long note", m, () => {
    const c = open(1);
    put(c, NOTE, 1200, 69);
    put(c, QUIET);
    wait(0.1);
    now(c, WAIT, 100);
    near(length(hear().left), 0.6, 0.04);
  });
  claim("Pausing and Restarting", "A pause and resume during a note do not cut it short", m, () => {
    const c = open(1);
    put(c, NOTE, 1200, 69);
    put(c, QUIET);
    wait(0.1);
    now(c, PAUSE);
    wait(0.05);
    now(c, RESUME);
    near(length(hear().left), 0.6, 0.07);
  });
  claim("Listing 2-7", "Immediate syncCmds of 4, 3 and 2 hold three channels until a last one of 1", m, () => {
    const cs = [open(3), open(3), open(3)];
    cs.forEach((c, i) => void now(c, SYNC, 4 - i, 9));
    cs.forEach((c, i) => void put(c, CALLBACK, i));
    wait(0.2);
    eq(ids(), []);
    now(cs[1], SYNC, 1, 9);
    wait(0.05);
    eq(ids().sort(), [0, 1, 2]);
  });
  claim("Synchronizing Sound Channels", "Two sampled channels released by syncCmd start together", m, () => {
    const a = open(5, 2),
      b = open(5, 3);
    put(a, SYNC, 2, 1);
    play(a, sine(0.2));
    wait(0.13);
    now(b, SYNC, 2, 2);
    play(b, sine(0.2));
    now(b, SYNC, 1, 1);
    now(b, SYNC, 1, 2);
    const h = hear();
    near(span(h.left)[0], span(h.right)[0], 0.02);
  });
  claim("Using Callback Procedures", "The callback gets both parameters, after the sound before it", m, () => {
    const c = open(),
      t = mac.seconds;
    play(c, sine(0.3));
    put(c, CALLBACK, -5, 0x12345678);
    wait(0.5);
    eq([calls[0].id, calls[0].param2], [-5, 0x12345678]);
    near(calls[0].at - t, 0.3, 0.06);
  });
  claim(
    "Listings 2-20 and 2-22",
    "Disposing of the channel as soon as the callback has run loses none of the sound",
    m,
    () => {
      const d = sine(0.3),
        c = open(0);
      mac.sound.SndPlay(c, locked(sampled(stdHeader(d))), true);
      put(c, CALLBACK);
      mac.idle({ until: () => calls.length > 0 });
      mac.sound.SndDisposeChannel(c, true);
      ok(contains(hear().dac, d));
    },
  );
  claim(
    "Sound Channel Records",
    "Changing the callBack field changes the procedure, and userInfo is left alone",
    m,
    () => {
      const c = open();
      let hit = 0;
      mac.memory.write32(
        c + 8,
        mac.procPtr(macsnd.SndCallBack, () => void hit++),
      );
      mac.memory.write32(c + 12, 4242);
      play(c, sine(0.05));
      put(c, CALLBACK);
      wait(0.2);
      eq([hit, calls.length, u32(c + 12)], [1, 0, 4242]);
    },
  );
  claim("Sound Channel Records", "nextChan links the open channels", m, () => {
    const a = open(),
      b = open();
    ok(u32(a) === b || u32(b) === a);
  });
  claim("SndDisposeChannel", "An application's own record is not freed", m, () => {
    const { at } = own(128);
    mac.sound.SndDisposeChannel(at, true);
    eq(mac.toolbox.GetPtrSize(at), 1060);
  });
  claim("SCStatus", "A channel is busy during a sound and not after, and its disk times are 0", m, () => {
    const c = open();
    play(c, sine(0.3));
    wait(0.1);
    const s = status(c);
    wait(0.4);
    eq([s.scChannelBusy, s.scStartTime, s.scEndTime, s.scCurrentTime, status(c).scChannelBusy], [true, 0, 0, 0, false]);
  });
  claim("SCStatus", "scChannelAttributes is the init given to SndNewChannel", m, () =>
    eq(status(open(5, 0x3c4)).scChannelAttributes, 0x3c4),
  );
  claim("SCStatus", "scChannelAttributes keeps that init after SndPlay of a resource with another", m, () => {
    const c = open(5, 0xc4);
    mac.sound.SndPlay(c, locked(sampled(stdHeader(sine(0.02)), 0x80)));
    eq(status(c).scChannelAttributes, 0xc4);
  });
  claim(
    "Listing 2-13",
    m === II3 ? "pauseCmd sets scChannelPaused from 3.0 on" : "pauseCmd leaves scChannelPaused alone before 3.0",
    m,
    () => {
      const c = open();
      now(c, PAUSE);
      eq(status(c).scChannelPaused, m === II3);
    },
  );
  claim("SndChannelStatus", "It gives badChannel for no channel and paramErr for no record", m, () =>
    eq([err(() => status(ptr(1060))), mac.sound.SndChannelStatus.exact(open(), 24, 0)], [-205, -50]),
  );
  claim("SMStatus", "smNumChannels counts idle channels too, and smMaxCPULoad starts at 100", m, () => {
    const a = open();
    open();
    const s = mac.sound.SndManagerStatus(6);
    mac.sound.SndDisposeChannel(a);
    eq([s.smMaxCPULoad, s.smNumChannels, mac.sound.SndManagerStatus(6).smNumChannels], [100, 2, 1]);
  });
  claim(
    "System Alert Sound",
    "It is enabled at first; disabled, SysBeep is silent; other states give paramErr",
    m,
    () => {
      eq(mac.sound.SndGetSysBeepState(), 1);
      mac.sound.SndSetSysBeepState(0);
      eq(mac.sound.SndGetSysBeepState(), 0);
      mac.sound.SysBeep(30);
      eq(length(hear(0.3).left), 0);
      eq(mac.sound.SndSetSysBeepState(77), -50);
    },
  );
  claim("freqCmd", "Without a voice, wave-table and sampled channels make no sound", m, () => {
    for (const synth of [3, 5]) {
      const c = open(synth);
      put(c, FREQ, 0, 60);
      ok(silent(next().left));
      mac.sound.SndDisposeChannel(c, true);
    }
  });
  claim("Looping a Sound", "A voice without a loop stops when its samples end", m, () => {
    const c = open();
    put(c, SOUND, 0, ptr(stdHeader(sine(0.2))));
    put(c, NOTE, 2000, 60);
    put(c, QUIET);
    near(length(hear().left), 0.2, 0.02);
  });
  claim("Looping a Sound", "What precedes the loop is played once", m, () => {
    const c = open();
    put(
      c,
      SOUND,
      0,
      ptr(
        stdHeader(bytes(sine(0.1, 1000).subarray(0, 2000), sine(0.1, HZ / 50).subarray(0, 2000)), {
          loop: [2000, 4000],
        }),
      ),
    );
    put(c, NOTE, 2000, 60);
    wait(0.1);
    ok(tone(next(0.5).left, 1000) < 100);
  });
  claim("Listing 2-17", "Its loop points, counted in bytes, loop the whole of a stereo sound", m, () => {
    const d = sine(0.1, HZ / 50).subarray(0, 2000),
      c = open(5, 0xc0);
    put(c, SOUND, 0, ptr(extHeader(interleave(d, d), { channels: 2, loop: [0, 3999] })));
    put(c, NOTE, 1200, 60);
    put(c, QUIET);
    near(length(hear().left), 0.6, 0.04);
  });
  claim("Sound Commands", "One resource can install a voice and play a tune on it", m, () => {
    mac.sound.SndPlay(
      0,
      handle(format1([[5]], [[OFFSET | SOUND], [NOTE, 400, 60], [NOTE, 400, 72], [QUIET]], stdHeader(sine(1, 300)))),
    );
    const x = hear().left,
      [a] = span(x);
    about(pitch(cut(x, a + 0.03, a + 0.17)), 300);
    about(pitch(cut(x, a + 0.23, a + 0.37)), 600);
  });
  claim("Low-Level Routines", "Successive bufferCmds play without a gap", m, () => {
    const c = open(),
      d = sine(0.3);
    for (let i = 0; i < 6000; i += 1000) play(c, d.subarray(i, i + 1000));
    ok(contains(hear().dac, d.subarray(0, 6000)));
  });
  claim("Listing 2-30", "bufferCmd on a square-wave channel gives badChannel", m, () =>
    eq(play(open(1), sine(0.1)), -205),
  );
  claim("Sound Resources", "Without the offset bit, param2 of a resource's command is a pointer", m, () => {
    const d = sine(0.1);
    eq(mac.sound.SndPlay(0, handle(format1([[5]], [[BUFFER, 0, ptr(stdHeader(d))]]))), 0);
    ok(contains(hear().dac, d));
  });
  claim("SndPlay", "A resource that is not loaded gives resProblem", m, () =>
    eq(mac.sound.SndPlay(0, mac.toolbox.NewEmptyHandle()), -204),
  );
  claim("SndAddModifier", "With the ID 5 it sets a channel up for sampled sound", m, () => {
    const c = open(0);
    eq(mac.sound.SndAddModifier(c, 0, 5), 0);
    play(c, sine(0.3));
    about(pitch(next().left), 440);
  });
  claim("SndAddModifier", "It changes the data type of a channel that had another", m, () => {
    const c = open(1);
    eq(mac.sound.SndAddModifier(c, 0, 5), 0);
    eq(play(c, sine(0.3)), 0);
    about(pitch(next().left), 440);
  });
  claim("Sound Header Records", "Rates up to 64 kHz play", m, () => {
    play(open(), sine(0.3, 500, 64000), { rate: fix(64000) });
    const x = hear().left;
    about(pitch(middle(x)), 500);
    near(length(x), 0.3, 0.02);
  });
  for (const [ratio, id, packet] of [
    [3, 3, 16],
    [6, 4, 8],
  ])
    claim("Compressing and Expanding", `SndPlay expands MACE ${ratio}:1 as it plays`, m, () => {
      const d = mace(sine(0.3, 300), ratio);
      eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length / (packet / 8), { id, packet })))), 0);
      const x = hear().left;
      about(pitch(middle(x)), 300);
      near(length(x), 0.3, 0.02);
    });
  claim("Compressed Sound Header", "With the ID notCompressed it describes plain samples", m, () => {
    const d = sine(0.2);
    eq(mac.sound.SndPlay(0, handle(sampled(cmpHeader(d, d.length, { id: 0, packet: 0 })))), 0);
    ok(contains(hear().dac, d));
  });
  claim("Compressed Sound Header", "Stereo MACE is interleaved by packets", m, () => {
    const a = mace(sine(0.4, 300), 6),
      b = mace(sine(0.4, 500), 6);
    put(open(5, 0xc0), BUFFER, 0, ptr(cmpHeader(interleave(a, b), a.length, { id: 4, packet: 8, channels: 2 })));
    const h = next();
    about(pitch(h.left), 300);
    about(pitch(h.right), 500);
  });

  claim("Listing 1-2", "With no channel, a file plays to its end before the call returns", m, () => {
    const d = sine(1.2);
    eq(mac.sound.SndStartFilePlay(0, file(aiff(d)), 0, 20480), 0);
    ok(mac.seconds > 1.2);
    ok(contains(hear().dac, d));
  });
  claim("SndStartFilePlay", "Asynchronous play with no channel gives badChannel", m, () =>
    eq(startFile(0, file(aiff(sine(0.1)))), -205),
  );
  claim("SndStartFilePlay", "The completion routine runs once, at the end, with the channel", m, () => {
    const c = open(),
      t = mac.seconds;
    eq(startFile(c, file(aiff(sine(0.5)))), 0);
    wait(1);
    eq(
      calls.map((k) => k.chan),
      [c],
    );
    near(calls[0].at - t, 0.5, 0.1);
  });
  claim("SndStartFilePlay", "With fRefNum 0 it plays the resource resNum", m, () => {
    const d = sine(1.2);
    mac.toolbox.AddResource(handle(sampled(stdHeader(d))), "snd ", 9000, "");
    eq(mac.sound.SndStartFilePlay(0, 0, 9000), 0);
    ok(contains(hear().dac, d));
  });
  claim("Playing Selections", "Only the seconds from selStart to selEnd play", m, () => {
    mac.sound.SndStartFilePlay(0, file(aiff(steps())), 0, 0, 0, {
      unitType: 0,
      selStart: fix(1.25),
      selEnd: fix(1.75),
    });
    const x = hear().left;
    about(pitch(middle(x)), 600);
    near(length(x), 0.5, 0.02);
  });
  claim("Playing Selections", "A selection works on a resource too", m, () => {
    mac.toolbox.AddResource(handle(sampled(stdHeader(steps()))), "snd ", 9000, "");
    mac.sound.SndStartFilePlay(0, 0, 9000, 0, 0, { unitType: 0, selStart: fix(2.25), selEnd: fix(2.5) });
    const x = hear().left;
    about(pitch(middle(x)), 900);
    near(length(x), 0.25, 0.02);
  });
  claim("SCStatus", "During a selection the three times count from the start of the sound", m, () => {
    const c = open();
    startFile(c, file(aiff(steps())), { unitType: 0, selStart: fix(1), selEnd: fix(2.5) });
    wait(1);
    const s = status(c);
    near(s.scStartTime, fix(1), 4);
    near(s.scEndTime, fix(2.5), 4);
    near(s.scCurrentTime / 65536, 2, 0.5);
    wait(1);
    eq([status(c).scEndTime, status(c).scCurrentTime], [0, 0]);
  });
  claim("SndPauseFilePlay", "It toggles, shows in scChannelPaused, and loses nothing", m, () => {
    const c = open(),
      t = mac.seconds;
    startFile(c, file(aiff(sine(0.6))));
    wait(0.2);
    eq(mac.sound.SndPauseFilePlay(c), 0);
    eq(status(c).scChannelPaused, true);
    wait(0.1);
    eq(length(next(0.3).left), 0);
    mac.sound.SndPauseFilePlay(c);
    eq(status(c).scChannelPaused, false);
    wait(1);
    near(calls[0].at - t, 1.1, 0.1);
  });
  claim("SndPauseFilePlay", "Without a play from disk it gives channelNotBusy", m, () => {
    const c = open();
    play(c, sine(0.3));
    eq(mac.sound.SndPauseFilePlay(c), -211);
  });
  claim("SndStopFilePlay", "With quietNow it stops at once and frees its memory", m, () => {
    const c = open(),
      f = file(aiff(steps()));
    play(c, sine(0.01));
    wait(0.1);
    const free = mac.toolbox.FreeMem();
    startFile(c, f);
    wait(0.2);
    ok(timed(() => eq(mac.sound.SndStopFilePlay(c, true), 0)) < 0.1);
    near(mac.toolbox.FreeMem(), free, 200);
    ok(silent(next().left));
  });
  claim("SndStopFilePlay", "Without quietNow it returns when the sound is over", m, () => {
    const c = open();
    startFile(c, file(aiff(sine(0.6))));
    near(
      timed(() => mac.sound.SndStopFilePlay(c, false)),
      0.6,
      0.1,
    );
  });
  claim(
    "Releasing Sound Channels",
    "Disposing of a channel that plays from disk runs the completion routine",
    m,
    () => {
      const c = open();
      startFile(c, file(aiff(steps())));
      wait(0.2);
      mac.sound.SndDisposeChannel(c, true);
      wait(0.1);
      eq(ids(), ["done"]);
    },
  );
  /** Listings 2-34 and 2-35. */
  function doubleBuffer(c, data, format = {}, bytesPerFrame = 1) {
    let at = 0;
    const fill = (b) => {
      const part = data.subarray(at, at + 1024);
      at += part.length;
      poke(b + 16, part);
      mac.memory.write32(b, part.length / bytesPerFrame);
      mac.memory.write32(b + 4, mac.memory.read32(b + 4) | (at === data.length ? 5 : 1));
    };
    const buffers = [0, 1].map((i) => ptr(bytes(zeros(8), l(100 + i), zeros(1028))));
    buffers.forEach(fill);
    const back = mac.procPtr(macsnd.SndDoubleBack, (_, b) => {
      calls.push({ id: u32(b.address + 8), flags: u32(b.address + 4) });
      fill(b.address);
    });
    return mac.sound.SndPlayDoubleBuffer(c, {
      dbhNumChannels: 1,
      dbhSampleSize: 8,
      dbhSampleRate: R22,
      dbhBufferPtr: buffers,
      dbhDoubleBack: back,
      ...format,
    });
  }
  claim("Listing 2-34", "Double buffers play every sample, in turn, and the channel is busy until the last", m, () => {
    const c = open(),
      d = sine(0.3);
    eq(doubleBuffer(c, d), 0);
    eq(status(c).scChannelBusy, true);
    while (status(c).scChannelBusy && mac.seconds < 2) wait(0.01);
    ok(contains(hear().dac, d));
    eq(ids().slice(0, 4), [100, 101, 100, 101]);
    eq(calls[0].flags & 1, 0);
  });
  claim("Double Buffer Header", "MACE plays through double buffers, with a sample size of 0", m, () => {
    eq(doubleBuffer(open(), mace(sine(0.5, 300)), { dbhSampleSize: 0, dbhCompressionID: 3, dbhPacketSize: 16 }, 2), 0);
    const x = hear().left;
    about(pitch(middle(x)), 300);
    near(length(x), 0.5, 0.02);
  });
  if (m === II3)
    claim("Double Buffer Header", "With fixedCompression, dbhFormat names the codec", m, () => {
      eq(
        doubleBuffer(open(), mace(sine(0.5, 300), 6), { dbhSampleSize: 0, dbhCompressionID: -1, dbhFormat: "MAC6" }),
        0,
      );
      about(pitch(middle(hear().left)), 300);
    });
  claim("rateCmd", "It changes a sound that plays from double buffers", m, () => {
    const c = open();
    doubleBuffer(c, sine(1));
    now(c, RATECMD, 0, 0x8000);
    about(pitch(next().left), 220);
  });
  claim("quietCmd", "It ends a play from disk", m, () => {
    const c = open();
    startFile(c, file(aiff(steps())));
    wait(0.2);
    now(c, QUIET);
    wait(0.1);
    ok(silent(next().left));
  });
}
export const SE2 = { model: "se", soundManager: "2.0" };
for (const m of [II2, II3]) {
  for (const [cmd, param1, name] of [
    [RESUME, 0, "resumeCmd"],
    [AMP, 200, "ampCmd"],
    [CALLBACK, 0, "callBackCmd"],
    [FLUSH, 0, "flushCmd"],
    [NULL, 0, "nullCmd"],
  ])
    claim("SndDoImmediate", `A ${name} does not interrupt a note that is under way`, m, () => {
      const c = open(1);
      put(c, NOTE, 1200, 69);
      put(c, QUIET);
      wait(0.1);
      now(c, cmd, param1);
      const n = length(hear(0.9).left);
      ok(n > 0.56, n);
    });
  claim("waitCmd", "It lasts until its time has passed; resumeCmd is only for a pause", m, () => {
    const c = open(1),
      t = mac.seconds;
    put(c, WAIT, 1000);
    put(c, CALLBACK);
    wait(0.1);
    now(c, RESUME);
    wait(0.6);
    near(calls[0].at - t, 0.5, 0.03);
  });
  claim("freqCmd", "During a timed note it changes the pitch and not the length", m, () => {
    const c = open(1);
    put(c, NOTE, 1200, 69);
    put(c, QUIET);
    wait(0.1);
    now(c, FREQ, 0, 81);
    const x = hear(0.9).left;
    near(length(x), 0.6, 0.04);
    about(pitch(cut(x, 0.3, 0.5)), 880);
  });
  claim("freqCmd", "It changes the pitch of a sampled voice in progress", m, () => {
    const c = voiceChannel(5);
    put(c, FREQ, 0, 60);
    wait(0.1);
    now(c, FREQ, 0, 67);
    about(pitch(next().left), (HZ / 50) * 1.4983);
  });
  claim("Listing 2-27", "An immediate bufferCmd plays", m, () => {
    const d = sine(0.2);
    eq(now(open(), BUFFER, 0, ptr(stdHeader(d))), 0);
    ok(contains(hear().dac, d));
  });
  claim("Sound Commands", "One resource may hold two sampled sounds with a rest between", m, () => {
    const a = stdHeader(sine(0.1, 300).subarray(0, 2224));
    mac.sound.SndPlay(
      0,
      handle(
        format1(
          [[5]],
          [[OFFSET | BUFFER], [REST, 400], [OFFSET | BUFFER, 0, a.length]],
          bytes(a, stdHeader(sine(0.1, 700))),
        ),
      ),
    );
    const x = hear().left,
      [t] = span(x);
    near(length(x), 0.4, 0.04);
    about(pitch(cut(x, t + 0.33, t + 0.38)), 700);
  });
  claim(
    "Listing 2-22",
    "Asynchronous SndPlay of 127 commands returns at once and leaves room for the callback",
    m,
    () => {
      const c = open(0),
        h = locked(format1([[1]], Array(127).fill([NOTE, 20, 60])));
      ok(timed(() => mac.sound.SndPlay(c, h, true)) < 0.05);
      eq(put(c, CALLBACK, 1, 0, true), 0);
      wait(1.5);
      eq(ids(), [1]);
    },
  );
  claim(
    "Allocating Sound Channels",
    "From System 7, one channel plays several resources that each name their data type",
    m,
    () => {
      const c = open(5),
        h = locked(sampled(stdHeader(sine(0.1))));
      eq([mac.sound.SndPlay(c, h), mac.sound.SndPlay(c, h)], [0, 0]);
      ok(length(hear().left) > 0.19);
    },
  );
  claim("SndNewChannel", "The record is in the application's heap", m, () =>
    eq(mac.toolbox.PtrZone(open()), mac.toolbox.ApplicationZone()),
  );
  claim(
    "SCStatus",
    "A channel is busy during a waitCmd, and while it awaits a syncCmd with commands behind it",
    m,
    () => {
      const a = open(),
        b = open();
      put(a, WAIT, 2000);
      put(b, SYNC, 2, 1);
      put(b, NULL);
      eq([status(a).scChannelBusy, status(b).scChannelBusy], [true, true]);
    },
  );
  claim("Managing Sound Channels", "A callback may queue the next buffer", m, () => {
    const h = ptr(stdHeader(sine(0.1)));
    let n = 0;
    const c = mac.sound.SndNewChannel(5, 0, (k) => {
      if (n++ < 3) {
        put(k, BUFFER, 0, h, true);
        put(k, CALLBACK, 0, 0, true);
      }
    });
    put(c, CALLBACK);
    near(length(hear().left), 0.3, 0.02);
  });
  claim("ampCmd", "An amplitude of 0 is silence", m, () => {
    const c = open();
    put(c, AMP, 0);
    play(c, sine(0.3));
    eq(length(hear().left), 0);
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
  claim("Sound Data", "SndStartFilePlay plays a compressed resource", m, () => {
    const d = mace(sine(0.5, 300));
    mac.toolbox.AddResource(handle(sampled(cmpHeader(d, d.length / 2))), "snd ", 9000, "");
    eq(mac.sound.SndStartFilePlay(0, 0, 9000), 0);
    near(length(hear().left), 0.5, 0.02);
  });
}
