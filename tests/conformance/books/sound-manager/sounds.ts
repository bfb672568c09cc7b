// Inside Macintosh: Sound, chapter 2: notes, sampled sounds and resources.

import { bytes, fix, handle, ptr, u32, w } from "../rig/bytes.ts";
import { ask, ids, now, open, play, put, voiceChannel, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, cut, hear, length, middle, midi, next, pitch, silent, span, tone } from "../rig/listening.ts";
import { about, calls, eq, err, II2, II3, LC, LC2, mac, near, ok, PLUS2, SE2 } from "../rig/machine.ts";
import {
  AMP,
  BUFFER,
  CALLBACK,
  command,
  extHeader,
  FREQ,
  format1,
  GETRATE,
  HZ,
  interleave,
  NOTE,
  OFFSET,
  QUIET,
  R11,
  R22,
  R44,
  RATECMD,
  REST,
  SOUND,
  sampled,
  sine,
  stdHeader,
  TIMBRE,
  WAIT,
  wide,
} from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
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

  claim("Sound Header Records", "Rates up to 64 kHz play", m, () => {
    play(open(), sine(0.3, 500, 64000), { rate: fix(64000) });
    const x = hear().left;
    about(pitch(middle(x)), 500);
    near(length(x), 0.3, 0.02);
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
}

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
