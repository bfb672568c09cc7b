// The Sound Manager (Reekes, 1988): the commands that make sound.

import { ptr } from "../rig/bytes.ts";
import { now, open, play, put, voiceChannel, wait, waveChannel } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { buzz, contains, cut, hear, length, level, next, pitch, silent, span } from "../rig/listening.ts";
import { about, calls, II2, II6, mac, near, ok, PLUS6 } from "../rig/machine.ts";
import {
  CALLBACK,
  CONTINUE,
  FREQ,
  HZ,
  NOTE,
  PHASE,
  QUIET,
  R11,
  RATECMD,
  REST,
  SOUND,
  sine,
  stdHeader,
  TIMBRE,
} from "../rig/sounds.ts";

const claim = claimsOf("6.0.2");

for (const size of [64, 300, 1024])
  claim("waveTableCmd", `A table of ${size} bytes is resampled to one cycle`, II6, () => {
    put(waveChannel(0, size), FREQ, 0, 69);
    const x = next().left;
    about(pitch(x), 440, 0.01);
    ok(buzz(x) < 0.05);
  });

claim("noteCmd", "The top byte of param2 is the amplitude", II6, () => {
  const c = open(1);
  put(c, NOTE, 600, 0xfe000045);
  put(c, NOTE, 600, 0x7f000045);
  put(c, QUIET);
  const x = hear().left;
  near(level(cut(x, 0.42, 0.55)) / level(cut(x, 0.12, 0.25)), 0.5, 0.08);
});

claim(
  "freqCmd",
  "It sounds until told otherwise, ignores the top byte, and a second one changes the pitch",
  II6,
  () => {
    const c = open(1);
    put(c, FREQ, 0, 69);
    wait(1);
    const x = next().left;
    put(c, FREQ, 0, 0x10000051);
    const y = next().left;
    about(pitch(x), 440);
    about(pitch(y), 880);
    about(level(y), level(x), 0.15);
  },
);

claim("restCmd", "A rest is silence of its duration between two notes", II6, () => {
  const c = open(1);
  put(c, NOTE, 400, 69);
  put(c, REST, 600);
  put(c, NOTE, 400, 69);
  put(c, QUIET);
  const x = hear().left,
    [a] = span(x);
  near(length(x), 0.7, 0.03);
  ok(length(cut(x, a + 0.25, a + 0.45)) === 0);
});

claim("noteCmd", "The longest duration, 32767, is about 16 seconds", II6, () => {
  const c = open(1),
    t = mac.seconds;
  put(c, REST, 32767);
  put(c, CALLBACK);
  wait(17);
  near(calls[0].at - t, 16.38, 0.1);
});

for (const m of [II6, PLUS6])
  claim("timbreCmd", "Timbre 0 is a sine and 255 buzzes", m, () => {
    const c = open(1);
    put(c, TIMBRE, 0);
    put(c, FREQ, 0, 57);
    const pure = buzz(next().left);
    put(c, QUIET);
    put(c, TIMBRE, 255);
    put(c, FREQ, 0, 57);
    const reed = buzz(next().left);
    ok(pure < 0.05 && reed > 0.15, [pure, reed]);
  });

const retimbred = () => {
  const c = open(1);
  put(c, TIMBRE, 0);
  put(c, FREQ, 0, 57);
  wait(0.1);
  now(c, TIMBRE, 254);
  return buzz(next().left);
};

claim("timbreCmd", "With the sound chip, timbre can change during a note", II6, () => ok(retimbred() > 0.15));

claim("timbreCmd", "Without the sound chip, timbre cannot change during a note", PLUS6, () => {
  const b = retimbred();
  ok(b < 0.05, b);
});

claim("rateCmd", "One half drops the sound that is playing by an octave, whatever its rate", II6, () => {
  const c = open();
  play(c, sine(1, 400, HZ / 2), { rate: R11 });
  wait(0.1);
  now(c, RATECMD, 0, 0x8000);
  about(pitch(next().left), 200);
});

claim("Bugs: bufferCmd", "It resets the rate", II6, () => {
  const c = open();
  play(c, sine(0.1));
  now(c, RATECMD, 0, 0x8000);
  play(c, sine(1));
  wait(0.3);
  about(pitch(next().left), 440);
});

claim("baseNote", "A note an octave above the base note doubles the pitch", II6, () => {
  const c = open();
  put(c, SOUND, 0, ptr(stdHeader(sine(1, 300), { note: 48, loop: [0, 22254] })));
  put(c, NOTE, 800, 60);
  about(pitch(next().left), 600);
});

claim("noteCmd", "The loop points stretch a short sample to the note's duration", II6, () => {
  const c = voiceChannel(5);
  put(c, NOTE, 1200, 60);
  put(c, QUIET);
  near(length(hear().left), 0.6, 0.04);
});

claim("Bugs: noteCmd", "A last note on a sampled instrument loops on", II6, () => {
  put(voiceChannel(5), NOTE, 200, 60);
  wait(1);
  ok(!silent(next().left));
});

for (const [cmd, name] of [
  [CALLBACK, "callBackCmd"],
  [REST, "restCmd"],
  [QUIET, "quietCmd"],
])
  claim("Bugs: noteCmd", `A ${name} after the last note ends that loop`, II6, () => {
    const c = voiceChannel(5);
    put(c, NOTE, 200, 60);
    put(c, cmd, 10);
    wait(0.5);
    ok(silent(next().left));
  });

claim("phaseCmd", "Where it works, a shift of $8000 puts one wave half a cycle from another", II2, () => {
  const a = waveChannel(4),
    b = waveChannel(5);
  put(a, FREQ, 0, 60);
  wait(0.013);
  put(b, FREQ, 0, 60);
  now(b, PHASE, 0, a);
  const both = level(next().left);
  now(b, PHASE, -0x8000, a);
  ok(level(next().left) < 0.1 * both);
});

claim("continueCmd", "Where it works, it joins a second part on without a click", II2, () => {
  const c = open(),
    d = sine(0.2);
  play(c, d.subarray(0, 2001));
  put(c, CONTINUE, 0, ptr(stdHeader(d.subarray(2001))));
  ok(contains(hear().dac, d));
});

claim("Bugs: noteCmd and freqCmd", "A frequency in Hz times 256 is not supported", II6, () => {
  put(open(1), FREQ, 0, 112640);
  ok(Math.abs(pitch(next().left) - 440) > 5);
});
