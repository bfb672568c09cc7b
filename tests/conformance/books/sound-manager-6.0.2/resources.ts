// The Sound Manager (Reekes, 1988): 'snd ' resources, SndPlay and SysBeep.

import { bytes, handle, hex, locked, ptr, w } from "../rig/bytes.ts";
import { ids, open, play, put, timed, wait, waveChannel } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { buzz, contains, hear, length, middle, pitch } from "../rig/listening.ts";
import { about, eq, err, II6, mac, near, ok, PLUS6 } from "../rig/machine.ts";
import {
  CALLBACK,
  command,
  cycle,
  format1,
  HZ,
  NOTE,
  OFFSET,
  QUIET,
  R11,
  R44,
  REST,
  SOUND,
  sampled,
  sine,
  stdHeader,
  WAVE,
} from "../rig/sounds.ts";

const claim = claimsOf("6.0.2");

claim("Error codes", "A resource of format 3 gives badFormat", II6, () =>
  eq(mac.sound.SndPlay(0, handle([0, 3, 0, 0, 0, 0])), -206),
);

for (const m of [II6, PLUS6]) {
  claim("Example Format 1", "The example's 3000 samples are played once, unchanged, despite its loop points", m, () => {
    const data = sine(1).subarray(0, 3000);
    eq(
      mac.sound.SndPlay(
        0,
        handle(
          bytes(
            hex("0001 0001 0005 00000000 0001 8051 0000 00000014 00000000 00000BB8 56EE8BA3 000007D0 00000898 00 3C"),
            data,
          ),
        ),
      ),
      0,
    );
    const h = hear();
    ok(contains(h.dac, data));
    near(length(h.left), 3000 / HZ, 0.03);
  });
  claim("Table 4", "Note 60 is middle C on the note synthesizer, for its duration in half-milliseconds", m, () => {
    const c = open(1);
    put(c, NOTE, 1000, 0xff00003c);
    put(c, QUIET);
    const x = hear().left;
    about(pitch(middle(x)), 261.6, 0.01);
    near(length(x), 0.5, 0.04);
  });
  claim("FAQ", "Only one synthesizer can be active", m, () => {
    open(1);
    ok(err(() => open(5)) < 0);
  });
}

claim("Example Format 2", "The example plays as printed, with its offset of 20", II6, () => {
  const data = sine(1).subarray(0, 3000);
  eq(
    mac.sound.SndPlay(
      0,
      handle(bytes(hex("0002 0000 0001 8051 0000 00000014 00000000 00000BB8 56EE8BA3 000007D0 00000898 00 3C"), data)),
    ),
    0,
  );
  ok(contains(hear().dac, data));
});

claim("Format 2", "A first soundCmd is played, and any later command is ignored", II6, () => {
  const c = open(0),
    data = sine(0.1);
  eq(
    mac.sound.SndPlay(
      c,
      locked(bytes(w(2), w(7), w(2), command([OFFSET | SOUND, 0, 22]), command([CALLBACK, 1]), stdHeader(data))),
    ),
    0,
  );
  ok(contains(hear().dac, data));
  eq(ids(), []);
});

claim("Sampled Sound Header", "A samplePtr that is not NIL says where the samples are", II6, () => {
  const d = sine(0.1);
  play(open(), d, { at: ptr(d) });
  ok(contains(hear().dac, d));
});

for (const [rate, hz] of [
  [0x15bba2e8, 5563.64],
  [0x1cfa2e8b, 7418.18],
  [R11, 11127.27],
  [R44, 44100],
])
  claim("Table 1", `A sound sampled at ${hz} Hz keeps its pitch and length`, II6, () => {
    play(open(), sine(0.3, 400, hz), { rate });
    const x = hear().left;
    about(pitch(middle(x)), 400);
    near(length(x), 0.3, 0.02);
  });

claim("SndPlay", "A resource that names no synthesizer goes to the note synthesizer", II6, () => {
  mac.sound.SndPlay(0, handle(format1([], [[NOTE, 400, 69], [QUIET]])));
  about(pitch(middle(hear().left)), 440);
});

claim("Format 1", "A resource of commands alone plays on a channel of any synthesizer", II6, () => {
  eq(mac.sound.SndPlay(waveChannel(), locked(format1([], [[NOTE, 400, 69], [QUIET]]))), 0);
  const x = middle(hear().left);
  about(pitch(x), 440);
  ok(buzz(x) < 0.05, buzz(x));
});

claim("Format 1", "A resource may carry a wave table, found by the offset bit", II6, () => {
  eq(mac.sound.SndPlay(0, handle(format1([[3]], [[OFFSET | WAVE, 512], [NOTE, 400, 57], [QUIET]], cycle(512)))), 0);
  about(pitch(middle(hear().left)), 220);
});

claim("SndPlay", "With no channel, async is ignored", II6, () =>
  ok(timed(() => mac.sound.SndPlay(0, handle(sampled(stdHeader(sine(0.3)))), true)) >= 0.29),
);

claim("SndPlay", "With no channel, the memory that it takes is given back", II6, () => {
  const h = handle(sampled(stdHeader(sine(0.05))));
  mac.sound.SndPlay(0, h);
  const free = mac.toolbox.FreeMem();
  mac.sound.SndPlay(0, h);
  eq(mac.toolbox.FreeMem(), free);
});

claim("SndPlay", "The handle is locked while it plays, and its state is then restored", II6, () => {
  const h = handle(format1([[1]], [[REST, 100], [CALLBACK], [REST, 100]]));
  mac.toolbox.HPurge(h);
  let state: unknown;
  mac.sound.SndPlay(
    mac.sound.SndNewChannel(0, 0, () => {
      state = mac.memory.read8(h);
    }),
    h,
  );
  eq([state & 0x80, mac.toolbox.HGetState(h) & 0xc0], [0x80, 0x40]);
});

claim("SndPlay", "After asynchronous play too, the handle's state is restored once the sound is over", II6, () => {
  const h = handle(sampled(stdHeader(sine(0.2)))),
    c = open(0);
  mac.toolbox.HPurge(h);
  mac.sound.SndPlay(c, h, true);
  const during = mac.toolbox.HGetState(h) & 0x80;
  wait(0.5);
  mac.sound.SndDisposeChannel(c, false);
  eq([during, mac.toolbox.HGetState(h) & 0xc0], [0x80, 0x40]);
});

claim("The System Beep", "On a II it is silent while a synthesizer is held, and heard after", II6, () => {
  const c = open(5);
  mac.sound.SysBeep(30);
  eq(length(hear(0.3).left), 0);
  mac.sound.SndDisposeChannel(c);
  mac.sound.SysBeep(30);
  ok(length(hear().left) > 0.1);
});

claim("The System Beep", "A Plus's Simple Beep is heard even then", PLUS6, () => {
  open(5);
  mac.sound.SysBeep(30);
  ok(length(hear().left) > 0.1);
});

claim("Sound Resources", "'snd ' resources 1 to 4 are the standard alert sounds", II6, () =>
  eq(
    [1, 2, 3, 4].filter((id) => mac.toolbox.GetResource("snd ", id)),
    [1, 2, 3, 4],
  ),
);
