// The Sound Manager (Reekes, 1988): channels and their queues.

import { ptr } from "../rig/bytes.ts";
import { ids, now, open, own, play, put, timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, hear, middle, next, pitch } from "../rig/listening.ts";
import { about, calls, eq, err, II6, mac, near, ok, PLUS6 } from "../rig/machine.ts";
import {
  BUFFER,
  CALLBACK,
  FREQ,
  NOTE,
  PAUSE,
  QUIET,
  REST,
  RESUME,
  SYNC,
  sine,
  stdHeader,
  WAIT,
} from "../rig/sounds.ts";

const claim = claimsOf("6.0.2");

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
