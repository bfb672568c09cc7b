// Inside Macintosh: Sound, chapter 2: stopping, pausing, synchronizing and calling back.

import { locked, ptr } from "../rig/bytes.ts";
import { ids, now, open, play, put, timed, wait } from "../rig/channels.ts";
import { claimsOf } from "../rig/claim.ts";
import { contains, hear, length, span } from "../rig/listening.ts";
import { calls, eq, II2, II3, mac, near, ok } from "../rig/machine.ts";
import {
  AMP,
  BUFFER,
  CALLBACK,
  FLUSH,
  format1,
  NOTE,
  NULL,
  PAUSE,
  QUIET,
  RESUME,
  SYNC,
  sampled,
  sine,
  stdHeader,
  WAIT,
} from "../rig/sounds.ts";

const claim = claimsOf("IM 2");

for (const m of [II2, II3]) {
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
}
