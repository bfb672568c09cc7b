// The Sound Manager (Reekes, 1988).

import { bytes, handle, hex, locked, peek, ptr, u32, w } from "./rig/bytes.ts";
import {
  addSnth,
  control,
  halved,
  ids,
  now,
  open,
  own,
  play,
  put,
  timed,
  voiceChannel,
  wait,
  waveChannel,
} from "./rig/channels.ts";
import { claimsOf } from "./rig/claim.ts";
import {
  buzz,
  contains,
  cut,
  hear,
  length,
  level,
  middle,
  midi,
  next,
  pitch,
  silent,
  span,
  tone,
} from "./rig/listening.ts";
import { about, calls, eq, err, II2, II6, mac, near, ok, PLUS6 } from "./rig/machine.ts";
import {
  AVAILABLE,
  BUFFER,
  CALLBACK,
  CONTINUE,
  command,
  cycle,
  EMPTY,
  FLUSH,
  FREE,
  FREQ,
  format1,
  HOWOFTEN,
  HZ,
  INIT,
  NEXT,
  NOTE,
  NULL,
  OFFSET,
  PAUSE,
  PHASE,
  QUIET,
  R11,
  R44,
  RATECMD,
  REST,
  RESUME,
  SOUND,
  SYNC,
  sampled,
  sine,
  stdHeader,
  TICKLE,
  TIMBRE,
  VERSION,
  WAIT,
  WAKEUP,
  WAVE,
} from "./rig/sounds.ts";

const claim = claimsOf("6.0.2");

for (const [id, name] of [
  [1, "note"],
  [3, "wave-table"],
  [5, "sampled"],
  [7, "MIDI-in"],
  [9, "MIDI-out"],
])
  claim(
    "Synthesizer Details",
    `versionCmd gives $00010002 for the ${name} synthesizer, with no channel open`,
    II6,
    () => eq(control(id, VERSION).param2, 0x10002),
  );
claim("availableCmd", "The answer is 1 for a mono sampled channel and 0 for a stereo one", II6, () =>
  eq([control(5, AVAILABLE, 0x80).param1, control(5, AVAILABLE, 0xc0).param1], [1, 0]),
);
claim("availableCmd", "The answer is 0 for 44 kHz, which the hardware lacks", II6, () =>
  eq(control(5, AVAILABLE, 0x30).param1, 0),
);
claim("Bugs: availableCmd", "The answer stays 1 while another channel holds the hardware", II6, () => {
  open(1);
  eq([control(1, AVAILABLE).param1, control(5, AVAILABLE).param1], [1, 1]);
});
claim("SndNewChannel", "A channel holds 128 commands, and with noWait the next gets queueFull", II6, () => {
  const c = open(1);
  now(c, PAUSE);
  let n = 0;
  while (n < 200 && put(c, REST, 1, 0, true) === 0) n++;
  near(n, 128, 1);
  eq(put(c, REST, 1, 0, true), -203);
});
claim("SndNewChannel", "An application's own, longer record gives a longer queue", II6, () => {
  const { at } = own(300, 1);
  now(at, PAUSE);
  for (let i = 0; i < 290; i++) eq(put(at, CALLBACK, i, 0, true), 0);
  now(at, RESUME);
  wait(0.5);
  eq(
    ids(),
    Array.from({ length: 290 }, (_, i) => i),
  );
});
claim("SndDoCommand", "Without noWait, a full queue makes the call wait for room", II6, () => {
  const { at } = own(4, 1);
  ok(
    timed(() => {
      for (let i = 0; i < 10; i++) eq(put(at, REST, 200), 0);
    }) > 0.35,
  );
});
claim("SndNewChannel", "With no callback procedure, callBackCmd is ignored and the queue goes on", II6, () => {
  const c = mac.sound.SndNewChannel(1);
  put(c, CALLBACK);
  put(c, NOTE, 400, 69);
  put(c, QUIET);
  about(pitch(middle(hear().left)), 440);
});
claim("Error codes", "A synthesizer without a resource gives resProblem", II6, () =>
  eq(
    err(() => open(300)),
    -204,
  ),
);
claim("Error codes", "A disposed channel gives badChannel", II6, () => {
  const c = open(1);
  mac.sound.SndDisposeChannel(c, true);
  eq([put(c, REST), now(c, QUIET), mac.sound.SndDisposeChannel(c)], [-205, -205, -205]);
});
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
claim("Synthesizer Details", "There is one note channel only", II6, () => {
  open(1);
  eq(
    err(() => open(1)),
    -201,
  );
});
claim("Synthesizer Details", "There is one sampled channel only", II6, () => {
  open(5);
  eq(
    err(() => open(5)),
    -201,
  );
});
claim("Synthesizer Details", "Four wave-table channels sound together, and a fifth is refused", II6, () => {
  const notes = [60, 64, 67, 72];
  notes.forEach((n, i) => void put(waveChannel(4 + i), FREQ, 0, n));
  eq(
    err(() => open(3)),
    -201,
  );
  const x = next(0.3).left;
  for (const n of notes) ok(tone(x, midi(n)) > 1000, tone(x, midi(n)));
});
claim("Synthesizer Details", "The wave-table synthesizer does not work on a Plus", PLUS6, () => {
  if (err(() => put(waveChannel(), FREQ, 0, 60)) === 0) ok(silent(next().left));
});
for (const size of [64, 300, 1024])
  claim("waveTableCmd", `A table of ${size} bytes is resampled to one cycle`, II6, () => {
    put(waveChannel(0, size), FREQ, 0, 69);
    const x = next().left;
    about(pitch(x), 440, 0.01);
    ok(buzz(x) < 0.05);
  });
claim("ampCmd", "On a II it changes the note in progress", II6, () => near(halved(1), 0.5, 0.08));
claim("Synthesizer Details", "A Plus ignores a note's amplitude", PLUS6, () => near(halved(1), 1, 0.08));
claim("Synthesizer Details", "Wave tables ignore amplitude", II6, () => near(halved(3), 1, 0.08));
claim("Synthesizer Details", "Sampled sounds ignore amplitude", II6, () => near(halved(5), 1, 0.08));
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
claim("Bugs: syncCmd", "Counts of 4, 3, 2 and 1 release four channels together", II6, () => {
  const cs = [0, 1, 2, 3].map(() => open(3));
  cs.forEach((c, i) => {
    eq(ids(), []);
    put(c, SYNC, 4 - i, 77);
    put(c, CALLBACK, i);
    wait(0.1);
  });
  eq(ids().sort(), [0, 1, 2, 3]);
  ok(calls[3].at - calls[0].at < 0.01);
});
claim("syncCmd", "Another identifier does not count", II6, () => {
  const a = open(3),
    b = open(3);
  put(a, SYNC, 2, 1);
  put(a, CALLBACK, 1);
  put(b, SYNC, 1, 2);
  put(b, CALLBACK, 2);
  wait(0.2);
  eq(ids(), [2]);
});
claim("pauseCmd", "A resumeCmd ends a pause", II6, () => {
  const c = open(1);
  put(c, PAUSE);
  put(c, CALLBACK, 1);
  wait(0.2);
  eq(ids(), []);
  now(c, RESUME);
  wait(0.05);
  eq(ids(), [1]);
});
for (const [cmd, name] of [
  [WAIT, "waitCmd"],
  [PAUSE, "pauseCmd"],
  [SYNC, "syncCmd"],
])
  claim("SndDoImmediate", `Its command is carried out during a ${name}`, II6, () => {
    const c = open(1);
    put(c, cmd, 8000, 1);
    wait(0.05);
    now(c, FREQ, 0, 69);
    about(pitch(next().left), 440);
  });
claim("Synthesizer Details", "continueCmd does not work", II6, () => {
  const c = open();
  play(c, sine(0.1));
  put(c, CONTINUE, 0, ptr(stdHeader(sine(0.5))));
  ok(length(hear().left) < 0.2);
});
claim(
  "FAQ",
  "On a Plus, buffers of whole multiples of 370 bytes join without a gap, and others are padded",
  PLUS6,
  () => {
    const c = open(),
      d = sine(1);
    play(c, d.subarray(0, 1480));
    play(c, d.subarray(1480, 2960));
    ok(contains(hear().dac, d.subarray(0, 2960)));
    play(c, d.subarray(0, 1500));
    play(c, d.subarray(1500, 3000));
    ok(!contains(hear().dac, d.subarray(0, 3000)));
  },
);
for (const m of [PLUS6, II6])
  claim("FAQ", "bufferCmds sent from the callback, two in turn, make one continuous sound", m, () => {
    const d = sine(1),
      parts = [0, 1, 2, 3, 4].map((i) => ptr(stdHeader(d.subarray(i * 1480, (i + 1) * 1480))));
    const send = (c) => {
      if (parts.length) {
        put(c, BUFFER, 0, parts.shift(), true);
        put(c, CALLBACK, 0, 0, true);
      }
    };
    const c = mac.sound.SndNewChannel(5, 0, send);
    send(c);
    send(c);
    ok(contains(hear().dac, d.subarray(0, 7400)));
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
claim("Bugs: 'snth' IDs", "The II's synthesizers are resources 1, 3 and 5, not $801 and up", II6, () =>
  eq(
    [1, 3, 5, 0x801, 0x805].map((id) => +!!mac.toolbox.GetResource("snth", id)),
    [1, 1, 1, 0, 0],
  ),
);
claim("Table 2", "The Plus's synthesizers are resources $1001 and $1005", PLUS6, () =>
  ok(mac.toolbox.GetResource("snth", 0x1001) && mac.toolbox.GetResource("snth", 0x1005)),
);
for (const [m, base] of [
  [II6, 0x800],
  [PLUS6, 0x1000],
])
  claim("The 'snth' Resource", `An ID is tried with $${base.toString(16)} added, and else as it is`, m, () => {
    const seen = [];
    for (const id of [0x100, 0x900, 0x1100, 0x101])
      addSnth(id, (_, c) => {
        if (c.cmd === INIT) seen.push(id);
        return false;
      });
    mac.sound.SndDisposeChannel(open(0x100), true);
    open(0x101);
    eq(seen, [0x100 + base, 0x101]);
  });
const spy = (c, log = [], init = 0) => {
  eq(
    mac.sound.SndAddModifier(
      c,
      (_, k) => {
        log.push([k.cmd, k.param1, k.param2]);
        return false;
      },
      0,
      init,
    ),
    0,
  );
  return log;
};
const numbers = (log) => log.map((k) => k[0]);
claim("initCmd", "A modifier is first sent initCmd, with the init option", II6, () =>
  eq(spy(open(1), [], 1234), [[INIT, 0, 1234]]),
);
claim("SndDisposeChannel", "With quietNow, the channel gets flushCmd, quietCmd and freeCmd", II6, () => {
  const c = open(1),
    log = spy(c);
  mac.sound.SndDisposeChannel(c, true);
  eq(numbers(log), [INIT, FLUSH, QUIET, FREE]);
});
claim("SndDisposeChannel", "Without quietNow it sends no flushCmd, and waits for the queue", II6, () => {
  const c = open(1),
    log = spy(c);
  put(c, NOTE, 600, 60);
  ok(timed(() => mac.sound.SndDisposeChannel(c, false)) > 0.28);
  eq(
    numbers(log).filter((n) => n !== EMPTY),
    [INIT, NOTE, QUIET, FREE],
  );
});
claim("SndAddModifier", "A new modifier goes in front of the older ones, and is the channel's firstMod", II6, () => {
  const c = open(1),
    order = [];
  let stub: unknown;
  for (const n of [1, 2])
    mac.sound.SndAddModifier(c, (_, k, m) => {
      if (k.cmd === REST) order.push(n);
      if (n === 2) stub = m.address;
      return false;
    });
  put(c, REST, 1);
  wait(0.05);
  eq(order, [2, 1]);
  eq(u32(c + 4), stub);
});
claim("Modifier", "It can transpose by altering the command", II6, () => {
  const c = open(1);
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === FREQ) k.param2 += 12;
    return false;
  });
  put(c, FREQ, 0, 57);
  about(pitch(next().left), 440);
});
claim("Modifier", "A nullCmd removes a command, and is never shown to a modifier", II6, () => {
  const c = open(1),
    log = spy(c);
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === FREQ) k.cmd = NULL;
    return false;
  });
  put(c, FREQ, 0, 57);
  put(c, NULL);
  ok(silent(next().left));
  eq(numbers(log), [INIT]);
});
claim("requestNextCmd", "TRUE brings requestNextCmd, which counts the requests in a row", II6, () => {
  const c = open(1),
    counts = [];
  mac.sound.SndAddModifier(c, (_, k) => {
    if (k.cmd === NEXT) {
      counts.push(k.param1);
      k.cmd = CALLBACK;
      return counts.length < 3;
    }
    return k.cmd === REST;
  });
  put(c, REST, 1);
  wait(0.1);
  eq(counts, [1, 2, 3]);
  eq(ids(), [1, 2, 3]);
});
claim("ModifierStub", "userInfo is kept from one call to the next", II6, () => {
  const c = open(1);
  let kept: unknown;
  mac.sound.SndAddModifier(c, (_, k, m) => {
    if (k.cmd === INIT) m.userInfo = 99;
    else kept = m.userInfo;
    return false;
  });
  now(c, QUIET);
  eq(kept, 99);
});
/** A modifier that turns timbreCmd 1 into howOftenCmd and timbreCmd 2 into wakeUpCmd, each of 0.1 s. */
function ticker(onTickle = () => {}) {
  const c = open(1),
    ticks = [];
  mac.sound.SndAddModifier(c, (_, k, m) => {
    if (k.cmd === TIMBRE) Object.assign(k, { cmd: k.param1 === 1 ? HOWOFTEN : WAKEUP, param1: 200, param2: m.address });
    else if (k.cmd === TICKLE) {
      ticks.push(mac.seconds);
      onTickle(k);
    }
    return false;
  });
  return [c, ticks];
}
claim("howOftenCmd", "It brings a tickleCmd every period", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 1);
  wait(0.55);
  eq(t.length, 5);
  near(t[4] - t[0], 0.4, 0.005);
});
claim("wakeUpCmd", "It brings one tickleCmd", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 2);
  wait(0.55);
  eq(t.length, 1);
});
claim("wakeUpCmd", "It cancels a howOftenCmd", II6, () => {
  const [c, t] = ticker();
  put(c, TIMBRE, 1);
  put(c, TIMBRE, 2);
  wait(0.55);
  eq(t.length, 1);
});
claim("tickleCmd", "A modifier's own wake-up resumes a paused channel", II6, () => {
  const [c] = ticker();
  put(c, TIMBRE, 2);
  put(c, PAUSE);
  put(c, CALLBACK, 1);
  wait(0.05);
  eq(ids(), []);
  wait(0.2);
  eq(ids(), [1]);
});
claim("FAQ", "A modifier that answers each tickleCmd with a note is a metronome", II6, () => {
  const [c] = ticker((k) => Object.assign(k, { cmd: NOTE, param1: 40, param2: 81 }));
  put(c, TIMBRE, 1);
  const x = hear(0.62).left;
  let clicks = 0,
    was = false;
  for (let t = 0; t < 0.61; t += 0.01) {
    const is = length(cut(x, t, t + 0.01)) > 0;
    if (is && !was) clicks++;
    was = is;
  }
  near(clicks, 5, 1);
});
claim("emptyCmd", "It follows a resumeCmd when nothing else is queued", II6, () => {
  const log = [];
  addSnth(0x100, (_, k) => {
    log.push(k.cmd);
    return false;
  });
  const c = open(0x100);
  put(c, PAUSE);
  now(c, RESUME);
  wait(0.05);
  eq(log.slice(-2), [RESUME, EMPTY]);
});
claim("Format 1", "IDs after the first are installed as modifiers, each with its own option", II6, () => {
  let init: unknown;
  addSnth(0x100, (_, k) => {
    if (k.cmd === INIT) init = k.param2;
    if (k.cmd === NOTE) k.param2 += 12;
    return false;
  });
  eq(mac.sound.SndPlay(0, handle(format1([[1], [0x100, 55]], [[NOTE, 400, 57], [QUIET]]))), 0);
  eq(init, 55);
  about(pitch(middle(hear().left)), 440);
});
claim("SndControl", "It reaches a modifier by its resource ID", II6, () => {
  addSnth(0x100, (_, k) => {
    k.param2 = 0x30004;
    return false;
  });
  eq(control(0x100, VERSION).param2, 0x30004);
});
claim("SndAddModifier", "A modifier resource is locked, and its state restored with the channel", II6, () => {
  const h = addSnth(0x100, () => false),
    c = open(1);
  mac.sound.SndAddModifier(c, 0, 0x100);
  const during = mac.toolbox.HGetState(h) & 0x80;
  mac.sound.SndDisposeChannel(c, true);
  eq([during, mac.toolbox.HGetState(h) & 0x80], [0x80, 0]);
});
for (const first of [false, true])
  claim(
    "Bugs: SndAddModifier",
    first
      ? "A shared modifier that was locked beforehand stays locked"
      : "Disposing of one channel unlocks a shared modifier",
    II6,
    () => {
      const h = addSnth(0x100, () => false),
        cs = [open(3), open(3)];
      if (first) mac.toolbox.HLock(h);
      for (const c of cs) mac.sound.SndAddModifier(c, 0, 0x100);
      mac.sound.SndDisposeChannel(cs[0], true);
      eq(mac.toolbox.HGetState(h) & 0x80, first ? 0x80 : 0);
    },
  );
claim("The MIDI Synthesizer", "The MIDI-out synthesizer takes notes, to send to a keyboard", II6, () => {
  const c = open(9);
  eq(put(c, NOTE, 100, 60), 0);
  put(c, CALLBACK, 1);
  wait(0.3);
  eq(ids(), [1]);
});
claim("The MIDI Synthesizer", "It no longer works after SndDisposeChannel", II6, () => {
  mac.sound.SndDisposeChannel(open(9), true);
  ok(err(() => open(9)) < 0);
});
claim("SndNewChannel", "initChan2 opens the chip's third wave table", II6, () => {
  const table = cycle(512);
  put(waveChannel(6), FREQ, 0, 60);
  wait(0.05);
  eq(peek(0x50f14400 + 100, 8), [...table.subarray(100, 108)]);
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
claim("Synthesizer Details", "initChanLeft does not pan, since there is one mono channel", II6, () => {
  if (err(() => play(open(5, 2), sine(0.4))) === 0) ok(!silent(next().right));
});
claim("Bugs: noteCmd and freqCmd", "A frequency in Hz times 256 is not supported", II6, () => {
  put(open(1), FREQ, 0, 112640);
  ok(Math.abs(pitch(next().left) - 440) > 5);
});
